//! A scene set up without a window for fitting, with a progress bar.

use super::arguments::Compare;
use crate::{
    cli::options::HeadlessScene,
    compare::{
        fit::{self, Fit},
        problem::Problem,
        renderer::FitRenderer,
        track::{self, Tracked},
        video::Video,
    },
    gl::headless::Headless,
};
use anyhow::Result;
use image::RgbaImage;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// The positions of the bar.
const STEPS: f64 = 1000.0;

pub struct Fitter {
    problem: Problem,
    /// It comes before the context, so that it is dropped first.
    renderer: FitRenderer,
    pub headless: Headless,
}

impl Fitter {
    pub fn new(compare: &Compare) -> Result<Self> {
        let request = compare.request()?;
        let scene = request.load()?;
        let HeadlessScene { renderer, headless, .. } = compare.options.set_up(&scene)?;

        let mut problem = Problem::new(&request, &scene, renderer.land())?;
        problem.search = !compare.options.sets("camera.eye");
        problem.crop = compare.crop;
        problem.masks = compare.masks();
        Ok(Self { problem, renderer: FitRenderer::new(&headless.gpu, renderer), headless })
    }

    /// Fits one picture. The bar begins with `prefix`.
    pub fn fit(&mut self, picture: &RgbaImage, prefix: &str) -> Result<Fit> {
        let bar = progress_bar()?.with_prefix(prefix.to_owned());
        let mut progress = |done: f32, doing: &str| {
            bar.set_position((STEPS * f64::from(done)) as u64);
            bar.set_message(doing.to_owned());
            true
        };
        fit::fit(picture, &self.problem, &mut |request| self.renderer.draw(request), &mut progress)
    }

    /// Follows a video, and hands `each` frame over.
    pub fn follow(&mut self, video: &mut Video, mut each: impl FnMut(Tracked) -> Result<()>) -> Result<()> {
        let (bar, seconds) = (progress_bar()?, video.seconds);
        let mut progress = |_: f32, doing: &str| {
            bar.set_message(doing.to_owned());
            true
        };
        let mut each = |frame: Tracked| {
            bar.set_prefix(format!("{:.1} s ", frame.at));
            bar.set_position(seconds.map_or(0.0, |seconds| STEPS * frame.at / seconds) as u64);
            each(frame)
        };
        track::follow(video, &self.problem, &mut |request| self.renderer.draw(request), &mut progress, &mut each)
    }
}

fn progress_bar() -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{prefix}{bar:30} {elapsed} {wide_msg}")?;
    Ok(ProgressBar::new(STEPS as u64)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear))
}
