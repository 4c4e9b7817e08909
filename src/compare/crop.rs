//! Finding the 3D view inside a screenshot that also has a title bar, borders or a desktop.
//!
//! The view is a large rectangle whose sides are straight edges, or those of the picture. So is the window round it, and
//! so is the sea below a level horizon; the rectangles are therefore ranked. Once the camera is nearly known, our own
//! frame tells where the view really ends.

use super::{
    float_image::{FloatImage, LUMA, Map},
    panels,
    problem::Problem,
    region::Region,
};
use crate::land::{order, statistics::percentile};
use glam::{IVec2, UVec2, Vec3A};
use image::RgbaImage;
use std::{cmp::Reverse, collections::BTreeSet};

/// The faintest step of brightness that is an edge.
const FAINTEST: f32 = 5.0;
/// The share of a side that has to be an edge.
const SUPPORT: f32 = 0.6;
/// The lines tried each way, and the rectangles offered.
const MOST_LINES: usize = 12;
const MOST_CROPS: usize = 3;

/// How many lines of a title bar or a border a side may take in, and how many lines of the view it may miss.
const MOST_TAKEN_IN: i32 = 48;
const MOST_MISSED: i32 = 3;

/// The likeliest places of the view, best first; there is always one.
pub fn find(picture: &RgbaImage, problem: &Problem) -> Vec<Region> {
    let mut crops = rectangles(picture, problem.size);

    // An original's panels keep their distance from the corners of its view.
    if let Some(original) = problem.original.filter(|original| !original.panels.is_empty()) {
        crops.truncate(8 * MOST_CROPS);
        let image = FloatImage::new(picture);
        crops
            .iter_mut()
            .for_each(|crop| *crop = panels::anchored(&image, *crop, original.panels));
        crops = crops
            .iter()
            .enumerate()
            .filter(|&(index, crop)| !crops[..index].contains(crop))
            .map(|(_, crop)| *crop)
            .collect();
        let contrast = |crop: &Region| {
            let found = panels::find(&FloatImage::new(&crop.cut(picture)), original.panels);
            found.map_or(0.0, |panels| panels.contrast)
        };
        let contrasts: Vec<f32> = crops.iter().map(contrast).collect();
        let plainest = contrasts.iter().copied().fold(0.0, f32::max);
        let mut contrasts = contrasts.into_iter();
        crops.retain(|_| contrasts.next().is_some_and(|contrast| contrast >= 0.8 * plainest));
    }
    crops.truncate(MOST_CROPS);
    crops
}

/// The rectangles that may be the view, best first. `usual` is the size of the scene's own window.
pub fn rectangles(picture: &RgbaImage, usual: UVec2) -> Vec<Region> {
    let image = FloatImage::new(picture);
    let brightness = |x: usize, y: usize| image.at(x, y).dot(LUMA);
    let rows = Lines::new(Map::from_fn(image.size(), brightness));
    let columns = Lines::new(Map::from_fn(UVec2::new(picture.height(), picture.width()), |y, x| brightness(x, y)));

    let mut found = Vec::new();
    for (top, bottom) in rows.pairs(usual.y as usize) {
        for (left, right) in columns.pairs(usual.x as usize) {
            let sides = [
                rows.side(top, top.wrapping_sub(1), left, right),
                rows.side(bottom, bottom, left, right),
                columns.side(left, left.wrapping_sub(1), top, bottom),
                columns.side(right, right, top, bottom),
            ];
            let region = Region::between(UVec2::new(left as u32, top as u32), UVec2::new(right as u32, bottom as u32));
            let count = |kind: Side| sides.iter().filter(|&&side| side == kind).count();

            // Snow may fade into a white frame. The usual size makes up for a side that cannot be seen.
            let excused = region.size() == usual && count(Side::Faded) <= count(Side::Frame);
            if count(Side::None) == 0 && (count(Side::Faded) == 0 || excused) {
                found.push((region, count(Side::Edge) == 0, count(Side::Frame)));
            }
        }
    }

    // Borders nest, and the view is the innermost.
    found.sort_by_key(|&(region, framed, plain_edges)| {
        let size = region.size();
        (Reverse((size == usual, framed)), size.as_u64vec2().element_product(), Reverse(plain_edges))
    });
    found.into_iter().map(|(region, ..)| region).collect()
}

