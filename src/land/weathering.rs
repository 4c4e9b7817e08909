//! The marks that rain leaves on land: finer than a survey shows them, and used only for shading.

use super::erosion::{Droplets, Rain};
use super::{flow, grid::Grid, noise};
use glam::Vec2;

/// Maps of the same size as the land's.
pub struct Weathering {
    /// The heights with gullies cut into them.
    pub height_map: Grid,
    /// How much rain drains through each sample, in 0..1.
    pub flow: Grid,
    /// How far each sample stands out from those around it: 0.5 if not at all, and less in a hollow.
    pub crests: Grid,
}

impl Weathering {
    /// Rains on a copy of the heights. With `gullies` at 0 they stay as they are.
    pub fn of(height_map: &Grid, gullies: f32) -> Self {
        let worn = if gullies > 0.0 { worn(height_map, gullies) } else { height_map.clone() };
        Self {
            flow: flow::accumulation(&worn),
            crests: crests(&worn),
            height_map: worn,
        }
    }
}

fn step_at(height_map: &Grid, column: usize, row: usize) -> f32 {
    let at = |across: isize, down: isize| height_map.clamped(column as isize + across, row as isize + down);
    Vec2::new(at(1, 0) - at(-1, 0), at(0, 1) - at(0, -1)).length() / 2.0
}

fn worn(height_map: &Grid, strength: f32) -> Grid {
    // Rain on a smooth slope runs straight down. Bumps in proportion to the slope make it branch.
    let rough = Grid::from_fn(height_map.columns, height_map.rows, |column, row| {
        let bump = noise::fractal(Vec2::new(column as f32, row as f32) / 14.0, 3, 3, 0.5);
        height_map.at(column, row) + 2.2 * bump * step_at(height_map, column, row)
    });
    let mut droplets = Droplets::new(&rough, Rain { radius: 2, lifetime: 24, ..Rain::default() });
    droplets.rain(height_map.values.len() as u64 / 2);

    let eroded = droplets.heights();
    Grid::from_fn(height_map.columns, height_map.rows, |column, row| {
        let before = height_map.at(column, row);
        before + 2.0 * strength * (eroded.at(column, row) - before)
    })
}

fn crests(height_map: &Grid) -> Grid {
    let blurred = |shrink: usize| {
        let small = height_map.resized((height_map.columns / shrink).max(2), (height_map.rows / shrink).max(2));
        small.smoothed().resized(height_map.columns, height_map.rows)
    };
    let (near, far) = (blurred(3), blurred(12));
    let mut crests = Grid::from_fn(height_map.columns, height_map.rows, |column, row| {
        let normalised = height_map.at(column, row);
        (normalised - near.at(column, row)) + 0.2 * (normalised - far.at(column, row))
    });

    // Measured against the map's own usual crest, so that gentle land shows its own too.
    let usual = crests.values.iter().map(|crest| crest.abs()).sum::<f32>() / crests.values.len() as f32;
    crests
        .values
        .iter_mut()
        .for_each(|crest| *crest = 0.5 + 0.5 * *crest / (crest.abs() + 2.0 * usual + 1e-9));
    crests
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crests_stand_out_and_rain_gathers_between_them() {
        let ridges = Grid::from_fn(96, 64, |column, row| (column as f32 % 32.0 - 16.0).abs() + 0.2 * row as f32);
        let Weathering { height_map, flow, crests } = Weathering::of(&ridges, 0.0);
        assert!(height_map == ridges && crests.at(32, 30) > 0.7 && crests.at(48, 30) < 0.3);
        assert!(flow.at(48, 10) > flow.at(32, 10) + 0.5);
        assert!(Weathering::of(&ridges, 1.0).height_map != ridges);
    }
}
