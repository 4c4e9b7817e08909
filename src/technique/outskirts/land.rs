//! Making up the land round a map: noise with the map's own heights, blended in from its rim.

use super::settings::Settings;
use crate::land::field::{Lake, folded};
use crate::land::generate::{self, Recipe, Style};
use crate::land::{Grid, Land, noise, order};
use glam::{Vec2, Vec3, Vec3Swizzles};

/// The width of the band in which the map gives way to the noise, as a fraction of the map's longer side.
const BLEND: f32 = 0.3;

pub fn radius(map: &Land, settings: &Settings) -> f32 {
    settings.reach * map.size.xz().max_element()
}

/// A square land of `side` samples a side, with the map in its middle. It has no lakes of its own: where the map's
/// rim is above the height `shore`, it stays so.
pub fn around(map: &Land, settings: &Settings, side: usize, shore: f32) -> Land {
    let width = 2.0 * radius(map, settings);
    let size = Vec3::new(width, map.size.y, width);
    let corner = map.origin + (map.size - size).with_y(0.0) / 2.0;
    let uv_on_map = |column: usize, row: usize| {
        map.world_to_map(corner.xz() + Vec2::new(column as f32, row as f32) / (side - 1) as f32 * width)
    };

    let wild = wilderness(map, settings, side, shore);
    let height_map = Grid::from_fn(side, side, |column, row| {
        height_at(map, settings, uv_on_map(column, row), wild.at(column, row), shore)
    });
    let lake = map.lake.as_ref().map(|lake| Lake {
        land_mask: Grid::from_fn(side, side, |column, row| lake.land_mask.sample(uv_on_map(column, row))),
        undug: height_map.clone(),
    });
    Land { lake, path: map.path.clone(), ..Land::new(height_map, corner, size) }
}

/// Noise in which each height is as common as it is on the map.
fn wilderness(map: &Land, settings: &Settings, side: usize, shore: f32) -> Grid {
    let noise = generate::generate(&Recipe {
        size: side,
        seed: settings.seed,
        style: if settings.ridged { Style::Ridged } else { Style::Fractal },
        features: 2.0 * settings.reach * settings.features,
        ..Recipe::default()
    });

    let rim = (0..64).flat_map(|step| [0.0, 1.0].map(|end| Vec2::new(step as f32 / 64.0, end)));
    let plain = percentiles(
        rim.flat_map(|map_uv| [map_uv, Vec2::new(map_uv.y, map_uv.x)])
            .map(|map_uv| map.height_map.sample(map_uv)),
    )[8];
    let from = percentiles(noise.values.iter().step_by(7).copied());
    let to = percentiles(
        map.height_map
            .values
            .iter()
            .map(|&normalised| normalised.max(plain.min(shore)))
            .step_by(7),
    );

    Grid::from_fn(side, side, |column, row| {
        let value = noise.at(column, row);
        let above = from.partition_point(|&known| known < value).clamp(1, from.len() - 1);
        let share = (value - from[above - 1]) / (from[above] - from[above - 1]).max(1e-9);
        let normalised = to[above - 1] + share * (to[above] - to[above - 1]);
        (plain + settings.relief * (normalised - plain)).max(plain.min(shore))
    })
}

/// The least of some values, the greatest, and those at each sixteenth between.
fn percentiles(values: impl Iterator<Item = f32>) -> [f32; 17] {
    let mut sorted: Vec<f32> = values.collect();
    order::sort(&mut sorted);
    std::array::from_fn(|sixteenth| sorted[sixteenth * (sorted.len() - 1) / 16])
}

/// The normalised height on or beyond the map, where the noise has the height `wild`.
fn height_at(map: &Land, settings: &Settings, map_uv: Vec2, wild: f32, shore: f32) -> f32 {
    let on_rim = map_uv.clamp(Vec2::ZERO, Vec2::ONE);
    let rim = map.height_map.sample(on_rim);
    let to_sides = map.size.xz() / map.size.xz().max_element();
    let out = ((map_uv - on_rim) * to_sides).length();
    if out == 0.0 || out >= BLEND {
        return if out == 0.0 { rim } else { wild };
    }

    // The map's mirror image has the right detail, and bending it hides that it is one.
    let bend = Vec2::from([1, 2].map(|axis| noise::gradient(5.0 * map_uv * to_sides, settings.seed + axis)));
    let image = map.height_map.sample(folded(map_uv + 1.6 * out * bend / to_sides));
    let image = rim + settings.relief.min(1.0) * (image - rim);

    // A mirror would leave a crease along the rim, so each slope first carries on a little.
    let run_on = 0.025 * (1.2 + bend.x);
    let near = image + 2.0 * (rim - image) * (-out / run_on).exp();
    let near = if rim > shore { near.max(shore) } else { near };

    let share = out / BLEND;
    near + (wild - near) * share * share * (3.0 - 2.0 * share)
}

/// Each sample raised to the highest round it, since the rings' large triangles cut across hollows.
pub fn over(outer: &Land) -> Land {
    let step = (outer.height_map.columns / 256).max(1) as isize;
    let highest = |column: usize, row: usize| {
        let around = (0..9).map(|n| {
            outer
                .height_map
                .clamped(column as isize + (n % 3 - 1) * step, row as isize + (n / 3 - 1) * step)
        });
        around.fold(f32::MIN, f32::max)
    };
    Land {
        height_map: Grid::from_fn(outer.height_map.columns, outer.height_map.rows, highest),
        lake: None,
        path: None,
        ..*outer
    }
}
