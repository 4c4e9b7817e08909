//! Leaves out distant tufts that others cover.
//!
//! Seen at a grazing angle, a meadow is hundreds of quads deep, and only its tallest tips and its edge show. The
//! flatter the view and the smaller the tufts, the fewer are needed; from above, all of them are.

use super::{bounds::Bounds, view::View};
use glam::Vec3;

/// The sine of the angle to the ground at and above which every tuft is kept.
const STEEP_VIEW: f32 = 0.3;
/// The share that is kept however flat the view.
const FEWEST: f32 = 0.06;

/// What thinning needs to know of a cell whose tufts are sorted with those on the meadow's edge first, then by height.
#[derive(Clone, Copy, Debug)]
pub struct Stand {
    /// How many tufts it has.
    pub tufts: usize,
    /// How many of them are on the edge.
    pub on_edge: usize,
    /// The box round their roots.
    pub roots: Bounds,
    /// The mean normal of their ground.
    pub normal: Vec3,
}

impl Stand {
    /// How many tufts to draw, if they are `height` tall and may be thinned once shorter than `pixels` on screen.
    pub fn kept(&self, view: &View, height: f32, pixels: f32) -> usize {
        if !view.speed.thin_far_grass || pixels <= 0.0 {
            return self.tufts;
        }
        let to_eye: Vec3 = (view.eye - self.roots.centre()).normalize_or(Vec3::Y);
        let size: f32 = view.focal_length() * height / self.roots.distance(view.eye) / pixels;
        let share: f32 = (to_eye.dot(self.normal).max(to_eye.y) / STEEP_VIEW).max(size * size).clamp(FEWEST, 1.0);
        self.on_edge + ((self.tufts - self.on_edge) as f32 * share).ceil() as usize
    }
}
