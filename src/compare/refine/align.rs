//! One frame drawn, one step taken.
//!
//! Frames are costly, so each is made to say all it can. Its patches are matched against the screenshot at every shift,
//! and its depths say how each patch would shift if the camera moved. Trying a pose is then a few hundred lookups, and
//! thousands can be tried before the next frame is drawn.

use super::{
    flow::{self, Flow, SkyFlow},
    patches::{self, Patch},
};
use crate::{
    compare::{
        float_image::{Map, uv_of},
        frames::Frames,
        pose::{AXES, Lens, Pose, Step, TIME},
        screenshot::Screenshot,
        solve::{self, LeastSquares},
    },
    land::{order, random::Random, statistics::percentile},
};
use anyhow::Result;
use glam::Vec2;

/// How closely to look.
#[derive(Clone, Copy)]
pub struct Level {
    /// The most rows that the pictures are matched at.
    rows: u32,
    /// The most rows that our frame is drawn with.
    drawn_rows: u32,
    /// The side of a patch, in pixels.
    side: usize,
    /// How far a patch is looked for, in pixels.
    radius: usize,
}

/// Finds a pose that is several degrees off.
pub const WIDE: Level = Level { rows: 120, drawn_rows: 240, side: 11, radius: 20 };
/// The same pictures, once the pose is nearer.
pub const COARSE: Level = Level { radius: 8, ..WIDE };
/// Tufts and twigs begin to count.
pub const MEDIUM: Level = Level { rows: 240, drawn_rows: 240, side: 13, radius: 7 };
/// Every pixel.
pub const FINE: Level = Level { rows: u32::MAX, drawn_rows: u32::MAX, side: 17, radius: 6 };

/// What to make of the sky.
#[derive(Clone, Copy, PartialEq)]
pub enum Sky {
    /// It is the same at all times.
    Still,
    /// Its clouds are not yet in place, and would mislead.
    Unmatched,
    /// Its clouds are nearly in place, and tell the time.
    Clock,
}

/// The outcome of a step.
#[derive(Clone, Copy)]
pub struct Aligned {
    /// The better pose.
    pub pose: Pose,
    /// How well the patches are expected to match there, from 0 to 1.
    pub score: f32,
    /// How far the step moved the middling patch, in pixels.
    pub moved: f32,
    /// The distance to the farther part of what is in view.
    pub reach: f32,
    /// Independent steps that each move the frame by about a pixel.
    pub axes: [Step; AXES],
}

/// A patch, and how it follows the pose.
struct Feature {
    patch: Patch,
    /// In pixels.
    flow: Flow,
    weight: f32,
}

/// Steps until the frame stays put, or `most` frames have been drawn.
pub fn converge(
    frames: &mut Frames,
    theirs: &Screenshot,
    pose: &Pose,
    level: Level,
    sky: Sky,
    most: usize,
) -> Result<Aligned> {
    let mut aligned = align(frames, theirs, pose, level, sky)?;
    for _ in 1..most {
        if aligned.moved < 0.4 {
            break;
        }
        aligned = align(frames, theirs, &aligned.pose, level, sky)?;
    }
    Ok(aligned)
}

/// Draws one frame, and takes the step that suits its patches best.
pub fn align(frames: &mut Frames, theirs: &Screenshot, pose: &Pose, level: Level, sky: Sky) -> Result<Aligned> {
    let features = gather(frames, theirs, pose, level, sky)?;

    // The eye may be off by a share of the distance to what it sees.
    let mut depths: Vec<f32> = features.iter().map(|one| one.patch.inverse_depth.recip()).collect();
    depths.retain(|depth| depth.is_finite());
    let has_land = depths.len() > features.len() / 50;
    let reach = if has_land {
        percentile(depths.into_iter(), 0.8)
    } else {
        0.02 * frames.problem.extent()
    };
    let prior = [0.1 * reach, 0.1 * reach, 0.1 * reach, 0.2, 0.2, 5.0];

    let total_weight = features.iter().map(|one| one.weight).sum::<f32>().max(1.0);
    let cost = |step: &Step| {
        let scores = features
            .iter()
            .map(|one| one.weight * one.patch.score(flow::shift(&one.flow, step)));
        let stray: f32 = step
            .iter()
            .zip(prior)
            .map(|(part, prior)| (part / prior).powi(2))
            .sum();
        0.002 * stray - scores.sum::<f32>() / total_weight
    };

    let mut spread = LeastSquares::new(prior);
    features
        .iter()
        .for_each(|one| one.constrain(&mut spread, Vec2::ZERO, one.weight / total_weight));
    let axes = spread.axes();

    // Go downhill from where we are, and from the best of the guesses.
    let mut guesses: Vec<(f32, Step)> = guesses(&features, prior).map(|step| (cost(&step), step)).collect();
    order::sort_by_number(&mut guesses, |&(cost, _)| cost);
    let mut best = (f32::INFINITY, [0.0; AXES]);
    for start in guesses.iter().take(3).map(|guess| guess.1).chain([[0.0; AXES]]) {
        let step = |amounts: &[f32]| -> Step {
            let further = solve::combine(&axes, amounts);
            std::array::from_fn(|axis| start[axis] + further[axis])
        };
        let (lowest, amounts) = solve::minimise(&[0.0; AXES], 250, |amounts| cost(&step(amounts)))?;
        if lowest < best.0 {
            best = (lowest, step(&amounts));
        }
    }

    let (lowest, mut step) = best;
    if sky != Sky::Clock {
        step[TIME] = 0.0;
    }
    let moved = percentile(features.iter().map(|one| flow::shift(&one.flow, &step).length()), 0.75);
    Ok(Aligned { pose: pose.moved(step), score: -lowest, moved, reach, axes })
}

