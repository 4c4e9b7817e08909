//! Files that are dropped on the window, or named in its panel.

use super::session::{Leaving, Session};
use crate::common::models::Model;
use crate::course::Course;
use crate::format::kind::{self, Kind};
use crate::format::{Source, heightmap::ReadOptions, mesh, texture};
use crate::land::Land;
use crate::scene::file::{built_in, originals};
use crate::scene::{Camera, Request};
use anyhow::{Result, bail};
use glam::{Vec3, Vec3Swizzles};
use image::RgbaImage;
use std::path::{Path, PathBuf};

impl Session {
    /// Uses a file for what it is. A screenshot is handed back, to be compared with.
    pub fn open(&mut self, path: &Path) -> Result<Option<RgbaImage>> {
        let named = Request { scene: path.into(), ..Request::default() };
        let mut screenshot: Option<RgbaImage> = None;

        if !is_built_in(path) && Course::is_at(path) {
            self.open_course(Course::open(path)?)?;
        } else if named.scene_file().is_some() || is_built_in(path) {
            self.leave(Leaving::For(self.request_for(path).into()))?;
        } else if let Some(sample) = originals::recognise(path) {
            let request = Request { assets: Some(path.into()), ..self.request_for(Path::new(sample)) };
            self.leave(Leaving::For(request.into()))?;
        } else if kind::is_screenshot(path) {
            let mut picture = texture::read(&Source::File(path.into()))?.picture;
            picture.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);
            screenshot = Some(picture);
        } else {
            self.loading(path, |session| match kind::of(path)? {
                Kind::Heightmap => session.open_heightmap(path),
                Kind::CubeMap => session.open_sky(path),
                Kind::Mesh => session.open_model(path),
                other => bail!(
                    "{}: a {} file is not a scene, heightmap, sky or model; name it in the setting it is meant for",
                    path.display(),
                    other.name()
                ),
            })?;
        }

        if self.leaving.is_none() {
            self.messages.notice(format!("opened {}", path.display()));
        }
        Ok(screenshot)
    }

    /// Fits the scene as it was loaded, because fitting one that has been fitted already would scale it twice.
    fn open_heightmap(&mut self, path: &Path) -> Result<()> {
        let belongs_to_the_map = |key: &str| key.starts_with("camera.") || key.starts_with("terrain.");
        let mut request = Request { reading: ReadOptions::default(), step: None, ..self.request.clone() };
        request.changes.retain(|(key, _)| !belongs_to_the_map(key));
        if request.scene_file().is_some() || is_built_in(&request.scene) {
            request.heightmap = Some(path.into());
        } else {
            (request.scene, request.heightmap) = (path.into(), None);
        }

        // Eroded heights would go with the old map.
        if self.scene.heights()?.edited {
            return self.leave(Leaving::For(request.into()));
        }

        self.load(request, |session, scene| {
            scene.models = session.scene.models.clone();
            let mut kept = session
                .loaded
                .settings
                .changes_to(&session.scene.settings)
                .into_iter();
            kept.try_for_each(|(key, value)| if belongs_to_the_map(&key) { Ok(()) } else { scene.set(&key, &value) })
        })?;

        // A lesson's steps are about its own land.
        self.lesson_view = None;
        self.before = false;
        Ok(())
    }

    fn open_sky(&mut self, path: &Path) -> Result<()> {
        let mut scene = self.scene.clone();
        scene.use_skybox(path);
        self.adopt(scene)?;
        self.request.skybox = Some(path.into());
        Ok(())
    }

    fn open_model(&mut self, path: &Path) -> Result<()> {
        let file = Source::File(path.into());
        let mut scene = self.scene.clone();
        let land = scene.settings.terrain.enabled.then(|| self.renderer.land());
        let (position, scale) = place(mesh::read(&file)?.bounds(), &scene.settings.camera, land);
        scene.models.push(Model {
            file: Some(file),
            position,
            scale: Vec3::splat(scale),
            ..Model::default()
        });
        self.adopt(scene)
    }
}

/// A path as people paste it: perhaps in quotes, perhaps from their home folder.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let from_home = text
        .strip_prefix("~/")
        .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    from_home.unwrap_or_else(|| text.into())
}

fn is_built_in(name: &Path) -> bool {
    name.to_str()
        .is_some_and(|name| built_in::built_in_text(name).is_ok())
}

/// The position and scale at which a model with this box fills a third of the view's height. It stands where the
/// camera looks at the ground, or else floats in the middle of the view.
fn place((low, high): (Vec3, Vec3), camera: &Camera, land: Option<&Land>) -> (Vec3, f32) {
    const STEPS: u32 = 400;
    let ahead = |distance: f32| -> Vec3 { camera.eye + camera.forward() * distance };
    let nearest = (8.0 * camera.near).min(0.5 * camera.far);
    let reach = land
        .map_or(0.0, |land| land.size.length())
        .min(0.5 * camera.far)
        .max(nearest);
    let mut distances = (1..=STEPS).map(|step| nearest + (reach - nearest) * step as f32 / STEPS as f32);
    let hit =
        land.and_then(|land| distances.find(|&distance| ahead(distance).y < land.height_at(ahead(distance).xz())));
    let distance = hit.unwrap_or(camera.speed.clamp(nearest, 0.5 * camera.far));
    let size = 2.0 / 3.0 * distance * (0.5 * camera.fov.to_radians()).tan();
    let scale: f32 = (size / (high - low).max_element().max(1e-9)).clamp(0.0001, 100_000.0);
    let middle = (low + high) / 2.0;
    let anchor = if hit.is_some() { middle.with_y(low.y) } else { middle };
    ((ahead(distance) - anchor * scale).clamp(Vec3::splat(-1e6), Vec3::splat(1e6)), scale)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::grid::Grid;

    #[test]
    fn a_model_of_any_size_stands_where_the_camera_looks() {
        let (height_map, corner, size) =
            (Grid::from_fn(2, 2, |_, _| 0.0), Vec3::new(-50.0, 0.0, -50.0), Vec3::splat(100.0));
        let land = Land::new(height_map, corner, size);
        let camera = Camera { eye: Vec3::new(0.0, 30.0, 40.0), fov: 90.0, ..Camera::default() };
        for side in [0.01, 1.0, 5000.0] {
            let (position, scale) = place((Vec3::splat(side), Vec3::splat(2.0 * side)), &camera, Some(&land));
            assert!((position + scale * side * Vec3::new(1.5, 1.0, 1.5)).length() < 0.5);
            assert!((scale * side - 100.0 / 3.0).abs() < 0.5);
        }
    }
}
