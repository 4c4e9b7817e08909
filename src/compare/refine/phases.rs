//! Finding the Nature Scene's clock of grass and water, which the clouds do not tell.
//!
//! Its grass sways by cos t, its ripples come round every 20 s, and its lake rises by cos 0.75 t. The first two phases
//! are found apart. Few times have both, and the lake's level picks among those.

use super::{
    align::{Aligned, MEDIUM, Sky, align},
    subpixel::{self, Target},
};
use crate::compare::{
    frames::Frames,
    pose::{GROUND_TIME, Pose, along},
    screenshot::Screenshot,
};
use crate::land::statistics::percentile;
use anyhow::Result;
use std::f64::consts::TAU;

const RIPPLE_PERIOD: f64 = 20.0;
/// How many phases of the sway and of the ripples are drawn.
const SWAY_STEPS: u32 = 8;
const RIPPLE_STEPS: u32 = 36;
/// How many of the ripples' periods the clock may be ahead of the clouds'.
const MOST_PERIODS: usize = 200;
/// How many of the times that have the sway are tried for the ripples before all others.
const LIKELY_TIMES: usize = 8;
/// The share of the usual error under which ripples are in place.
const STANDS_OUT: f32 = 0.84;

/// The pose with the grass leaning as in theirs. Grass that leans looks like a camera that has moved, so each phase
/// gets a pose of its own.
pub fn of_sway(frames: &mut Frames, theirs: &Screenshot, start: &Pose, sky: Sky) -> Result<Aligned> {
    let mut best = align(frames, theirs, start, MEDIUM, sky)?;
    for step in 0..SWAY_STEPS {
        let lean = (2.0 * f64::from(step) + 1.0) / f64::from(SWAY_STEPS) - 1.0;
        let phase = align(frames, theirs, &Pose { time: lean.acos(), ..best.pose }, MEDIUM, sky)?;
        if phase.score > best.score {
            best = phase;
        }
    }
    Ok(best)
}

/// The same from places before and behind a pose. Clouds tell the eye's depth only as well as the view's scale is
/// known, and one tuft is much like the next.
pub fn of_sway_nearby(frames: &mut Frames, theirs: &Screenshot, start: Aligned, sky: Sky) -> Result<Aligned> {
    let stride = 0.0008 * frames.problem.extent() * start.pose.basis().z_axis;
    let mut best = start;
    for strides in [1.0, -1.0, 2.0, -2.0, 3.0, -3.0] {
        for lean in [-0.75, -0.25, 0.25, 0.75_f64] {
            let pose = Pose {
                eye: start.pose.eye + strides * stride,
                time: lean.acos(),
                ..start.pose
            };
            let aligned = align(frames, theirs, &pose, MEDIUM, sky)?;
            if aligned.score > best.score {
                best = aligned;
            }
        }
        if best.score > 1.15 * start.score {
            break;
        }
    }
    of_sway(frames, theirs, &best.pose, sky)
}

/// The first time from the clouds' on that has a pose's sway, and the ripples of the `water` in view.
pub fn of_ripples(frames: &mut Frames, water: &Target, whole: &Target, start: &Pose) -> Result<Pose> {
    let has_the_sway = |time: &f64| (time.cos() - start.time.cos()).abs() < 0.15;

    // While the lake stays in view, the two clocks agree.
    let mut times = vec![start.clouds_at()];
    if water.share() > 0.01 {
        let ripples = ripple_phase(frames, water, start)?;
        let repeats = repeats(ripples, RIPPLE_PERIOD, start).take(MOST_PERIODS);

        // With no grass near, the sway is not known. So the first two are tried whatever it is.
        times.extend(
            repeats
                .clone()
                .take(2)
                .chain(repeats.skip(2).filter(has_the_sway).take(4)),
        );
    }
    times.extend(with_the_sway(start).next());

    // A much later time has to be clearly better.
    let mut best = (f32::INFINITY, *start);
    for time in times {
        let pose = Pose { time, ..*start };
        let error = whole.error_at(frames, &pose)?;
        let error = error * if time > start.clouds_at() + RIPPLE_PERIOD { 1.06 } else { 1.0 };
        if error < best.0 {
            let is_plainly_right = best.0.is_finite() && error < 0.6 * best.0;
            best = (error, pose);
            if is_plainly_right && has_the_sway(&time) {
                break;
            }
        }
    }
    Ok(best.1)
}

/// A time at which the ripples match best. The likeliest are tried first, until one stands out.
fn ripple_phase(frames: &mut Frames, water: &Target, start: &Pose) -> Result<f64> {
    let likely = [start.clouds_at()]
        .into_iter()
        .chain(with_the_sway(start).take(LIKELY_TIMES));
    let even =
        (1..RIPPLE_STEPS).map(|step| start.clouds_at() + RIPPLE_PERIOD * f64::from(step) / f64::from(RIPPLE_STEPS));

    let mut errors: Vec<f32> = Vec::new();
    let mut best = (f32::INFINITY, *start);
    // The ripples of a strip of far water change the picture too little to be worth all those frames.
    for pose in likely
        .chain(even.filter(|_| water.share() > 0.06))
        .map(|time| Pose { time, ..*start })
    {
        let error = water.error_at(frames, &pose)?;
        if error < best.0 {
            best = (error, pose);
        }
        errors.push(error);
        if errors.len() >= 4 && best.0 < STANDS_OUT * percentile(errors.iter().copied(), 0.5) {
            break;
        }
    }

    // The lake's level may not yet be right, and moving the eye up or down makes up for that.
    let axes = [along(GROUND_TIME, 0.1), along(1, 0.5)];
    Ok(subpixel::descend(frames, water, &best.1, &axes)?.1.time)
}

/// The times from a pose's clouds' on that lie whole periods from `time`.
fn repeats(time: f64, period: f64, pose: &Pose) -> impl Iterator<Item = f64> + Clone + use<> {
    let earliest = pose.clouds_at() - 0.3;
    let first = earliest + (time - earliest).rem_euclid(period);
    (0..).map(move |periods: u32| first + period * f64::from(periods))
}

/// Those at which the grass leans as it does in the pose, in order.
fn with_the_sway(pose: &Pose) -> impl Iterator<Item = f64> {
    let pairs = repeats(pose.time, TAU, pose).zip(repeats(-pose.time, TAU, pose));
    pairs.flat_map(|(one, other)| [one.min(other), one.max(other)])
}
