//! `glscape lesson`: a small scene for each technique, with steps.

use super::{console, experiments::ExperimentOptions, options::SceneOptions, view};
use crate::{
    scene::{
        Scene,
        file::{built_in::LESSONS, usage::WrongUsage},
    },
    setting::suggestion,
};
use anyhow::Result;
use std::path::Path;

/// List the lessons, or open one in a window
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape lesson
  glscape lesson water_mirror --step 3
  glscape render lesson-water_mirror -o water.png")]
pub struct Lesson {
    /// The lesson's name or number
    name: Option<String>,
    #[command(flatten)]
    experiments: ExperimentOptions,
    #[command(flatten)]
    options: SceneOptions,
}

impl Lesson {
    pub fn run(self) -> Result<()> {
        match &self.name {
            Some(name) => view::open(Path::new(&format!("lesson-{}", find(name)?)), &self.options, &self.experiments),
            None => console::print(&listing()?),
        }
    }
}

fn find(wanted: &str) -> Result<&'static str, WrongUsage> {
    let name = wanted.trim_start_matches("lesson-").replace('-', "_");
    let found = LESSONS
        .into_iter()
        .zip(1..)
        .find(|(known, number)| *known == name || name.parse() == Ok(*number));
    found.map(|(known, _)| known).ok_or_else(|| {
        WrongUsage(match name.parse::<u32>() {
            Ok(_) => format!("there is no lesson {wanted}: they go from 1 to {}", LESSONS.len()),
            Err(_) => match suggestion(&name, LESSONS).as_str() {
                "" => format!("unknown lesson {wanted}; `glscape lesson` lists them"),
                hint => format!("unknown lesson {wanted}{hint}"),
            },
        })
    })
}

fn listing() -> Result<String> {
    let mut text = String::new();
    for (name, number) in LESSONS.into_iter().zip(1..) {
        let scene = Scene::built_in(&format!("lesson-{name}"))?;
        text += &format!("{number:>2}  {name:<21}{}\n", scene.settings.general.title);
        text.extend(
            scene
                .steps
                .iter()
                .zip(1..)
                .map(|(step, number)| format!("      step {number}: {}\n", step.title)),
        );
    }
    Ok(text + "\nOpen one with `glscape lesson NAME`, and add `--step N` to see it at a step.")
}
