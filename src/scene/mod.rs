//! Scenes: their files, the assets they name, and the order of passes in a frame.

pub mod camera;
mod file;
mod fitting;
mod inspection;
mod originals;
mod parts;
pub mod passes;
pub mod renderer;
pub mod request;
mod roles;
pub mod routes;
mod save;
pub mod settings;
mod shared;
pub mod terrain;
#[cfg(test)]
mod tests;
mod world;

use crate::{
    format::{Source, text},
    setting::{assets::ASSETS, nearest},
    technique::models::Model,
};
use anyhow::{Context, Result};
use camera::Keyframe;
use file::Overlay;
use settings::Settings;
use std::{
    cell::RefCell,
    fmt,
    path::{Path, PathBuf},
    rc::Rc,
};
use terrain::Heights;

/// The built-in scenes, the default one first.
pub const BUILT_IN: [&str; 7] = ["valley", "nature", "waving-grass", "island", "island-cells", "snow", "alpine"];

/// The files of `assets/lessons/`, in the order of `docs/lessons/`.
pub const LESSONS: [&str; 19] = [
    "terrain_mesh",
    "ground_colour_ramp",
    "ground_height_bands",
    "ground_lake_layers",
    "ground_slope_blend",
    "skybox",
    "sky_dome",
    "grass_tufts",
    "terrain_cells",
    "grass_geometry",
    "water_capture",
    "water_mirror",
    "terrain_patches",
    "water_waves",
    "snow",
    "erosion",
    "ground_highland",
    "trees",
    "daylight",
];

/// Marks an error as the command line's fault.
#[derive(Debug)]
pub struct WrongUsage(pub String);

impl fmt::Display for WrongUsage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for WrongUsage {}

/// One step of a lesson, or one view of a scene.
#[derive(Clone, Debug)]
pub struct Step {
    /// What it switches on.
    pub title: String,
    changes: Overlay,
}

/// A scene: techniques and their settings.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// Its built-in name or its file's.
    pub name: String,
    /// Every setting.
    pub settings: Settings,
    /// The `[[model]]` tables.
    pub models: Vec<Model>,
    /// The `[[path]]` tables, in order of time.
    pub path: Vec<Keyframe>,
    /// The `[[step]]` tables.
    pub steps: Vec<Step>,
    /// What the user should know about how it was put together.
    pub notices: Vec<String>,
    /// The folder that its file names are relative to.
    folder: PathBuf,
    faithful: Overlay,
    originals: Overlay,
    baseline: Overlay,
    /// The heights last read or edited.
    heights: RefCell<Option<Rc<Heights>>>,
}

/// The built-in scenes, and then the lessons.
fn names() -> impl Iterator<Item = String> {
    let lessons = ASSETS.get_dir("lessons").into_iter().flat_map(|folder| folder.files());
    let lessons = lessons.filter_map(|file| Some(format!("lesson-{}", file.path().file_stem()?.display())));
    BUILT_IN.map(String::from).into_iter().chain(lessons)
}

/// The text of a built-in scene or lesson. An unknown name gets the nearest known one.
pub fn built_in_text(name: &str) -> Result<&'static str> {
    let file = |folder: &str| ASSETS.get_file(format!("{folder}/{name}.toml"))?.contents_utf8();
    let lesson = || ASSETS.get_file(format!("lessons/{}.toml", name.strip_prefix("lesson-")?))?.contents_utf8();
    let hint = || format!("unknown scene {name}; did you mean {}?", nearest(name, names()).unwrap_or_default());
    Ok(file("scenes").or_else(lesson).ok_or_else(|| WrongUsage(hint()))?)
}

impl Scene {
    /// A built-in scene, or the lesson `lesson-NAME`.
    pub fn built_in(name: &str) -> Result<Self> {
        Self::parse(built_in_text(name)?, name, Path::new(""))
    }

    /// Reads a scene file.
    pub fn read(path: &Path) -> Result<Self> {
        let text: String = text::read(&Source::File(path.into()))?;
        Self::parse(&text, &path.display().to_string(), path.parent().unwrap_or(Path::new("")))
    }

    /// Changes one setting, as `--set KEY=VALUE` does.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        self.settings.field(key)?.assign_text(value).context(key.to_owned())
    }

    /// Lays the `[faithful]` table over the settings.
    pub fn make_faithful(&mut self) -> Result<()> {
        self.faithful.clone().apply(self)
    }

    /// Switches off every speed-up but those of the `[baseline]` table, which the original had too.
    pub fn make_baseline(&mut self) -> Result<()> {
        use crate::setting::{Section, Slot};
        for field in self.settings.speed.fields() {
            if let Slot::Switch(on) = field.slot {
                *on = false;
            }
        }
        self.baseline.clone().apply(self)
    }

    /// Goes to a lesson's step, counted from 1, by making the changes of every step up to it.
    pub fn go_to_step(&mut self, number: usize) -> Result<()> {
        let count: usize = self.steps.len();
        if !(1..=count).contains(&number) {
            return Err(WrongUsage(format!("{} has {count} steps, so there is no step {number}", self.name)).into());
        }
        self.steps.clone()[..number].iter().try_for_each(|step| step.changes.apply(self))
    }
}
