//! The order in which a cell's tufts are drawn, and how many of them.
//!
//! Near cells are drawn whole, near to far, in one of four orders sorted beforehand. Far ones are thinned: seen at a
//! grazing angle a meadow is hundreds of quads deep, and only its edge and its tallest tips show. The flatter the view
//! and the less of the screen each tuft has, the fewer are needed; from above, all of them are.

use crate::{
    land::{field::Land, scatter::Habitat},
    stage::{bounds::Bounds, grass::Grass, view::View},
};
use glam::{Vec2, Vec3, Vec3Swizzles};

/// Near to far, for a view along each of these.
const SWEEPS: [Vec3; 4] = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z];
/// The sine of the angle to the ground at and above which every tuft is kept.
const STEEP_VIEW: f32 = 0.3;
/// The share that is kept however flat the view.
const FEWEST: f32 = 0.06;

/// The tufts of one cell, as a crowd.
#[derive(Clone, Copy, Debug)]
pub struct Stand {
    tufts: usize,
    on_edge: usize,
    step: f32,
    /// The mean of their ground's normals. The more those differ, the shorter it is.
    normal: Vec3,
    /// The box round their roots.
    pub roots: Bounds,
}

impl Stand {
    /// The stand of tufts about `step` apart, given each one's root and stature, and all of them in five orders:
    /// each sweep's, and then that of thinning.
    pub fn new(land: &Land, habitat: &Habitat, step: f32, tufts: &[(Vec3, f32)]) -> (Self, Vec<u32>) {
        // Only where bare ground falls away, as at a shore or a path, is the meadow seen from the side.
        let opens = |root: Vec3, point: Vec2| {
            land.height_at(point) < land.height_at(root.xz()) + 0.05 * step && !habitat.accepts(land, point)
        };
        let on_edge = |root: Vec3| {
            [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
                .iter()
                .any(|&way| opens(root, root.xz() + way * step))
        };
        let precedence: Vec<f32> = tufts
            .iter()
            .map(|&(root, stature)| if on_edge(root) { f32::MIN } else { -stature })
            .collect();
        let sorted = |key: &dyn Fn(usize) -> f32| -> Vec<u32> {
            let mut order: Vec<u32> = (0..tufts.len() as u32).collect();
            order.sort_by(|&a, &b| key(a as usize).total_cmp(&key(b as usize)));
            order
        };
        let sweeps = SWEEPS
            .into_iter()
            .flat_map(|direction| sorted(&|tuft| tufts[tuft].0.dot(direction)));
        let normal = |&(root, _): &(Vec3, f32)| -> Vec3 {
            let (column, row) = land.nearest_sample(root.xz());
            land.normal(column, row)
        };
        let stand = Self {
            tufts: tufts.len(),
            on_edge: precedence.iter().filter(|&&rank| rank == f32::MIN).count(),
            step,
            normal: tufts.iter().step_by(5).map(normal).sum::<Vec3>() / tufts.len().div_ceil(5) as f32,
            roots: Bounds::around(tufts.iter().map(|&(root, _)| root)),
        };
        (stand, sweeps.chain(sorted(&|tuft| precedence[tuft])).collect())
    }

    /// The count and byte offset of the indices to draw, where each tuft has `per_tuft` of them.
    pub fn indices(&self, view: &View, grass: &Grass, per_tuft: usize) -> (i32, i32) {
        let kept = self.kept(view, grass);
        let forward = -view.view.row(2).truncate();
        let away = self.roots.centre() - view.eye + forward * self.roots.size().x;
        let sweep: Option<usize> =
            (0..SWEEPS.len()).max_by(|&a, &b| SWEEPS[a].dot(away).total_cmp(&SWEEPS[b].dot(away)));
        let order = sweep
            .filter(|_| kept == self.tufts && view.speed.near_items_first)
            .unwrap_or(SWEEPS.len());
        ((kept * per_tuft) as i32, (order * self.tufts * per_tuft * size_of::<u32>()) as i32)
    }

    fn kept(&self, view: &View, grass: &Grass) -> usize {
        if !view.speed.thin_far_grass || grass.thin_below <= 0.0 {
            return self.tufts;
        }
        let to_eye = (view.eye - self.roots.centre()).normalize_or(Vec3::Y);
        // On uneven ground, some of the cell faces the eye more than the mean does.
        let unevenness = 1.0 - self.normal.length_squared();
        let steepness = to_eye.dot(self.normal).max(to_eye.y) + 1.5 * unevenness;
        let ground_pixels: f32 =
            (view.focal_length() * self.step / self.roots.distance(view.eye)).powi(2) * steepness.abs().max(0.01);
        let room: f32 = ground_pixels / (grass.thin_below * view.quality.pick(2.5, 1.5, 1.0));
        let share: f32 = (steepness / STEEP_VIEW).max(room).clamp(FEWEST, 1.0);
        self.on_edge + ((self.tufts - self.on_edge) as f32 * share).ceil() as usize
    }
}
