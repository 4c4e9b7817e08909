//! Levels of detail for the mesh terrain: a far or smooth cell uses only every second, fourth or eighth vertex.
//!
//! The vertices stay as they are, and each view gets indices of its own. Along an edge, the finer of two cells skips
//! the vertices that the coarser lacks, so no crack opens. After Willem de Boer's geomipmapping.

use super::{
    culling::{Culler, Visible},
    portions,
};
use crate::{
    gl::geometry::Buffer,
    land::{field::Land, parallel},
    stage::{
        bounds::Bounds,
        setup::Setup,
        tiles::{self, Tile},
        view::{Pass, View},
    },
    technique::terrain_mesh::{Settings, TerrainMesh},
};
use anyhow::Result;
use glam::{IVec2, UVec2, Vec2};
use rayon::prelude::*;

/// Level n takes every 2ⁿth vertex.
const LEVELS: usize = 5;

/// What is kept from frame to frame.
pub struct CoarseCells {
    tiles: Vec<Tile>,
    /// How far each cell's ground is off at each level, in world units.
    errors: Vec<[f32; LEVELS]>,
    /// Cells along x and z, and the vertices in a row.
    cells: UVec2,
    columns: u32,
    /// This view's distance between vertices for each cell, row by row.
    steps: Vec<u32>,
    visible: Visible,
    indices: Vec<u32>,
    buffer: Buffer,
}

impl CoarseCells {
    /// Measures what each level costs each cell.
    pub fn new(setup: &Setup, settings: &Settings) -> Result<Self> {
        let land: &Land = setup.land;
        let squares = land.levels.span().as_uvec2();
        let tiles = tiles::tiles(squares, settings.cell_size);
        let errors_of = |tile: &Tile| std::array::from_fn(|level| error(land, *tile, 1 << level));

        Ok(Self {
            errors: parallel::run(|| tiles.par_iter().map(errors_of).collect()),
            cells: squares.map(|side| side.div_ceil(settings.cell_size)),
            columns: squares.x + 1,
            steps: vec![1; tiles.len()],
            tiles,
            visible: Visible::default(),
            indices: Vec::new(),
            buffer: Buffer::for_indices(setup.gpu)?,
        })
    }

    /// Draws the cells that may show, each as coarse as keeps it within the tolerance. `bounds` are their boxes.
    pub fn draw(
        &mut self,
        view: &View,
        culler: &Culler,
        terrain: &TerrainMesh,
        settings: &Settings,
        bounds: &[Bounds],
    ) {
        // Ripples hide a reflection's detail.
        let pixels =
            settings.tolerance * view.quality.pick(2.0, 1.4, 1.0) * if view.pass == Pass::Mirror { 2.0 } else { 1.0 };
        let per_distance = pixels / view.focal_length();
        for ((tile, errors), bounds) in self.tiles.iter().zip(&self.errors).zip(bounds) {
            let allowed = per_distance * bounds.distance(view.camera);
            let level = errors[1..].iter().take_while(|&&error| error <= allowed).count();
            let cell = tile.first / settings.cell_size;
            self.steps[(cell.y * self.cells.x + cell.x) as usize] = 1 << level;
        }

        self.visible.gather(view, culler, bounds.iter().copied());
        let mut indices = std::mem::take(&mut self.indices);
        indices.clear();
        for number in self.visible.numbers() {
            self.add_triangles(&mut indices, self.tiles[number], settings);
        }

        terrain.mesh.bind();
        self.buffer.stream(&indices);
        let ranges = portions::ranges(view.gpu, culler.speed, indices.len() / 3);
        terrain.draw(view, ranges.map(|triangles| 3 * triangles.start..3 * triangles.end));
        terrain.mesh.indices.bind();
        self.indices = indices;
    }

    /// The share of the cells that were drawn last.
    pub fn visible_share(&self) -> f32 {
        self.visible.numbers().len() as f32 / self.tiles.len() as f32
    }

    fn add_triangles(&self, indices: &mut Vec<u32>, tile: Tile, settings: &Settings) {
        let cell = (tile.first / settings.cell_size).as_ivec2();
        let step_of = |offset: IVec2| {
            let other = (cell + offset)
                .clamp(IVec2::ZERO, self.cells.as_ivec2() - 1)
                .as_uvec2();
            self.steps[(other.y * self.cells.x + other.x) as usize]
        };
        let step = step_of(IVec2::ZERO);
        let [west, east, north, south] =
            [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y].map(|side| step_of(side).max(step));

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

/// The root mean square of how far a tile's samples lie from a surface through every `step`th of them.
fn error(land: &Land, tile: Tile, step: u32) -> f32 {
    let level = |point: UVec2| {
        land.levels
            .at((tile.first.x + point.x) as usize, (tile.first.y + point.y) as usize)
    };
    let mut squares = 0.0;
    for row in 0..tile.size.y {
        for column in 0..tile.size.x {
            let point = UVec2::new(column, row);
            let low = point - point % step;
            let high = (low + step).min(tile.size);
            let Vec2 { x, y } = (point - low).as_vec2() / (high - low).as_vec2();
            let near = level(low) * (1.0 - x) + level(high.with_y(low.y)) * x;
            let far = level(low.with_y(high.y)) * (1.0 - x) + level(high) * x;
            squares += (level(point) - near * (1.0 - y) - far * y).powi(2);
        }
    }
    land.size.y * (squares / tile.size.element_product() as f32).sqrt()
}
