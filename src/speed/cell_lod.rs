//! LOD for the cell terrain: a far, smooth block is made of fewer and larger cells.
//!
//! Such a block sends fewer points, and `hook/block_lod.glsl` spreads them over it by a small texture of each block's step.

use super::{culling::Culler, lod_error};
use crate::common::tiles::{self, Tile};
use crate::common::{Bounds, BuildContext, View};
use crate::gl::{Format, Program, Sampling, Texture};
use crate::land::{Grid, Land, parallel};
use crate::technique::terrain_cells::Settings;
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3Swizzles};
use rayon::prelude::*;

/// How many lattice steps a larger cell can span. A block's side must be a multiple of each.
pub const STEPS: [u8; 2] = [2, 4];
/// The widest that such a cell may look, in pixels. Light and colour are worked out from its corners alone.
const WIDEST: f32 = 5.0;
/// A block is as rough as its roughest piece of this many cells along a side, or a ridge would be lost in a plain.
const PIECE: u32 = 8;

pub struct CellLod {
    /// How far each block's ground is off at each step, in world units.
    errors: Vec<[f32; STEPS.len()]>,
    /// The cells along a block's side.
    side: u32,
    /// A cell's width in world units.
    cell_width: f32,
    /// This view's steps, row by row, and the same for the shader.
    steps: Vec<u8>,
    texture: Texture,
}

impl CellLod {
    /// Measures what each step costs each of the `tiles`, which have `side` cells along a side.
    pub fn new(context: &BuildContext, settings: &Settings, tiles: &[Tile], side: u32) -> Result<Self> {
        let land: &Land = context.land;
        let cell_size = land.size.xz() / settings.count as f32;
        let points = settings.count as usize + 1;
        let heights = Grid::from_fn(points, points, |column, row| {
            land.height_at(land.origin.xz() + cell_size * Vec2::new(column as f32, row as f32))
        });
        let height_at = |point: UVec2| heights.at(point.x as usize, point.y as usize);
        let worst_error = |block: &Tile, step: u8| {
            let pieces = tiles::tiles(block.size, PIECE).into_iter();
            let pieces = pieces.map(|piece| Tile { first: block.first + piece.first, ..piece });
            pieces
                .map(|piece| lod_error::error(piece, step.into(), height_at))
                .fold(0.0, f32::max)
        };
        let errors_of = |block: &Tile| STEPS.map(|step| worst_error(block, step));

        let blocks = UVec2::splat(settings.count.div_ceil(side));
        let steps = vec![1; blocks.element_product() as usize];
        Ok(Self {
            errors: parallel::run(|| tiles.par_iter().map(errors_of).collect()),
            side,
            cell_width: cell_size.max_element(),
            texture: Texture::new(context.gpu, "block steps", blocks, Format::R8, Some(&steps), Sampling::NEAREST)?,
            steps,
        })
    }

    /// Makes each block as coarse as the settings allow in this view. `bounds` are the tiles' boxes.
    pub fn choose(&mut self, view: &View, culler: &Culler, settings: &Settings, tiles: &[Tile], bounds: &[Bounds]) {
        // Depth maps must not depend on the camera, and lines or gaps show the cells themselves.
        let may_merge = view.pass.is_seen() && !culler.see_through && settings.fill == 1.0;

        let mut has_changed = false;
        for ((tile, errors), bounds) in tiles.iter().zip(&self.errors).zip(bounds) {
            let pixel = bounds.distance(view.lod_origin) / view.focal_length();
            let is_unnoticed = |&(step, error): &(u8, f32)| {
                may_merge && error <= settings.tolerance * pixel && f32::from(step) * self.cell_width <= WIDEST * pixel
            };

            let coarsest = STEPS.into_iter().zip(*errors).take_while(is_unnoticed).last();
            let step = coarsest.map_or(1, |(step, _)| step);
            let index = self.index_of(*tile);
            has_changed |= self.steps[index] != step;
            self.steps[index] = step;
        }

        if has_changed {
            self.texture.refill(self.texture.size, Format::R8, &self.steps);
        }
    }

    /// A tile with only as many cells as its step leaves.
    pub fn reduced(&self, tile: Tile) -> Tile {
        let step = self.steps[self.index_of(tile)].into();
        Tile { size: tile.size.map(|cells| cells.div_ceil(step)), ..tile }
    }

    /// Sets the uniforms of `hook/block_lod.glsl`.
    pub fn apply(&self, program: &Program) {
        program.texture("block_steps", &self.texture);
        program.set("block_side", self.side as f32);
    }

    fn index_of(&self, tile: Tile) -> usize {
        let block = tile.first / self.side;
        (block.y * self.texture.size.x + block.x) as usize
    }
}
