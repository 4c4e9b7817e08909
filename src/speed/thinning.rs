//! The order in which a cell's tufts are drawn, and how many of them.
//!
//! Near cells are drawn whole, near to far, in one of four orders sorted beforehand. Far ones are thinned: seen at a
//! grazing angle a meadow is hundreds of quads deep, and only its edge and its tallest tips show. The flatter the view
//! and the less of the screen each tuft has, the fewer are needed; from above, all of them are.

use super::culling::Culler;
use crate::common::{Bounds, Pass, View, grass::Grass};
use crate::land::{Land, order, scatter::Habitat};
use crate::technique::grass_tufts::tuft::Tuft;
use glam::{Vec2, Vec3, Vec3Swizzles};

/// Near to far, for a view along each of these.
const SWEEPS: [Vec3; 4] = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z];
/// The sine of the angle to the ground at and above which every tuft is kept.
const STEEP_VIEW: f32 = 0.3;
/// The share that is kept however flat the view.
const FEWEST: f32 = 0.06;
/// A quad that shows less than this share of its width is seen edge on.
const EDGE_ON: f32 = 0.45;

/// The number and heading of each of a tuft's quads that is drawn. Where whole tufts can be spared, so can a quad
/// that is seen edge on.
pub fn kept_quads(tuft: &Tuft, eye: Vec3, is_thinned: bool) -> impl Iterator<Item = (u32, Vec2)> {
    let [tangent, binormal, _] = tuft.frame;
    let sight = Vec2::new(tangent.dot(eye - tuft.root), binormal.dot(eye - tuft.root)).normalize_or_zero();
    (0..)
        .zip(tuft.headings())
        .filter(move |(_, heading)| !is_thinned || heading.perp_dot(sight).abs() >= EDGE_ON)
}

/// The tufts of one cell, in the orders that they may be drawn in.
pub struct TuftOrders {
    /// The tufts' numbers, near to far along each sweep.
    sweeps: [Vec<u32>; 4],
    /// Their numbers again: those at the meadow's edge, and then the tallest first.
    by_importance: Vec<u32>,
    on_edge: usize,
    /// The distance between neighbours.
    step: f32,
    /// The mean of their ground's normals. The more those differ, the shorter it is.
    normal: Vec3,
    pub roots: Bounds,
}

impl TuftOrders {
    pub fn new(land: &Land, habitat: &Habitat, step: f32, roots: &[Vec3], heights: &[f32]) -> Self {
        // Only where bare ground falls away, as at a shore or a path, is the meadow seen from the side.
        let is_on_edge = |root: &Vec3| {
            let neighbours = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|way| root.xz() + way * step);
            let highest = land.height_at(root.xz()) + 0.05 * step;
            neighbours
                .iter()
                .any(|&point| land.height_at(point) < highest && !habitat.accepts(land, point))
        };
        let on_edge: Vec<bool> = roots.iter().map(is_on_edge).collect();

        let sorted_by = |key: &dyn Fn(usize) -> f32| {
            let mut numbers: Vec<u32> = (0..roots.len() as u32).collect();
            order::sort_by_number(&mut numbers, |&number| key(number as usize));
            numbers
        };
        let normal_at = |root: &Vec3| land.nearest_normal(root.xz());
        Self {
            sweeps: SWEEPS.map(|direction| sorted_by(&|tuft| roots[tuft].dot(direction))),
            by_importance: sorted_by(&|tuft| if on_edge[tuft] { f32::MIN } else { -heights[tuft] }),
            on_edge: on_edge.iter().filter(|&&is| is).count(),
            step,
            normal: roots.iter().step_by(5).map(normal_at).sum::<Vec3>() / roots.len().div_ceil(5) as f32,
            roots: Bounds::around(roots.iter().copied()),
        }
    }

    pub fn choose(&self, view: &View, culler: &Culler, grass: &Grass, quads_show: bool) -> &[u32] {
        let may_thin = culler.speed.thin_far_grass && grass.thin_below > 0.0 && !quads_show;
        let kept = if may_thin { self.kept(view, grass) } else { self.by_importance.len() };
        if kept < self.by_importance.len() || !culler.speed.near_items_first {
            return &self.by_importance[..kept];
        }

        let forward = -view.view.row(2).truncate();
        let away = self.roots.centre() - view.eye + forward * self.roots.size().x;
        let best = (0..SWEEPS.len()).max_by(|&a, &b| SWEEPS[a].dot(away).total_cmp(&SWEEPS[b].dot(away)));
        &self.sweeps[best.unwrap_or(0)]
    }

    fn kept(&self, view: &View, grass: &Grass) -> usize {
        // On uneven ground, some of the cell faces the eye more than the mean does.
        let to_eye = (view.eye - self.roots.centre()).normalize_or(Vec3::Y);
        let unevenness = 1.0 - self.normal.length_squared();
        let steepness = to_eye.dot(self.normal).max(to_eye.y) + 1.5 * unevenness;

        // The ground that each tuft has to itself on screen.
        let step_pixels = view.focal_length() * self.step / self.roots.distance(view.eye);
        let ground_pixels = step_pixels.powi(2) * steepness.abs().max(0.01);
        let room = ground_pixels / (grass.thin_below * view.quality.pick(2.5, 1.5, 1.0));

        let share = (steepness / STEEP_VIEW).max(room).clamp(FEWEST, 1.0);

        // A mirror looks up from under the meadow, where little but its edge shows.
        let share = if view.pass == Pass::Mirror { share.powi(2).max(FEWEST) } else { share };

        let inner = self.by_importance.len() - self.on_edge;
        self.on_edge + (inner as f32 * share).ceil() as usize
    }
}
