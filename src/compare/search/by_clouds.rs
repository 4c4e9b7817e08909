//! Finding the camera by its clouds, where they slide with the eye.
//!
//! For each pitch and yaw, the picture is projected onto the dome and correlated with the cloud texture. Each of the two
//! layers then gives a shift. They scroll differently, so the two shifts give the clouds' time and the eye's x and z,
//! though for several times at once. The ground picks among those, and gives the eye's height.

use super::correlation::{Peak, Template};
use crate::{
    compare::{
        dome::{Dome, GRID, LAYERS},
        float_image::{FloatImage, Map},
        frames::Frames,
        pose::{Lens, Pose},
        problem::Problem,
        refine::{controls, subpixel},
        screenshot::Screenshot,
    },
    land::{order, parallel},
};
use anyhow::Result;
use glam::{Vec2, Vec3, Vec3A, Vec3Swizzles};
use rayon::prelude::*;
use std::f32::consts::TAU;

/// The rows that the sky is matched with.
const ROWS: u32 = 144;
/// The sine of the lowest elevation that is taken for sky.
const LOWEST: f32 = 0.14;
/// The step between pitches and between yaws.
const ANGLE: f32 = TAU / 90.0;
/// The standard deviation, in points of the dome's grid, of the blur that is taken out to leave the detail.
const BLUR: usize = 2;
/// How many times the score of any other direction a match must have.
const MARGIN: f32 = 1.25;
/// The latest time of the clouds that is tried, in seconds.
const LATEST: f32 = 7200.0;
/// How many times are fitted to the sky.
const TIMES_FITTED: usize = 8;
/// The heights over the water, as shares of the map's side, that a reflected sky is tried from.
const MIRROR_HEIGHTS: [f32; 4] = [0.015, 0.04, 0.08, 0.14];

/// A way of looking, and how the two layers match from it.
#[derive(Clone, Copy)]
struct Match {
    yaw: f32,
    pitch: f32,
    peaks: [Peak; 2],
}

impl Match {
    fn score(&self) -> f32 {
        self.peaks[0].score + self.peaks[1].score
    }
}

/// A sky, or its reflection turned upright.
struct Sky<'a> {
    dome: &'a Dome,
    templates: [Template; 2],
    /// Each pixel's brightness, unless it is masked.
    brightness: Map<Option<f32>>,
    lens: Lens,
    /// How far below the dome's centre it is seen from.
    drop: f32,
}

/// Poses that lack only their height, the likeliest first; none if no clouds are recognised. `start` gives all that the clouds do not tell,
/// and `known` their time, if that is known to a few seconds.
pub fn locate(frames: &mut Frames, theirs: &Screenshot, start: &Pose, known: Option<f64>) -> Result<Vec<Pose>> {
    let problem = frames.problem;
    let Some(dome) = problem.dome.as_ref().filter(|dome| dome.rate > 0.0) else {
        return Ok(Vec::new());
    };

    frames.report(0.0, "matching the clouds")?;
    let mut sky = Sky::new(dome, theirs, problem);
    let poses_for = |found: &Match| {
        let is_due = |pose: &Pose| known.is_none_or(|known| (pose.clouds_at() - known).abs() < 30.0);
        poses_for(found, dome, problem, start)
            .filter(is_due)
            .take(TIMES_FITTED)
            .collect()
    };
    let mut poses = match sky.search() {
        Some(found) => fitted_to_sky(frames, theirs, poses_for(&found))?,
        None => Vec::new(),
    };

    sky.brightness = sky.brightness.flipped();
    for height in MIRROR_HEIGHTS.iter().filter(|_| problem.water_height.is_some()) {
        if !poses.is_empty() {
            break;
        }
        frames.report(0.2, "matching the clouds in the water")?;
        sky.drop = 2.0 * height * problem.extent();
        if let Some(found) = sky.search() {
            poses = poses_for(&Match { pitch: -found.pitch, ..found });
        }
    }

    Ok(poses)
}

impl<'a> Sky<'a> {
    fn new(dome: &'a Dome, theirs: &Screenshot, problem: &Problem) -> Self {
        let image = theirs.shrunk(ROWS);
        let brightness = image
            .pixels()
            .map(|(uv, colour)| (!theirs.is_masked(uv)).then(|| colour.element_sum() / 3.0));
        Self {
            dome,
            templates: LAYERS.map(|(repeats, _)| Template::new(&dome.clouds, repeats * BLUR as f32 / GRID as f32)),
            brightness: Map { width: image.width, height: image.height, values: brightness.collect() },
            lens: Lens::new(problem.camera.fov, theirs.aspect()),
            drop: 0.0,
        }
    }

