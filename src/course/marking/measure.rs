//! How far a picture is from its target, and where.

use glam::Vec2;
use image::{RgbaImage, imageops};

/// The largest mean error of a right answer, in levels of 255. Other rounding moves a few pixels on edges, no more.
pub const TOLERANCE: f64 = 0.05;

/// Against another driver's picture, squares of so many pixels a side are averaged first. Drivers place their samples,
/// pick their mips and dither differently.
const SQUARE: u32 = 4;

/// The mean absolute difference of two opaque pictures' colours, in levels of 255.
pub fn mean_error(answer: &RgbaImage, target: &RgbaImage) -> f64 {
    let differences = answer.iter().zip(target.iter()).map(|(a, b)| a.abs_diff(*b));
    let sum: u64 = differences.map(u64::from).sum();
    sum as f64 / f64::from(3 * answer.width() * answer.height())
}

/// The same, blind to single pixels.
pub fn coarse_error(answer: &RgbaImage, target: &RgbaImage) -> f64 {
    let (width, height) = (answer.width().div_ceil(SQUARE), answer.height().div_ceil(SQUARE));
    mean_error(&imageops::thumbnail(answer, width, height), &imageops::thumbnail(target, width, height))
}

/// In words, how much of two pictures differs, and where that lies.
pub fn whereabouts(answer: &RgbaImage, target: &RgbaImage) -> String {
    let size = Vec2::new(answer.width() as f32, answer.height() as f32);
    let differing = answer
        .enumerate_pixels()
        .filter(|&(x, y, pixel)| *pixel != target[(x, y)]);
    let points: Vec<Vec2> = differing
        .map(|(x, y, _)| Vec2::new(x as f32, y as f32) / size)
        .collect();

    let percent = (100.0 * points.len() as f32 / size.element_product()).ceil();
    let middle = points.iter().sum::<Vec2>() / points.len() as f32;
    let side = |at: f32, names: [&'static str; 2]| match at {
        ..0.4 => Some(names[0]),
        0.6.. => Some(names[1]),
        _ => None,
    };

    let sides = [side(middle.y, ["top", "bottom"]), side(middle.x, ["left", "right"])];
    match sides.into_iter().flatten().collect::<Vec<&str>>().join(" ").as_str() {
        "" => format!("{percent}% of the picture"),
        sides => format!("{percent}% of the picture, mostly at the {sides}"),
    }
}
