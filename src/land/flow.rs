//! Where rain runs: the area that drains through each sample.

use super::grid::Grid;
use glam::Vec4;
use std::f32::consts::FRAC_1_SQRT_2;

/// Heights are sorted into this many levels, which is much quicker than a heap.
const LEVELS: usize = 1 << 14;
/// Takes the place of a sample's level once the flood has reached it.
const REACHED: u16 = u16::MAX;

/// How much rain drains through each sample, on a log scale: 0 on crests, 1 in the largest stream.
pub fn accumulation(heights: &Grid) -> Grid {
    // The blur removes the terraces of a heightmap stored with few bits.
    let area = drained_area(&heights.smoothed());
    let scale = area.range().1.max(2.0).ln().recip();
    Grid::from_fn(area.columns, area.rows, |column, row| (area.at(column, row).ln() * scale).clamp(0.0, 1.0))
}

/// The number of samples whose rain passes through each sample, its own included.
pub fn drained_area(heights: &Grid) -> Grid {
    // Samples are visited by height, all over the map, so a sample's height and water are best fetched together.
    let mut cells: Vec<Cell> = heights
        .values
        .iter()
        .map(|&height| Cell { height, water: 1.0 })
        .collect();
    let [sides, corners] = neighbours(heights.columns);
    for (sample, outlet) in flood(heights).into_iter().rev() {
        let sample = sample as usize;
        let outlet = outlet as usize;
        let Cell { height, water } = cells[sample];
        // Nothing may run into a sample that has passed its water on.
        cells[sample].height = f32::INFINITY;
        if sample == outlet {
            continue;
        }
        // Sharing among all lower neighbours hides the grid's eight directions; the power keeps streams narrow.
        let heights =
            |offsets: [isize; 4]| Vec4::from(offsets.map(|offset| cells[sample.wrapping_add_signed(offset)].height));
        let slopes = [height - heights(sides), (height - heights(corners)) * FRAC_1_SQRT_2];
        let shares = slopes
            .map(|slope| slope.max(Vec4::ZERO))
            .map(|slope| slope * slope * slope);
        let each = water / (shares[0] + shares[1]).element_sum();
        if each.is_normal() {
            for (shares, offsets) in shares.into_iter().zip([sides, corners]) {
                for (share, offset) in (each * shares).to_array().into_iter().zip(offsets) {
                    cells[sample.wrapping_add_signed(offset)].water += share;
                }
            }
        } else {
            cells[outlet].water += water;
        }
    }
    Grid { values: cells.iter().map(|cell| cell.water).collect(), ..*heights }
}

#[derive(Clone, Copy)]
struct Cell {
    height: f32,
    water: f32,
}

/// The index offsets of the neighbours at a sample's sides, and of those at its corners.
fn neighbours(columns: usize) -> [[isize; 4]; 2] {
    let down = columns as isize;
    [[-1, 1, -down, down], [-down - 1, 1 - down, down - 1, down + 1]]
}

/// Floods the map from its border and its lowest point, always at the lowest dry sample. Lists each sample after the
/// one it was reached from, its outlet, so that a stream finds its way out of a hollow. Sinks are their own outlets.
fn flood(heights: &Grid) -> Vec<(u32, u32)> {
    let columns = heights.columns;
    let count = heights.values.len();
    let (low, high) = heights.range();
    let scale: f32 = (LEVELS - 1) as f32 / (high - low).max(1e-30);
    let level_of = |height: &f32| (((height - low) * scale) as u16).min(LEVELS as u16 - 1);
    let mut levels: Vec<u16> = heights.values.iter().map(level_of).collect();
    let mut waiting: Vec<Vec<(u32, u32)>> = vec![Vec::new(); LEVELS];
    let border = (0..heights.rows).flat_map(|row| [row * columns, (row + 1) * columns - 1]);
    let border = border.chain((0..columns).flat_map(|column| [column, count - 1 - column]));
    for sink in border.chain(heights.values.iter().position(|&height| height == low)) {
        if levels[sink] != REACHED {
            let level = std::mem::replace(&mut levels[sink], REACHED);
            waiting[usize::from(level)].push((sink as u32, sink as u32));
        }
    }
    let neighbours = neighbours(columns);
    let mut order: Vec<(u32, u32)> = Vec::with_capacity(count);
    let mut level: usize = 0;
    while level < LEVELS {
        let Some((sample, outlet)) = waiting[level].pop() else {
            level += 1;
            continue;
        };
        order.push((sample, outlet));
        for &offset in neighbours.as_flattened() {
            // A step over the side lands on the opposite border, which is reached already.
            let next = (sample as usize).wrapping_add_signed(offset);
            if next < count && levels[next] != REACHED {
                let next_level = usize::from(std::mem::replace(&mut levels[next], REACHED));
                waiting[next_level].push((next as u32, sample));
                level = level.min(next_level);
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A V-shaped valley along column 16 that falls towards the last row.
    fn valley() -> Grid {
        Grid::from_fn(33, 48, |column, row| (column as f32 - 16.0).abs() - 0.3 * row as f32)
    }

    #[test]
    fn rain_gathers_on_the_valley_floor_and_grows_downstream() {
        let flow = accumulation(&valley());
        assert!(flow.at(16, 40) > flow.at(16, 8) && flow.at(16, 8) > flow.at(4, 8));
        assert!(flow.at(16, 45) > 0.9 && flow.range().0 == 0.0);
    }

    #[test]
    fn a_stream_crosses_a_hollow() {
        let mut heights = valley();
        heights.values[20 * 33 + 16] -= 3.0;
        assert!(drained_area(&heights).at(16, 40) > 0.9 * drained_area(&valley()).at(16, 40));
    }

    #[test]
    fn a_cone_drains_alike_in_every_direction() {
        let area = drained_area(&Grid::from_fn(81, 81, |x, y| -(x as f32 - 40.0).hypot(y as f32 - 40.0)));
        let ring: [f32; 3] = [area.at(65, 40), area.at(64, 47), area.at(58, 58)];
        assert!(ring.iter().all(|value| (8.0..20.0).contains(value)), "{ring:?}");
    }

    #[test]
    fn level_and_tiny_maps_stay_within_0_and_1() {
        for (columns, rows) in [(1, 1), (1, 5), (2, 2), (7, 3), (20, 20)] {
            let flow = accumulation(&Grid::from_fn(columns, rows, |_, _| 5.0));
            assert!(flow.values.iter().all(|value| (0.0..=1.0).contains(value)));
        }
    }
}