    /// The direction that matches best, if that stands out.
    fn search(&self) -> Option<Match> {
        let around =
            |middle: f32, step: f32, count: i32| (-count..=count).map(move |number| middle + step * number as f32);

        // The higher layer has the finer detail, and will do alone to rank the directions.
        let yaws: Vec<f32> = around(0.0, ANGLE, 45).collect();
        let mut ranked = self.matches(&around(0.45, ANGLE, 16).collect::<Vec<f32>>(), &yaws, 1);
        order::sort_by_number(&mut ranked, |found| -found.score());

        let best = *ranked.first()?;
        let is_elsewhere = |other: &&Match| (other.yaw - best.yaw).cos() < (4.0 * ANGLE).cos();
        ranked
            .iter()
            .find(is_elsewhere)
            .filter(|rival| best.score() > MARGIN * rival.score())?;

        let [pitches, yaws]: [Vec<f32>; 2] =
            [best.pitch, best.yaw].map(|middle| around(middle, ANGLE / 6.0, 5).collect());
        self.matches(&pitches, &yaws, 0)
            .into_iter()
            .max_by(|a, b| a.score().total_cmp(&b.score()))
    }

    /// How the layers from `first_layer` up match in each direction.
    fn matches(&self, pitches: &[f32], yaws: &[f32], first_layer: usize) -> Vec<Match> {
        let at_pitch = |&pitch: &f32| -> Vec<Match> {
            let samples = self.detail(pitch);
            let at_yaws = |pair: &[f32]| {
                let yaws = [pair[0], pair[pair.len() - 1]];
                let peaks = |layer: usize| {
                    let (turns, to_uv) = (yaws.map(|yaw| Vec2::from_angle(-yaw)), LAYERS[layer].0 / self.dome.extent);
                    let turned = turns.map(|turn| {
                        samples
                            .iter()
                            .map(move |&(point, value)| (turn.rotate(point) * to_uv, value))
                    });
                    self.templates[layer].best_matches(turned)
                };
                let [low, high] =
                    [0, 1].map(|layer| if layer < first_layer { [Peak::default(); 2] } else { peaks(layer) });
                [0, 1].map(|one| Match { yaw: yaws[one], pitch, peaks: [low[one], high[one]] })
            };
            yaws.chunks(2)
                .filter(|_| samples.len() > 100)
                .flat_map(at_yaws)
                .collect()
        };
        parallel::run(|| pitches.par_iter().flat_map_iter(at_pitch).collect())
    }

    /// The x and z of each point of the dome in view at a yaw of 0, and the detail that the picture has there.
    fn detail(&self, pitch: f32) -> Vec<(Vec2, f32)> {
        let to_view = Pose { pitch, ..Pose::default() }.basis().transpose();
        let seen = Map::from_fn(self.dome.points.size(), |x, y| {
            let ray = self.dome.points.at(x, y)? * self.dome.scale + Vec3::Y * self.drop;
            let uv = self.lens.project(to_view * ray);
            let is_in_view = (to_view * ray).z > 0.0 && uv.min_element() >= 0.0 && uv.max_element() < 1.0;
            (is_in_view && ray.y > LOWEST * ray.length()).then(|| self.brightness.nearest(uv))?
        });

        // Dividing by the local contrast keeps a hill or a tuft from outweighing the clouds.
        let mean = local_mean(&seen, BLUR);
        let detail = Map::from_fn(seen.size(), |x, y| Some(seen.at(x, y)? - mean.at(x, y)));
        let variance = local_mean(&Map::from_fn(seen.size(), |x, y| Some(detail.at(x, y)?.powi(2))), 2 * BLUR);
        let sample = |at: usize| {
            Some((self.dome.points.values[at]?.xz(), detail.values[at]? / (variance.values[at] + 0.3).sqrt()))
        };
        let samples: Vec<(Vec2, f32)> = (0..seen.values.len()).filter_map(sample).collect();

        let norm = samples
            .iter()
            .map(|(_, value)| value * value)
            .sum::<f32>()
            .sqrt()
            .max(1e-3);
        samples
            .into_iter()
            .map(|(point, value)| (point, value / norm))
            .collect()
    }
}

/// A Gaussian blur of the values that there are.
fn local_mean(values: &Map<Option<f32>>, sigma: usize) -> Map<f32> {
    let weighted = |x: usize, y: usize| {
        values
            .at(x, y)
            .map_or(Vec3A::ZERO, |value| Vec3A::new(value, 1.0, 0.0))
    };

    // Each pass adds a half to the variance.
    let sums = (0..2 * sigma * sigma).fold(FloatImage::from_fn(values.size(), weighted), |sums, _| sums.blurred());
    Map::from_fn(values.size(), |x, y| sums.at(x, y).x / sums.at(x, y).y.max(1e-6))
}

/// The poses, at no height yet, that shift both layers about as they were found; the likeliest first.
fn poses_for(found: &Match, dome: &Dome, problem: &Problem, start: &Pose) -> impl Iterator<Item = Pose> {
    let [low, high] = found
        .peaks
        .map(|peak| dome.symmetries.iter().map(move |&symmetry| peak.shift + symmetry));
    let shifts = low.flat_map(|low| high.clone().map(move |high| [low, high]));
    let mut solutions: Vec<(f32, f32, Vec2)> = shifts
        .flat_map(|shifts| solve_shifts(shifts, dome, problem))
        .collect();
    order::sort_by_number(&mut solutions, |&(residual, seconds, eye)| residual + 0.1 * oddness(seconds, eye, problem));

    solutions.into_iter().map(move |(_, seconds, eye)| {
        let (eye, time) = (Vec3::new(eye.x, start.eye.y, eye.y), f64::from(seconds));
        Pose { eye, yaw: found.yaw, pitch: found.pitch, time, ..*start }.with_clouds_at(time)
    })
}

