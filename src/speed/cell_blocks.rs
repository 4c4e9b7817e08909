//! Culls the cell terrain in blocks, and deals each block out in rows.

use super::{
    culling::{Culler, Visible},
    portions,
};
use crate::{
    land::field::Land,
    stage::{
        bounds::Bounds,
        tiles::{self, Tile},
        view::View,
    },
    technique::terrain_cells::Block,
};
use glam::{UVec2, Vec3};

/// The fewest cells along a block's side.
const SMALLEST: u32 = 32;
/// The most blocks along the terrain's side, since each is a draw call.
const MOST: u32 = 16;

/// The blocks and their boxes.
pub struct CellBlocks {
    tiles: Vec<Tile>,
    /// Each block's box.
    pub bounds: Vec<Bounds>,
    visible: Visible,
}

impl CellBlocks {
    /// Blocks over `count` by `count` cells. `headroom` is how far snow may raise them.
    pub fn new(land: &Land, count: u32, headroom: f32) -> Self {
        let tiles = tiles::tiles(UVec2::splat(count), count.div_ceil(MOST).max(SMALLEST));
        let place = |cell: UVec2| cell.as_vec2() / count as f32;
        let bounds = |tile: &Tile| Bounds::of_land(land, place(tile.first), place(tile.first + tile.size));
        let bounds = tiles
            .iter()
            .map(|tile| bounds(tile).grown(Vec3::splat(headroom)))
            .collect();
        Self { tiles, bounds, visible: Visible::default() }
    }

    /// The blocks that may show.
    pub fn choose(&mut self, view: &View, culler: &Culler) -> impl Iterator<Item = Block> {
        self.visible.gather(view, culler, self.bounds.iter().copied());

        // An instance has a fixed cost, which a whole row of points can share.
        let block = |cells: Tile| Block {
            cells,
            points_per_instance: if culler.speed.batch_points { cells.size.y } else { 1 },
        };
        let tiles = &self.tiles;
        portions::every(view.gpu, culler.speed, 16, self.visible.numbers().map(move |number| block(tiles[number])))
    }

    /// The share of the blocks that were chosen last.
    pub fn visible_share(&self) -> f32 {
        self.visible.numbers().len() as f32 / self.tiles.len() as f32
    }
}
