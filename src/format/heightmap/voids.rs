//! Finding the samples that are not heights, and bridging them.

use super::map::{Heightmap, NoData};
use crate::land::{Grid, parallel};
use anyhow::{Result, ensure};
use glam::Vec2;
use rayon::prelude::*;

/// What programs write for "no data", often without saying so.
const LOW_MARKERS: [f32; 6] = [-9999.0, -32767.0, -32768.0, -99999.0, -999_999.0, i32::MIN as f32];
const HIGH_MARKERS: [f32; 7] = [9999.0, 32767.0, 65535.0, 99999.0, 999_999.0, i32::MAX as f32, u32::MAX as f32];
/// A marker this close to the other samples is a height after all: the sea floor does reach −9,999 m.
const MARKER_GAP: f32 = 500.0;
/// Beyond this lie only the markers near the ends of the float range.
const LARGEST_HEIGHT: f32 = 1e19;
/// No mountain on Earth is higher, in metres.
const EVEREST: f32 = 8900.0;
/// Fewer samples than this do not show what is usual in a map.
const FEWEST_TO_JUDGE: usize = 100;

/// The lowest, highest and number of some samples.
type Survey = (f32, f32, usize);

/// Sets a freshly read map's range and voids, and fills them.
pub fn find_and_fill(map: &mut Heightmap, asked: Option<NoData>) -> Result<()> {
    let declared = match asked {
        Some(NoData::Nothing) => None,
        Some(NoData::Value(value)) => Some(value),
        None => map.no_data,
    };
    let is_number = |value: f32| value.abs() < LARGEST_HEIGHT && Some(value) != declared;
    let mut found = survey(&map.grid, is_number);
    let markers = if asked.is_none() {
        undeclared_markers(map, found, is_number)
    } else {
        Vec::new()
    };
    let is_height = |value: f32| is_number(value) && !markers.contains(&value);
    if !markers.is_empty() {
        found = survey(&map.grid, is_height);
    }

    let (heights, total) = (found.2, map.grid.values.len());
    ensure!(heights > 0, "it has no heights: every sample is marked as no data");
    (map.min, map.max, map.no_data) = (found.0, found.1, declared);
    if asked.is_none() && has_collar_of_zeros(map, is_height) {
        map.notes
            .push("its zeros lie far below all else: if they mark voids, give --no-data 0".to_owned());
    }
    if heights == total {
        return Ok(());
    }

    let first_void = map.grid.values.iter().copied().find(|&value| !is_height(value));
    map.no_data = declared.filter(|value| !value.is_nan()).or(first_void);
    map.voids = map.grid.values.iter().map(|&value| !is_height(value)).collect();
    map.grid
        .change_each(|value| if is_height(value) { value } else { f32::NAN });
    fill(&mut map.grid);
    // Rounding in the averages must not lift a filled sample out of the range.
    map.grid.change_each(|value| value.clamp(map.min, map.max));

    let guess = markers
        .first()
        .map(|marker| format!(" (they hold {marker:?}, which the file does not declare; --no-data none keeps them)"));
    let (voids, guess) = (total - heights, guess.unwrap_or_default());
    map.notes
        .push(format!("{voids} of {total} samples have no data{guess} and were filled from their neighbours"));
    Ok(())
}

