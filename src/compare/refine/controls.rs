//! Finding where the original's sliders and tick boxes stood.

use super::subpixel::{self, Target};
use crate::compare::{
    frames::Frames,
    parameter::Kind,
    pose::{CONTROLS, Change, Pose, along},
};
use anyhow::Result;

/// A slider is nudged by this share of its range.
const NUDGE: f32 = 0.06;
/// A slider counts as moved if putting it back multiplies the error by this, and a box as ticked if that divides it so.
const SLIDER_GAIN: f32 = 1.03;
const CHOICE_GAIN: f32 = 1.08;

/// Whether a setting changes the sky, which is quickly drawn alone.
pub fn is_of_sky(key: &str) -> bool {
    key.starts_with("sky.")
}

/// The pose with the sliders of the `chosen` keys as they match best. One that makes no plain difference stays where the scene has it.
pub fn fit_sliders(frames: &mut Frames, target: &Target, start: &Pose, chosen: fn(&str) -> bool) -> Result<Pose> {
    let parameters = frames
        .problem
        .parameters
        .iter()
        .enumerate()
        .filter(|(_, parameter)| chosen(parameter.key));
    let sliders: Vec<(usize, [f32; 2])> = parameters
        .filter_map(|(number, slider)| Some((number, slider.travel()?)))
        .collect();
    let axes: Vec<Change> = sliders
        .iter()
        .map(|&(number, [down, up])| along(CONTROLS + number, NUDGE * (up - down)))
        .collect();
    if axes.is_empty() {
        return Ok(*start);
    }

    // A sky of another colour is off by far more than an outlier usually is.
    let mut target = target.clone();
    target.cap *= 3.0;

    // Slopes hold only nearby, so a slider that has gone far needs them again.
    let (mut error, mut pose) = (0.0, *start);
    for _ in 0..3 {
        let before = pose.controls;
        (error, pose) = subpixel::descend(frames, &target, &pose, &axes)?;
        let mut has_gone_far = false;
        for &(number, [down, up]) in &sliders {
            pose.controls[number] = pose.controls[number].clamp(down, up);
            has_gone_far |= (pose.controls[number] - before[number]).abs() > NUDGE * (up - down);
        }
        if !has_gone_far {
            break;
        }
    }

    for (number, [down, up]) in sliders {
        let mut put_back = pose;
        put_back.controls[number] = 0.0;
        let is_slight = pose.controls[number].abs() < 0.004 * (up - down);
        if is_slight || target.error_at(frames, &put_back)? < SLIDER_GAIN * error {
            pose = put_back;
        }
    }
    Ok(pose)
}

/// The pose with each tick box and list as it matches best, if that changes any.
pub fn fit_choices(frames: &mut Frames, target: &Target, start: &Pose) -> Result<Option<Pose>> {
    let (mut least, mut best) = (target.error_at(frames, start)?, *start);
    for (number, parameter) in frames.problem.parameters.iter().enumerate() {
        let Kind::Choice(names) = &parameter.kind else { continue };
        for choice in (0..names.len()).filter(|&choice| choice as f32 != start.controls[number]) {
            let mut trial = best;
            trial.controls[number] = choice as f32;
            let error = target.error_at(frames, &trial)?;
            if CHOICE_GAIN * error < least {
                (least, best) = (error, trial);
            }
        }
    }
    Ok((best.controls != start.controls).then_some(best))
}
