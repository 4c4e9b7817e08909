//! Culls the cell terrain in blocks, and deals each block out in rows.

use super::cell_lod::{self, CellLod};
use super::culling::{Culler, Visible};
use super::early_flush;
use crate::common::tiles::{self, Tile};
use crate::common::{Bounds, BuildContext, View};
use crate::gl::Program;
use crate::technique::terrain_cells::{Block, Settings};
use anyhow::Result;
use glam::{UVec2, Vec3};

/// The fewest cells along a block's side.
const SMALLEST: u32 = 32;
/// The most blocks along the terrain's side, since each is a draw call.
const MOST: u32 = 16;

pub struct CellBlocks {
    tiles: Vec<Tile>,
    pub bounds: Vec<Bounds>,
    visible: Visible,
    coarse: Option<CellLod>,
}

impl CellBlocks {
    /// Blocks over all the cells. `headroom` is how far snow may raise them.
    pub fn new(context: &BuildContext, settings: &Settings, headroom: f32) -> Result<Self> {
        let (land, count) = (context.land, settings.count);
        let [.., longest_step] = cell_lod::STEPS;
        let side = count
            .div_ceil(MOST)
            .max(SMALLEST)
            .next_multiple_of(longest_step.into());
        let tiles = tiles::tiles(UVec2::splat(count), side);

        let map_uv = |cell: UVec2| cell.as_vec2() / count as f32;
        let bounds = |tile: &Tile| Bounds::of_land(land, map_uv(tile.first), map_uv(tile.first + tile.size));
        let bounds = tiles
            .iter()
            .map(|tile| bounds(tile).grown(Vec3::splat(headroom)))
            .collect();

        let coarse = (settings.tolerance > 0.0).then(|| CellLod::new(context, settings, &tiles, side));
        Ok(Self {
            coarse: coarse.transpose()?,
            tiles,
            bounds,
            visible: Visible::default(),
        })
    }

    pub fn defines(&self) -> &'static [&'static str] {
        if self.coarse.is_some() { &["BLOCK_LOD"] } else { &[] }
    }

    pub fn draw(
        &mut self,
        view: &View,
        culler: &Culler,
        settings: &Settings,
        draw: impl FnOnce(&View, &mut dyn Iterator<Item = Block>),
    ) {
        self.visible.gather(view, culler, self.bounds.iter().copied());
        if let Some(coarse) = &mut self.coarse {
            coarse.choose(view, culler, settings, &self.tiles, &self.bounds);
        }
        let coarse = self.coarse.as_ref();

        // An instance has a fixed cost, which a whole row of points can share.
        let block = |number: usize| {
            let tile = self.tiles[number];
            let cells = coarse.map_or(tile, |coarse| coarse.reduced(tile));
            Block {
                cells,
                points_per_instance: if culler.speed.batch_points { cells.size.y } else { 1 },
            }
        };
        let mut blocks = early_flush::every(view.gpu, culler.speed, 16, self.visible.numbers().map(block));

        let with_steps = |program: &Program, seen: &View| {
            (view.shared)(program, seen);
            if let Some(coarse) = coarse {
                coarse.apply(program);
            }
        };
        draw(&View { shared: &with_steps, ..*view }, &mut blocks);
    }

    pub fn visible_share(&self) -> f32 {
        self.visible.numbers().len() as f32 / self.tiles.len() as f32
    }
}
