//! A scene round a model that the user brings.

use crate::common::{Bounds, models::Model};
use crate::format::Source;
use crate::format::mesh::{self, Mesh};
use crate::scene::file::scene::Scene;
use anyhow::Result;
use glam::{Quat, Vec2, Vec3};
use std::path::Path;

/// The size that a model is given: that of a house, so that the grass only reaches its ankles.
const SIZE: f32 = 10.0;
/// Where it stands: on the meadow by the lake.
const SPOT: Vec3 = Vec3::new(-30.0, 0.0, 1012.0);

impl Scene {
    /// The valley with one model on its shore, before the snow has fallen.
    pub fn of_model(file: &Path) -> Result<Self> {
        let source = Source::File(file.into());
        let mesh = mesh::read(&source)?;
        let mut scene = Self::built_in("valley")?;
        scene.path.clear();
        scene.steps.clear();
        scene.name = file.display().to_string();
        scene.settings.general.title = scene.name.clone();

        let tilt: f32 = if has_z_up(file, &mesh) { -90.0 } else { 0.0 };
        if tilt != 0.0 {
            scene
                .notices
                .push(format!("{source}: z was taken to be up; the model's rotation in a saved scene changes that"));
        }
        let turn = Quat::from_rotation_x(tilt.to_radians());
        let bounds = Bounds::around(
            mesh.parts
                .iter()
                .flat_map(|part| &part.positions)
                .map(|&point| turn * point),
        );
        let scale = (SIZE / bounds.size().max_element().max(1e-9)).clamp(0.0001, 100_000.0);
        let foot = ((bounds.min + bounds.max) / 2.0).with_y(bounds.min.y);

        let terrain = &scene.settings.terrain;
        let heights = scene.heights()?;
        let size = terrain.size(heights.aspect);
        let map_uv = (SPOT - terrain.min_corner(size)) / size;
        let ground = SPOT.with_y(terrain.origin.y + size.y * heights.height_map.sample([map_uv.x, map_uv.z].into()));

        scene.models = vec![Model {
            file: Some(source),
            position: (ground - foot * scale).clamp(Vec3::splat(-1e6), Vec3::splat(1e6)),
            scale: Vec3::splat(scale),
            rotation: Vec3::X * tilt,
            snow_depth: 0.03 * SIZE,
            ..Model::default()
        }];

        let extent = bounds.size() * scale;
        let camera = &mut scene.settings.camera;
        camera.target = ground + Vec3::Y * 0.5 * extent.y;
        let rise = if extent.y > 0.3 * SIZE { 0.12 } else { 0.4 };
        camera.eye = camera.target + Vec3::new(-0.25, rise, 1.0).normalize() * 1.15 * extent.length().max(SIZE);
        camera.speed = SIZE;
        scene.settings.sun.azimuth = -62.0;
        scene.settings.trees.clearing = Vec3::new(SPOT.x, SPOT.z, 6.0 * SIZE);
        scene.settings.grass.height *= 0.6;

        // The snow's depth map covers only the model, so that it sees every ledge.
        let snow = &mut scene.settings.snow;
        (snow.enabled, snow.line, snow.taps) = (false, Vec2::new(-1.0, -0.9), 9);
        (snow.box_centre, snow.box_size) = (ground, Vec3::splat(3.0 * SIZE));
        scene
            .notices
            .push("--set snow.enabled=true lets snow settle on it".to_owned());
        Ok(scene)
    }
}

/// Printers have z up, and so do surveys, whose northing is then the large y.
fn has_z_up(file: &Path, mesh: &Mesh) -> bool {
    let is_stl = file
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("stl"));
    is_stl || mesh.origin.y.abs() > mesh.origin.z.abs().max(10_000.0)
}