/// Moves each side of a crop to where the picture stops looking like `ours`, which has the size of the crop.
/// The masks are counted from its corner.
pub fn snapped(picture: &RgbaImage, crop: Region, ours: &RgbaImage, masks: &[Region], is_scaled: bool) -> Region {
    let (start, last) = (crop.start().as_ivec2(), crop.size().as_ivec2() - 1);
    let colour = |picture: &RgbaImage, pixel: IVec2| {
        let [red, green, blue, _] = picture
            .get_pixel_checked(pixel.x.try_into().ok()?, pixel.y.try_into().ok()?)?
            .0;
        Some(Vec3A::new(red.into(), green.into(), blue.into()))
    };
    let difference =
        |pixel: IVec2| Some(colour(picture, start + pixel)? - colour(ours, pixel.clamp(IVec2::ZERO, last))?);

    // How far the side through `corner` should move along `inward`.
    let shift = |corner: IVec2, inward: IVec2| {
        let along = IVec2::ONE - inward.abs();
        let depth = MOST_TAKEN_IN.min(last.dot(inward.abs()) / 4);
        let error = |line: i32| {
            let pixels = (0..last.dot(along)).map(|at| corner + line * inward + at * along);
            let is_masked = |pixel: &IVec2| {
                masks
                    .iter()
                    .any(|mask| mask.contains(pixel.max(IVec2::ZERO).as_uvec2()))
            };
            let differences: Option<Vec<Vec3A>> = pixels.filter(|pixel| !is_masked(pixel)).map(difference).collect();
            differences.map_or(f32::INFINITY, |differences| line_error(&differences))
        };
        let errors: Vec<f32> = (-MOST_MISSED - 1..=depth).rev().map(error).collect();
        let usual = percentile(errors.iter().copied().take(errors.len() / 3), 0.5);

        // Scaling smears a border over the line before it.
        let smear: f32 = if is_scaled { 0.35 } else { 0.0 };
        let is_foreign = |&[inner, line, outer]: &[f32; 3]| {
            let smeared = if outer.is_finite() { smear * outer } else { 0.0 };
            // A border begins all at once, unlike clouds that are out of place.
            line > 2.5 * usual + 5.0 + smeared && line > 1.5 * inner + 3.0
        };
        errors
            .array_windows()
            .position(is_foreign)
            .map_or(0, |first| depth - first as i32)
    };
    let first = IVec2::new(shift(IVec2::ZERO, IVec2::X), shift(IVec2::ZERO, IVec2::Y));
    let end = IVec2::new(shift(last.with_y(0), IVec2::NEG_X), shift(last.with_x(0), IVec2::NEG_Y));
    Region::between((start + first).as_uvec2(), (start + last + 1 - end).as_uvec2())
}

/// The median error along a line, of short stretches at a time, so that grass that is out of place counts for little.
fn line_error(differences: &[Vec3A]) -> f32 {
    const STRETCH: usize = 16;
    let means = differences
        .chunks_exact(STRETCH)
        .map(|stretch| stretch.iter().sum::<Vec3A>() / STRETCH as f32);
    percentile(means.map(|mean| mean.dot(LUMA).abs() + 0.08 * mean.abs().element_sum()), 0.5)
}

/// What runs along one side of a rectangle.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// The end of the picture.
    End,
    /// An edge, with one colour outside it.
    Frame,
    /// An edge, with more outside it.
    Edge,
    /// One colour outside, but no edge.
    Faded,
    None,
}

/// The level edges of a picture. Line n runs above row n.
struct Lines {
    brightness: Map<f32>,
    /// For each line, how many of its pixels so far are edges.
    counts: Vec<Vec<u32>>,
}

impl Lines {
    fn new(brightness: Map<f32>) -> Self {
        let (width, height) = (brightness.width, brightness.height);
        let steps =
            Map::from_fn(brightness.size(), |x, y| (brightness.at(x, y) - brightness.at(x, y.max(1) - 1)).abs());

        // A JPEG echoes a strong edge for some pixels to each side.
        let is_edge = |x: usize, y: usize| {
            let step = steps.at(x, y);
            step >= FAINTEST && (y.saturating_sub(4)..(y + 5).min(height)).all(|near| step >= 0.25 * steps.at(x, near))
        };
        let count = |y: usize| {
            let mut counts = vec![0];
            (0..width).for_each(|x| counts.push(counts[x] + u32::from(is_edge(x, y))));
            counts
        };
        Self { counts: (0..height).map(count).collect(), brightness }
    }

    /// The pairs of lines that may hold the view: long ones, the picture's own two, and those `usual` rows from either.
    fn pairs(&self, usual: usize) -> BTreeSet<(usize, usize)> {
        let (width, height) = (self.brightness.width, self.brightness.height);
        let length = |line: usize| self.counts[line][width] as usize;

        // Grass has edges everywhere, so a line has to stand out from those on one side of it.
        let standing = |line: usize| {
            let beside = length(line.saturating_sub(3)).min(length((line + 3).min(height - 1)));
            length(line).saturating_sub(beside)
        };
        let mut lines: Vec<usize> = (1..height).filter(|&line| standing(line) > width / 6).collect();
        order::sort_by_number(&mut lines, |&line| -(standing(line) as f32));
        lines.truncate(MOST_LINES);
        lines.extend([0, height]);

        let pairs = lines
            .iter()
            .flat_map(|&first| lines.iter().map(move |&second| (first, second)));
        let of_usual_size = lines
            .iter()
            .flat_map(|&line| [(line, line + usual), (line.wrapping_sub(usual), line)]);
        let fits =
            |&(first, second): &(usize, usize)| second <= height && second.saturating_sub(first) > height * 2 / 5;
        pairs.chain(of_usual_size).filter(fits).collect()
    }

    /// Judges a stretch of a line, given the row `outside` it.
    fn side(&self, line: usize, outside: usize, from: usize, to: usize) -> Side {
        if outside >= self.brightness.height {
            return Side::End;
        }
        let is_edge = (self.counts[line][to] - self.counts[line][from]) as f32 >= SUPPORT * (to - from) as f32;

        let mut taps: Vec<f32> = (0..40)
            .map(|tap| self.brightness.at(from + (to - from) * tap / 40, outside))
            .collect();
        order::sort(&mut taps);
        let is_plain = taps[36] - taps[3] < 16.0;

        match (is_edge, is_plain) {
            (true, true) => Side::Frame,
            (true, false) => Side::Edge,
            (false, true) => Side::Faded,
            (false, false) => Side::None,
        }
    }
}
