//! Looking for small squares of our frame in their picture.
//!
//! Each patch keeps how well it matches at every shift, not just the best one. A patch of shoreline matches all along
//! the shore and one of grass in many places, and only the pose that suits all the patches at once can tell which.

use crate::{
    compare::float_image::{FloatImage, Map, uv_of},
    land::{order, parallel},
};
use glam::{DVec4, Vec2, Vec3A, Vec4};
use rayon::prelude::*;

/// The variance of a pixel that is mere noise, over its three channels. Patches as flat as this match nothing.
const NOISE: f32 = 6.0;

/// A square of our frame, and how well it matches round its own place in theirs.
pub struct Patch {
    /// The uv of its middle.
    pub centre: Vec2,
    /// The middling inverse_depth of what it shows, and 0 for the sky.
    pub inverse_depth: f32,
    /// Its best score.
    pub peak: f32,
    /// The shift that has it, in pixels.
    pub peak_shift: Vec2,
    scores: Vec<f32>,
    radius: usize,
    /// The score of shifts that were not tried.
    mean: f32,
}

/// Matches squares of an odd `side` at shifts of up to `radius`, laid out about `rows` to the picture's height.
pub fn correlate(
    ours: &FloatImage,
    inverse_depth: &Map<f32>,
    theirs: &FloatImage,
    side: usize,
    rows: usize,
    radius: usize,
) -> Vec<Patch> {
    let stride = (theirs.height / rows).max(side / 2);
    let starts = |length: usize| (2..length.saturating_sub(side + 1)).step_by(stride);
    let corners: Vec<_> = starts(theirs.height)
        .flat_map(|y| starts(theirs.width).map(move |x| (x, y)))
        .collect();
    let sums = running_sums(theirs);
    parallel::run(|| {
        corners
            .into_par_iter()
            .map(|corner| {
                Patch::new(cut_square(ours, inverse_depth, corner, side), theirs, &sums, corner, side, radius)
            })
            .collect()
    })
}

impl Patch {
    fn new(
        (square, inverse_depth): (Vec<Vec3A>, f32),
        theirs: &FloatImage,
        sums: &Map<DVec4>,
        (x, y): (usize, usize),
        side: usize,
        radius: usize,
    ) -> Self {
        let count = (side * side) as f32;
        let our_spread = square.iter().map(|colour| colour.length_squared()).sum::<f32>() + NOISE * count;

        // Normalised cross-correlation. Cubing it leaves little of the matches that are mere chance.
        let score_at = |left: usize, top: usize| {
            let (right, bottom) = (left + side, top + side);
            let sum = sums.at(right, bottom) - sums.at(left, bottom) - sums.at(right, top) + sums.at(left, top);
            let their_spread = (sum.w - sum.truncate().length_squared() / f64::from(count)) as f32 + NOISE * count;
            let likeness = product(&square, side, theirs, left, top) / (our_spread * their_spread).sqrt();
            likeness.max(0.0).powi(3)
        };

        let span = 2 * radius + 1;
        let start =
            |own: usize, step: usize, length: usize| (own + step).checked_sub(radius).filter(|at| at + side <= length);
        let tried: Vec<Option<f32>> = (0..span * span)
            .map(|at| Some(score_at(start(x, at % span, theirs.width)?, start(y, at / span, theirs.height)?)))
            .collect();
        let mean = tried.iter().flatten().sum::<f32>() / tried.iter().flatten().count() as f32;
        let scores: Vec<f32> = tried.into_iter().map(|score| score.unwrap_or(mean)).collect();

        let best = (0..scores.len())
            .max_by(|&a, &b| scores[a].total_cmp(&scores[b]))
            .unwrap_or_default();
        Self {
            centre: uv_of(x + side / 2, y + side / 2, theirs.size()),
            inverse_depth,
            peak: scores[best],
            peak_shift: Vec2::new((best % span) as f32, (best / span) as f32) - radius as f32,
            scores,
            radius,
            mean,
        }
    }

    /// How far its best match stands out.
    pub fn prominence(&self) -> f32 {
        self.peak - self.mean
    }

    /// How well it matches at a shift, from 0 to 1. A spline lets the best lie between pixels.
    pub fn score(&self, shift: Vec2) -> f32 {
        if shift.is_nan() || shift.abs().max_element() >= self.radius as f32 - 1.001 {
            return self.mean;
        }
        let place = shift + self.radius as f32;
        let (x, y, span) = (place.x as usize, place.y as usize, 2 * self.radius + 1);
        let row = |y: usize| Vec4::from_slice(&self.scores[y * span + x - 1..]);
        let down = catmull_rom(place.y - y as f32);
        let column = row(y - 1) * down.x + row(y) * down.y + row(y + 1) * down.z + row(y + 2) * down.w;
        column.dot(catmull_rom(place.x - x as f32))
    }
}

/// The colours of a square less their mean, and its middling inverse_depth.
fn cut_square(image: &FloatImage, inverse_depth: &Map<f32>, (x, y): (usize, usize), side: usize) -> (Vec<Vec3A>, f32) {
    let pixels = (0..side * side).map(|at| (x + at % side, y + at / side));
    let mut square: Vec<Vec3A> = pixels.clone().map(|(x, y)| image.at(x, y)).collect();
    let inverse_depth: Vec<f32> = pixels.map(|(x, y)| inverse_depth.at(x, y)).collect();
    let (mut solid, sky): (Vec<usize>, Vec<usize>) = (0..square.len()).partition(|&at| inverse_depth[at] > 0.0);

    // An outline belongs to what is in front. The sky behind it moves otherwise, so its pattern is wiped out.
    let mut middling = 0.0;
    if solid.len() >= side {
        let sky_colour = sky.iter().map(|&at| square[at]).sum::<Vec3A>() / sky.len() as f32;
        sky.iter().for_each(|&at| square[at] = sky_colour);
        order::sort_by_number(&mut solid, |&at| inverse_depth[at]);
        middling = inverse_depth[solid[solid.len() / 2]];
    }

    let mean = square.iter().sum::<Vec3A>() / square.len() as f32;
    (square.into_iter().map(|colour| colour - mean).collect(), middling)
}

/// The sum of the products of a square and the pixels under it.
fn product(square: &[Vec3A], side: usize, image: &FloatImage, left: usize, top: usize) -> f32 {
    let mut sum = Vec3A::ZERO;
    for (row, ours) in square.chunks_exact(side).enumerate() {
        let theirs = &image.values[(top + row) * image.width + left..][..side];
        for (&ours, &theirs) in ours.iter().zip(theirs) {
            sum += ours * theirs;
        }
    }
    sum.element_sum()
}

/// The sum of the colours, and of their squares, above and to the left of each pixel's corner.
fn running_sums(image: &FloatImage) -> Map<DVec4> {
    let mut sums = Map::from_fn(image.size() + 1, |_, _| DVec4::ZERO);
    for y in 0..image.height {
        let mut row = DVec4::ZERO;
        for x in 0..image.width {
            let colour = image.at(x, y).as_dvec3();
            row += colour.extend(colour.length_squared());
            sums.values[(y + 1) * sums.width + x + 1] = row + sums.at(x + 1, y);
        }
    }
    sums
}

#[inline(always)]
fn catmull_rom(t: f32) -> Vec4 {
    let cubic = Vec4::new(-0.5, 1.5, -1.5, 0.5) * t + Vec4::new(1.0, -2.5, 2.0, -0.5);
    (cubic * t + Vec4::new(-0.5, 0.0, 0.5, 0.0)) * t + Vec4::Y
}
