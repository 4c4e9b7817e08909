//! Camera, light, air, water and trees for the user's own land, derived from what it is taken to be.

use super::sea::Sea;
use crate::common::land_maps::Edge;
use crate::land::Land;
use crate::land::statistics::{percentile, steep_slope};
use crate::land::viewpoint::{Viewpoint, ViewpointSearch};
use crate::scene::file::{
    heights::{Heights, reduced},
    scene::Scene,
    settings::Settings,
};
use crate::technique::ground_landscape::Look;
use anyhow::Result;
use glam::{Vec2, Vec3, Vec3Swizzles};

/// On a wider map than this, in metres, single trees would be specks, and woods are painted on.
const WIDEST_WITH_TREES: f32 = 12_000.0;
const CLOUDLESS: f32 = -0.3;
const TREE_METRES: f32 = 24.0;
/// The fields of view for a landscape and for a block, in degrees.
pub const WIDE_LENS: f32 = 38.0;
const LONG_LENS: f32 = 22.0;

impl Scene {
    /// Derives the settings of the user's own land again as far as the changes since `before` call for it.
    /// Any other scene is left as it is.
    pub fn follow_changes(&mut self, before: &Settings) -> Result<()> {
        let shape = |all: &Settings| (all.terrain.exaggeration, all.block.enabled, all.water.enabled);
        let dress = |all: &Settings| (all.landscape.look, all.landscape.drape.is_some(), all.landscape.tree_line);

        if self.is_guessed && shape(before) != shape(&self.settings) {
            self.derive_settings()?;
        } else if self.is_guessed && dress(before) != dress(&self.settings) {
            plant_trees(&mut self.settings);
        }
        Ok(())
    }

    /// Derives all that follows from the land's shape and look.
    pub fn derive_settings(&mut self) -> Result<()> {
        let heights = self.heights()?;
        let all = &mut self.settings;
        let size = all.terrain.size(heights.aspect);
        let height_map = reduced(heights.height_map.clone(), 160);
        let land = Land::new(height_map, all.terrain.min_corner(size), size);

        // An island's sea runs on to the horizon. Other land is mirrored until the haze hides it.
        let rim = (0..=100)
            .map(|step| step as f32 / 100.0)
            .flat_map(|t| [(t, 0.0), (t, 1.0), (0.0, t), (1.0, t)]);
        let is_island = all.water.enabled
            && percentile(rim.map(|map_uv| land.height_map.sample(map_uv.into())), 0.93) < all.water.level;
        let is_mirrored = !is_island && !all.block.enabled;
        all.terrain.edge = if is_mirrored { Edge::Mirror } else { Edge::Clamp };
        let plain = percentile(land.height_map.values.iter().copied(), 0.3);
        all.terrain.mirror_plain = plain.max(all.water.level + 0.02).clamp(0.0, 2.0);
        all.daylight.rim_fade = if is_mirrored { 0.5 } else { 0.0 };

        // Unless the user has chosen a lens.
        if [WIDE_LENS, LONG_LENS].contains(&all.camera.fov) {
            all.camera.fov = if all.block.enabled { LONG_LENS } else { WIDE_LENS };
        }
        if all.block.enabled {
            view_the_block(all, &land);
        } else {
            view_the_land(all, &land, &heights, is_island);
        }

        // Gentle land needs a low sun to show its shape, and then a longer exposure.
        let slope = steep_slope(&heights.height_map) * size.y / size.x;
        let lowest: f32 = if all.block.enabled { 26.0 } else { 15.0 };
        all.sun.elevation = (0.85 * slope.atan().to_degrees()).clamp(lowest, 29.0);
        all.daylight.exposure = 1.42 - 0.017 * all.sun.elevation;

        fill_with_air(all, &heights);
        fill_with_water(all, &land, &heights);
        plant_trees(all);
        Ok(())
    }
}

/// The tangents of half the field of view, across and up.
fn lens(all: &Settings) -> Vec2 {
    let frame = all.size().as_vec2();
    Vec2::new((frame.x / frame.y).clamp(0.3, 4.0), 1.0) * (0.5 * all.camera.fov.to_radians()).tan()
}

fn stand_at(all: &mut Settings, view: Viewpoint, land: &Land) {
    let camera = &mut all.camera;
    let reach = land.size.length();
    (camera.eye, camera.target) = (view.eye, view.target);
    camera.far = (view.eye.distance(view.target) + 8.0 * reach).min(1e7);
    camera.near = (reach / 2500.0).clamp(1e-4, 1e4);
    camera.clearance = (2.0 * camera.near).min(1e4);
    camera.speed = (0.04 * reach).min(1e5);
}

