//! Notices for settings that are each within their range, but together leave little or nothing to see.

use crate::common::{Bounds, land_maps::Edge};
use crate::land::Land;
use crate::scene::file::settings::Settings;
use crate::technique::{outskirts, terrain_block, underwater, water_mirror};
use glam::{Vec2, Vec3Swizzles};

/// The greatest distance over `camera.near` at which 24 bits of depth still tell a hill from the one behind it.
const DEPTH_RATIO: f32 = 1e6;
/// The depth at which water is black, over `underwater.visibility`.
const DARK_DEPTH: f32 = 8.0;

pub fn notice(all: &Settings, land: &Land) -> Option<String> {
    let camera = &all.camera;
    let bounds = Bounds::of_land(land, Vec2::ZERO, Vec2::ONE);
    let nearest = bounds.distance(camera.eye);
    let farthest = bounds
        .corners()
        .map(|corner| corner.distance(camera.eye))
        .into_iter()
        .fold(0.0, f32::max);

    let depth = land.world_height(all.water.level) - camera.eye.y;
    let visibility = all.underwater.visibility;
    let pixel = camera.fov.to_radians() / all.frame.height as f32;

    let has_land = all.terrain.enabled;
    let faults = [
        (
            all.uses(&underwater::TECHNIQUE) && depth > DARK_DEPTH * visibility,
            "the eye is so far under water that no light reaches it; see water.level and underwater.visibility",
        ),
        (has_land && nearest > camera.far, "all the land lies beyond camera.far"),
        (has_land && farthest < camera.near, "all the land is nearer than camera.near"),
        (
            has_land && land.size.x.max(land.size.z) < pixel * nearest,
            "the land is less than a pixel wide from here; see terrain.width and camera.eye",
        ),
        (
            has_land && farthest.min(camera.far) > DEPTH_RATIO * camera.near,
            "camera.near is so small that the depth buffer cannot sort distant surfaces",
        ),
        (
            has_land && has_open_sea(all) && !land.covers(camera.eye.xz()) && rim_height(land) > all.water.level + 0.1,
            "the map's rim stands above the sea, so the sky shows under it; see terrain.coast",
        ),
    ];
    faults
        .into_iter()
        .find(|(applies, _)| *applies)
        .map(|(_, text)| text.into())
}

/// Whether there is only sea round the map.
fn has_open_sea(all: &Settings) -> bool {
    let is_closed = all.uses(&outskirts::TECHNIQUE) || all.uses(&terrain_block::TECHNIQUE);
    all.uses(&water_mirror::TECHNIQUE) && all.mirror.boundless && !is_closed && all.terrain.edge != Edge::Mirror
}

/// The greatest normalised height along the map's four sides.
fn rim_height(land: &Land) -> f32 {
    let sides = [Vec2::X, Vec2::Y].map(|corner| [(Vec2::ZERO, corner), (corner, Vec2::ONE)]);
    let heights = sides
        .as_flattened()
        .iter()
        .map(|&(from, to)| land.height_range(from, to).1);
    heights.fold(f32::MIN, f32::max)
}
