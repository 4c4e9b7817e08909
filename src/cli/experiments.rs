//! The options that change a frame's GL calls, and frames that are drawn with them.

use super::{console, options::HeadlessScene};
use crate::{
    scene::file::{camera::Camera, usage::WrongUsage},
    trace::{
        experiment::{Experiment, Plan},
        listing::Listing,
        reader::Mistake,
        replay::{self, Problems, Step},
    },
};
use anyhow::Result;
use image::RgbaImage;

/// Frames drawn before the one that is listed, so that it is like any other of a running scene: what is drawn only
/// once has been, and occlusion queries have had their first answers.
const WARM_UP: u32 = 3;
/// The seconds between them.
const TIME_STEP: f64 = 1.0 / 60.0;

/// Experiments on a frame's calls.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Experiments (CALL is a number from `glscape trace`, or the start of a call's text)")]
pub struct ExperimentOptions {
    /// Leave out every call that matches; may be repeated
    #[arg(long, value_name = "CALL", value_parser = |text: &str| Experiment::from_option("--skip", text))]
    skip: Vec<Experiment>,
    /// Make the calls in TEXT in place of every call that matches; may be repeated
    #[arg(long, value_name = "CALL=TEXT", value_parser = |text: &str| Experiment::from_option("--replace", text))]
    replace: Vec<Experiment>,
    /// End the frame after the first call that matches
    #[arg(long, value_name = "CALL", value_parser = |text: &str| Experiment::from_option("--until", text))]
    until: Option<Experiment>,
}

impl ExperimentOptions {
    /// All of them.
    pub fn list(&self) -> Vec<Experiment> {
        self.replace
            .iter()
            .chain(&self.skip)
            .chain(&self.until)
            .cloned()
            .collect()
    }
}

/// A scene in a headless context, with experiments on its frames.
pub struct Trial {
    pub scene: HeadlessScene,
    experiments: Vec<Experiment>,
    /// Whether a frame has been listed.
    is_running: bool,
    /// What the user has been told.
    told: Vec<String>,
}

impl Trial {
    pub fn new(scene: HeadlessScene, options: &ExperimentOptions) -> Self {
        Self {
            scene,
            experiments: options.list(),
            is_running: false,
            told: Vec::new(),
        }
    }

    pub fn picture(&mut self, camera: &Camera, time: f64) -> Result<RgbaImage> {
        if self.experiments.is_empty() {
            return self.scene.picture(camera, time);
        }
        let (listing, plan) = self.list(camera, time)?;
        self.replay(&listing, &plan, &mut |_| Ok(()))?;
        listing.target.picture(&self.scene.headless.gpu)
    }

    /// Draws a frame as it is, and says what the experiments do to it. Each must fit the first frame.
    pub fn list(&mut self, camera: &Camera, time: f64) -> Result<(Listing, Plan)> {
        let HeadlessScene { renderer, headless } = &mut self.scene;
        let (gl, target) = (&headless.gpu, headless.target);
        let is_first = !std::mem::replace(&mut self.is_running, true);
        for frames_before in (1..=WARM_UP).rev().filter(|_| is_first) {
            renderer.draw(target, camera, time - f64::from(frames_before) * TIME_STEP)?;
            unsafe { gl.finish() };
        }

        let listing = Listing::record(gl, target, || renderer.draw(target, camera, time))?;
        let (plan, failures) = Plan::new(gl, &listing, &mut self.experiments);
        match failures.into_iter().next().filter(|_| is_first) {
            Some(error) if error.is::<Mistake>() => Err(WrongUsage(format!("{error:#}")).into()),
            Some(error) => Err(error),
            None => Ok((listing, plan)),
        }
    }

    /// Draws the frame with the experiments, and tells the user what the driver made of them.
    pub fn replay(
        &mut self,
        listing: &Listing,
        plan: &Plan,
        watch: &mut dyn FnMut(&Step) -> Result<()>,
    ) -> Result<Problems> {
        let problems = replay::replay(&self.scene.headless.gpu, listing, plan, watch)?;
        if self.told.is_empty() {
            self.told = replay::in_words(listing, plan, &problems);
            self.told.iter().for_each(|line| console::tell(line));
        }
        Ok(problems)
    }
}
