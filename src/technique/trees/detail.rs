//! Levels of detail: which trees get which mesh, and which are only pictures.

use super::{nursery::KINDS, settings::Settings};
use crate::{
    land::forest::Tree,
    stage::view::{Pass, View},
};

/// One view's trees, by how they are drawn. The vectors are kept, so that a frame allocates nothing.
#[derive(Default)]
pub struct Sorted {
    /// The instances of each of the nursery's meshes.
    pub instances: [Vec<Tree>; 2 * KINDS],
    /// The trees that are too small for a mesh.
    pub pictures: Vec<Tree>,
}

impl Sorted {
    /// Sorts trees by their height on screen.
    pub fn fill<'a>(&mut self, view: &View, settings: &Settings, trees: impl Iterator<Item = &'a Tree>) {
        self.instances.iter_mut().for_each(Vec::clear);
        self.pictures.clear();

        // Ripples hide a reflection's detail.
        let coarseness = view.quality.pick(2.2, 1.4, 1.0) * if view.pass == Pass::Mirror { 2.0 } else { 1.0 };
        let [reduced_from, full_from] = (settings.mesh_pixels * coarseness).to_array();
        let smallest = view.quality.pick(9.0, 5.0, 2.0);
        let focal_length = view.focal_length();

        for tree in trees {
            let pixels = focal_length * tree.height / tree.root.distance(view.camera);
            if pixels >= reduced_from {
                let mesh = tree.kind as usize + if pixels < full_from { KINDS } else { 0 };
                self.instances[mesh].push(*tree);
                continue;
            }

            // Trees of a few pixels shrink away, each in its turn; the ground under them is dark already.
            let growth = ((1.1 * pixels / smallest - tree.rank - 0.1) * 8.0).min(1.0);
            if growth > 0.0 {
                self.pictures.push(Tree { height: tree.height * growth, ..*tree });
            }
        }
    }
}
