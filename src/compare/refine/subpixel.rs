//! Gauss-Newton steps on the colours themselves.
//!
//! Depths say nothing of how reflections, ripples and grass move, or of what a slider does. So this draws the frame a
//! little to each side along every axis, which tells how each pixel really changes.

use super::align::Aligned;
use crate::compare::{
    float_image::{FloatImage, LUMA, Map, colour_error},
    frames::Frames,
    pose::{Change, GROUND_TIME, Lens, Pose, TIME, along},
    problem::Problem,
    screenshot::Screenshot,
    solve::{self, LeastSquares},
};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3A};

/// A pixel that is off by more than this is an outlier, and adds no more to the error.
const CAP: f32 = 20.0;
const MOST_AXES: usize = 8;
const MOST_STEPS: usize = 8;
/// The time is nudged by this many seconds, where anything moves.
const TICK: f32 = 0.04;

/// Some of their pixels, and how ours are drawn to be set against them.
#[derive(Clone)]
pub struct Target {
    colours: FloatImage,
    /// The indices of the pixels that count.
    used: Vec<usize>,
    drawn_size: UVec2,
    /// Whether the sky is drawn alone.
    is_sky: bool,
    /// What a pixel's error is capped at.
    pub cap: f32,
}

impl Target {
    /// All that is not masked, drawn with `drawn_rows` and matched with `rows`.
    pub fn frame(theirs: &Screenshot, drawn_rows: u32, rows: u32) -> Self {
        let colours = theirs.shrunk(rows);
        let used = (0..colours.values.len()).collect();
        let all = Self {
            colours,
            used,
            drawn_size: theirs.drawn_size(drawn_rows),
            is_sky: false,
            cap: CAP,
        };
        all.only(|uv| !theirs.is_masked(uv))
    }

    /// The same for the finest frames. Halving them takes out jagged edges.
    pub fn finest(theirs: &Screenshot) -> Self {
        Self::frame(theirs, u32::MAX, (theirs.size.y / 2).min(360))
    }

    /// The part of the sky that lies above the elevation with this sine.
    pub fn sky(theirs: &Screenshot, pose: &Pose, problem: &Problem, rows: u32, lowest: f32) -> Self {
        let (lens, basis) = (Lens::new(problem.camera.fov, theirs.aspect()), pose.basis());
        let all = Self::frame(theirs, rows, rows).of_sky_alone();
        all.only(|uv| (basis * lens.ray(uv)).normalize().y > lowest)
    }

    /// The same, with the sky drawn alone.
    pub fn of_sky_alone(self) -> Self {
        Self { is_sky: true, ..self }
    }

    /// Only the pixels whose uvs are `kept`.
    pub fn only(mut self, kept: impl Fn(Vec2) -> bool) -> Self {
        let is_kept = Map {
            values: self.colours.pixels().map(|(uv, _)| kept(uv)).collect(),
            width: self.colours.width,
            height: self.colours.height,
        };
        self.used.retain(|&at| is_kept.values[at]);
        self
    }

    /// The share of the frame that counts.
    pub fn share(&self) -> f32 {
        self.used.len() as f32 / self.colours.values.len() as f32
    }

    /// The mean capped error of our frame from a pose.
    pub fn error_at(&self, frames: &mut Frames, pose: &Pose) -> Result<f32> {
        Ok(self.error(&self.draw(frames, pose)?))
    }

    /// Our colours at the pixels that count.
    pub fn draw(&self, frames: &mut Frames, pose: &Pose) -> Result<Vec<Vec3A>> {
        let drawn = match self.is_sky {
            true => frames.sky(pose, &frames.problem.camera, self.drawn_size)?,
            false => frames.image(pose, self.drawn_size)?,
        };
        let ours = drawn.resized(self.colours.size());
        Ok(self.used.iter().map(|&at| ours.values[at]).collect())
    }

    fn theirs(&self) -> impl Iterator<Item = Vec3A> {
        self.used.iter().map(|&at| self.colours.values[at])
    }

