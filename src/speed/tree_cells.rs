//! Chooses the trees that a view draws: by cell, and those that get a mesh once more, one by one.

use super::culling::{self, Culler, Visible};
use crate::{
    land::forest::Tree,
    stage::{bounds::Bounds, view::View},
    technique::trees::{Settings, detail::Sorted},
};
use glam::Vec3;

/// A cell's side, in heights of a grown tree.
const CELL: f32 = 8.0;

/// The woods, in cells.
pub struct TreeCells {
    cells: Vec<Vec<Tree>>,
    bounds: Vec<Bounds>,
    visible: Visible,
    sorted: Sorted,
}

impl TreeCells {
    /// Sorts the trees into cells.
    pub fn new(trees: &[Tree], settings: &Settings) -> Self {
        let cells = culling::in_cells(trees.to_vec(), CELL * settings.height, |tree| tree.root);
        let bounds = |cell: &Vec<Tree>| Bounds::around(cell.iter().map(tree_box).flat_map(|tree| [tree.min, tree.max]));
        Self {
            bounds: cells.iter().map(bounds).collect(),
            cells,
            visible: Visible::default(),
            sorted: Sorted::default(),
        }
    }

    /// The trees that may show, by their level of detail.
    pub fn choose(&mut self, view: &View, culler: &Culler, settings: &Settings) -> &Sorted {
        self.visible.gather(view, culler, self.bounds.iter().copied());
        self.sorted
            .fill(view, settings, self.visible.numbers().flat_map(|cell| &self.cells[cell]));
        for instances in &mut self.sorted.instances {
            instances.retain(|tree| culler.may_see(tree_box(tree)));
        }
        &self.sorted
    }
}

/// A box that holds a tree of any kind, however it bends.
fn tree_box(tree: &Tree) -> Bounds {
    Bounds::around([tree.root + Vec3::Y * 0.5 * tree.height]).grown(Vec3::new(1.25, 0.65, 1.25) * tree.height)
}
