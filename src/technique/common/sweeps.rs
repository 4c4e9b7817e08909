//! Orders for the tufts of a cell, sorted beforehand so that a frame only has to pick one.

use super::{bounds::Bounds, view::View};
use glam::Vec3;

/// Near to far, for a view along each of these.
const DIRECTIONS: [Vec3; 4] = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z];

/// The indices of `roots` five times over: sorted in each direction in turn, then as they are given.
pub fn orders(roots: &[Vec3]) -> impl Iterator<Item = u32> {
    DIRECTIONS.into_iter().chain([Vec3::ZERO]).flat_map(|direction| {
        let mut order: Vec<u32> = (0..roots.len() as u32).collect();
        order.sort_by(|&a, &b| {
            (roots[a as usize].dot(direction) + 0.0).total_cmp(&(roots[b as usize].dot(direction) + 0.0))
        });
        order
    })
}

/// How many items `indices` holds in each order.
pub fn length(indices: i32) -> i32 {
    indices / (DIRECTIONS.len() as i32 + 1)
}

/// The byte offset of the order as given, in which the first tufts are the last to be thinned out.
pub fn as_given(indices: i32) -> i32 {
    DIRECTIONS.len() as i32 * length(indices) * size_of::<u32>() as i32
}

/// The byte offset of the order that runs most nearly near to far.
pub fn near_to_far(view: &View, cell: Bounds, indices: i32) -> i32 {
    if !view.speed.near_items_first {
        return as_given(indices);
    }
    let forward: Vec3 = -view.view.row(2).truncate();
    let away: Vec3 = cell.centre() - view.eye + forward * (cell.max.x - cell.min.x);
    let best: usize =
        (0..DIRECTIONS.len()).max_by(|&a, &b| DIRECTIONS[a].dot(away).total_cmp(&DIRECTIONS[b].dot(away))).unwrap_or(0);
    best as i32 * length(indices) * size_of::<u32>() as i32
}
