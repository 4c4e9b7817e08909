//! The options of `compare`.

use crate::{
    cli::options::SceneOptions,
    compare::{region::Region, sheet},
    format::output,
    scene::{Request, file::usage::WrongUsage},
};
use anyhow::{Result, bail};
use image::RgbaImage;
use std::path::{Path, PathBuf};

/// Set a scene against a picture, a folder of them, a video or a running program
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape compare --faithful --assets NatureScene.zip --with screenshot.png --fit
  glscape compare --faithful --assets NatureScene.zip --with screenshots --fit -o report.html
  glscape compare --faithful --assets NatureScene.zip --with flight.mp4 --fit -o both.mp4
  glscape compare --faithful --assets NatureScene.zip --live Nature
  glscape compare snow --with before.png -o sheet.png

Keys in the window: 1 wipe, 2 panes, 3 or F flip, 4 difference, 5 overlay, 6 all, 7 crop, H panel, F1 every key")]
pub struct Compare {
    /// A built-in name, a .toml scene file, or a heightmap; with --assets, the sample that those belong to
    #[arg(required_unless_present = "assets")]
    scene: Option<PathBuf>,
    /// The picture to compare with, whose size the frame takes; with --fit, also a folder of them or a video
    #[arg(long, value_name = "PATH", required_unless_present = "live")]
    pub(super) with: Option<PathBuf>,
    /// Follow the camera in the window with this title, on X11 or Windows; needs ffmpeg
    #[arg(long, value_name = "TITLE", conflicts_with = "with")]
    pub(super) live: Option<String>,
    /// Find the 3D view, its camera, its clocks and the original's sliders; --eye, --target and --time are hints
    #[arg(long)]
    pub(super) fit: bool,
    /// The 3D view inside the picture, in pixels from its top left corner
    #[arg(long, value_name = "X,Y,W,H")]
    pub(super) crop: Option<Region>,
    /// Leave this part of the picture out of the error; may be repeated, and `none` stops --fit from masking
    #[arg(long = "mask", value_name = "X,Y,W,H", value_parser = parse_mask)]
    masks: Vec<Mask>,
    /// Open no window: write a sheet (.png), a page for a folder (.html) or a film (.mp4, .gif), and print the figures
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Open no window: print the figures as JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) options: SceneOptions,
}

/// One `--mask`, which may be `none`.
type Mask = Option<Region>;

fn parse_mask(text: &str) -> Result<Mask, &'static str> {
    (text != "none").then(|| text.parse()).transpose()
}

impl Compare {
    pub(super) fn request(&self) -> Result<Request> {
        self.options.request(self.scene.as_deref().unwrap_or(Path::new("")))
    }

    /// What the user has masked, unless that is left to the fit.
    pub(super) fn masks(&self) -> Option<Vec<Region>> {
        (!self.masks.is_empty()).then(|| self.masks.iter().flatten().copied().collect())
    }

    /// Whether the result is to be shown in a window.
    pub(super) fn wants_window(&self) -> bool {
        self.output.is_none() && !self.json
    }

    /// Refuses an output that has none of these endings, cannot be written, or is the input.
    pub(super) fn check_output(&self, what: &str, endings: &[&str]) -> Result<()> {
        let Some(path) = &self.output else { return Ok(()) };
        if !endings.iter().any(|&ending| {
            path.extension()
                .is_some_and(|found| found.eq_ignore_ascii_case(ending))
        }) {
            bail!(WrongUsage(format!(
                "{}: the name of a {what} must end in .{}",
                path.display(),
                endings.join(" or .")
            )));
        }

        let input = self.with.as_ref().and_then(|with| with.canonicalize().ok());
        if input.is_some() && input == path.canonicalize().ok() {
            bail!(WrongUsage(format!("{}: the {what} would replace what it is made from", path.display())));
        }
        output::check_writable(path)
    }

    /// Refuses a crop or masks that do not suit the picture called `name`.
    pub(super) fn check_regions(&self, name: &str, picture: &RgbaImage) -> Result<()> {
        let whole = Region::whole(picture);
        let masks = self.masks().unwrap_or_default();
        let crop = self.crop.iter().map(|crop| ("--crop", crop));
        for (flag, region) in crop.chain(masks.iter().map(|mask| ("--mask", mask))) {
            if region.within(whole) != *region {
                bail!(WrongUsage(format!("{flag} {region}: {name} is only {}x{}", whole.width, whole.height)));
            }
        }

        let crop = self.crop.unwrap_or(whole);
        let masks: Vec<Region> = masks.iter().map(|mask| mask.within(crop)).collect();
        if sheet::unmasked_share(&crop.cut(picture), &masks) == 0.0 {
            bail!(WrongUsage("--mask: nothing is left to compare".into()));
        }
        Ok(())
    }
}
