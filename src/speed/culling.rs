//! Chooses which cells of a terrain or a meadow to draw, and in what order.

use super::occlusion::Occlusion;
use crate::{
    gl::program::Program,
    stage::{
        bounds::Bounds,
        setup::Setup,
        view::{Pass, View},
    },
};
use anyhow::Result;
use glam::Vec3;
use std::collections::BTreeMap;

/// The cells that may show, nearest first.
#[derive(Default)]
pub struct Visible {
    /// Distance and index of each. The vector is kept, so that a frame allocates nothing.
    pub cells: Vec<(f32, usize)>,
}

impl Visible {
    /// Keeps the cells in the frustum that lie within `reach` of the camera.
    pub fn gather(&mut self, view: &View, bounds: &[Bounds], reach: f32) -> &[(f32, usize)] {
        self.cells.clear();
        self.cells.reserve(bounds.len());
        let kept = bounds
            .iter()
            .zip(0..)
            .filter(|&(&cell, _)| cell.distance(view.camera) < reach && view.may_see(cell));
        self.cells
            .extend(kept.map(|(cell, index)| (cell.centre().distance(view.eye), index)));
        if view.speed.near_cells_first {
            self.cells
                .sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        &self.cells
    }
}

/// Cells with their boxes, culled by the frustum and by occlusion queries.
pub struct Cells {
    /// Each cell's box.
    pub bounds: Vec<Bounds>,
    visible: Visible,
    occlusion: Occlusion,
    in_frustum: usize,
}

impl Cells {
    /// Cells with these boxes.
    pub fn new(setup: &mut Setup, bounds: Vec<Bounds>) -> Result<Self> {
        Ok(Self {
            bounds,
            visible: Visible::default(),
            occlusion: Occlusion::new(setup)?,
            in_frustum: 0,
        })
    }

    /// Calls `draw`, with `program` in use, for each cell that may show.
    pub fn draw(&mut self, view: &View, program: &Program, reach: f32, mut draw: impl FnMut(usize)) {
        let cells = self.visible.gather(view, &self.bounds, reach);
        if view.pass == Pass::Main {
            self.in_frustum = cells.len();
        }
        if self.occlusion.is_wanted(view) {
            self.occlusion.draw(view, program, cells, &self.bounds, draw);
        } else {
            for (&(_, cell), count) in cells.iter().zip(1_u32..) {
                draw(cell);
                // Near cells fill many pixels with few triangles, so each portion can be four times the last.
                if count.is_power_of_two() && count.ilog2() % 2 == 0 {
                    view.hand_over();
                }
            }
        }
    }

    /// The share of the cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        self.in_frustum.saturating_sub(self.occlusion.hidden()) as f32 / self.bounds.len().max(1) as f32
    }
}

/// Sorts things into square cells by their positions. Empty cells are left out.
pub fn in_cells<T>(items: Vec<T>, cell_size: f32, position: impl Fn(&T) -> Vec3) -> Vec<Vec<T>> {
    let mut cells: BTreeMap<[i32; 2], Vec<T>> = BTreeMap::new();
    for item in items {
        let cell = (position(&item) / cell_size).floor();
        cells.entry([cell.x as i32, cell.z as i32]).or_default().push(item);
    }
    cells.into_values().collect()
}