/// The usual markers that the map holds, and that stand well apart from its land.
fn undeclared_markers(
    map: &Heightmap,
    (lowest, highest, _): Survey,
    is_number: impl Fn(f32) -> bool + Sync,
) -> Vec<f32> {
    if !LOW_MARKERS.contains(&lowest) && !HIGH_MARKERS.contains(&highest) {
        return Vec::new();
    }
    let is_land = |value: f32| is_number(value) && !LOW_MARKERS.contains(&value) && !HIGH_MARKERS.contains(&value);
    let (floor, ceiling, land) = survey(&map.grid, is_land);
    let mut markers: Vec<f32> = LOW_MARKERS
        .into_iter()
        .filter(|&marker| marker < floor - MARKER_GAP)
        .collect();

    // White is an ordinary height in a picture, unless the rest could be metres. A peak that was cut
    // off at white is reached by steps like any others.
    let could_be_metres = map.placement.is_some() || ceiling < EVEREST && land >= FEWEST_TO_JUDGE;
    if could_be_metres && floor < ceiling && HIGH_MARKERS.contains(&highest) {
        let gap = MARKER_GAP.max(3.0 * steepest_step(&map.grid, is_land));
        markers.extend(HIGH_MARKERS.into_iter().filter(|&marker| marker > ceiling + gap));
    }

    markers.retain(|marker| is_number(*marker) && map.grid.values.contains(marker));
    markers
}

/// Whether a georeferenced map drops from high land straight to 0. That may be a border, or a sea.
fn has_collar_of_zeros(map: &Heightmap, is_height: impl Fn(f32) -> bool + Sync) -> bool {
    if map.min != 0.0 || map.placement.is_none() {
        return false;
    }
    let is_land = |value: f32| is_height(value) && value != 0.0;
    let (floor, ceiling, _) = survey(&map.grid, is_land);
    floor < ceiling && floor > 100.0 && floor > steepest_step(&map.grid, is_land)
}

fn survey(grid: &Grid, counts: impl Fn(f32) -> bool + Sync) -> Survey {
    const NOTHING: Survey = (f32::INFINITY, f32::NEG_INFINITY, 0);
    let join = |a: Survey, b: Survey| (a.0.min(b.0), a.1.max(b.1), a.2 + b.2);
    let row = |row: &[f32]| {
        row.iter()
            .filter(|&&value| counts(value))
            .fold(NOTHING, |all, &value| join(all, (value, value, 1)))
    };
    grid.values.par_chunks(grid.columns).map(row).reduce(|| NOTHING, join)
}

/// The largest difference between two samples that count and stand side by side.
fn steepest_step(grid: &Grid, counts: impl Fn(f32) -> bool + Sync) -> f32 {
    let row = |row: &[f32]| {
        let pairs = row.windows(2).filter(|pair| counts(pair[0]) && counts(pair[1]));
        pairs.map(|pair| (pair[0] - pair[1]).abs()).fold(0.0, f32::max)
    };
    grid.values.par_chunks(grid.columns).map(row).reduce(|| 0.0, f32::max)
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
    let mut coarse: Grid = Grid::from_fn(grid.columns.div_ceil(2), grid.rows.div_ceil(2), |column, row| {
        let block =
            [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(x, y)| grid.clamped(2 * column as isize + x, 2 * row as isize + y));
        let known = block.into_iter().filter(|value| !value.is_nan());
        // With nothing known this is 0 / 0, a hole again.
        known.clone().sum::<f32>() / known.count() as f32
    });
    fill(&mut coarse);

    let to_place: Vec2 = 0.5 / coarse.span().max(Vec2::ONE);
    parallel::fill_rows(&mut grid.values, grid.columns, &|row, line| {
        for (column, value) in line.iter_mut().enumerate().filter(|(_, value)| value.is_nan()) {
            let place = (Vec2::new(column as f32, row as f32) - 0.5) * to_place;
            *value = coarse.sample(place.clamp(Vec2::ZERO, Vec2::ONE));
        }
    });

    let columns: u32 = grid.columns as u32;
    let place = |index: u32| -> (isize, isize) { ((index % columns) as isize, (index / columns) as isize) };
    for _ in 0..RELAXATIONS.min(MOST_STEPS / holes.len()) {
        for &index in &holes {
            let (column, row): (isize, isize) = place(index);
            let across: f32 = grid.clamped(column - 1, row) + grid.clamped(column + 1, row);
            grid.values[index as usize] =
                (across + grid.clamped(column, row - 1) + grid.clamped(column, row + 1)) / 4.0;
        }
    }
}
