//! `glscape render`: one frame, a numbered sequence, or an animation.

use super::{
    console,
    experiments::{ExperimentOptions, Trial},
    options::SceneOptions,
};
use crate::{
    animation::{Film, Kind, flight::Flight},
    format::{host::Task, output},
    scene::{
        Scene,
        file::{camera::Keyframe, usage::WrongUsage},
    },
};
use anyhow::{Result, bail, ensure};
use image::RgbaImage;
use indicatif::{ProgressBar, ProgressStyle};
use std::path::{Path, PathBuf};

/// Frames for each second, unless `--fps` says otherwise.
const RATE: f64 = 30.0;
/// The length of an animation that has neither `--frames` nor `--path`, in seconds.
const LENGTH: f64 = 3.0;
/// The most frames that are drawn without `--frames` asking for them.
const MOST_FRAMES: f64 = 100_000.0;

/// Draw a scene into a PNG, a GIF, an APNG or an MP4; no display is needed
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape render alpine -o alpine.png --size 1920x1080
  glscape render valley -o dusk.png --set sun.elevation=4
  glscape render valley -o flight.png --frames 240 --fps 24
  glscape render island -o island.gif --size 480x270 --frames 90 --orbit 360
  glscape render valley -o flight.mp4 --path flight.toml      R in the window records one
  glscape render nature -o wrong.png --skip 'glFrontFace(GL_CW'")]
pub struct Render {
    /// A built-in name, a .toml scene file, a heightmap or a model; it may be left out with --assets
    #[arg(required_unless_present = "assets")]
    scene: Option<PathBuf>,
    /// The file to write: .png, .gif, .apng, or .mp4 where ffmpeg is installed
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Draw this many frames, along the scene's camera path; PNGs are named OUT-0000.png, OUT-0001.png and so on
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Frames for each second [default: 30]
    #[arg(long, value_name = "F", value_parser = parse_rate)]
    fps: Option<f64>,
    /// Go this far round the camera's target, in place of the scene's path; 360 loops
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = parse_angle)]
    orbit: Option<f32>,
    /// Fly along the path in this file, which the window records; all of it, unless --frames is given
    #[arg(long, value_name = "FILE", conflicts_with_all = ["orbit", "eye", "target"])]
    path: Option<PathBuf>,
    #[command(flatten)]
    experiments: ExperimentOptions,
    #[command(flatten)]
    options: SceneOptions,
}

fn parse_rate(text: &str) -> Result<f64, &'static str> {
    let rate = text.parse().ok().filter(|rate| (0.001..=10_000.0).contains(rate));
    rate.ok_or("expected a number from 0.001 to 10000")
}

fn parse_angle(text: &str) -> Result<f32, &'static str> {
    let angle = text
        .parse()
        .ok()
        .filter(|angle| (-36_000.0..=36_000.0).contains(angle));
    angle.ok_or("expected degrees from -36000 to 36000")
}

impl Render {
    pub fn run(self) -> Result<()> {
        let Some(kind) = Kind::of(&self.output) else {
            bail!(WrongUsage(format!("{}: the name must end in .png, .gif, .apng or .mp4", self.output.display())));
        };
        let is_still = kind == Kind::Png && self.frames.is_none() && self.path.is_none();
        if is_still && (self.fps.is_some() || self.orbit.is_some()) {
            let option = if self.fps.is_some() { "--fps" } else { "--orbit" };
            bail!(WrongUsage(format!(
                "{option} does nothing to one picture: add --frames, or write a .gif, .apng or .mp4"
            )));
        }
        output::check_writable(&self.output)?;

        let scene = self
            .options
            .request(&self.scene.clone().unwrap_or_default())?
            .load()?;
        if !is_still {
            return self.animate(kind, &scene);
        }

        let mut trial = Trial::new(self.options.set_up(&scene)?, &self.experiments);
        let _task = Task::begin("drawing");
        let picture = trial.picture(&scene.settings.camera, scene.settings.frame.time)?;
        output::write(&self.output, &output::png_bytes(&picture)?)
    }

    fn animate(&self, kind: Kind, scene: &Scene) -> Result<()> {
        let recorded = self.path.as_deref().map(read_path).transpose()?;
        let flight = self.flight(scene, recorded.as_deref())?;

        let size = scene.settings.size();
        let mut film = Film::begin(&self.output, kind, size, flight.frames, flight.rate)?;
        let mut running = Trial::new(self.options.set_up(scene)?, &self.experiments);
        if let Some(notice) = kind.notice(size, flight.rate) {
            console::tell(&notice);
        }

        let moves = draw(&mut running, &flight, &mut film)?;
        film.finish()?;
        if !moves && flight.frames > 1 {
            let (count, name) = (flight.frames, &scene.name);
            console::tell(&format!(
                "all {count} frames are the same, as nothing moves in {name}; try --orbit or --path"
            ));
        }
        Ok(())
    }

    fn flight<'a>(&self, scene: &'a Scene, recorded: Option<&'a [Keyframe]>) -> Result<Flight<'a>> {
        let rate = self.fps.unwrap_or(RATE);
        let mut start = scene.settings.frame.time;
        let mut length = (LENGTH * rate).ceil();
        if let Some([first, .., last]) = recorded {
            if !self.options.sets("frame.time") {
                start = first.time;
            }
            length = ((last.time - start) * rate).max(0.0).floor() + 1.0;
        }
        ensure!(
            self.frames.is_some() || length <= MOST_FRAMES,
            "that takes {length} frames; --frames N asks for so many"
        );

        let own_path: &[Keyframe] = if self.orbit.is_some() { &[] } else { &scene.path };
        if !own_path.is_empty() && (self.options.sets("camera.eye") || self.options.sets("camera.target")) {
            console::tell(&format!("{} flies its own path, not from --eye; --orbit 0 holds the camera", scene.name));
        }

        Ok(Flight {
            camera: &scene.settings.camera,
            path: recorded.unwrap_or(own_path),
            orbit: self.orbit.unwrap_or(0.0),
            start,
            frames: self.frames.unwrap_or(length as u32),
            rate,
        })
    }
}

/// The path of a recording, or of any other scene file.
fn read_path(file: &Path) -> Result<Vec<Keyframe>> {
    let path = Scene::read(file)?.path;
    ensure!(
        path.len() > 1,
        "{}: a flight needs two [[path]] tables or more; R in the window records one",
        file.display()
    );
    Ok(path)
}

/// Draws every frame into the film, and says whether any differs from the first.
fn draw(running: &mut Trial, flight: &Flight, film: &mut Film) -> Result<bool> {
    let style = ProgressStyle::with_template("{wide_bar} frame {pos} of {len}, {eta} to go")?;
    let progress = ProgressBar::new(flight.frames.into()).with_style(style);

    let mut first: Option<RgbaImage> = None;
    let mut moves = false;
    for frame in progress.wrap_iter(0..flight.frames) {
        let has_land = running.scene.renderer.scene().settings.terrain.enabled;
        let (camera, time) = flight.at(frame, has_land.then(|| running.scene.renderer.land()));
        let picture = running.picture(&camera, time)?;

        film.add(&picture)?;
        moves |= *first.get_or_insert_with(|| picture.clone()) != picture;
    }

    progress.finish_and_clear();
    Ok(moves)
}
