//! Finding the samples that are not heights, and bridging them.

use anyhow::{Result, ensure};
use glam::Vec2;
use rayon::prelude::*;

use super::Heightmap;
use crate::land::grid::Grid;

/// What programs write for "no data", often without saying so.
const MARKERS: [f32; 6] = [-9999.0, -32767.0, -32768.0, -99999.0, -999_999.0, i32::MIN as f32];
/// A marker this close to the lowest other sample is a height after all: the sea floor does reach −9,999 m.
const MARKER_GAP: f32 = 500.0;
/// Beyond this lie only the markers near the ends of the float range.
const LARGEST_HEIGHT: f32 = 1e30;

/// Sets a freshly read map's range and voids, and fills them.
pub fn find_and_fill(map: &mut Heightmap) -> Result<()> {
    let tagged = map.no_data;
    let is_number = |value: f32| -> bool { value.abs() < LARGEST_HEIGHT && Some(value) != tagged };
    let is_marker = |value: f32| -> bool { value <= MARKERS[0] && MARKERS.contains(&value) };
    let total = map.grid.values.len();
    let (floor, ceiling, sure) = survey(&map.grid, |value| is_number(value) && !is_marker(value));
    let is_height = |value: f32| -> bool { is_number(value) && !(is_marker(value) && value < floor - MARKER_GAP) };

    let heights: usize;
    (map.min, map.max, heights) = if sure == total {
        (floor, ceiling, total)
    } else {
        survey(&map.grid, is_height)
    };
    ensure!(heights > 0, "it has no heights: every sample is marked as no data");
    if heights == total {
        return Ok(());
    }
    map.voids = map.grid.values.par_iter().map(|&value| !is_height(value)).collect();
    map.no_data = tagged.or(map.grid.values.iter().copied().find(|&value| !is_height(value)));
    map.grid
        .values
        .par_iter_mut()
        .filter(|value| !is_height(**value))
        .for_each(|value| *value = f32::NAN);
    fill(&mut map.grid);
    // Rounding in the averages must not lift a filled sample out of the range.
    map.grid
        .values
        .par_iter_mut()
        .for_each(|value| *value = value.clamp(map.min, map.max));
    let untagged = match map.no_data {
        Some(marker) if tagged.is_none() => format!(" (they hold {marker:?}, which the file does not declare)"),
        _ => String::new(),
    };
    map.notes.push(format!(
        "{} of {total} samples have no data{untagged} and were filled from their neighbours",
        total - heights
    ));
    Ok(())
}

/// The lowest, highest and number of the samples that count.
fn survey(grid: &Grid, counts: impl Fn(f32) -> bool + Sync) -> (f32, f32, usize) {
    const NOTHING: (f32, f32, usize) = (f32::INFINITY, f32::NEG_INFINITY, 0);
    let join = |a: (f32, f32, usize), b: (f32, f32, usize)| (a.0.min(b.0), a.1.max(b.1), a.2 + b.2);
    let row = |row: &[f32]| {
        row.iter()
            .filter(|&&value| counts(value))
            .fold(NOTHING, |all, &value| join(all, (value, value, 1)))
    };
    grid.values.par_chunks(grid.columns).map(row).reduce(|| NOTHING, join)
}

/// Stretches a membrane over every NaN: a half-size map is filled first, and then relaxed at this size.
fn fill(grid: &mut Grid) {
    const RELAXATIONS: usize = 4;
    // A void of millions of samples is a sea or a border, where the last level of polish would not be seen.
    const MOST_STEPS: usize = 4_000_000;
    let holes: Vec<u32> = (0..grid.values.len() as u32)
        .filter(|&index| grid.values[index as usize].is_nan())
        .collect();
    if holes.is_empty() {
        return;
    }
    let mut coarse = Grid::from_fn(grid.columns.div_ceil(2), grid.rows.div_ceil(2), |column, row| {
        let block =
            [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| grid.clamped(2 * column as isize + x, 2 * row as isize + y));
        let known = block.into_iter().filter(|value| !value.is_nan());
        // With nothing known this is 0 / 0, a hole again.
        known.clone().sum::<f32>() / known.count() as f32
    });
    fill(&mut coarse);

    let to_place = 0.5 / coarse.span().max(Vec2::ONE);
    grid.values
        .par_chunks_mut(grid.columns)
        .enumerate()
        .for_each(|(row, line)| {
            for (column, value) in line.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
                *value = coarse
                    .sample(((Vec2::new(column as f32, row as f32) - 0.5) * to_place).clamp(Vec2::ZERO, Vec2::ONE));
            }
        });

    let columns = grid.columns as u32;
    let place = |index: u32| -> (isize, isize) { ((index % columns) as isize, (index / columns) as isize) };
    for _ in 0..RELAXATIONS.min(MOST_STEPS / holes.len()) {
        for &index in &holes {
            let (column, row) = place(index);
            let across = grid.clamped(column - 1, row) + grid.clamped(column + 1, row);
            grid.values[index as usize] =
                (across + grid.clamped(column, row - 1) + grid.clamped(column, row + 1)) / 4.0;
        }
    }
}
