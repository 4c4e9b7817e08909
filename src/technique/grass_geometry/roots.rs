//! Where the tufts stand: in columns, a random step apart.

use super::settings::Settings;
use crate::common::{BuildContext, grass::Grass};
use crate::land::{random::Random, scatter};
use glam::Vec3;

/// The most tufts on a map; beyond this they are spaced more widely.
const MOST_TUFTS: f32 = 1_000_000.0;

pub struct Roots {
    /// Each tuft's.
    pub points: Vec<Vec3>,
    /// The mean distance between neighbours.
    pub step: f32,
}

/// Walks over the land, and leaves a root wherever grass grows.
pub fn plant(context: &mut BuildContext, grass: &Grass, settings: &Settings) -> Roots {
    let land = context.land;
    let habitat = grass.habitat(context);

    let mean_step = (1.0 + settings.longest_step) / 2.0;
    let spacing = grass
        .spacing
        .max((land.size.x * land.size.z / MOST_TUFTS).sqrt() / mean_step);
    if spacing > grass.spacing {
        let notice = format!("grass.spacing: widened to {spacing:.2}, which makes a million tufts");
        context.loader.cache.notices.push(notice);
    }

    let mut random = Random::new(0);
    let mut points = Vec::new();
    for mut point in scatter::random_steps(land, spacing, spacing * settings.longest_step - spacing) {
        if settings.scattered {
            point.x += random.between(-spacing, spacing);
        }
        if !(0.0..=1.0).contains(&land.world_to_map(point).x) || !habitat.accepts(land, point) {
            continue;
        }

        let ground = match settings.interpolated_roots {
            true => Vec3::new(point.x, land.height_at(point), point.y),
            false => scatter::snapped_to_sample(land, point),
        };
        points.push(ground - Vec3::Y * grass.sink);
    }
    Roots { points, step: spacing * mean_step }
}
