//! A drawn frame, addressed by points of the world.

use super::{Colour, gap};
use glam::{DVec3, Mat4, Vec3};
use image::RgbImage;

/// A picture, its depths and its camera.
pub struct Shot {
    pub picture: RgbImage,
    /// Bottom row first; empty for a multisampled frame.
    pub depths: Vec<f32>,
    pub to_clip: Mat4,
}

impl Shot {
    /// The pixel that a point falls in, if it is in the frame.
    pub fn pixel_of(&self, point: impl Into<Vec3>) -> Option<(u32, u32)> {
        let projected: Vec3 = self.to_clip.project_point3(point.into());
        let width = self.picture.width() as f32;
        let height = self.picture.height() as f32;
        (projected.truncate().abs().max_element() < 1.0)
            .then_some((((1.0 + projected.x) / 2.0 * width) as u32, ((1.0 - projected.y) / 2.0 * height) as u32))
    }

    /// The colour seen towards a point.
    #[track_caller]
    pub fn at(&self, point: impl Into<Vec3>) -> Colour {
        self.picture[self.pixel_of(point).expect("the point is in the frame")].0
    }

    /// The point of the world that a pixel shows, if anything was drawn there.
    pub fn point_in(&self, (x, y): (u32, u32)) -> Option<Vec3> {
        let (width, height) = self.picture.dimensions();
        let depth = self.depths[((height - 1 - y) * width + x) as usize];
        let share = |pixel: u32, side: u32| -> f64 { (f64::from(pixel) + 0.5) / f64::from(side) };
        let projected: DVec3 = 2.0 * DVec3::new(share(x, width), 1.0 - share(y, height), depth.into()) - 1.0;
        (depth < 1.0).then(|| self.to_clip.as_dmat4().inverse().project_point3(projected).as_vec3())
    }

    /// Every point that was drawn, with its colour.
    pub fn points(&self) -> Vec<(Vec3, Colour)> {
        self.picture
            .enumerate_pixels()
            .filter_map(|(x, y, pixel)| Some((self.point_in((x, y))?, pixel.0)))
            .collect()
    }

    /// How many pixels pass a test.
    pub fn count(&self, test: impl Fn(Colour) -> bool) -> usize {
        self.picture.pixels().filter(|pixel| test(pixel.0)).count()
    }

    /// How many pixels plainly differ from those of `other`.
    pub fn changed_from(&self, other: &Self) -> usize {
        self.picture
            .pixels()
            .zip(other.picture.pixels())
            .filter(|(ours, theirs)| gap(ours.0, theirs.0) > 8)
            .count()
    }
}

/// The mean absolute difference of two pictures, in levels of 255.
#[track_caller]
pub fn mean_difference(first: &RgbImage, second: &RgbImage) -> f64 {
    assert_eq!(first.dimensions(), second.dimensions());
    first
        .iter()
        .zip(second.iter())
        .map(|(&a, &b)| f64::from(a.abs_diff(b)))
        .sum::<f64>()
        / first.len() as f64
}
