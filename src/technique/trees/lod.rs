//! Levels of detail (LOD): which trees get which mesh, and which only an impostor.

use super::{prototypes::KINDS, settings::Settings};
use crate::common::{Pass, View};
use crate::land::forest::Tree;
use bytemuck::{Pod, Zeroable};
use glam::Vec3;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Instance {
    pub root: Vec3,
    pub height: f32,
    turn: f32,
    tone: f32,
    kind: f32,
    /// The share of its leaves that it shows.
    fade: f32,
}

/// One view's trees, by how they are drawn. The vectors are kept, so that a frame allocates nothing.
#[derive(Default)]
pub struct LodLists {
    /// The instances of each of the prototypes' meshes.
    pub instances: [Vec<Instance>; 2 * KINDS],
    /// The trees that are too small for a mesh.
    pub impostors: Vec<Instance>,
}

impl LodLists {
    /// Sorts trees by their height on screen.
    pub fn fill<'a>(&mut self, view: &View, settings: &Settings, trees: impl Iterator<Item = &'a Tree>) {
        self.instances.iter_mut().for_each(Vec::clear);
        self.impostors.clear();

        // Ripples hide a reflection's detail.
        let coarseness = view.quality.pick(2.2, 1.4, 1.0) * if view.pass == Pass::Mirror { 2.0 } else { 1.0 };
        let [reduced_from, full_from] = (settings.mesh_pixels * coarseness).to_array();
        let smallest = smallest_pixels(view, settings);
        let largest = largest_pixels(view, settings, [reduced_from, full_from]);
        let focal_length = view.focal_length();

        for &Tree { root, height, turn, tone, kind, rank } in trees {
            let pixels = (focal_length * height / root.distance(view.lod_origin)).min(largest.max(2.0 * smallest));
            let tree = |fade: f32| Instance { root, height, turn, tone, kind, fade };

            // How far it has got into each finer level: 0 below that level's size, and 2 a little above. The finer
            // level comes in over the first half, and the coarser goes over the second.
            let progress = |from: f32| 2.0 * ((pixels - from) / (settings.blend * from).max(1e-6)).clamp(0.0, 1.0);
            let reduced = progress(reduced_from);
            let full = progress(full_from).min(reduced);

            if full > 0.0 {
                self.instances[kind as usize].push(tree(full.min(1.0)));
            }
            if reduced > 0.0 && full < 2.0 {
                self.instances[kind as usize + KINDS].push(tree(reduced.min(2.0 - full).min(1.0)));
            }

            // Trees of a few pixels shrink away, each in its turn; the ground under them is dark already.
            let distance_fade = ((1.1 * pixels / smallest - rank - 0.1) * 8.0).min(1.0);
            if reduced < 2.0 && distance_fade > 0.0 {
                self.impostors
                    .push(Instance { height: height * distance_fade, ..tree((2.0 - reduced).min(1.0)) });
            }
        }
    }
}

/// The height on screen below which trees begin to shrink away.
fn smallest_pixels(view: &View, settings: &Settings) -> f32 {
    // Such a reflection has few pixels, and ripples blur them.
    if view.pass == Pass::Mirror && settings.is_rough(view.quality) {
        return 7.0 * settings.smallest_pixels;
    }
    settings.smallest_pixels * view.quality.pick(4.5, 2.5, 1.0)
}

/// The height on screen that no tree counts as exceeding, given those from which it gets each mesh.
fn largest_pixels(view: &View, settings: &Settings, [reduced_from, full_from]: [f32; 2]) -> f32 {
    if view.pass != Pass::Shadow || !settings.rough_shadows {
        return f32::MAX;
    }

    // A cascade's projection is parallel, so a grown tree has this many texels wherever it stands.
    let texels = settings.height * view.projection.y_axis.y * 0.5 * view.target.size.y as f32;
    match texels {
        ..64.0 => reduced_from,
        ..256.0 => full_from,
        _ => f32::MAX,
    }
}

/// A tree has shrunk to nothing at a distance of this, times [`reach`].
pub fn lasting(tree: &Tree) -> f32 {
    tree.height / (tree.rank + 0.1)
}

/// See [`lasting`].
pub fn reach(view: &View, settings: &Settings) -> f32 {
    1.1 * view.focal_length() / smallest_pixels(view, settings)
}
