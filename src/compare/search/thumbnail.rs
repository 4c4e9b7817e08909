//! A few hundred pixels that stand for the screenshot.

use crate::compare::{
    float_image::{FloatImage, colour_error},
    pose::Lens,
    problem::Problem,
    screenshot::Screenshot,
};
use glam::{Vec2, Vec3, Vec3A};
use std::collections::HashMap;

/// Some pixels of the screenshot, and how to judge a colour against them.
pub struct Thumbnail {
    /// Each pixel's ray to the land, its ray to the sky, and its colour.
    pub pixels: Vec<(Vec3, Vec3, Vec3A)>,
    /// The error at which a colour is half wrong.
    pub tolerance: f32,
    /// The same for the sky, which is wider when the clouds may be anywhere.
    pub sky_tolerance: f32,
}

/// Which pixels to take.
#[derive(Clone, Copy)]
pub enum Picking {
    /// A plain grid.
    Even,
    /// More of the rare colours. From down in a meadow, a sliver of hills or lake is all that tells one place from another.
    Rare,
}

impl Thumbnail {
    /// Takes as many pixels as a picture of so many rows has.
    pub fn new(theirs: &Screenshot, problem: &Problem, rows: u32, picking: Picking, drifting: bool) -> Self {
        let image = theirs.shrunk(rows);
        let mut pixels = match picking {
            Picking::Even => image.pixels().collect(),
            Picking::Rare => rare_pixels(&theirs.shrunk(20 + rows), image.values.len()),
        };
        pixels.retain(|&(uv, _)| !theirs.is_masked(uv));

        // A dim picture has to be matched more closely than a vivid one.
        let count = image.values.len() as f32;
        let mean = image.values.iter().sum::<Vec3A>() / count;
        let tolerance = 3.0
            + 0.4
                * image
                    .values
                    .iter()
                    .map(|&colour| colour_error(colour, mean))
                    .sum::<f32>()
                / count;

        let lens = Lens::new(problem.camera.fov, theirs.aspect());
        let sky_lens = problem.sky_fov.map_or(lens, |fov| Lens::new(fov, 1.0));
        Self {
            pixels: pixels
                .into_iter()
                .map(|(uv, colour)| (lens.ray(uv), sky_lens.ray(uv), colour))
                .collect(),
            tolerance,
            sky_tolerance: if drifting { 2.0 * tolerance } else { tolerance },
        }
    }
}

/// About `count` pixels, each the likelier to be taken the fewer there are of its hue.
fn rare_pixels(image: &FloatImage, count: usize) -> Vec<(Vec2, Vec3A)> {
    let kind = |colour: Vec3A| (12.0 * colour / (colour.element_sum() + 30.0)).as_uvec3();
    let mut counts = HashMap::new();
    image
        .values
        .iter()
        .for_each(|&colour| *counts.entry(kind(colour)).or_insert(0.0_f32) += 1.0);
    let weight = |colour: Vec3A| (counts[&kind(colour)] + 20.0).powf(-0.8);

    let spacing = image.values.iter().map(|&colour| weight(colour)).sum::<f32>() / count as f32;
    let mut owed = 0.0;
    let take = |&(_, colour): &(Vec2, Vec3A)| {
        owed += weight(colour);
        let taken = owed >= spacing;
        owed %= spacing;
        taken
    };
    image.pixels().filter(take).collect()
}

/// From 0 for equal colours towards 1, so that no panel or tree can outweigh the rest.
#[inline(always)]
pub fn mismatch(ours: Vec3A, theirs: Vec3A, tolerance: f32) -> f32 {
    let error = colour_error(ours, theirs);
    error / (error + tolerance)
}
