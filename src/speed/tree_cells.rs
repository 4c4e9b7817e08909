//! Chooses the trees that a view draws: by cell, and then once more, one by one.

use super::culling::{Culler, Visible};
use crate::common::{Bounds, View};
use crate::land::forest::Tree;
use crate::technique::trees::{
    Settings,
    lod::{self, Instance, LodLists},
};
use glam::{Vec3, Vec3A, Vec3Swizzles};
use std::ops::Range;

/// A cell's side, in heights of a grown tree.
const CELL: f32 = 8.0;
/// A block's side, in cells.
const BLOCK: f32 = 8.0;

struct Cell {
    /// Its range of the trees.
    trees: Range<usize>,
    bounds: Bounds,
    /// The largest [`lod::lasting`] of its trees.
    lasting: f32,
}

pub struct TreeCells {
    /// By block, and in each by cell.
    trees: Vec<Tree>,
    cells: Vec<Cell>,
    /// Each block's range of the cells, and the box round them.
    blocks: Vec<(Range<usize>, Bounds)>,
    visible: Visible,
    sorted: LodLists,
    distant: LodLists,
}

impl TreeCells {
    pub fn new(mut trees: Vec<Tree>, settings: &Settings) -> Self {
        let side = CELL * settings.height;
        let square = |tree: &Tree, side: f32| (Vec3A::from(tree.root) / side).floor().xz().as_ivec2().to_array();
        trees.sort_by_cached_key(|tree| (square(tree, BLOCK * side), square(tree, side)));

        let mut cells = Vec::new();
        let mut blocks = Vec::new();
        let mut first = 0;
        for block in trees.chunk_by(|a, b| square(a, BLOCK * side) == square(b, BLOCK * side)) {
            let start = cells.len();
            for cell in block.chunk_by(|a, b| square(a, side) == square(b, side)) {
                cells.push(Cell {
                    trees: first..first + cell.len(),
                    bounds: Bounds::joined(cell.iter().map(|tree| tree_box(tree.root, tree.height))),
                    lasting: cell.iter().map(lod::lasting).fold(0.0, f32::max),
                });
                first += cell.len();
            }
            blocks.push((start..cells.len(), Bounds::joined(cells[start..].iter().map(|cell| cell.bounds))));
        }
        Self {
            trees,
            cells,
            blocks,
            visible: Visible::default(),
            sorted: LodLists::default(),
            distant: LodLists::default(),
        }
    }

    /// The trees that may show, by their level of detail; and apart from them, the impostors that lie beyond `far`.
    pub fn choose(&mut self, view: &View, culler: &Culler, settings: &Settings, far: f32) -> [&LodLists; 2] {
        let per_lasting = lod::reach(view, settings);
        let in_reach = |&number: &usize| {
            let cell = &self.cells[number];
            cell.bounds.distance(view.lod_origin) < cell.lasting * per_lasting
        };
        let blocks = self.blocks.iter().filter(|(_, bounds)| culler.may_see(*bounds));
        let numbers = blocks.flat_map(|(cells, _)| cells.clone()).filter(in_reach);
        self.visible
            .gather_among(view, culler, numbers.map(|number| (number, self.cells[number].bounds)));

        self.sorted.fill(
            view,
            settings,
            self.visible
                .numbers()
                .flat_map(|cell| &self.trees[self.cells[cell].trees.clone()]),
        );
        for instances in &mut self.sorted.instances {
            instances.retain(|tree| culler.may_see(tree_box(tree.root, tree.height)));
        }

        let is_hidden = |tree: &Instance| {
            let top = tree.root + 1.15 * tree.height * Vec3::Y;
            culler
                .horizon
                .is_some_and(|horizon| horizon.hides_column(top, 1.25 * tree.height))
        };
        self.sorted
            .impostors
            .retain(|tree| culler.frames(tree_box(tree.root, tree.height)) && !is_hidden(tree));

        // They are in the order of their cells, so all after the last near one are distant.
        let impostors = &mut self.sorted.impostors;
        let last_near = impostors
            .iter()
            .rposition(|tree| tree.root.distance(view.lod_origin) - tree.height < far);
        self.distant.impostors.clear();
        self.distant
            .impostors
            .extend(impostors.drain(last_near.map_or(0, |last| last + 1)..));
        [&self.sorted, &self.distant]
    }
}

/// A box that holds a tree of any kind, however it bends.
fn tree_box(root: Vec3, height: f32) -> Bounds {
    Bounds::around([root + Vec3::Y * 0.5 * height]).grown(Vec3::new(1.25, 0.65, 1.25) * height)
}
