//! LOD for the mesh terrain: a far, smooth or edge-on cell uses only every second, fourth or eighth vertex.
//!
//! The vertices stay as they are, and each view gets indices of its own. Along an edge, the finer of two cells skips
//! the vertices that the coarser lacks, so no crack opens. After Willem de Boer's geomipmapping.

use super::culling::{Culler, Visible};
use super::{early_flush, lod_error};
use crate::common::tiles::{self, Tile};
use crate::common::{Bounds, BuildContext, Pass, View};
use crate::gl::Buffer;
use crate::land::{Land, parallel};
use crate::technique::terrain_mesh::{Settings, TerrainMesh};
use anyhow::Result;
use glam::{IVec2, UVec2};
use rayon::prelude::*;

/// Level n takes every 2ⁿth vertex.
const LEVELS: usize = 5;
/// Rows are merged for being thin up to this level, beyond which the squares grow too wide.
const THIN_LEVELS: usize = 2;
/// How far the ground of merged rows may be off, as a share of their height on screen.
const THIN_ERROR: f32 = 0.15;

pub struct MeshLod {
    tiles: Vec<Tile>,
    /// How far each cell's ground is off at each level, in world units.
    errors: Vec<[f32; LEVELS]>,
    /// Cells along x and z, and the vertices in a row.
    cells: UVec2,
    columns: u32,
    /// This view's distance between vertices for each cell, row by row.
    steps: Vec<u32>,
    /// Whether each cell is drawn here in this view, and not as it is stored.
    taken: Vec<bool>,
    visible: Visible,
    in_main_view: usize,
    indices: Vec<u32>,
    buffer: Buffer,
}

impl MeshLod {
    /// Measures what each level costs each cell.
    pub fn new(context: &BuildContext, settings: &Settings) -> Result<Self> {
        let land: &Land = context.land;
        let squares = land.height_map.span().as_uvec2();
        let tiles = tiles::tiles(squares, settings.cell_size);
        let height_at = |point: UVec2| land.height_map.at(point.x as usize, point.y as usize);
        let errors_of =
            |tile: &Tile| std::array::from_fn(|level| land.size.y * lod_error::error(*tile, 1 << level, height_at));

        Ok(Self {
            errors: parallel::run(|| tiles.par_iter().map(errors_of).collect()),
            cells: squares.map(|side| side.div_ceil(settings.cell_size)),
            columns: squares.x + 1,
            steps: vec![1; tiles.len()],
            taken: vec![false; tiles.len()],
            tiles,
            visible: Visible::default(),
            in_main_view: 0,
            indices: Vec::new(),
            buffer: Buffer::for_indices(context.gpu)?,
        })
    }

    /// Chooses the cells that it draws in this view, and their levels. `bounds` are the cells' boxes.
    pub fn choose(&mut self, view: &View, culler: &Culler, settings: &Settings, bounds: &[Bounds]) {
        // With only thin rows merged, most cells are whole and keep their occlusion queries.
        let takes_all = settings.tolerance > 0.0;
        let stands_aside = match takes_all {
            // The snow's depth map outlives the frame, so it must not depend on where the camera is.
            true => view.pass == Pass::Snow,
            false => !view.pass.is_seen() || culler.see_through,
        };
        if stands_aside {
            return self.taken.fill(false);
        }

        self.choose_levels(view, settings, bounds);
        for number in 0..self.tiles.len() {
            self.taken[number] = takes_all || self.steps_round(self.tiles[number], settings) != [1; 5];
        }
    }

    /// Makes each cell as coarse as the settings allow.
    fn choose_levels(&mut self, view: &View, settings: &Settings, bounds: &[Bounds]) {
        // Ripples hide a reflection's detail.
        let coarseness = view.quality.pick(2.0, 1.4, 1.0) * if view.pass == Pass::Mirror { 2.0 } else { 1.0 };
        let per_pixel = coarseness / view.focal_length();

        for ((tile, errors), bounds) in self.tiles.iter().zip(&self.errors).zip(bounds) {
            let pixel = per_pixel * bounds.distance(view.lod_origin);
            let is_smooth = |level: usize| errors[level] <= settings.tolerance * pixel;

            let row = apparent_height(*bounds, view) / settings.cell_size as f32;
            let is_thin = |level: usize| {
                let thinnest = settings.thinnest_row * pixel;
                level <= THIN_LEVELS && row * (1 << level) as f32 <= thinnest && errors[level] <= THIN_ERROR * thinnest
            };

            let level = (1..LEVELS)
                .take_while(|&level| is_smooth(level) || is_thin(level))
                .count();
            let cell = tile.first / settings.cell_size;
            self.steps[(cell.y * self.cells.x + cell.x) as usize] = 1 << level;
        }
    }

