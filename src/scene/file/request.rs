//! A scene as the command line asks for it. The window keeps the request, to load the scene again when its file changes.

use super::built_in::{BUILT_IN, built_in_text};
use super::{originals::recognise, scene::Scene, usage::WrongUsage};
use crate::format::heightmap::{self, ReadOptions};
use crate::format::host::Task;
use crate::format::kind::{self, Kind};
use anyhow::{Context, Result, bail};
use std::path::{Path, PathBuf};

/// A scene and all that is laid over it, in this order.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// A built-in name, a scene file, a heightmap, a model, or an original's download. If it is empty,
    /// the scene is the sample that `assets` holds, or else the default one.
    pub scene: PathBuf,
    /// The folder or ZIP of an original sample's data.
    pub assets: Option<PathBuf>,
    pub faithful: bool,
    pub baseline: bool,
    /// The step of a lesson, counted from 1.
    pub step: Option<usize>,
    /// A heightmap to use in place of its own.
    pub heightmap: Option<PathBuf>,
    pub reading: ReadOptions,
    /// A sky to use in place of its own.
    pub skybox: Option<PathBuf>,
    pub changes: Vec<(String, String)>,
}

impl Request {
    /// The scene file that it names, if it names one.
    pub fn scene_file(&self) -> Option<&Path> {
        self.scene
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
            .then_some(&self.scene)
    }

    /// What it names, with the built-in name filled in where it names nothing.
    pub fn scene_name(&self) -> PathBuf {
        if !self.scene.as_os_str().is_empty() {
            return self.scene.clone();
        }
        self.assets
            .as_deref()
            .and_then(recognise)
            .unwrap_or(BUILT_IN[0])
            .into()
    }

    pub fn load(&self) -> Result<Scene> {
        let _task = Task::begin("loading the scene");
        let mut scene = self.open()?;
        if let Some(folder) = &self.assets {
            scene.use_originals(folder)?;
        }
        if self.faithful {
            scene.make_faithful()?;
        }
        if self.baseline {
            scene.make_baseline()?;
            scene.settings.mesh.tolerance = 0.0;
        }
        if let Some(step) = self.step {
            scene.go_to_step(step)?;
        }
        if let Some(file) = &self.heightmap {
            scene.use_heightmap(file, &self.reading)?;
        }
        if let Some(file) = &self.skybox {
            scene.use_skybox(file);
        }
        scene.settings.terrain.take_reading(&self.reading);

        scene.settings.camera.check().context(scene.name.clone())?;
        self.change(&mut scene)?;

        // The user's changes decide what is derived for their land, and then overrule that too.
        if scene.is_guessed {
            scene.derive_settings()?;
            self.change(&mut scene)?;
            let is_open = |key: &str| self.changes.iter().all(|(changed, _)| changed != key);
            let guesses = scene.guesses.drain(..).filter(|(key, _)| is_open(key));
            scene.notices.extend(guesses.map(|(_, text)| text));
        }
        scene.settings.camera.check().map_err(usage)?;
        Ok(scene)
    }

    fn change(&self, scene: &mut Scene) -> Result<(), WrongUsage> {
        self.changes
            .iter()
            .try_for_each(|(key, value)| scene.set(key, value).map_err(usage))
    }

    fn open(&self) -> Result<Scene> {
        if let Some(file) = self.scene_file() {
            return Scene::read(file);
        }
        let path = &self.scene_name();
        let name = path.to_string_lossy();
        let is_bare_word = path.extension().is_none() && path.components().count() <= 1;
        if is_bare_word && (built_in_text(&name).is_ok() || !path.exists()) {
            return Scene::built_in(&name);
        }

        if let Some(sample) = recognise(path).filter(|_| self.assets.is_none()) {
            let mut scene = Scene::built_in(sample)?;
            scene.use_originals(path)?;
            return Ok(scene);
        }
        // Any one picture can serve as terrain, even if it looks like a sky.
        let is_heightmap = heightmap::is_readable(path) || self.reading != ReadOptions::default();
        match if is_heightmap { Kind::Heightmap } else { kind::of(path)? } {
            Kind::Heightmap => Scene::of_heightmap(path, &self.reading),
            Kind::Mesh => Scene::of_model(path),
            _ => bail!("{name}: neither a scene file (.toml) nor a heightmap or a model; a sky goes after --skybox"),
        }
    }
}

fn usage(cause: anyhow::Error) -> WrongUsage {
    WrongUsage(format!("{cause:#}"))
}