/// From 0 up. Early times are the likelier, and places over the map.
fn oddness(seconds: f32, eye: Vec2, problem: &Problem) -> f32 {
    let is_off_the_map = (problem.land.world_to_map(eye) - 0.5).abs().max_element() > 0.55;
    0.5 * seconds / LATEST + if is_off_the_map { 0.4 } else { 0.0 }
}

/// Each time at which the layers' shifts come nearest to agreeing: how far they then miss, the time, and the eye's x and z.
fn solve_shifts([low_shift, high_shift]: [Vec2; 2], dome: &Dome, problem: &Problem) -> Vec<(f32, f32, Vec2)> {
    let [(low_repeats, low_scroll), (high_repeats, high_scroll)] = LAYERS;
    let middle = (problem.land.origin + problem.land.size / 2.0).xz();
    let wrapped = |uv: Vec2| uv - uv.round();

    let at = |seconds: f32| {
        // What is left of each shift is the eye's, times the layer's repeats.
        let low = low_shift - low_repeats * low_scroll * dome.rate * seconds;
        let high = high_shift - high_repeats * high_scroll * dome.rate * seconds;
        let residual = wrapped(high_repeats * low - low_repeats * high);

        // The repeats are 2 and 3, so the difference is the eye's own. The residual is shared out by least squares.
        let shift = high - low + residual * (low_repeats + high_repeats) / (low_repeats.powi(2) + high_repeats.powi(2));
        (
            residual.length(),
            seconds,
            middle + dome.extent * wrapped(shift - (dome.shift + middle) / dome.extent),
        )
    };
    let step = 2e-4 / dome.rate;
    let times: Vec<(f32, f32, Vec2)> = (-20..(LATEST / step).min(1e6) as i32)
        .map(|number| at(step * number as f32))
        .collect();
    let minima = times
        .windows(3)
        .filter(|three| three[1].0 <= three[0].0.min(three[2].0));
    minima.map(|three| three[1]).collect()
}

/// Fits each pose to the sky as it is really drawn, and keeps those that match best.
fn fitted_to_sky(frames: &mut Frames, theirs: &Screenshot, poses: Vec<Pose>) -> Result<Vec<Pose>> {
    let Some(first) = poses.first() else { return Ok(poses) };
    let target = subpixel::Target::sky(theirs, first, frames.problem, ROWS, LOWEST);
    let controls = controls::fit_sliders(frames, &target, first, controls::is_of_sky)?.controls;

    let (slide, turn) = (0.003 * frames.problem.extent(), 0.008);
    let axes = subpixel::axes(&[slide, 0.0, slide, turn, turn, 0.4]);
    let mut ranked: Vec<(f32, Pose)> = Vec::new();
    for pose in poses {
        frames.report(0.2 + 0.3 * ranked.len() as f32 / TIMES_FITTED as f32, "finding the clouds' time")?;
        let (error, pose) = subpixel::descend(frames, &target, &Pose { controls, ..pose }, &axes)?;
        ranked.push((error * (1.0 + 0.6 * oddness(pose.clouds_at() as f32, pose.eye.xz(), frames.problem)), pose));
    }

    order::sort_by_number(&mut ranked, |&(error, _)| error);
    let least = ranked[0].0;
    let kept = ranked.into_iter().filter(|&(error, _)| error < 1.5 * least);
    Ok(kept
        .map(|(_, pose)| Pose { time: pose.clouds_at(), ..pose })
        .collect())
}

/// The same pose at the height from which the frame looks most like theirs.
pub fn at_best_height(frames: &mut Frames, theirs: &Screenshot, pose: &Pose) -> Result<Pose> {
    let problem = frames.problem;
    let clearance = problem.camera.clearance.max(0.005 * problem.extent());
    let ground = problem.land.height_at(pose.eye.xz());
    let lowest = (ground + clearance).max(
        problem
            .water_height
            .map_or(f32::MIN, |water| water + 0.25 * clearance),
    );

    let target = subpixel::Target::frame(theirs, 100, 40);
    let raised = |doublings: f32| Pose {
        eye: pose.eye.with_y(lowest + clearance * (doublings.exp2() - 1.0)),
        ..*pose
    };
    let mut best = (f32::INFINITY, 0.0);
    for (spacing, steps) in
        [(0.9, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0][..]), (0.45, &[-1.0, 1.0]), (0.22, &[-1.0, 1.0])]
    {
        let middle: f32 = best.1;
        for doublings in steps
            .iter()
            .map(|step| middle + spacing * step)
            .filter(|&doublings| doublings >= 0.0)
        {
            let error = target.error_at(frames, &raised(doublings))?;
            if error < best.0 {
                best = (error, doublings);
            }
        }
    }
    Ok(raised(best.1))
}