fn gather(frames: &mut Frames, theirs: &Screenshot, pose: &Pose, level: Level, sky: Sky) -> Result<Vec<Feature>> {
    let problem = frames.problem;
    let view = frames.view(pose, &problem.camera, theirs.drawn_size(level.drawn_rows))?;
    let sky_flow = (problem.has_sky)
        .then(|| SkyFlow::measure(frames, pose, theirs.size_with(80)))
        .transpose()?;

    let size = theirs.size_with(level.rows);
    let (mut image, mut target) = (view.image.resized(size), theirs.shrunk(level.rows));
    if level.rows == level.drawn_rows {
        (image, target) = (image.blurred(), target.blurred());
    }
    let inverse_depth = Map::from_fn(size, |x, y| view.inverse_depth.nearest(uv_of(x, y, size)));
    let rows = if level.rows == WIDE.rows { 15 } else { 24 };
    let mut patches = patches::correlate(&image, &inverse_depth, &target, level.side, rows, level.radius);
    patches.retain(|patch| !theirs.is_masked(patch.centre));

    let lens = Lens::new(problem.camera.fov, theirs.aspect());
    let has_land = patches.iter().filter(|patch| patch.inverse_depth > 0.0).count() > patches.len() / 50;
    let feature = |patch: Patch| {
        let mut flow = match &sky_flow {
            Some(sky_flow) if patch.inverse_depth == 0.0 => sky_flow.at(patch.centre),
            _ => flow::of_solid(pose, lens, patch.centre, patch.inverse_depth),
        };
        if sky != Sky::Clock {
            flow[TIME] = Vec2::ZERO;
        }

        // Clouds that are out of place mislead. So does water, since what it mirrors lies at another depth.
        let misleads = match patch.inverse_depth {
            0.0 => sky == Sky::Unmatched && has_land,
            inverse_depth => problem.is_water(pose.eye + pose.basis() * lens.ray(patch.centre) / inverse_depth),
        };
        Feature {
            patch,
            flow: flow.map(|part| part * size.as_vec2()),
            weight: if misleads { 0.12 } else { 1.0 },
        }
    };
    Ok(patches.into_iter().map(feature).collect())
}

/// Steps that would put a few patches, picked by lot from the clearer half, on their best matches.
fn guesses(features: &[Feature], prior: Step) -> impl Iterator<Item = Step> {
    let mut clear: Vec<&Feature> = features.iter().collect();
    order::sort_by_number(&mut clear, |feature| -feature.weight * feature.patch.prominence());
    clear.truncate(clear.len().div_ceil(2));

    let mut random = Random::new(1);
    (0..if clear.is_empty() { 0 } else { 600 }).map(move |guess| {
        let mut equations = LeastSquares::new(prior);
        for _ in 0..2 + guess % 3 {
            let picked = clear[(random.unit().powi(2) * clear.len() as f32) as usize % clear.len()];
            picked.constrain(&mut equations, picked.patch.peak_shift, 1.0);
        }
        equations.solve()
    })
}

impl Feature {
    fn constrain(&self, equations: &mut LeastSquares<AXES>, shift: Vec2, weight: f32) {
        equations.add(self.flow.map(|part| part.x), shift.x, weight);
        equations.add(self.flow.map(|part| part.y), shift.y, weight);
    }
}
