//! Recording a flight, as a path that `render --path` flies again.

use crate::format::output;
use crate::scene::{Camera, file::camera::Keyframe};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

/// The time between two keyframes, in seconds. The spline through them smooths the hand's jerks.
const SPACING: f64 = 0.25;

/// A flight that is being recorded. It has a clock of its own, so that it can be flown in a paused scene.
pub struct Recording {
    keyframes: Vec<Keyframe>,
    latest: Keyframe,
}

impl Recording {
    pub fn begin(camera: &Camera, time: f64) -> Self {
        let first = Keyframe { time, eye: camera.eye, target: camera.target };
        Self { keyframes: vec![first.clone()], latest: first }
    }

    /// Notes where the camera is, `seconds` after the last time.
    pub fn follow(&mut self, camera: &Camera, seconds: f64) {
        self.latest = Keyframe {
            time: self.latest.time + seconds,
            eye: camera.eye,
            target: camera.target,
        };
        if self
            .keyframes
            .last()
            .is_some_and(|last| self.latest.time >= last.time + SPACING)
        {
            self.keyframes.push(self.latest.clone());
        }
    }

    pub fn seconds(&self) -> f64 {
        self.latest.time - self.keyframes[0].time
    }

    /// Writes it to a new file, and says which.
    pub fn save(mut self) -> Result<PathBuf> {
        ensure!(self.seconds() > 0.0, "the recording has no length, so nothing was written");
        if self.keyframes.last().is_some_and(|last| last.time < self.latest.time) {
            self.keyframes.push(self.latest);
        }

        let mut text = String::from("# A flight: glscape render SCENE --path THIS_FILE -o flight.gif\nversion = 1\n");
        for Keyframe { time, eye, target } in &self.keyframes {
            let (eye, target) = (eye.to_array(), target.to_array());
            text += &format!("\n[[path]]\ntime = {time:?}\neye = {eye:?}\ntarget = {target:?}\n");
        }
        output::write_new(Path::new("flight.toml"), text.as_bytes())
    }
}
