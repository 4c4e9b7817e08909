//! Whether a heightmap has a sea, however it stores one: as no data, as a level floor, or as depths.

use super::georeference::Georeference;
use crate::land::{Grid, coast};
use glam::Vec2;

/// The least share of a map that counts as a sea.
const SMALLEST: f32 = 0.01;
/// Drained land lies no deeper than this, in metres.
const DEEPEST_POLDER: f32 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sea {
    Absent,
    /// A sea without depths, at this normalised height.
    Flat(f32),
    /// Ground that falls below this height, that of 0 m.
    Deep(f32),
    /// Ground below this height that is more likely dry, as a polder or a desert basin is.
    Doubtful(f32),
    /// The whole map lies under it.
    Overhead,
}

impl Sea {
    /// Judges a map by its heights, and by its `voids` if it has any. With the verdict come the
    /// samples of a flat sea.
    pub fn find(height_map: &Grid, voids: Option<&Grid>, georeference: &Georeference) -> (Self, Vec<bool>) {
        if !georeference.is_on_earth() {
            return (Self::Absent, Vec::new());
        }
        let (lowest, highest) = height_map.range();
        let altitudes = georeference.altitudes.filter(|metres| metres.y > metres.x);
        let normalised = |metres: f32| altitudes.map(|Vec2 { x: low, y: high }| (metres - low) / (high - low));

        // Without a unit, only a level floor can be a sea.
        let zero = normalised(0.0).unwrap_or(lowest);
        let (slack, smallest) = if altitudes.is_some() { (1e-5, SMALLEST) } else { (0.002, 4.0 * SMALLEST) };
        let share = |mask: &[bool]| mask.iter().filter(|&&is_in| is_in).count() as f32 / mask.len() as f32;

        let shore = normalised(40.0).unwrap_or(lowest + 0.08);
        let outside = voids
            .map(|voids| coast::open_to_rim(height_map.columns, height_map.rows, |index| voids.values[index] > 0.5));
        let is_shallow = normalised(-3.0 * DEEPEST_POLDER).is_none_or(|deepest| lowest > deepest);
        let outside = outside
            .filter(|outside| is_shallow && share(outside) > SMALLEST && meets_low_ground(height_map, outside, shore));

        let at_zero: Vec<bool> = height_map
            .values
            .iter()
            .map(|level| (level - zero).abs() < slack)
            .collect();
        let below: Vec<bool> = height_map.values.iter().map(|&level| level < zero - slack).collect();
        if highest > zero + slack && (outside.is_some() || share(&at_zero) > smallest.max(share(&below))) {
            let is_outside = |index: usize| outside.as_ref().is_some_and(|outside| outside[index]);
            return (
                Self::Flat(zero),
                (0..below.len())
                    .map(|index| at_zero[index] || below[index] || is_outside(index))
                    .collect(),
            );
        }

        let is_deep = normalised(-DEEPEST_POLDER).is_some_and(|polder| lowest < polder);
        let open_water = share(&coast::open_to_rim(height_map.columns, height_map.rows, |index| below[index]));
        let sea = match share(&below) {
            _ if is_deep && highest <= zero => Self::Overhead,
            _ if is_deep && open_water > SMALLEST / 4.0 => Self::Deep(zero),
            SMALLEST.. => Self::Doubtful(zero),
            _ => Self::Absent,
        };
        (sea, Vec::new())
    }

    /// The level of the water, if any is to be shown.
    pub fn level(self) -> Option<f32> {
        match self {
            Self::Flat(level) | Self::Deep(level) => Some(level),
            _ => None,
        }
    }
}

/// Whether most of the ground along the edge of some voids is below `shore`. That of a map which was
/// cut out along a border is not.
fn meets_low_ground(height_map: &Grid, voids: &[bool], shore: f32) -> bool {
    let is_edge = |&index: &usize| {
        let neighbours =
            [index + 1, index.wrapping_sub(1), index + height_map.columns, index.wrapping_sub(height_map.columns)];
        !voids[index] && neighbours.iter().any(|&next| voids.get(next) == Some(&true))
    };
    let edge: Vec<usize> = (0..voids.len()).filter(is_edge).collect();
    2 * edge.iter().filter(|&&index| height_map.values[index] < shore).count() > edge.len()
}
