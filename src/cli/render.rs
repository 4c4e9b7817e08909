//! `glscape render`: one frame, or a numbered sequence.

use super::options::SceneOptions;
use crate::{format::output, scene::file::usage::WrongUsage};
use anyhow::Result;
use indicatif::ProgressBar;
use std::path::{Path, PathBuf};

/// Draw a scene into a PNG; no display is needed
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape render alpine -o alpine.png --size 1920x1080
  glscape render valley -o dusk.png --set sun.elevation=4
  glscape render valley -o flight.png --frames 240 --fps 24")]
pub struct Render {
    /// A built-in name, a .toml scene file, or a heightmap
    scene: PathBuf,
    /// The picture to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Write OUT-0000.png, OUT-0001.png and so on, along the scene's camera path
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Frames for each second of the sequence
    #[arg(long, value_name = "F", default_value = "30", requires = "frames", value_parser = parse_rate)]
    fps: f64,
    #[command(flatten)]
    options: SceneOptions,
}

fn parse_rate(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|rate| (0.001..=10_000.0).contains(rate))
        .ok_or("expected a number from 0.001 to 10000")
}

/// Refuses an output that is not a PNG or cannot be written, before any work is done.
pub fn check_output(path: &Path) -> Result<()> {
    if !path
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("png"))
    {
        return Err(WrongUsage(format!(
            "{}: pictures are written as PNG, so the name must end in .png",
            path.display()
        ))
        .into());
    }
    output::check_writable(path)
}

impl Render {
    /// Draws and writes.
    pub fn run(self) -> Result<()> {
        check_output(&self.output)?;
        let scene = self.options.request(&self.scene).load()?;
        let mut stage = self.options.stage(&scene)?;
        let mut camera = scene.settings.camera.clone();
        let start = scene.settings.frame.time;
        let Some(frames) = self.frames else {
            return output::write(&self.output, &output::png_bytes(&stage.picture(&camera, start)?)?);
        };
        let progress = ProgressBar::new(frames.into());
        let digits: usize = (frames - 1).to_string().len().max(4);
        for frame in progress.wrap_iter(0..frames) {
            let time = start + f64::from(frame) / self.fps;
            camera.follow(&scene.path, time);
            let mut name: std::ffi::OsString = self.output.file_stem().unwrap_or_default().into();
            name.push(format!("-{frame:0digits$}.png"));
            output::write(&self.output.with_file_name(name), &output::png_bytes(&stage.picture(&camera, time)?)?)?;
        }
        progress.finish_and_clear();
        Ok(())
    }
}
