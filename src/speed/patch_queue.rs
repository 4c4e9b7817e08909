//! Culls patches, and cuts the rest into draw calls.

use super::culling::{Culler, Visible};
use super::{early_flush, switches::Speed};
use crate::common::patches::{Detail, Patch};
use crate::common::{Bounds, View};
use crate::gl::Gpu;
use crate::land::Land;
use glam::{Vec3, Vec4};
use std::{ops::Range, rc::Rc};

/// llvmpipe corrupts a tessellated draw that makes some 60,000 vertices, so its draws stay well below that.
const VERTICES_PER_DRAW: u32 = 20_000;

/// A set of patches, and those of them that one view needs.
pub struct PatchQueue {
    land: Rc<Land>,
    all: Vec<Patch>,
    pub bounds: Vec<Bounds>,
    visible: Visible,
    /// The selected patches, near to far.
    pub patches: Vec<Patch>,
    /// For each of them, a level that the shaders will not go beyond.
    pub levels: Vec<u32>,
}

impl PatchQueue {
    /// Patches, each in the box that `bounds` gives for it.
    pub fn new(land: &Rc<Land>, all: Vec<Patch>, bounds: impl Fn(&Patch) -> Bounds) -> Self {
        Self {
            land: land.clone(),
            bounds: all.iter().map(bounds).collect(),
            all,
            visible: Visible::default(),
            patches: Vec::new(),
            levels: Vec::new(),
        }
    }

    pub fn gather(&mut self, view: &View, culler: &Culler) {
        self.visible.gather(view, culler, self.bounds.iter().copied());
    }

    /// Takes those of the gathered patches whose distance from the camera lies in a range.
    pub fn select(&mut self, view: &View, detail: Detail, distances: Range<f32>) {
        let in_range = |&number: &usize| distances.contains(&self.bounds[number].distance(view.lod_origin));
        self.patches.clear();
        self.patches
            .extend(self.visible.numbers().filter(in_range).map(|number| self.all[number]));

        self.levels.clear();
        self.levels.extend(
            self.patches
                .iter()
                .map(|patch| highest_level(&self.land, patch, view.lod_origin, detail)),
        );
    }

    /// The patches in draw calls for the tessellator.
    pub fn batches(&self, gpu: &Gpu, speed: &Speed, one_per_draw: bool) -> impl Iterator<Item = &[Patch]> {
        gpu.count_triangles(self.levels.iter().map(|level| 2 * level.pow(2) as usize).sum());
        let budget = match one_per_draw {
            true => 0,
            false if gpu.capabilities().software => VERTICES_PER_DRAW,
            false => u32::MAX,
        };

        let mut start = 0;
        let batches = std::iter::from_fn(move || {
            let mut vertices = 0;
            let fitting = self.levels[start..].iter().take_while(|level| {
                vertices += (level.next_multiple_of(2) + 1).pow(2);
                vertices <= budget
            });
            let batch = self.patches.get(start..start + fitting.count().max(1))?;
            start += batch.len();
            Some(batch)
        });
        early_flush::every(gpu, speed, 1, batches)
    }

    pub fn visible_share(&self) -> f32 {
        self.visible.numbers().len() as f32 / self.all.len().max(1) as f32
    }
}

/// What `terrain_patches/terrain.tesc` gives the patch's finest edge, rounded up.
fn highest_level(land: &Land, patch: &Patch, camera: Vec3, detail: Detail) -> u32 {
    if detail.segments_per_radian == 0.0 {
        return detail.level;
    }
    let edge_level = |side: usize| {
        let ends = [patch[side], patch[(side + 1) % 4]];
        let [from, to] = ends.map(|end: Vec4| land.origin + end.truncate() * land.size);
        let radians = from.distance(to) / from.midpoint(to).distance(camera).max(1e-6);
        1.01 * detail.segments_per_radian * ends[0].w.midpoint(ends[1].w) * radians
    };
    let finest = (0..4).map(edge_level).fold(2.0, f32::max);
    (finest.ceil() as u32).min(detail.level)
}