fn view_the_land(all: &mut Settings, land: &Land, heights: &Heights, is_island: bool) {
    let sea = all.water.enabled.then(|| land.world_height(all.water.level));
    let view = ViewpointSearch {
        land,
        sea,
        is_island,
        plain: all.terrain.mirror_plain,
        missing: heights.missing.as_ref(),
        lens: lens(all),
    }
    .best_view();
    stand_at(all, view, land);

    // The light comes from the side and a little from behind us: from the equator's side, if either is.
    let back = (view.eye - view.target).xz();
    let behind = back.x.atan2(back.y).to_degrees();
    let southwards = heights.georeference.latitude().map_or(1.0, f32::signum);
    let towards_equator = |azimuth: &f32| azimuth.to_radians().cos() * southwards;
    let [left, right] = [behind - 74.0, behind + 74.0];
    all.sun.azimuth = if towards_equator(&left) >= towards_equator(&right) { left } else { right };
}

/// From the south-south-east and above, from as near as shows all of it.
fn view_the_block(all: &mut Settings, land: &Land) {
    let back = Vec3::new(0.45, 0.66, 1.0).normalize();
    let right = Vec3::Y.cross(back).normalize();
    let up = back.cross(right);

    let span = land.height_map.span().as_uvec2();
    let tops = (0..=span.x).flat_map(|column| (0..=span.y).map(move |row| land.vertex(column as isize, row as isize)));
    let base = all.block.base(land);
    let feet = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|map_uv| land.map_to_world(map_uv, 0.0).with_y(base));
    let points: Vec<Vec3> = tops.chain(feet).collect();

    // Along each axis of the picture, the eye stands where both edges of the view touch the block.
    let lens = 0.9 * lens(all);
    let fit = |axis: Vec3, tangent: f32| {
        let reach = |side: f32| {
            points
                .iter()
                .map(|point| side * point.dot(axis) + tangent * point.dot(back))
                .fold(f32::MIN, f32::max)
        };
        (axis * (reach(1.0) - reach(-1.0)) / 2.0, (reach(1.0) + reach(-1.0)) / (2.0 * tangent))
    };
    let (across, down) = (fit(right, lens.x), fit(up, lens.y));
    let eye = across.0 + down.0 + back * across.1.max(down.1);

    let distance = (eye - land.map_to_world(Vec2::splat(0.5), 0.0)).dot(back);
    stand_at(all, Viewpoint { eye, target: eye - back * distance }, land);
    all.sun.azimuth = -72.0;
}

fn fill_with_air(all: &mut Settings, heights: &Heights) {
    let daylight = &mut all.daylight;
    let (air, cloud_cover): (Option<[f32; 3]>, f32) = match heights.sea {
        _ if all.block.enabled => (None, 0.0),
        _ if heights.georeference.is_on_mars() => (Some([1.15, 0.84, 0.62]), CLOUDLESS),
        _ if !heights.georeference.is_on_earth() => (Some([0.02, 0.02, 0.025]), CLOUDLESS),
        Sea::Overhead => (Some([0.2, 0.46, 0.7]), CLOUDLESS),
        _ => (None, 0.46),
    };
    (daylight.air, daylight.air_share) = air.map_or(([1.0; 3], 0.0), |colour| (colour, 1.0));
    all.daylight_sky.cover = cloud_cover;

    // Broad land is seen through more air than a hillside is.
    let kilometres = all.landscape.metres_wide / 1000.0;
    daylight.haze = if all.block.enabled {
        0.0
    } else {
        (0.3 + 0.08 * kilometres.max(1.0).ln()).min(0.6)
    };
    daylight.haze_height = 0.1;
    (daylight.enabled, all.sky.enabled) = (true, !all.block.enabled);
    all.frame.background = all.block.table;
}

fn fill_with_water(all: &mut Settings, land: &Land, heights: &Heights) {
    let mirror = &mut all.mirror;
    let depth = match heights.sea {
        Sea::Deep(level) => (0.35 * level).clamp(0.01, 0.08),
        _ => all.terrain.shelf.max(0.01),
    };
    mirror.clarity = (depth * land.size.y).clamp(1e-3, 1e4);
    mirror.boundless = all.water.enabled && !all.block.enabled;
    (mirror.ripple_size, mirror.ripple_tilt, mirror.distortion) = ((land.size.x / 45.0).clamp(1e-3, 1e4), 0.2, 0.22);
    (mirror.angle_power, mirror.tint) = (if all.block.enabled { 6.0 } else { 3.6 }, [0.8, 0.88, 0.94]);
    all.underwater.visibility = (8.0 * mirror.clarity).max(0.01 * land.size.x);
    all.water.colour = [0.03, 0.25, 0.39];
}

fn plant_trees(all: &mut Settings) {
    let landscape = &all.landscape;
    let Vec2 { x: low, y: high } = landscape.altitudes;
    let is_green = landscape.look == Look::Temperate && landscape.drape.is_none() && landscape.tree_line > low;

    let trees = &mut all.trees;
    trees.enabled = is_green && (100.0..WIDEST_WITH_TREES).contains(&landscape.metres_wide);
    trees.height = (TREE_METRES * all.terrain.width / landscape.metres_wide).clamp(1e-3, 100.0);
    trees.line = ((landscape.tree_line - low) / (high - low).max(1e-3)).clamp(-1.0, 10.0);
    trees.cover = 0.38;
}
