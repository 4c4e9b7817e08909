//! What leaving out vertices costs a piece of ground.

use crate::common::tiles::Tile;
use glam::{UVec2, Vec2};

/// The root mean square of how far a tile's vertices lie from a surface through every `step`th of them. `height_at`
/// takes a vertex's column and row.
pub fn error(tile: Tile, step: u32, height_at: impl Fn(UVec2) -> f32) -> f32 {
    let height = |point: UVec2| height_at(tile.first + point);
    let mut squares = 0.0;
    for row in 0..tile.size.y {
        for column in 0..tile.size.x {
            let point = UVec2::new(column, row);
            let low = point - point % step;
            let high = (low + step).min(tile.size);
            let Vec2 { x, y } = (point - low).as_vec2() / (high - low).as_vec2();
            let near = height(low) * (1.0 - x) + height(high.with_y(low.y)) * x;
            let far = height(low.with_y(high.y)) * (1.0 - x) + height(high) * x;
            squares += (height(point) - near * (1.0 - y) - far * y).powi(2);
        }
    }
    (squares / tile.size.element_product() as f32).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slope_loses_nothing_and_furrows_lose_their_depth() {
        let tile = Tile { first: UVec2::new(4, 8), size: UVec2::new(8, 6) };
        assert_eq!(error(tile, 4, |point| (2 * point.x + point.y) as f32), 0.0);
        assert_eq!(error(tile, 2, |point| (point.x % 2) as f32), 0.5_f32.sqrt());
    }
}
