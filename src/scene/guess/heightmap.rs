//! Fits a scene round a heightmap or a sky that the user brings.

use super::sea::Sea;
use crate::common::{Bounds, land_maps::Edge, sky_picture::SkyPicture};
use crate::format::{Source, heightmap::ReadOptions};
use crate::land::statistics::{percentile, probes, steep_slope};
use crate::scene::file::{built_in::BUILT_IN, heights::Heights, scene::Scene, settings::Settings};
use crate::technique::{daylight, skybox, water_mirror};
use anyhow::Result;
use glam::{Vec2, Vec3, Vec4};
use std::path::Path;

impl Scene {
    /// A scene of the user's own land, whose other settings are yet to be derived.
    pub fn of_heightmap(file: &Path, reading: &ReadOptions) -> Result<Self> {
        let mut scene = Self::built_in(BUILT_IN[0])?;
        scene.use_heightmap(file, reading)?;
        scene.name = file.display().to_string();
        scene.settings.general.title = scene.name.clone();
        Ok(scene)
    }

    /// Puts a heightmap in place of the scene's own. The default scene becomes one of that land,
    /// and any other keeps its look and frames the whole map.
    pub fn use_heightmap(&mut self, file: &Path, reading: &ReadOptions) -> Result<()> {
        if self.name == BUILT_IN[0] {
            self.prepare_for_own_land();
        }
        let terrain = &mut self.settings.terrain;
        terrain.replace_heightmap(Source::File(file.into()));
        terrain.take_reading(reading);
        (terrain.enabled, terrain.stretch, terrain.mirrored, terrain.coast) = (true, true, false, 0.0);
        (terrain.lake_map, terrain.path_map, terrain.edge) = (None, None, Edge::Clamp);
        // These belong to the map that was there.
        (self.settings.patches.normal_map, self.settings.capture.area) = (None, Vec4::ZERO);
        self.settings.trees.clearing = Vec3::ZERO;
        self.settings.terrain.aspect = 0.0;
        self.path.clear();
        self.steps.clear();

        let heights = self.heights()?;
        if heights.eight_bit && self.settings.terrain.smoothing == 0 && !self.is_guessed {
            self.notices
                .push(format!("{}: an 8-bit map; if steps show, try --set terrain.smoothing=2", file.display()));
        }
        self.scale_to(&heights);
        if self.settings.uses(&daylight::TECHNIQUE) {
            suit_water(&mut self.settings, &heights);
            suit_climate(&mut self.settings, &heights);
        } else if self.settings.water.enabled && self.settings.water.level <= 0.0 {
            // The scene's lake lay in ground that a lake map had dug. Flood the lowest ground instead.
            let level = percentile(heights.height_map.values.iter().step_by(7).copied(), 0.15) + 0.005;
            self.settings.grass.levels =
                (self.settings.grass.levels + level - self.settings.water.level).min(Vec2::splat(10.0));
            self.settings.water.level = level;
        }

        if self.is_guessed {
            return self.guess_own_land();
        }
        frame(&mut self.settings, &heights);
        Ok(())
    }

    /// Puts a cube map in place of the scene's sky.
    pub fn use_skybox(&mut self, file: &Path) {
        let settings = &mut self.settings;
        settings.daylight.enabled = settings.uses(&daylight::TECHNIQUE);
        (settings.sky.enabled, settings.sky.technique.name) = (true, skybox::TECHNIQUE.choice());
        settings.sky_picture = SkyPicture {
            file: Some(Source::File(file.into())),
            unmirrored: true,
            ..SkyPicture::default()
        };
        (settings.waves_sky, settings.skybox.turn, settings.skybox.left_handed) = (SkyPicture::default(), 0.0, false);
    }

    /// True proportions where the file gives them; otherwise a height that gives believable slopes.
    fn scale_to(&mut self, heights: &Heights) {
        let terrain = &mut self.settings.terrain;
        // The longer side gets the scene's width, which its far distance was chosen for.
        terrain.width = (terrain.width / heights.aspect.max(1.0)).max(0.1);
        let longest = terrain.width * heights.aspect.max(1.0);
        let relief = heights
            .georeference
            .altitudes
            .map_or(0.0, |metres| metres.y - metres.x);
        terrain.height = match heights.georeference.metres_wide() {
            Some(metres) if relief > 0.0 => (relief * terrain.width / metres).min(1e6),
            _ => {
                (0.75 * terrain.width / steep_slope(&heights.height_map).max(1e-6)).clamp(0.02 * longest, 0.2 * longest)
            }
        };
        if let Some(metres) = heights
            .georeference
            .metres_wide()
            .filter(|_| terrain.height < 0.04 * longest && !self.is_guessed)
        {
            let size = format!("{:.1} km wide with {relief:.0} m of relief", metres / 1000.0);
            self.notices
                .push(format!("true proportions: {size}; --set terrain.exaggeration=4 makes it steeper"));
        }
    }
}

