//! `glscape compare`: our frame against a picture.

use super::{console, options::SceneOptions, render, view};
use crate::{
    compare::sheet::Difference,
    format::{Source, output, texture},
    scene::file::usage::WrongUsage,
    viewer::Desktop,
};
use anyhow::Result;
use glam::UVec2;
use image::RgbaImage;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Set a scene against a picture, in a window or on a sheet
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape compare nature --faithful --assets DIR --with original.png
  glscape compare snow --with before.png -o sheet.png

Keys in the window: 1 wipe, 2 two panes, 3 or F flip, 4 difference, H panel, P run or pause")]
pub struct Compare {
    /// A built-in name, a .toml scene file, or a heightmap
    scene: PathBuf,
    /// The picture to compare with; the frame takes its size
    #[arg(long, value_name = "PIC")]
    with: PathBuf,
    /// Open no window: write ours, theirs and the FLIP error map, and print the figures as JSON
    #[arg(short, long, value_name = "SHEET.png")]
    output: Option<PathBuf>,
    /// Open no window: print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: SceneOptions,
}

impl Compare {
    /// Opens the window, or measures.
    pub fn run(mut self) -> Result<()> {
        if let Some(sheet) = &self.output {
            render::check_output(sheet)?;
            if sheet
                .canonicalize()
                .is_ok_and(|sheet| self.with.canonicalize().is_ok_and(|with| with == sheet))
            {
                return Err(WrongUsage(format!("{}: the sheet would replace the picture", sheet.display())).into());
            }
        }
        let theirs = texture::read(&Source::File(self.with.clone()))?.picture;
        let size: UVec2 = theirs.dimensions().into();
        if self.options.size.replace(size).is_some_and(|asked| asked != size) {
            let cause = format!("{} is {}x{}", self.with.display(), size.x, size.y);
            return Err(WrongUsage(format!("--size: the frame takes the picture's size, and {cause}")).into());
        }
        let request = self.options.request(&self.scene);

        let no_window = match (self.output.is_none() && !self.json).then(Desktop::connect) {
            Some(Ok(desktop)) => return desktop.show(view::launch(request, &self.options, Some(theirs))?),
            tried => tried.and_then(Result::err),
        };
        let scene = request.load()?;
        let ours = self
            .options
            .stage(&scene)?
            .picture(&scene.settings.camera, scene.settings.frame.time)?;
        let difference = Difference::between(&ours, &theirs)?;
        let sheet = || -> RgbaImage { difference.sheet((&name(&self.scene), &ours), (&name(&self.with), &theirs)) };
        match (&self.output, no_window) {
            (Some(path), _) => output::write(path, &output::png_bytes(&sheet())?)?,
            (None, Some(reason)) => view::write_instead(&reason, "glscape-compare.png", &sheet())?,
            (None, None) => {}
        }
        let Difference { mean_error, flip, .. } = difference;
        console::print(&format!(
            "{:#}",
            json!({ "mean_error": mean_error, "flip": flip, "width": size.x, "height": size.y })
        ))
    }
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}
