//! Where the patches lie, and how rough the ground is at their corners.

use super::settings::Settings;
use crate::common::patches::{self, Patch};
use crate::format;
use crate::land::{Land, field::folded};
use anyhow::{Context, Result};
use glam::{Vec2, Vec4};

/// The patches of a terrain. `surround` rings it with eight mirror images of itself.
pub fn patches(land: &Land, settings: &Settings, surround: bool) -> Result<Vec<Patch>> {
    let count = settings.count as i32;
    let lines = if surround { -count..=2 * count } else { 0..=count };
    let lines: Vec<f32> = lines.map(|line| line as f32 / count as f32).collect();

    let quads = match &settings.file {
        Some(file) => format::patches::read(file).context("terrain.patches.file")?,
        None => patches::lattice(&lines),
    };
    let corner =
        |map_uv: Vec2| Vec4::new(map_uv.x, mirrored_level(land, map_uv), map_uv.y, roughness(land, map_uv, count));
    Ok(quads.into_iter().map(|quad| upward(quad).map(corner)).collect())
}

fn mirrored_level(land: &Land, map_uv: Vec2) -> f32 {
    land.height_map.sample(folded(map_uv).max(Vec2::ZERO))
}

/// How much of its full level the ground round a corner deserves: 1 on crags, a third on a plain.
fn roughness(land: &Land, corner: Vec2, patches_per_side: i32) -> f32 {
    let step = 0.25 / patches_per_side as f32;
    let bend = |n: i32| -> f32 {
        let map_uv = corner + Vec2::new((n % 5 - 2) as f32, (n / 5 - 2) as f32) * step;
        let level = |offset: Vec2| mirrored_level(land, map_uv + offset * step / 2.0);
        Vec2::AXES
            .map(|axis| (level(axis) + level(-axis) - 2.0 * level(Vec2::ZERO)).abs())
            .iter()
            .sum()
    };
    let mean_turn: f32 = (0..25).map(bend).sum::<f32>() / 25.0 * land.size.y / (step / 2.0 * land.size.x);
    (1.6 * mean_turn).sqrt().clamp(1.0 / 3.0, 1.0)
}

/// The quad with its corners in the order that makes it face up.
fn upward([a, b, c, d]: [Vec2; 4]) -> [Vec2; 4] {
    if (b - a).perp_dot(d - a) <= 0.0 { [a, b, c, d] } else { [a, d, c, b] }
}
