//! The scenes and lessons that are built in.

use super::{scene::Scene, usage::WrongUsage};
use crate::setting::{assets::ASSETS, suggestion};
use anyhow::Result;
use std::path::Path;

pub const BUILT_IN: [&str; 7] = ["valley", "nature", "waving-grass", "island", "island-cells", "snow", "alpine"];

pub fn names() -> impl Iterator<Item = String> {
    let lessons = ASSETS
        .get_dir("lessons")
        .into_iter()
        .flat_map(|folder| folder.files());
    let lessons = lessons.filter_map(|file| Some(format!("lesson-{}", file.path().file_stem()?.display())));
    BUILT_IN.map(String::from).into_iter().chain(lessons)
}

/// The text of a built-in scene or lesson. An unknown name gets the nearest known one.
pub fn built_in_text(name: &str) -> Result<&'static str> {
    let file = |folder: &str| ASSETS.get_file(format!("{folder}/{name}.toml"))?.contents_utf8();
    let lesson = || {
        ASSETS
            .get_file(format!("lessons/{}.toml", name.strip_prefix("lesson-")?))?
            .contents_utf8()
    };
    let hint = || match suggestion(name, names()).as_str() {
        "" => format!("unknown scene {name}; `glscape scenes` lists them"),
        hint => format!("unknown scene {name}{hint}"),
    };
    Ok(file("scenes").or_else(lesson).ok_or_else(|| WrongUsage(hint()))?)
}

impl Scene {
    pub fn built_in(name: &str) -> Result<Self> {
        Self::parse(built_in_text(name)?, name, Path::new(""))
    }
}