    pub fn takes(&self, number: usize) -> bool {
        self.taken[number]
    }

    /// Draws the chosen cells, as far as they may show.
    pub fn draw(
        &mut self,
        view: &View,
        culler: &Culler,
        terrain: &TerrainMesh,
        settings: &Settings,
        bounds: &[Bounds],
    ) {
        let taken = bounds
            .iter()
            .copied()
            .enumerate()
            .filter(|&(number, _)| self.taken[number]);
        self.visible.gather_among(view, culler, taken);
        if view.pass == Pass::Main {
            self.in_main_view = self.visible.numbers().len();
        }
        if self.visible.numbers().len() == 0 {
            return;
        }

        let mut indices = std::mem::take(&mut self.indices);
        indices.clear();
        for number in self.visible.numbers() {
            self.add_triangles(&mut indices, self.tiles[number], settings);
        }

        terrain.mesh.bind();
        self.buffer.stream(&indices);
        let ranges = early_flush::ranges(view.gpu, culler.speed, indices.len() / 3);
        terrain.draw(view, ranges.map(|triangles| 3 * triangles.start..3 * triangles.end));
        terrain.mesh.indices.bind();
        self.indices = indices;
    }

    /// The share of the cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        self.in_main_view as f32 / self.tiles.len() as f32
    }

    /// The step inside a cell, and along its west, east, north and south edges.
    fn steps_round(&self, tile: Tile, settings: &Settings) -> [u32; 5] {
        let cell = (tile.first / settings.cell_size).as_ivec2();
        let step_of = |offset: IVec2| {
            let other = (cell + offset)
                .clamp(IVec2::ZERO, self.cells.as_ivec2() - 1)
                .as_uvec2();
            self.steps[(other.y * self.cells.x + other.x) as usize]
        };
        let own = step_of(IVec2::ZERO);
        [IVec2::ZERO, IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y].map(|side| step_of(side).max(own))
    }

    fn add_triangles(&self, indices: &mut Vec<u32>, tile: Tile, settings: &Settings) {
        let [step, west, east, north, south] = self.steps_round(tile, settings);

        // A vertex on an edge moves back along it, to one that both cells have.
        let index = |point: UVec2| {
            let snapped = |along: u32, end: u32, step: u32| if along >= end { end } else { along - along % step };
            let UVec2 { x, y } = point.min(tile.size);
            let along_x = if y == 0 {
                north
            } else if y == tile.size.y {
                south
            } else {
                step
            };
            let along_z = if x == 0 {
                west
            } else if x == tile.size.x {
                east
            } else {
                step
            };
            (tile.first.y + snapped(y, tile.size.y, along_z)) * self.columns
                + tile.first.x
                + snapped(x, tile.size.x, along_x)
        };

        for row in (0..tile.size.y).step_by(step as usize) {
            for column in (0..tile.size.x).step_by(step as usize) {
                let corner = UVec2::new(column, row);
                let [a, b, c, d] =
                    [UVec2::ZERO, UVec2::Y, UVec2::ONE, UVec2::X].map(|offset| index(corner + offset * step));
                for [a, b, c] in settings.triangles([a, b, c, d]) {
                    if a != b && b != c && c != a {
                        indices.extend([a, b, c]);
                    }
                }
            }
        }
    }
}

/// How tall a cell looks from the eye, in world units.
fn apparent_height(bounds: Bounds, view: &View) -> f32 {
    let sine = (view.eye - bounds.centre()).normalize_or_zero().y.abs();
    bounds.size().y + sine * bounds.size().x.max(bounds.size().z)
}
