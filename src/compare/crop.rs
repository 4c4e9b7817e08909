//! Finding the 3D view inside a screenshot that also has a title bar, borders or a desktop.
//!
//! The view is a large rectangle whose sides are straight edges, or those of the picture. So is the window round it, and
//! so is the sea below a level horizon; the rectangles are therefore ranked, and the fit tells which is right.

use super::{
    plate::{Map, Plate},
    region::{Region, same_shape},
};
use crate::land::order;
use glam::UVec2;
use image::RgbaImage;
use std::{cmp::Reverse, collections::BTreeSet};

/// The faintest step of brightness that is an edge.
const FAINTEST: f32 = 5.0;
/// The share of a side that has to be an edge.
const SUPPORT: f32 = 0.6;
/// The lines tried each way, and the rectangles offered.
const MOST_LINES: usize = 12;
const MOST_CROPS: usize = 3;

/// The likeliest places of the view, best first; there is always one. `usual` is the size of the scene's own window.
pub fn find(picture: &RgbaImage, usual: UVec2) -> Vec<Region> {
    let plate = Plate::new(picture);
    let brightness = |x: usize, y: usize| plate.at(x, y).dot(glam::Vec3A::new(0.299, 0.587, 0.114));
    let rows = Lines::new(Map::from_fn(plate.size(), brightness));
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
        (
            Reverse((size == usual, same_shape(size, usual), framed)),
            size.as_u64vec2().element_product(),
            Reverse(plain_edges),
        )
    });
    found
        .into_iter()
        .map(|(region, ..)| region)
        .take(MOST_CROPS)
        .collect()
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
