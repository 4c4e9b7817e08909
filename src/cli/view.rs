//! `glscape view`: a scene in a window.

use super::experiments::{ExperimentOptions, Trial};
use super::{console, options::SceneOptions};
use crate::course::Course;
use crate::format::output;
use crate::scene::Request;
use crate::viewer::{Desktop, KEYS, Launch, Reference};
use anyhow::Result;
use image::RgbaImage;
use std::path::{Path, PathBuf};

/// Open a scene in a window; the word `view` may be left out
#[derive(clap::Args, Debug)]
#[command(after_help = help())]
pub struct View {
    /// A built-in name, a .toml scene file, a heightmap, a model or a course [default: valley, or the sample of --assets]
    scene: Option<PathBuf>,
    #[command(flatten)]
    experiments: ExperimentOptions,
    #[command(flatten)]
    options: SceneOptions,
    #[command(flatten)]
    window: WindowOptions,
}

#[derive(clap::Args, Debug, Default, PartialEq)]
#[command(next_help_heading = "Window options")]
pub struct WindowOptions {
    /// Open in projector mode: large text, thick lines, and Page Down and Page Up for the steps
    #[arg(long)]
    projector: bool,
    /// Keep the exercises that are started in the window below DIR [default: glscape-work]
    #[arg(long, value_name = "DIR")]
    work: Option<PathBuf>,
}

fn help() -> String {
    let mut text = String::from(
        "Examples:
  glscape view island --set water.waves.level=8
  glscape view my-scene.toml --glsl my-shaders     both reload when they are saved

Keys:",
    );
    for (keys, effect) in KEYS.iter().flat_map(|(_, rows)| *rows) {
        text += &format!("\n  {keys:<30}{effect}");
    }
    text
}

impl View {
    pub fn run(mut self) -> Result<()> {
        if self.options.course.is_none() {
            self.options.course = self.scene.take_if(|scene| Course::is_at(scene));
        }
        open(&self.scene.unwrap_or_default(), &self.options, &self.experiments, self.window)
    }
}

/// Shows a scene until its window is closed. Where no window can open, it writes a picture instead.
pub fn open(
    scene: &Path,
    options: &SceneOptions,
    experiments: &ExperimentOptions,
    window: WindowOptions,
) -> Result<()> {
    let launch = Launch {
        experiments: experiments.list(),
        projector: window.projector,
        work: window.work,
        ..launch(options.request(scene)?, options, None)?
    };
    let reason = match Desktop::connect() {
        Ok(desktop) => return desktop.show(launch),
        Err(reason) => reason,
    };
    let scene = &launch.scene;
    let picture =
        Trial::new(options.set_up(scene)?, experiments).picture(&scene.settings.camera, scene.settings.frame.time)?;
    write_instead(&reason, "glscape.png", &picture)
}

/// Loads what a window needs, so that a mistake shows before any opens.
pub fn launch(request: Request, options: &SceneOptions, reference: Option<Reference>) -> Result<Launch> {
    let scene = request.load()?;
    Ok(Launch {
        notices: options.idle_notices(&scene),
        // The window goes on to load it again with other options.
        request: Request { scene: request.scene_name(), ..request },
        scene,
        course: options.course()?,
        exercise: None,
        work: None,
        projector: false,
        experiments: Vec::new(),
        shaders: options.shaders()?,
        ceiling: options.gl,
        exact_size: options.size.is_some() || reference.is_some(),
        reference,
        tell: console::tell,
    })
}

/// Writes a picture in place of the window that could not open, overwriting nothing, and says so.
pub fn write_instead(reason: &anyhow::Error, name: &str, picture: &RgbaImage) -> Result<()> {
    let written = output::write_new(Path::new(name), &output::png_bytes(picture)?)?;
    console::tell(&format!("{reason:#}, so the picture went to {} instead", written.display()));
    Ok(())
}
