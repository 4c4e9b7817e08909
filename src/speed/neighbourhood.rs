//! The cells round the camera, in a fixed number of slots, so that a meadow costs the same however large the map is.

use crate::land::field::Land;
use anyhow::Result;
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

/// The most cells along a side, which bounds memory.
const WIDEST: i32 = 53;

/// A square of cells that moves with the camera. A cell's slot is its column and row, wrapped.
pub struct Neighbourhood {
    corner: Vec2,
    cell_size: f32,
    /// Cells across the whole map.
    map: IVec2,
    /// Cells across the square.
    span: IVec2,
    /// The square's first cell, once it has been placed.
    first: Option<IVec2>,
    /// The distance up to which every cell is sure to be present.
    pub reach: f32,
}

impl Neighbourhood {
    /// Slots for the cells within `reach`, or for as many as memory allows.
    pub fn new(land: &Land, cell_size: f32, reach: f32) -> Self {
        let map = (land.size.xz() / cell_size).ceil().max(Vec2::ONE).as_ivec2();
        let reach = if map.max_element() <= WIDEST {
            reach
        } else {
            reach.min((WIDEST / 2) as f32 * cell_size)
        };
        let side = (2.0 * (reach / cell_size).ceil() + 1.0).min(WIDEST as f32) as i32;
        Self {
            corner: land.corner.xz(),
            cell_size,
            map,
            span: map.min(IVec2::splat(side)),
            first: None,
            reach,
        }
    }

    /// The number of slots.
    pub fn len(&self) -> usize {
        self.span.element_product() as usize
    }

    /// Moves the square to the camera, and calls `fill` with the slot and place of each cell that has come into it.
    pub fn follow(&mut self, camera: Vec3, mut fill: impl FnMut(usize, IVec2) -> Result<()>) -> Result<()> {
        let middle = ((camera.xz() - self.corner) / self.cell_size)
            .clamp(Vec2::ZERO, self.map.as_vec2())
            .as_ivec2();
        let first = (middle - self.span / 2).clamp(IVec2::ZERO, self.map - self.span);
        let before = self.first.replace(first);
        let is_new = |cell: &IVec2| before.is_none_or(|old| cell.cmplt(old).any() || cell.cmpge(old + self.span).any());
        let cells = (0..self.len() as i32).map(|n| first + IVec2::new(n % self.span.x, n / self.span.x));
        cells
            .filter(is_new)
            .try_for_each(|cell| fill((cell.y % self.span.y * self.span.x + cell.x % self.span.x) as usize, cell))
    }
}
