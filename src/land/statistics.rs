//! A few figures that sum a map up.

use super::{grid::Grid, order};
use glam::Vec2;

/// The value that `share` of them do not exceed; 0 if there are none.
pub fn percentile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut sorted: Vec<f32> = values.collect();
    order::sort(&mut sorted);
    sorted
        .get((sorted.len() as f32 * share) as usize)
        .copied()
        .unwrap_or(0.0)
}

/// Some 128 columns and rows spread over the map, and the stride between them.
pub fn probes(height_map: &Grid) -> (impl Iterator<Item = (usize, usize)>, usize) {
    let columns = height_map.columns;
    let stride: usize = (height_map.columns / 128).max(1);
    (
        (0..height_map.rows)
            .step_by(stride)
            .flat_map(move |row| (0..columns).step_by(stride).map(move |column| (column, row))),
        stride,
    )
}

/// The slope, in normalised height across the map's width, that nine tenths of the sloping ground stay below.
pub fn steep_slope(height_map: &Grid) -> f32 {
    slope_percentile(height_map, 0.9)
}

/// The slope, in the same measure, that `share` of the sloping ground stays below.
pub fn slope_percentile(height_map: &Grid, share: f32) -> f32 {
    let (places, stride) = probes(height_map);
    let slope = |(column, row): (usize, usize)| -> f32 {
        let rise = |across: usize, down: usize| -> f32 {
            height_map.clamped((column + across) as isize, (row + down) as isize) - height_map.at(column, row)
        };
        Vec2::new(rise(stride, 0), rise(0, stride)).length() * height_map.span().x / stride as f32
    };
    percentile(places.map(slope).filter(|&slope| slope > 0.0), share)
}
