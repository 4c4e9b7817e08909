//! Draws the mesh terrain's visible cells in few calls, near to far, and tests the far ones for occlusion.
//!
//! Cells that lie together on the map lie together in the index buffer, so a run of them is one draw call.

use super::{culling::Culler, early_flush, occlusion::Occlusion};
use crate::common::{Bounds, BuildContext, Pass, View};
use crate::technique::terrain_mesh::TerrainMesh;
use anyhow::Result;
use glam::{Vec3, Vec3Swizzles};
use std::ops::Range;

/// No run crosses from one of these parts of the map into another, so that runs can be sorted by distance.
const BLOCKS: usize = 64;
/// The most draw calls for one view. Beyond this, runs take in the hidden cells between them.
const MOST_RUNS: usize = 100;
/// How many groups share the queries.
const GROUPS: usize = 16;
/// With a query for each cell, this many are drawn untested. Each round then has `GROWTH` times as many as the last.
const FIRST_ROUND: usize = 6;
const GROWTH: usize = 5;

/// Cells in a row of the index buffer.
struct Run {
    cells: Range<usize>,
    bounds: Bounds,
    distance: f32,
}

pub struct MeshRuns {
    pub bounds: Vec<Bounds>,
    visible: Vec<usize>,
    runs: Vec<Run>,
    occlusion: Occlusion,
    in_main_view: usize,
}

impl MeshRuns {
    /// `headroom` is how far snow may raise the terrain.
    pub fn new(context: &mut BuildContext, terrain: &TerrainMesh, headroom: f32) -> Result<Self> {
        Ok(Self {
            bounds: terrain
                .cells
                .iter()
                .map(|cell| cell.bounds.grown(Vec3::splat(headroom)))
                .collect(),
            visible: Vec::new(),
            runs: Vec::new(),
            occlusion: Occlusion::new(context)?,
            in_main_view: 0,
        })
    }

    pub fn draw(
        &mut self,
        view: &View,
        culler: &Culler,
        terrain: &TerrainMesh,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<()> {
        self.gather(view, culler, is_wanted);
        let indices =
            |run: &Run| terrain.cells[run.cells.start].indices.start..terrain.cells[run.cells.end - 1].indices.end;
        let draw =
            |runs: &[Run]| terrain.draw(view, early_flush::growing(view.gpu, culler.speed, runs.iter().map(indices)));
        if !self.occlusion.begin(view, culler) {
            draw(&self.runs);
            return Ok(());
        }

        // The nearest runs hide the most and are hardly ever hidden, so they are drawn untested.
        let each_cell = culler.speed.query_each_cell;
        let too_near = self
            .runs
            .iter()
            .rposition(|run| !Occlusion::can_test(view, run.bounds));
        let nearest = if each_cell { FIRST_ROUND } else { self.runs.len() / 4 };
        let untested = too_near.map_or(0, |last| last + 1).max(nearest).min(self.runs.len());
        let (near, mut rest) = self.runs.split_at_mut(untested);
        draw(near);

        let mut round_length = if each_cell { FIRST_ROUND * GROWTH } else { rest.len() };
        while !rest.is_empty() {
            let round;
            (round, rest) = rest.split_at_mut(round_length.min(rest.len()));
            round_length *= GROWTH;

            let group_length = if each_cell { 1 } else { arrange_in_sectors(round, view) };
            for group in round.chunks(group_length) {
                let cells = group.iter().map(|run| run.cells.len()).sum();
                self.occlusion.add_group(cells, group.iter().map(|run| run.bounds));
            }
            let group = |number: usize| round.chunks(group_length).nth(number).unwrap_or_default();
            self.occlusion
                .run_round(view, |number| terrain.draw(view, group(number).iter().map(indices)))?;
        }
        Ok(())
    }

    /// The share of the cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        self.in_main_view.saturating_sub(self.occlusion.hidden()) as f32 / self.bounds.len().max(1) as f32
    }

    fn gather(&mut self, view: &View, culler: &Culler, is_wanted: impl Fn(usize) -> bool) {
        self.visible.clear();
        self.visible
            .extend((0..self.bounds.len()).filter(|&cell| is_wanted(cell) && culler.may_see(self.bounds[cell])));
        if view.pass == Pass::Main {
            self.in_main_view = self.visible.len();
        }

        let block = if culler.speed.query_each_cell {
            1
        } else {
            self.bounds.len().div_ceil(BLOCKS)
        };
        let mut gap = 0;
        self.merge(view, block, gap, &is_wanted);
        while self.runs.len() > MOST_RUNS && gap + 1 < block {
            gap = 2 * gap + 1;
            self.merge(view, block, gap, &is_wanted);
        }

        if culler.speed.near_cells_first {
            sort_by_distance(&mut self.runs);
        }
    }

    /// Makes runs of the visible cells that are in one block, and have no more than `gap` wanted ones between them.
    fn merge(&mut self, view: &View, block: usize, gap: usize, is_wanted: impl Fn(usize) -> bool) {
        self.runs.clear();
        for cells in self
            .visible
            .chunk_by(|&a, &b| a / block == b / block && b - a <= gap + 1 && (a..b).all(&is_wanted))
        {
            let boxes = cells.iter().map(|&cell| self.bounds[cell]);
            let bounds = Bounds::joined(boxes);
            let cells = cells[0]..cells[cells.len() - 1] + 1;
            self.runs
                .push(Run { cells, bounds, distance: bounds.centre().distance(view.eye) });
        }
    }
}

fn sort_by_distance(runs: &mut [Run]) {
    runs.sort_unstable_by(|a, b| {
        a.distance
            .total_cmp(&b.distance)
            .then(a.cells.start.cmp(&b.cells.start))
    });
}

/// Things in one direction are hidden together, so that is how runs are grouped. Returns the length of a group.
fn arrange_in_sectors(runs: &mut [Run], view: &View) -> usize {
    let forward = -view.view.row(2).truncate().xz();
    let bearing = |run: &Run| {
        let away = (run.bounds.centre() - view.eye).xz();
        forward.perp_dot(away).atan2(forward.dot(away))
    };
    runs.sort_unstable_by(|a, b| bearing(a).total_cmp(&bearing(b)));

    let length = runs.len().div_ceil(GROUPS);
    runs.chunks_mut(length).for_each(sort_by_distance);
    length
}
