//! A scene as the command line asks for it. The window keeps the request, to load the scene again when its file changes.

use super::{scene::Scene, usage::WrongUsage};
use crate::format::heightmap::{self, ReadOptions};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// A scene and all that is laid over it, in this order.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// A built-in name, a scene file or a heightmap.
    pub scene: PathBuf,
    /// The folder of an original sample's data.
    pub assets: Option<PathBuf>,
    /// Whether to lay `[faithful]` over it.
    pub faithful: bool,
    /// Whether to keep only the original's speed-ups.
    pub baseline: bool,
    /// The step of a lesson, counted from 1.
    pub step: Option<usize>,
    /// A heightmap to use in place of its own.
    pub heightmap: Option<PathBuf>,
    /// How to read the user's heightmap.
    pub reading: ReadOptions,
    /// A sky to use in place of its own.
    pub skybox: Option<PathBuf>,
    /// Keys and values to set.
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

    /// Builds the scene.
    pub fn load(&self) -> Result<Scene> {
        let mut scene = self.open()?;
        if let Some(folder) = &self.assets {
            scene.use_originals(folder)?;
        }
        if self.faithful {
            scene.make_faithful()?;
        }
        if self.baseline {
            scene.make_baseline()?;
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
        let ReadOptions { encoding, raw } = &self.reading;
        let reading = [
            ("terrain.encoding", encoding.as_ref().map(ToString::to_string)),
            ("terrain.raw", raw.as_ref().map(ToString::to_string)),
        ];
        let reading = reading
            .into_iter()
            .filter_map(|(key, value)| Some((key.to_owned(), value?)));
        scene.settings.camera.check().context(scene.name.clone())?;
        let usage = |cause: anyhow::Error| WrongUsage(format!("{cause:#}"));
        for (key, value) in reading.chain(self.changes.iter().cloned()) {
            scene.set(&key, &value).map_err(usage)?;
        }
        scene.settings.camera.check().map_err(usage)?;
        Ok(scene)
    }

    fn open(&self) -> Result<Scene> {
        let name: String = self.scene.to_string_lossy().into();
        let bare_word = self.scene.extension().is_none() && self.scene.components().count() <= 1;
        match self.scene_file() {
            Some(file) => Scene::read(file),
            None if bare_word && (super::built_in::built_in_text(&name).is_ok() || !self.scene.is_file()) => {
                Scene::built_in(&name)
            }
            None if heightmap::is_readable(&self.scene) || self.reading.raw.is_some() || !self.scene.exists() => {
                Scene::of_heightmap(&self.scene, &self.reading)
            }
            None => anyhow::bail!("{name}: neither a scene file (.toml) nor a heightmap; a sky goes after --skybox"),
        }
    }
}