fn suit_water(settings: &mut Settings, heights: &Heights) {
    let height_map = &heights.height_map;
    settings.water.enabled = heights.sea.level().is_some();
    // A level floor has to be covered.
    let cover: f32 = if matches!(heights.sea, Sea::Flat(_)) { 0.006 } else { 0.0 };
    settings.water.level = heights
        .sea
        .level()
        .map_or(-0.05, |level| (level + cover).clamp(-1.0, 1.0));
    settings.mirror.clarity = (0.005 * settings.terrain.height).clamp(1e-3, 1e4);
    settings.highland.shingle = (0.0005 * settings.terrain.height).min(1e3);

    // An island's sea runs on to the horizon; any other map fades away at its rim.
    let rim = (0..=100)
        .map(|step| step as f32 / 100.0)
        .flat_map(|t| [(t, 0.0), (t, 1.0), (0.0, t), (1.0, t)]);
    settings.mirror.boundless =
        percentile(rim.map(|map_uv| height_map.sample(map_uv.into())), 0.85) < settings.water.level;
    settings.daylight.rim_fade = if settings.mirror.boundless { 0.0 } else { 0.025 };
}

/// Light, plants and snow that bring the map's shape out rather than hide it.
fn suit_climate(settings: &mut Settings, heights: &Heights) {
    let height_map = &heights.height_map;
    let slope = steep_slope(height_map) * settings.terrain.height / settings.terrain.width;
    settings.sun.elevation = (1.2 * slope.atan().to_degrees()).clamp(16.0, 32.0);
    settings.daylight.haze *= 0.6;

    let on_land = || {
        probes(height_map)
            .0
            .map(|(column, row)| height_map.at(column, row))
            .filter(|&level| level > settings.water.level)
    };
    let [low, high, top]: [f32; 3] = [0.55, 0.9, 0.985].map(|share| percentile(on_land(), share));
    settings.highland.turf_levels = Vec2::new(low.max(0.15), top.max(0.6));
    settings.snow.line = Vec2::new(high.max(0.55), top.max(0.8) + 0.1);
    (settings.trees.line, settings.trees.cover) = (high.max(0.3), 0.3);

    let per_metre = heights
        .georeference
        .metres_wide()
        .map_or(0.55, |metres| settings.terrain.width / metres);
    // Trees keep their true size, unless that makes them specks.
    settings.trees.enabled &= per_metre > 0.25;
    settings.trees.height = (settings.trees.height * per_metre.clamp(0.25, 8.0)).clamp(1e-3, 1e4);
    if let Some(Vec2 { x: lowest, y: highest }) = heights.georeference.altitudes {
        // Where the heights are real, so is the snow line: that of the Alps.
        let normalised = |metres: f32| ((metres - lowest) / (highest - lowest).max(1.0)).clamp(-1.0, 2.0);
        settings.snow.line = Vec2::new(normalised(2600.0), normalised(3100.0));
        settings.highland.turf_levels.y = settings.highland.turf_levels.y.max(normalised(2400.0));
    }
}

/// Looks north over the whole map, from as near as shows all of it in a 4:3 frame. Flatter land is seen from higher up.
fn frame(settings: &mut Settings, heights: &Heights) {
    let terrain = &settings.terrain;
    let size = Vec3::new(terrain.width, terrain.height, terrain.width * heights.aspect);
    let corner = terrain.min_corner(size);
    let point = |(column, row): (usize, usize)| -> Vec3 {
        let map_uv = Vec2::new(column as f32, row as f32) / heights.height_map.span();
        corner + Vec3::new(map_uv.x, heights.height_map.at(column, row), map_uv.y) * size
    };
    let mut points: Vec<Vec3> = probes(&heights.height_map).0.map(point).collect();
    // In an open sea, the island is what there is to see.
    let ashore = |point: &Vec3| -> bool { point.y > corner.y + settings.water.level * size.y };
    if settings.uses(&water_mirror::TECHNIQUE) && settings.mirror.boundless && points.iter().any(ashore) {
        points.retain(ashore);
    }
    let extent = Bounds::around(points.iter().copied()).size().max(size / 10.0);
    let camera = &mut settings.camera;
    let pitch: f32 = (40.0 - 110.0 * extent.y / extent.x.max(extent.z))
        .clamp(19.0, 40.0)
        .to_radians();
    let back = Vec3::new(0.0, pitch.sin(), pitch.cos());
    let up = Vec3::new(0.0, pitch.cos(), -pitch.sin());

    camera.fov = camera.fov.min(45.0);
    camera.target = points.iter().sum::<Vec3>() / points.len() as f32 + 0.08 * extent.z * Vec3::Z;
    let tangent = (0.5 * camera.fov.to_radians()).tan();
    let needed = |point: &Vec3| -> f32 {
        let offset = *point - camera.target;
        offset.dot(back) + (offset.x.abs() * 0.75).max(offset.dot(up).abs()) / tangent
    };
    // The near corners may fall outside: they would push all the rest far away.
    let distance = percentile(points.iter().map(needed), 0.96).max(0.8 * extent.length());
    camera.eye = camera.target + back * distance;
    camera.far = camera.far.max(2.0 * distance + 2.0 * size.length()).min(1e7);
    camera.near = camera.near.max(distance / 2000.0).min(1e4);
    camera.clearance = camera.clearance.max(2.0 * camera.near).min(1e4);
    camera.speed = camera.speed.max(0.05 * size.length()).min(1e5);
}
