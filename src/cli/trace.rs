//! `glscape trace`: a frame as its GL calls, and what they do to one pixel or make of one draw.

mod calls;
mod geometry;
mod pixel;

use super::{
    console,
    experiments::{ExperimentOptions, Trial},
    options::SceneOptions,
};
use crate::trace::listing::Selector;
use anyhow::Result;
use glam::UVec2;
use std::path::PathBuf;

/// List the GL calls of one frame, or look into a call, a pixel or a draw
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape trace nature --fold
  glscape trace nature --call glCopyTexSubImage2D
  glscape trace lesson-grass_tufts --pixel 640,500
  glscape trace lesson-grass_geometry --draw 'glDrawArrays(GL_POINTS' --primitive 0
  glscape trace lesson-terrain_patches --draw 'glDrawArrays(GL_PATCHES' -o terrain.obj
  glscape render nature --skip 'glFrontFace(GL_CW' -o wrong.png")]
#[command(group(clap::ArgGroup::new("subject").args(["call", "pixel", "draw"])))]
pub struct Trace {
    /// A built-in name, a .toml scene file, a heightmap or a model; it may be left out with --assets
    #[arg(required_unless_present = "assets")]
    scene: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: calls::Options,
    /// Explain the first call that matches: its code, and the state, shaders and textures that are in force
    #[arg(long, value_name = "CALL")]
    call: Option<Selector>,
    /// Show each draw that changed this pixel, counted from the top left, with its samples
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    pixel: Option<UVec2>,
    /// Show the primitives that every draw that matches hands to the rasteriser
    #[arg(long, value_name = "CALL")]
    draw: Option<Selector>,
    #[command(flatten)]
    geometry: geometry::Options,
    #[command(flatten)]
    experiments: ExperimentOptions,
    #[command(flatten)]
    options: SceneOptions,
}

fn parse_pixel(text: &str) -> Result<UVec2, &'static str> {
    let pixel = text
        .split_once(',')
        .and_then(|(x, y)| Some(UVec2::new(x.trim().parse().ok()?, y.trim().parse().ok()?)));
    pixel.ok_or("expected two whole numbers from 0 up, such as 640,360")
}

impl Trace {
    /// Draws and prints.
    pub fn run(self) -> Result<()> {
        self.geometry.check()?;
        let scene = self.options.request(&self.scene.unwrap_or_default())?.load()?;
        let mut trial = Trial::new(self.options.set_up(&scene)?, &self.experiments);
        let (listing, plan) = trial.list(&scene.settings.camera, scene.settings.frame.time)?;

        let (json, text) = match (&self.call, self.pixel, &self.draw) {
            (Some(call), ..) => calls::explain(&mut trial, &listing, &plan, call)?,
            (_, Some(pixel), _) => pixel::report(&mut trial, &listing, &plan, pixel)?,
            (.., Some(draws)) => self.geometry.report(&mut trial, &listing, &plan, draws)?,
            _ => self.list.report(&mut trial, &listing, &plan)?,
        };
        console::print(&if self.json { format!("{json:#}") } else { text })
    }
}