    fn error(&self, ours: &[Vec3A]) -> f32 {
        let errors = self
            .theirs()
            .zip(ours)
            .map(|(theirs, &ours)| f64::from(colour_error(theirs, ours).min(self.cap)));
        errors.sum::<f64>() as f32 / ours.len().max(1) as f32
    }

    /// How much of each axis would best turn our colours into theirs. Weighting by the error makes that a least
    /// absolute deviation.
    fn best_amounts(&self, ours: &[Vec3A], slopes: &[Vec<Vec3A>]) -> [f32; MOST_AXES] {
        const CHANNELS: [Vec3A; 3] = [LUMA, Vec3A::new(0.3, -0.3, 0.0), Vec3A::new(0.0, -0.3, 0.3)];

        let mut equations = LeastSquares::new([1.0; MOST_AXES]);
        for (at, (theirs, &ours)) in self.theirs().zip(ours).enumerate() {
            let error = colour_error(theirs, ours);
            for channel in CHANNELS.into_iter().filter(|_| error < 2.0 * self.cap) {
                let slope = |axis: usize| slopes.get(axis).map_or(0.0, |slopes| slopes[at].dot(channel));
                equations.add(std::array::from_fn(slope), (theirs - ours).dot(channel), 1.0 / (5.0 + error));
            }
        }
        equations.solve()
    }
}

/// An axis for each of a pose's first numbers that is given a length.
pub fn axes(lengths: &[f32]) -> Vec<Change> {
    let given = lengths.iter().enumerate().filter(|(_, length)| **length != 0.0);
    given.map(|(axis, &length)| along(axis, length)).collect()
}

/// The least error near an aligned pose, and its pose. The time is left alone unless anything `moves`.
pub fn refine(frames: &mut Frames, target: &Target, start: &Aligned, moves: bool) -> Result<(f32, Pose)> {
    let widened = |axis: &[f32; 6]| -> Change { std::array::from_fn(|at| 0.6 * axis.get(at).unwrap_or(&0.0)) };
    let mut axes: Vec<Change> = start.axes[..TIME].iter().map(widened).collect();
    axes.extend(moves.then(|| along(GROUND_TIME, TICK)));
    descend(frames, target, &start.pose, &axes)
}

/// The same for the time of grass and water alone.
pub fn refine_time(frames: &mut Frames, target: &Target, start: &Pose) -> Result<(f32, Pose)> {
    descend(frames, target, start, &[along(GROUND_TIME, 2.0 * TICK)])
}

/// The least error that can be reached along some axes, and its pose. Each axis should change the frame a little.
pub fn descend(frames: &mut Frames, target: &Target, start: &Pose, axes: &[Change]) -> Result<(f32, Pose)> {
    let mut slopes: Vec<Vec<Vec3A>> = Vec::new();
    for axis in axes.iter().take(MOST_AXES) {
        let ahead = target.draw(frames, &start.moved(*axis))?;
        let behind = target.draw(frames, &start.moved(axis.map(|part| -part)))?;
        slopes.push(
            ahead
                .into_iter()
                .zip(behind)
                .map(|(ahead, behind)| 0.5 * (ahead - behind))
                .collect(),
        );
    }

    let mut pose = *start;
    let mut ours = target.draw(frames, &pose)?;
    let mut error = target.error(&ours);
    let mut step_size: f32 = 1.3;
    for _ in 0..MOST_STEPS {
        let amounts = target.best_amounts(&ours, &slopes).map(|amount| amount * step_size);
        let trial = pose.moved(solve::combine(axes, &amounts));
        let drawn = target.draw(frames, &trial)?;
        let gain = error - target.error(&drawn);
        if gain > 0.0 {
            (pose, ours, error) = (trial, drawn, error - gain);
        }

        // Jagged edges make the slopes seem steeper than they are, so steps fall short while far away.
        step_size *= if gain > 0.0 { 1.3 } else { 0.4 };
        if gain.abs() < 0.01 * error || step_size < 0.4 {
            break;
        }
    }
    Ok((error, pose))
}
