//! `glscape compare`: our frame against a picture.

use super::{
    console,
    options::{HeadlessScene, SceneOptions},
    render, view,
};
use crate::{
    compare::{
        fit::{self, Fit},
        problem::Problem,
        region::{Region, same_shape},
        sheet::{self, Difference},
        studio::{Shot, Studio},
    },
    format::{Source, output, texture},
    scene::file::{request::Request, usage::WrongUsage},
    viewer::{Desktop, Launch},
};
use anyhow::{Context, Result, bail};
use image::RgbaImage;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// Set a scene against a picture, in a window or on a sheet
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape compare --faithful --assets NatureScene.zip --with screenshot.png --fit
  glscape compare snow --with before.png -o sheet.png

Keys in the window: 1 wipe, 2 panes, 3 or F flip, 4 difference, 5 overlay, 6 all, H panel, F1 every key")]
pub struct Compare {
    /// A built-in name, a .toml scene file, or a heightmap; with --assets, the sample that those belong to
    #[arg(required_unless_present = "assets")]
    scene: Option<PathBuf>,
    /// The picture to compare with; the frame takes its size
    #[arg(long, value_name = "PIC")]
    with: PathBuf,
    /// Find the 3D view inside PIC, and its camera and time; --eye, --target and --time are hints
    #[arg(long)]
    fit: bool,
    /// The 3D view inside PIC, in pixels from its top left corner
    #[arg(long, value_name = "X,Y,W,H")]
    crop: Option<Region>,
    /// Leave this part of PIC out of the error; may be repeated, and `none` stops --fit from masking
    #[arg(long = "mask", value_name = "X,Y,W,H", value_parser = parse_mask)]
    masks: Vec<Mask>,
    /// Open no window: write ours, theirs and the FLIP error map, and print the figures as JSON
    #[arg(short, long, value_name = "SHEET.png")]
    output: Option<PathBuf>,
    /// Open no window: print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: SceneOptions,
}

/// One `--mask`, which may be `none`.
type Mask = Option<Region>;

fn parse_mask(text: &str) -> Result<Mask, &'static str> {
    (text != "none").then(|| text.parse()).transpose()
}

impl Compare {
    /// Fits if asked to, and then opens the window or measures.
    pub fn run(mut self) -> Result<()> {
        self.check_output()?;
        let picture = texture::read(&Source::File(self.with.clone()))?.picture;
        self.check_regions(&picture)?;

        let fit = self.fit.then(|| self.find_camera(&picture)).transpose()?;
        let (crop, masks) = match &fit {
            Some(fit) => (fit.crop, fit.masks.clone()),
            None => (self.crop.unwrap_or(Region::whole(&picture)), self.regions_masked()),
        };
        let theirs = crop.cut(&picture);
        let masks_in_crop: Vec<Region> = masks.iter().map(|mask| mask.within(crop)).collect();
        let request = self.request_for(crop, fit.as_ref())?;

        let no_window = match (self.output.is_none() && !self.json).then(Desktop::connect) {
            Some(Ok(desktop)) => {
                if let Some(Fit { doubt: Some(doubt), .. }) = &fit {
                    console::tell(&self.poor_fit(doubt));
                }
                let launch = view::launch(request, &self.options, Some(theirs))?;
                return desktop.show(Launch { masks: masks_in_crop, ..launch });
            }
            tried => tried.and_then(Result::err),
        };

        let ours = match &fit {
            Some(fit) => fit.ours.clone(),
            None => self.draw(&request, crop)?,
        };
        let difference = Difference::between(&ours, &theirs, &masks_in_crop)?;
        let sheet = || difference.sheet((&name(&request.scene), &ours), (&name(&self.with), &theirs));
        match (&self.output, no_window) {
            (Some(path), _) => output::write(path, &output::png_bytes(&sheet())?)?,
            (None, Some(reason)) => view::write_instead(&reason, "glscape-compare.png", &sheet())?,
            (None, None) => {}
        }

        console::print(&format!("{:#}", figures(&difference, crop, &masks, fit.as_ref())))?;
        match fit.and_then(|fit| fit.doubt) {
            Some(doubt) => bail!(self.poor_fit(&doubt)),
            None => Ok(()),
        }
    }

    fn check_output(&self) -> Result<()> {
        let Some(sheet) = &self.output else { return Ok(()) };
        render::check_output(sheet)?;
        if sheet
            .canonicalize()
            .is_ok_and(|sheet| self.with.canonicalize().is_ok_and(|with| with == sheet))
        {
            bail!(WrongUsage(format!("{}: the sheet would replace the picture", sheet.display())));
        }
        Ok(())
    }

