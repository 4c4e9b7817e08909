//! Keeps the vertex-buffer grass near the camera on the GPU, and chooses the tufts that each view draws.
//!
//! A meadow then costs the same however large the map is. Tufts are culled and thinned in small cells, but stored and
//! drawn in plots of 16 cells, which keeps the draw calls few.

use super::{
    culling::{Culler, Visible},
    outline::Outline,
    portions,
    thinning::TuftOrders,
    trimming,
};
use crate::{
    gl::Gpu,
    stage::{
        bounds::Bounds,
        grass::{Atlas, Grass},
        view::View,
    },
    technique::grass_tufts::{
        Batch, TuftMesh,
        planting::Planting,
        tuft::{QUAD, Tuft, Vertex},
    },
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
/// The distance, in tufts, within which quads are trimmed. Farther off, mips blur a tuft over its whole tile.
const CLOSE: f32 = 30.0;

struct Cell {
    tufts: Vec<Tuft>,
    /// The number of its first tuft in the plot's mesh.
    first: u32,
    orders: TuftOrders,
    at_rest: Bounds,
    /// The same tufts with trimmed quads, while the camera is close.
    trimmed: Option<TuftMesh>,
}

struct Plot {
    key: IVec2,
    cells: Vec<Cell>,
    mesh: TuftMesh,
}

/// One draw call.
struct Run {
    plot: usize,
    /// The cell whose trimmed mesh it draws, if it does not draw the plot's.
    trimmed_cell: Option<usize>,
    indices: Range<usize>,
}

/// The meadow round the camera.
pub struct TuftPlots {
    planting: Planting,
    /// The corners of each tile's trimmed quad, in strip order.
    outlines: [Vec<Vec2>; 4],
    /// How far from the camera grass is drawn.
    pub reach: f32,
    plots: Vec<Plot>,
    /// The plot that the camera was last over.
    centre: Option<IVec2>,
    /// What one view draws. The vectors are kept, so that a frame allocates nothing.
    visible_plots: Visible,
    visible_cells: Visible,
    runs: Vec<Run>,
    indices: Vec<u32>,
}

impl TuftPlots {
    /// An empty meadow. Plots are planted when the camera comes near them.
    pub fn new(planting: Planting, atlas: &Atlas, grass: &Grass, reach: f32) -> Self {
        let cell_size = grass.spacing * CELL as f32;
        let fits_whole = planting.land.size.xz().max_element() <= WIDEST * cell_size;
        Self {
            planting,
            outlines: trimming::outlines(atlas).each_ref().map(Outline::strip),
            reach: if fits_whole { reach } else { reach.min((WIDEST / 2.0).floor() * cell_size) },
            plots: Vec::new(),
            centre: None,
            visible_plots: Visible::default(),
            visible_cells: Visible::default(),
            runs: Vec::new(),
            indices: Vec::new(),
        }
    }

    /// Chooses what a view draws. `sway` is how far the wind can move a tip.
    pub fn gather(&mut self, view: &View, culler: &Culler, grass: &Grass, sway: f32, is_laid_bare: bool) -> Result<()> {
        self.follow(view, grass)?;
        let may_trim = culler.speed.trim_grass && !trimming::quads_show(view, grass, is_laid_bare);
        self.trim_close_cells(view, if may_trim { CLOSE * grass.spacing } else { 0.0 })?;

        let swaying = |cell: &Cell| cell.at_rest.grown(Vec3::splat(sway));
        let plot_box = |plot: &Plot| Bounds::joined(plot.cells.iter().map(swaying));
        self.visible_plots
            .gather(view, culler, self.plots.iter().map(plot_box));
        self.runs.clear();
        self.indices.clear();

        for number in self.visible_plots.numbers() {
            let cells = &self.plots[number].cells;
            self.visible_cells.gather(view, culler, cells.iter().map(swaying));
            for index in self.visible_cells.numbers() {
                let cell = &cells[index];
                if swaying(cell).distance(view.camera) >= self.reach {
                    continue;
                }

                let start = self.indices.len();
                let (first, corners) = if cell.trimmed.is_some() {
                    (0, self.outlines[0].len())
                } else {
                    (cell.first, QUAD.len())
                };
                for tuft in cell.orders.choose(view, culler, grass, is_laid_bare) {
                    add_triangles(&mut self.indices, first + tuft, corners as u32);
                }

                let trimmed_cell = cell.trimmed.is_some().then_some(index);
                match self.runs.last_mut() {
                    Some(run) if (run.plot, run.trimmed_cell) == (number, trimmed_cell) => {
                        run.indices.end = self.indices.len()
                    }
                    _ => self
                        .runs
                        .push(Run { plot: number, trimmed_cell, indices: start..self.indices.len() }),
                }
            }
        }

        // The trimmed cells are the nearest, whichever plots they are in.
        if culler.speed.near_cells_first {
            let distance = |run: &Run| match run.trimmed_cell {
                Some(cell) => self.plots[run.plot].cells[cell].at_rest.centre().distance(view.eye),
                None => f32::MAX,
            };
            let order = |a: &Run, b: &Run| {
                distance(a)
                    .total_cmp(&distance(b))
                    .then(a.indices.start.cmp(&b.indices.start))
            };
            self.runs.sort_unstable_by(order);
        }
        Ok(())
    }

    /// What was chosen last.
    pub fn batches(&self, view: &View, culler: &Culler) -> impl Iterator<Item = Batch<'_>> {
        let batch = |run: &Run| {
            let plot = &self.plots[run.plot];
            let trimmed = run.trimmed_cell.and_then(|cell| plot.cells[cell].trimmed.as_ref());
            Batch {
                mesh: trimmed.unwrap_or(&plot.mesh),
                indices: &self.indices[run.indices.clone()],
            }
        };
        portions::growing(view.gpu, culler.speed, self.runs.iter().map(batch))
    }

    /// Plants the plots that have come within reach, and clears those that have left it.
    fn follow(&mut self, view: &View, grass: &Grass) -> Result<()> {
        let land = self.planting.land.clone();
        let size = grass.spacing * (CELL * PLOT) as f32;
        let count = (land.size.xz() / size).ceil().max(Vec2::ONE);
        let centre = ((view.camera.xz() - land.corner.xz()) / size)
            .clamp(Vec2::ZERO, count - 1.0)
            .as_ivec2();
        if self.centre == Some(centre) {
            return Ok(());
        }

        // The camera may be anywhere over its plot, and a root may be shifted a little beyond its own.
        let reach = ((self.reach + grass.spacing) / size).min(count.length());
        let in_reach = |key: IVec2| ((key - centre).abs() - 1).max(IVec2::ZERO).as_vec2().length() < reach;
        self.plots.retain(|plot| in_reach(plot.key));

        let first = (centre - reach.ceil() as i32).max(IVec2::ZERO);
        let last = (centre + reach.ceil() as i32).min(count.as_ivec2() - 1);
        for key in (first.y..=last.y).flat_map(|row| (first.x..=last.x).map(move |column| IVec2::new(column, row))) {
            if in_reach(key) && self.plots.iter().all(|plot| plot.key != key) {
                self.plots.push(self.plant(view.gpu, key, grass)?);
            }
        }

        // Which of two equally deep blades wins must not depend on the way that the camera came.
        self.plots.sort_unstable_by_key(|plot| plot.key.to_array());
        self.centre = Some(centre);
        Ok(())
    }

    fn plant(&self, gpu: &Gpu, key: IVec2, grass: &Grass) -> Result<Plot> {
        let mut cells = Vec::new();
        let mut vertices: Vec<Vertex> = Vec::new();
        for cell in square(key, PLOT) {
            let tufts: Vec<Tuft> = square(cell, CELL)
                .filter_map(|point| self.planting.tuft(point))
                .collect();
            if tufts.is_empty() {
                continue;
            }

            let start = vertices.len();
            vertices.extend(tufts.iter().flat_map(|tuft| tuft.vertices(&QUAD)));
            let (roots, heights): (Vec<Vec3>, Vec<f32>) = tufts.iter().map(|tuft| (tuft.root, tuft.size.y)).unzip();
            cells.push(Cell {
                tufts,
                first: (start / (3 * QUAD.len())) as u32,
                orders: TuftOrders::new(&self.planting.land, &self.planting.habitat, grass.spacing, &roots, &heights),
                at_rest: Bounds::around(vertices[start..].iter().map(Vertex::at_rest)),
                trimmed: None,
            });
        }
        Ok(Plot { key, cells, mesh: TuftMesh::new(gpu, &vertices)? })
    }

    fn trim_close_cells(&mut self, view: &View, distance: f32) -> Result<()> {
        for cell in self.plots.iter_mut().flat_map(|plot| &mut plot.cells) {
            if cell.orders.roots.distance(view.camera) >= distance {
                cell.trimmed = None;
            } else if cell.trimmed.is_none() {
                let vertices = cell
                    .tufts
                    .iter()
                    .flat_map(|tuft| tuft.vertices(&self.outlines[tuft.tile]));
                cell.trimmed = Some(TuftMesh::new(view.gpu, &vertices.collect::<Vec<Vertex>>())?);
            }
        }
        Ok(())
    }
}

/// The `side` by `side` points that make up the square `key` of a coarser lattice.
fn square(key: IVec2, side: i32) -> impl Iterator<Item = IVec2> {
    (0..side * side).map(move |number| key * side + IVec2::new(number % side, number / side))
}

/// A quad's corners are in strip order, so every three in a row make a triangle.
fn add_triangles(indices: &mut Vec<u32>, tuft: u32, corners: u32) {
    for quad in 3 * tuft..3 * tuft + 3 {
        for first in quad * corners..(quad + 1) * corners - 2 {
            indices.extend([first, first + 1, first + 2]);
        }
    }
}
