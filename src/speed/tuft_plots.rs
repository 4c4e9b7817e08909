//! Keeps the vertex-buffer grass near the camera on the GPU, and chooses the tufts that each view draws.
//!
//! A meadow then costs the same however large the map is. Tufts are culled and thinned in small cells, but stored and
//! drawn in plots of 16 cells, which keeps the draw calls few.

use super::culling::{Culler, Visible};
use super::thinning::{self, TuftOrders};
use super::{
    close_tufts::{CloseTufts, box_round},
    early_flush,
};
use crate::common::{Bounds, View, grass::Grass};
use crate::gl::Gpu;
use crate::technique::grass_tufts::{
    Batch, TuftMesh,
    planting::Planting,
    tuft::{Tuft, Vertex},
};
use anyhow::Result;
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};
use std::ops::Range;

/// Tufts along a cell's side.
const CELL: i32 = 8;
/// Cells along a plot's side.
const PLOT: i32 = 4;
/// The most cells across a map that is planted whole. A larger one is planted half as far round the camera.
const WIDEST: f32 = 53.0;
/// The distance, in tufts, within which quads are trimmed for a GPU. Farther ones cost more to upload than to fill.
const CLOSE: f32 = 30.0;

struct Cell {
    tufts: Vec<Tuft>,
    /// The number of its first tuft in the plot's mesh.
    first: u32,
    orders: TuftOrders,
    at_rest: Bounds,
}

impl Cell {
    fn add_triangles(&self, indices: &mut Vec<u32>, chosen: &[u32], eye: Vec3) {
        let is_thinned = chosen.len() < self.tufts.len();
        for &tuft in chosen {
            for (quad, _) in thinning::kept_quads(&self.tufts[tuft as usize], eye, is_thinned) {
                let first = 4 * (3 * (self.first + tuft) + quad);
                indices.extend([0, 1, 2, 1, 2, 3].map(|corner| first + corner));
            }
        }
    }
}

struct Plot {
    key: IVec2,
    cells: Vec<Cell>,
    /// It is made when it is first needed: tufts that are trimmed, or never seen, need none.
    mesh: Option<TuftMesh>,
}

impl Plot {
    fn upload(&mut self, gpu: &Gpu) -> Result<()> {
        if self.mesh.is_none() {
            let tufts = self.cells.iter().flat_map(|cell| &cell.tufts);
            let vertices: Vec<Vertex> = tufts.flat_map(|tuft| tuft.vertices()).collect();
            self.mesh = Some(TuftMesh::new(gpu, &vertices)?);
        }
        Ok(())
    }
}

/// One draw call.
struct Run {
    plot: usize,
    indices: Range<usize>,
}

pub struct TuftPlots {
    planting: Planting,
    close: Option<CloseTufts>,
    pub draw_distance: f32,
    plots: Vec<Plot>,
    /// The plot that the camera was last over.
    centre: Option<IVec2>,
    /// What one view draws. The vectors are kept, so that a frame allocates nothing.
    visible_plots: Visible,
    visible_cells: Visible,
    /// The distance, plot and number of each close cell.
    close_cells: Vec<(f32, usize, usize)>,
    runs: Vec<Run>,
    indices: Vec<u32>,
}

impl TuftPlots {
    /// An empty meadow. Plots are planted when the camera comes near them.
    pub fn new(planting: Planting, close: Option<CloseTufts>, grass: &Grass, draw_distance: f32) -> Self {
        let cell_size = grass.spacing * CELL as f32;
        let fits_whole = planting.land.size.xz().max_element() <= WIDEST * cell_size;
        Self {
            planting,
            close,
            draw_distance: if fits_whole {
                draw_distance
            } else {
                draw_distance.min((WIDEST / 2.0).floor() * cell_size)
            },
            plots: Vec::new(),
            centre: None,
            visible_plots: Visible::default(),
            visible_cells: Visible::default(),
            close_cells: Vec::new(),
            runs: Vec::new(),
            indices: Vec::new(),
        }
    }

