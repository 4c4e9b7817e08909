//! Cutting a grid of squares into tiles.

use glam::UVec2;

/// A rectangle of a grid's squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tile {
    pub first: UVec2,
    pub size: UVec2,
}

/// Tiles of `side` by `side` squares over a grid, smaller at its far edges.
///
/// They come in Z-order, so that tiles which lie together on the map lie together in a buffer too.
pub fn tiles(squares: UVec2, side: u32) -> Vec<Tile> {
    let mut tiles = Vec::new();
    for row in (0..squares.y).step_by(side as usize) {
        for column in (0..squares.x).step_by(side as usize) {
            let first = UVec2::new(column, row);
            tiles.push(Tile { first, size: (squares - first).min(UVec2::splat(side)) });
        }
    }
    tiles.sort_by_key(|tile| interleaved(tile.first / side));
    tiles
}

fn interleaved(point: UVec2) -> u32 {
    (0..16)
        .map(|bit| ((point.x >> bit & 1) | (point.y >> bit & 1) << 1) << (2 * bit))
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_cover_the_grid_and_each_four_make_a_square() {
        let tiles = tiles(UVec2::new(31, 29), 4);
        assert_eq!(tiles.iter().map(|tile| tile.size.element_product()).sum::<u32>(), 31 * 29);
        assert!(
            tiles
                .chunks(4)
                .all(|four| four[3].first - four[0].first == UVec2::splat(4))
        );
    }
}
