//! Fits a scene round a heightmap or a sky that the user brings.

use super::{
    Scene,
    settings::{Settings, SkyTechnique},
    terrain::Heights,
};
use crate::{
    format::{Source, heightmap::ReadOptions},
    land::grid::Grid,
    technique::common::{land_maps::Edge, sky_picture::SkyPicture},
};
use anyhow::Result;
use glam::{Vec2, Vec3, Vec4};
use std::{path::Path, rc::Rc};

impl Scene {
    /// The look of `valley` on a heightmap, scaled to suit it.
    pub fn of_heightmap(file: &Path, reading: &ReadOptions) -> Result<Self> {
        let mut scene: Self = Self::built_in(super::BUILT_IN[0])?;
        scene.name = file.display().to_string();
        scene.settings.general.title = scene.name.clone();
        scene.use_heightmap(file, reading)?;
        Ok(scene)
    }

    /// Puts a heightmap in place of the scene's own, and frames it.
    pub fn use_heightmap(&mut self, file: &Path, reading: &ReadOptions) -> Result<()> {
        let terrain: &mut super::terrain::Terrain = &mut self.settings.terrain;
        terrain.heightmap = Some(Source::File(file.into()));
        terrain.encoding = reading.encoding.as_ref().map(ToString::to_string).unwrap_or_default();
        terrain.raw = reading.raw.as_ref().map(ToString::to_string).unwrap_or_default();
        (terrain.enabled, terrain.stretch, terrain.mirrored, terrain.coast) = (true, true, false, 0.0);
        (terrain.lake_map, terrain.path_map, terrain.edge) = (None, None, Edge::Clamp);
        // These belong to the map that was there.
        (self.settings.patches.normal_map, self.settings.capture.area) = (None, Vec4::ZERO);
        self.settings.trees.clearing = Vec3::ZERO;
        self.path.clear();
        self.steps.clear();

        let heights: Rc<Heights> = self.heights()?;
        if heights.eight_bit && self.settings.terrain.smoothing == 0 {
            self.notices
                .push(format!("{}: an 8-bit map; if steps show, try --set terrain.smoothing=2", file.display()));
        }
        self.scale_to(&heights);
        if self.settings.has_daylight() {
            suit_climate(&mut self.settings, &heights);
        }
        frame(&mut self.settings, &heights);
        Ok(())
    }

    /// Puts a cube map in place of the scene's sky.
    pub fn use_skybox(&mut self, file: &Path) {
        let settings: &mut Settings = &mut self.settings;
        settings.daylight.enabled = settings.has_daylight();
        (settings.sky.enabled, settings.sky.technique) = (true, SkyTechnique::Box);
        settings.sky_picture = SkyPicture { file: Some(Source::File(file.into())), ..SkyPicture::default() };
        (settings.waves_sky, settings.skybox.turn) = (SkyPicture::default(), 0.0);
    }

    /// True proportions where the file gives them; otherwise a height that gives believable slopes.
    fn scale_to(&mut self, heights: &Heights) {
        let terrain: &mut super::terrain::Terrain = &mut self.settings.terrain;
        // The longer side gets the scene's width, which its far distance was chosen for.
        terrain.width = (terrain.width / heights.aspect.max(1.0)).max(0.1);
        let longest: f32 = terrain.width * heights.aspect.max(1.0);
        let relief: f32 = heights.values.y - heights.values.x;
        terrain.height = match heights.metres_wide {
            Some(metres) if relief > 0.0 => (relief * terrain.width / metres).min(1e6),
            _ => (0.75 * terrain.width / steep_slope(&heights.levels).max(1e-6)).clamp(0.02 * longest, 0.2 * longest),
        };
        if let Some(metres) = heights.metres_wide.filter(|_| terrain.height < 0.04 * longest) {
            let size: String = format!("{:.1} km wide with {relief:.0} m of relief", metres / 1000.0);
            self.notices.push(format!("true proportions: {size}; --set terrain.exaggeration=4 makes it steeper"));
        }
    }
}