    fn check_regions(&self, picture: &RgbaImage) -> Result<()> {
        let whole = Region::whole(picture);
        let masks = self.regions_masked();
        let crop = self.crop.iter().map(|crop| ("--crop", crop));
        for (flag, region) in crop.chain(masks.iter().map(|mask| ("--mask", mask))) {
            if region.within(whole) != *region {
                let name = self.with.display();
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

    fn regions_masked(&self) -> Vec<Region> {
        self.masks.iter().flatten().copied().collect()
    }

    fn request(&self) -> Request {
        self.options.request(self.scene.as_deref().unwrap_or(Path::new("")))
    }

    /// The scene at the size of the crop, and from the fitted camera if there is one.
    fn request_for(&mut self, crop: Region, fit: Option<&Fit>) -> Result<Request> {
        let size = match (fit, self.options.size) {
            (Some(fit), _) => fit.size,
            (None, Some(asked)) if self.crop.is_some() && same_shape(crop.size(), asked) => asked,
            (None, Some(asked)) if asked != crop.size() => {
                let (what, rule) = match self.crop {
                    Some(_) => ("the crop".into(), "has the crop's shape"),
                    None => (self.with.display().to_string(), "takes the picture's size"),
                };
                bail!(WrongUsage(format!("--size: the frame {rule}, and {what} is {}x{}", crop.width, crop.height)));
            }
            (None, _) => crop.size(),
        };
        self.options.size = Some(size);

        let mut request = self.request();
        if let Some(Fit { camera, time, .. }) = fit {
            let [eye, target] = [camera.eye, camera.target].map(|point| format!("{},{},{}", point.x, point.y, point.z));
            let found = [("camera.eye", eye), ("camera.target", target), ("frame.time", time.to_string())];
            request.changes.extend(found.map(|(key, value)| (key.into(), value)));
        }
        Ok(request)
    }

    fn draw(&self, request: &Request, crop: Region) -> Result<RgbaImage> {
        let scene = request.load()?;
        let ours = self
            .options
            .set_up(&scene)?
            .picture(&scene.settings.camera, scene.settings.frame.time)?;
        Ok(sheet::stretched(&ours, crop.size()))
    }

    /// Runs the fit with a progress bar, and tells what it found.
    fn find_camera(&self, picture: &RgbaImage) -> Result<Fit> {
        let scene = self.request().load()?;
        let HeadlessScene { renderer, headless, .. } = &mut self.options.set_up(&scene)?;

        let mut problem = Problem::new(&scene, renderer.land());
        problem.search = !self.options.sets("camera.eye");
        problem.crop = self.crop;
        problem.masks = (!self.masks.is_empty()).then(|| self.regions_masked());

        let style = ProgressStyle::with_template("{bar:30} {elapsed} {msg} (Ctrl-C stops)")?;
        let bar = ProgressBar::new(100)
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        let mut progress = |done: f32, doing: &str| {
            bar.set_position((100.0 * done) as u64);
            bar.set_message(doing.to_owned());
            true
        };
        let mut studio = Studio::new(scene.settings.samples());
        let mut draw = |shot: &Shot| studio.draw(&headless.gpu, renderer, shot);
        let fit =
            fit::fit(picture, &problem, &mut draw, &mut progress).with_context(|| self.with.display().to_string())?;
        bar.finish_and_clear();

        let outcome = if fit.doubt.is_none() { "found the camera" } else { "the nearest miss" };
        console::tell(&format!("{outcome}, with a mean error of {:.2}: {}", fit.mean_error, fit.options()));
        Ok(fit)
    }

    fn poor_fit(&self, doubt: &str) -> String {
        let advice =
            "check --faithful, --assets and the original's switches, or give --eye, --target, --time or --crop";
        format!("{}: poor fit, since {doubt}; {advice}", self.with.display())
    }
}

fn figures(difference: &Difference, crop: Region, masks: &[Region], fit: Option<&Fit>) -> Value {
    let mut figures = json!({
        "mean_error": difference.mean_error,
        "flip": difference.flip,
        "width": crop.width,
        "height": crop.height,
        "crop": crop.to_array(),
        "masks": masks.iter().map(|mask| mask.to_array()).collect::<Vec<_>>(),
    });
    if let Some(fit) = fit {
        figures["eye"] = json!(fit.camera.eye.to_array());
        figures["target"] = json!(fit.camera.target.to_array());
        figures["time"] = json!(fit.time);
        figures["found"] = json!(fit.doubt.is_none());
        figures["options"] = json!(fit.options());
    }
    figures
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}