    /// Chooses what a view draws. `sway` is how far the wind can move a tip.
    pub fn gather(&mut self, view: &View, culler: &Culler, grass: &Grass, sway: f32, quads_show: bool) -> Result<()> {
        self.follow(view, grass);
        let may_trim = culler.speed.trim_grass && !quads_show;
        let close_distance = match (may_trim, view.gpu.capabilities().software) {
            (false, _) => 0.0,
            (true, false) => CLOSE * grass.spacing,
            (true, true) => f32::MAX,
        };

        let culler = &Culler {
            horizon: culler.horizon.filter(|_| culler.seen_ground.is_none()),
            ..*culler
        };
        let has_seen_ground = |cell: &Cell| {
            culler
                .seen_ground
                .is_none_or(|seen| seen.is_under(cell.orders.roots.centre()))
        };
        let swaying = |cell: &Cell| cell.at_rest.grown(Vec3::splat(sway));
        let plot_box = |plot: &Plot| Bounds::joined(plot.cells.iter().map(swaying));
        self.visible_plots
            .gather(view, culler, self.plots.iter().map(plot_box));
        self.close_cells.clear();
        self.runs.clear();
        self.indices.clear();

        for number in self.visible_plots.numbers() {
            let cells = &self.plots[number].cells;
            self.visible_cells.gather(view, culler, cells.iter().map(swaying));
            for index in self.visible_cells.numbers() {
                let cell = &cells[index];
                if swaying(cell).distance(view.lod_origin) >= self.draw_distance || !has_seen_ground(cell) {
                    continue;
                }

                if self.close.is_some() && cell.orders.roots.distance(view.lod_origin) < close_distance {
                    self.close_cells
                        .push((cell.at_rest.centre().distance(view.eye), number, index));
                    continue;
                }

                let start = self.indices.len();
                let chosen = cell.orders.choose(view, culler, grass, quads_show);
                cell.add_triangles(&mut self.indices, chosen, view.eye);
                match self.runs.last_mut() {
                    Some(run) if run.plot == number => run.indices.end = self.indices.len(),
                    _ => self
                        .runs
                        .push(Run { plot: number, indices: start..self.indices.len() }),
                }
            }
        }

        for run in &self.runs {
            self.plots[run.plot].upload(view.gpu)?;
        }
        self.trim_close_cells(view, culler, grass, sway);
        Ok(())
    }

    pub fn batches(&self, view: &View, culler: &Culler) -> impl Iterator<Item = Batch<'_>> {
        let far = self.runs.iter().filter_map(|run| {
            Some(Batch {
                mesh: self.plots[run.plot].mesh.as_ref()?,
                indices: &self.indices[run.indices.clone()],
            })
        });
        let close = self.close.iter().filter_map(CloseTufts::batch);
        close.chain(early_flush::growing(view.gpu, culler.speed, far))
    }

    /// Plants the plots that have come within reach, and clears those that have left it.
    fn follow(&mut self, view: &View, grass: &Grass) {
        let land = self.planting.land.clone();
        let size = grass.spacing * (CELL * PLOT) as f32;
        let count = (land.size.xz() / size).ceil().max(Vec2::ONE);
        let centre = ((view.lod_origin.xz() - land.origin.xz()) / size)
            .clamp(Vec2::ZERO, count - 1.0)
            .as_ivec2();
        if self.centre == Some(centre) {
            return;
        }

        // The camera may be anywhere over its plot, and a root may be shifted a little beyond its own.
        let draw_distance = ((self.draw_distance + grass.spacing) / size).min(count.length());
        let in_reach = |key: IVec2| ((key - centre).abs() - 1).max(IVec2::ZERO).as_vec2().length() < draw_distance;
        self.plots.retain(|plot| in_reach(plot.key));

        let first = (centre - draw_distance.ceil() as i32).max(IVec2::ZERO);
        let last = (centre + draw_distance.ceil() as i32).min(count.as_ivec2() - 1);
        for key in (first.y..=last.y).flat_map(|row| (first.x..=last.x).map(move |column| IVec2::new(column, row))) {
            if in_reach(key) && self.plots.iter().all(|plot| plot.key != key) {
                self.plots.push(self.plant(key, grass));
            }
        }

        // Which of two equally deep blades wins must not depend on the way that the camera came.
        self.plots.sort_unstable_by_key(|plot| plot.key.to_array());
        self.centre = Some(centre);
    }

    fn plant(&self, key: IVec2, grass: &Grass) -> Plot {
        let mut cells = Vec::new();
        let mut planted: u32 = 0;
        for cell in square(key, PLOT) {
            let tufts: Vec<Tuft> = square(cell, CELL)
                .filter_map(|point| self.planting.tuft(point))
                .collect();
            if tufts.is_empty() {
                continue;
            }

            let (roots, heights): (Vec<Vec3>, Vec<f32>) = tufts.iter().map(|tuft| (tuft.root, tuft.size.y)).unzip();
            cells.push(Cell {
                first: planted,
                orders: TuftOrders::new(&self.planting.land, &self.planting.habitat, grass.spacing, &roots, &heights),
                at_rest: Bounds::joined(tufts.iter().map(|tuft| box_round(tuft, 0.0))),
                tufts,
            });
            planted += roots.len() as u32;
        }
        Plot { key, cells, mesh: None }
    }

    fn trim_close_cells(&mut self, view: &View, culler: &Culler, grass: &Grass, sway: f32) {
        let Some(close) = &mut self.close else { return };

        // The nearest go first, whichever plots they are in.
        if culler.speed.near_cells_first {
            self.close_cells
                .sort_unstable_by_key(|&(distance, plot, cell)| (distance.to_bits(), plot, cell));
        }

        close.clear(grass);
        for &(_, plot, cell) in &self.close_cells {
            let Cell { tufts, orders, .. } = &self.plots[plot].cells[cell];
            let chosen = orders.choose(view, culler, grass, false);
            close.add(view, culler, sway, tufts, chosen);
        }
    }
}

/// The `side` by `side` points that make up the square `key` of a coarser lattice.
fn square(key: IVec2, side: i32) -> impl Iterator<Item = IVec2> {
    (0..side * side).map(move |number| key * side + IVec2::new(number % side, number / side))
}