/// The slope, in levels across the map's width, that nine tenths of the sloping ground stay below.
fn steep_slope(levels: &Grid) -> f32 {
    let stride: usize = (levels.columns / 128).max(1);
    let slope = |column: usize, row: usize| -> f32 {
        let rise = |across: usize, down: usize| {
            levels.clamped((column + across) as isize, (row + down) as isize) - levels.at(column, row)
        };
        Vec2::new(rise(stride, 0), rise(0, stride)).length() * levels.span().x / stride as f32
    };
    let samples = (0..levels.rows)
        .step_by(stride)
        .flat_map(|row| (0..levels.columns).step_by(stride).map(move |column| slope(column, row)));
    let mut slopes: Vec<f32> = samples.filter(|&slope| slope > 0.0).collect();
    slopes.sort_by(f32::total_cmp);
    slopes.get(slopes.len() * 9 / 10).copied().unwrap_or(0.0)
}

/// Water where the map shows a sea, and plants and snow of a size and height that suit it.
fn suit_climate(settings: &mut Settings, heights: &Heights) {
    let relief: f32 = heights.values.y - heights.values.x;
    let at_bottom: usize = heights.levels.values.iter().filter(|&&level| level < 0.002).count();
    let has_floor: bool = relief > 0.0 && at_bottom > heights.levels.values.len() / 25;
    let sea_level: f32 = -heights.values.x / relief;
    let below_sea: bool = heights.metres_wide.is_some() && sea_level > 0.002 && sea_level < 1.0;
    settings.water.enabled = has_floor || below_sea;
    settings.water.level = if below_sea {
        sea_level
    } else if has_floor {
        0.006
    } else {
        -0.05
    };
    settings.mirror.clarity = (0.006 * settings.terrain.height).max(1e-3);
    settings.highland.shingle = 0.002 * settings.terrain.height;
    settings.daylight.rim_fade = 0.04;
    settings.daylight.haze *= 0.6;

    if let Some(metres) = heights.metres_wide {
        // Trees keep their true size until they would be specks; the tree line and the snow line are the Alps'.
        let per_metre: f32 = settings.terrain.width / metres;
        settings.trees.height *= per_metre.clamp(0.3, 8.0);
        let level_of = |metres: f32| -> f32 { ((metres - heights.values.x) / relief.max(1.0)).clamp(-1.0, 2.0) };
        settings.trees.line = level_of(2100.0);
        settings.highland.turf_levels = Vec2::new(level_of(1900.0), level_of(2900.0));
        settings.snow.line = Vec2::new(level_of(2600.0), level_of(3100.0));
    } else {
        settings.trees.height *= 0.6;
        settings.snow.line = Vec2::new(0.68, 0.88);
    }
}

/// Looks north over the whole map from above its southern edge.
fn frame(settings: &mut Settings, heights: &Heights) {
    let terrain: &super::terrain::Terrain = &settings.terrain;
    let size: Vec3 = Vec3::new(terrain.width, terrain.height, terrain.width * heights.aspect);
    let middle: Vec3 = terrain.origin + if terrain.origin_at_corner { size.with_y(0.0) / 2.0 } else { Vec3::ZERO };
    let mean_level: f32 = heights.levels.values.iter().sum::<f32>() / heights.levels.values.len() as f32;
    let radius: f32 = 0.5 * size.length();
    let distance: f32 = 0.62 * radius / (0.5 * settings.camera.fov.to_radians()).tan() + 0.2 * radius;
    let camera: &mut super::camera::Camera = &mut settings.camera;
    camera.target = middle + Vec3::new(0.0, mean_level * size.y, 0.06 * size.z);
    camera.eye = camera.target + Vec3::new(0.0, 0.52, 0.854) * distance;
    camera.far = camera.far.max(2.0 * (distance + radius));
    camera.speed = camera.speed.max(0.1 * radius);
}
