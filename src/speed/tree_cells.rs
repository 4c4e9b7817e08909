//! Chooses the trees that a view draws: by cell, and those that get a mesh once more, one by one.

use super::culling::{self, Culler, Visible};
use crate::common::{Bounds, View};
use crate::land::forest::Tree;
use crate::technique::trees::{
    Settings,
    lod::{self, LodLists},
};
use glam::Vec3;
use std::ops::Range;

/// A cell's side, in heights of a grown tree.
const CELL: f32 = 8.0;
/// A block's side, in cells.
const BLOCK: f32 = 8.0;

struct Cell {
    trees: Vec<Tree>,
    bounds: Bounds,
    /// The largest [`lod::lasting`] of its trees.
    lasting: f32,
}

pub struct TreeCells {
    cells: Vec<Cell>,
    /// Each block's range of the cells, and the box round them.
    blocks: Vec<(Range<usize>, Bounds)>,
    visible: Visible,
    sorted: LodLists,
}

impl TreeCells {
    pub fn new(trees: &[Tree], settings: &Settings) -> Self {
        let cell = |trees: Vec<Tree>| Cell {
            bounds: Bounds::joined(trees.iter().map(|tree| tree_box(tree.root, tree.height))),
            lasting: trees.iter().map(lod::lasting).fold(0.0, f32::max),
            trees,
        };

        let side = CELL * settings.height;
        let mut cells = Vec::new();
        let mut blocks = Vec::new();
        for block in culling::in_cells(trees.to_vec(), BLOCK * side, |tree| tree.root) {
            let start = cells.len();
            cells.extend(culling::in_cells(block, side, |tree| tree.root).into_iter().map(cell));
            blocks.push((start..cells.len(), Bounds::joined(cells[start..].iter().map(|cell| cell.bounds))));
        }
        Self {
            cells,
            blocks,
            visible: Visible::default(),
            sorted: LodLists::default(),
        }
    }

    /// The trees that may show, by their level of detail.
    pub fn choose(&mut self, view: &View, culler: &Culler, settings: &Settings) -> &LodLists {
        let per_lasting = lod::reach(view, settings);
        let in_reach = |&number: &usize| {
            let cell = &self.cells[number];
            cell.bounds.distance(view.lod_origin) < cell.lasting * per_lasting
        };
        let blocks = self.blocks.iter().filter(|(_, bounds)| culler.may_see(*bounds));
        let numbers = blocks.flat_map(|(cells, _)| cells.clone()).filter(in_reach);
        self.visible
            .gather_among(view, culler, numbers.map(|number| (number, self.cells[number].bounds)));

        self.sorted
            .fill(view, settings, self.visible.numbers().flat_map(|cell| &self.cells[cell].trees));
        for instances in &mut self.sorted.instances {
            instances.retain(|tree| culler.may_see(tree_box(tree.root, tree.height)));
        }
        &self.sorted
    }
}

/// A box that holds a tree of any kind, however it bends.
fn tree_box(root: Vec3, height: f32) -> Bounds {
    Bounds::around([root + Vec3::Y * 0.5 * height]).grown(Vec3::new(1.25, 0.65, 1.25) * height)
}
