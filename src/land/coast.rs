//! Which parts of a map are open to its rim, and a bed for a sea that was surveyed as level.

use super::grid::Grid;

/// The share of the map's longer side over which a made-up bed reaches its full depth.
const SHELF_WIDTH: f32 = 0.022;

/// For each sample, whether a walk from the rim reaches it over samples that are `open`.
pub fn open_to_rim(columns: usize, rows: usize, open: impl Fn(usize) -> bool) -> Vec<bool> {
    let sides = (0..rows).flat_map(|row| [row * columns, (row + 1) * columns - 1]);
    let ends = (0..columns).flat_map(|column| [column, (rows - 1) * columns + column]);
    let mut waiting: Vec<usize> = sides.chain(ends).collect();

    let mut reached = vec![false; columns * rows];
    while let Some(index) = waiting.pop() {
        if index < reached.len() && !reached[index] && open(index) {
            reached[index] = true;
            // A step over the side lands on the opposite one, which is a start anyway.
            waiting.extend([index + 1, index.wrapping_sub(1), index + columns, index.wrapping_sub(columns)]);
        }
    }
    reached
}

/// Lowers the samples that are `wet` from `sea_level` at the shore to `depth` below it further out.
pub fn dig_shelf(height_map: &mut Grid, wet: &[bool], sea_level: f32, depth: f32) {
    let distances = distances_from_shore(height_map.columns, height_map.rows, wet);
    let width = (SHELF_WIDTH * height_map.span().max_element()).max(1.0);

    for (index, level) in height_map
        .values
        .iter_mut()
        .enumerate()
        .filter(|(index, _)| wet[*index])
    {
        let out = (distances.values[index] / width).min(1.0);
        *level = sea_level - depth * out * (0.6 + 0.4 * out);
    }
}

/// The distance from each wet sample to the nearest dry one. Two sweeps pass it on from neighbour to neighbour.
fn distances_from_shore(columns: usize, rows: usize, wet: &[bool]) -> Grid {
    const EARLIER: [(isize, isize, f32); 4] = [(-1, 0, 1.0), (-1, -1, 1.414), (0, -1, 1.0), (1, -1, 1.414)];
    let mut distances = Grid::from_fn(columns, rows, |column, row| if wet[row * columns + column] { 1e6 } else { 0.0 });

    for way in [1, -1] {
        for count in 0..wet.len() {
            let index = if way > 0 { count } else { wet.len() - 1 - count };
            let (column, row) = ((index % columns) as isize, (index / columns) as isize);
            let through =
                EARLIER.map(|(across, down, step)| distances.clamped(column + way * across, row + way * down) + step);
            distances.values[index] = through.into_iter().fold(distances.values[index], f32::min);
        }
    }
    // The blur rounds off the eight directions.
    distances.smoothed()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lake_is_not_open_to_the_rim_but_a_bay_is() {
        let map = b"~~###\
                    #~#~#\
                    #####";
        let reached = open_to_rim(5, 3, |index| map[index] == b'~');
        assert_eq!((0..15).filter(|&index| reached[index]).collect::<Vec<usize>>(), [0, 1, 6]);
    }

    #[test]
    fn a_shelf_deepens_from_the_shore_and_leaves_the_land() {
        let mut height_map = Grid::from_fn(400, 3, |column, _| if column < 100 { 0.5 } else { 0.0 });
        let wet: Vec<bool> = height_map.values.iter().map(|&level| level == 0.0).collect();
        dig_shelf(&mut height_map, &wet, 0.0, 0.1);
        assert_eq!((height_map.at(99, 1), height_map.at(200, 1)), (0.5, -0.1));
        assert!((100..108).all(|column| (height_map.at(column + 1, 1)..0.0).contains(&height_map.at(column, 1))));
    }
}
