//! `glscape new`: a scene with a pass of one's own, to start from.

use super::console;
use crate::format::output;
use crate::setting::assets::ASSETS;
use anyhow::{Context, Result, bail};
use std::{fs, path::PathBuf};

/// Write a small project that runs at once: a scene, and a pass with shaders of your own
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape new mine
  glscape mine/scene.toml                 then edit and save any of its files
  glscape new night --sample fireflies")]
pub struct New {
    /// The folder; it is made if need be, and nothing in it is overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// What to start from: a grid, an effect on the frame, a geometry shader, or tessellation
    #[arg(long, value_name = "NAME", default_value = "flag", value_parser = ["flag", "mist", "fireflies", "meteor"])]
    sample: String,
}

impl New {
    pub fn run(self) -> Result<()> {
        let sample = ASSETS
            .get_dir(format!("passes/{}", self.sample))
            .context("the sample is not built in")?;
        let place = |file: &include_dir::File| self.folder.join(file.path().file_name().unwrap_or_default());

        // Half of one project and half of another would run as neither.
        if let Some(taken) = sample.files().map(place).find(|path| path.symlink_metadata().is_ok()) {
            bail!("{} is there already, so nothing was written; name another folder", taken.display());
        }

        fs::create_dir_all(&self.folder)
            .with_context(|| format!("cannot make the folder {}", self.folder.display()))?;
        for file in sample.files() {
            let written = output::write_new(&place(file), file.contents())?;
            console::print(&format!("wrote {}", written.display()))?;
        }

        let scene = self.folder.join("scene.toml").display().to_string();
        let quote = if scene.contains(' ') { "\"" } else { "" };
        console::print(&format!("to show it, and reload it on each save: glscape {quote}{scene}{quote}"))
    }
}
