//! The order of a refinement: the camera roughly, then the clocks and the controls, then all of them exactly.

use super::{
    align::{Aligned, COARSE, FINE, MEDIUM, Sky, WIDE, converge},
    controls, phases,
    subpixel::{self, Target},
    time,
};
use crate::compare::{frames::Frames, pose::Pose, screenshot::Screenshot, verdict::Verdict};
use anyhow::Result;
use glam::{IVec2, Vec2};

/// With this share of the detail agreeing, the time is right.
const EXACT: f32 = 0.98;
/// The error of the finest frames below which a scene that moves is as near as it gets, and above which a box may be ticked.
const CLOSE: f32 = 0.5;
const FAR: f32 = 0.8;

/// What to make of the sky before the time is known.
pub fn sky_at_first(frames: &mut Frames, pose: &Pose) -> Result<Sky> {
    Ok(if frames.problem.has_sky && time::sky_drifts(frames, pose)? {
        Sky::Unmatched
    } else {
        Sky::Still
    })
}

/// A quick alignment that leaves the time alone, to tell a promising start from a hopeless one.
pub fn roughly(frames: &mut Frames, theirs: &Screenshot, pose: &Pose) -> Result<Aligned> {
    let sky = sky_at_first(frames, pose)?;
    let wide = converge(frames, theirs, pose, WIDE, sky, 1)?;
    converge(frames, theirs, &wide.pose, MEDIUM, sky, 2)
}

/// Finds the camera to about a pixel, and the clouds' time. It says what then to make of the sky.
pub fn coarsely(frames: &mut Frames, theirs: &Screenshot, rough: &Pose, mut sky: Sky) -> Result<(Pose, Sky)> {
    frames.report(0.0, "finding the camera")?;
    let mut best = converge(frames, theirs, rough, WIDE, sky, 2)?;
    if best.moved > 0.4 {
        best = converge(frames, theirs, &best.pose, COARSE, sky, 4)?;
    }

    if sky == Sky::Unmatched
        && let Some(time) = time::by_clouds(frames, theirs, &best.pose)?
    {
        sky = Sky::Clock;
        best = converge(frames, theirs, &best.pose.with_clouds_at(time), COARSE, sky, 4)?;
    }
    Ok((converge(frames, theirs, &best.pose, MEDIUM, sky, 4)?.pose, sky))
}

/// The best pose to be had from one that [`coarsely`] gave, which has this `verdict`.
pub fn finely(frames: &mut Frames, theirs: &Screenshot, coarse: &Pose, sky: Sky, verdict: Verdict) -> Result<Pose> {
    frames.report(0.15, "finding the time")?;
    let moves = time::frame_moves(frames, theirs, coarse)?;
    let has_two_clocks = coarse.cloud_time.is_some();
    let lacks_time = moves
        && if has_two_clocks {
            verdict.agreement.min(verdict.with_water) < EXACT
        } else {
            sky != Sky::Clock
        };

    let mut pose = *coarse;
    if !moves {
        pose.time = pose.cloud_time.unwrap_or(frames.problem.time);
    } else if lacks_time {
        let by_sway = if has_two_clocks { phases::of_sway } else { time::by_sway };
        pose = by_sway(frames, theirs, &pose, sky)?.pose;
    }
    let mut best = converge(frames, theirs, &pose, MEDIUM, sky, 3)?;

    // The finest frames cost the most, and are wasted on a pose that is nowhere near.
    let mut view = frames.view(&best.pose, &frames.problem.camera, theirs.drawn_size(Verdict::ROWS))?;
    let verdict = Verdict::new(&view, theirs, &theirs.masks);
    let has_only_sky_right = has_two_clocks && verdict.agreement < 0.02;
    if verdict.is_hopeless() || has_only_sky_right || (verdict.agreement < 0.1 && best.score < 0.35) {
        return Ok(best.pose);
    }

    if lacks_time && has_two_clocks && verdict.agreement < 0.3 {
        frames.report(0.2, "looking nearby")?;
        best = phases::of_sway_nearby(frames, theirs, best, sky)?;
        view = frames.view(&best.pose, &frames.problem.camera, theirs.drawn_size(Verdict::ROWS))?;
    }

    frames.report(0.3, "refining")?;
    best = converge(frames, theirs, &best.pose, FINE, sky, 3)?;
    let (whole, medium) = (Target::finest(theirs), Target::frame(theirs, Verdict::ROWS, Verdict::ROWS / 2));
    let of_sky = medium
        .clone()
        .of_sky_alone()
        .only(|uv| view.inverse_depth.nearest(uv) == 0.0);
    let of_sky = if of_sky.share() > 0.05 { &of_sky } else { &medium };
    best.pose = controls::fit_sliders(frames, of_sky, &best.pose, controls::is_of_sky)?;

    if lacks_time && has_two_clocks {
        frames.report(0.4, "matching the ripples")?;
        let is_water = &view.is_water;
        best.pose = subpixel::refine_time(frames, &medium.clone().only(|uv| !is_water.nearest(uv)), &best.pose)?.1;

        // Blades sway before the water near its edges.
        let is_open_water =
            |uv: Vec2| (0..25).all(|at| is_water.nearest(uv + 0.008 * (IVec2::new(at % 5, at / 5) - 2).as_vec2()));
        let water = Target::frame(theirs, Verdict::ROWS, Verdict::ROWS).only(is_open_water);
        best.pose = phases::of_ripples(frames, &water, &whole, &best.pose)?;
    }
    exactly(frames, &whole, best, moves)
}

/// The last steps, each taken only while the error is still large enough for it to matter.
fn exactly(frames: &mut Frames, whole: &Target, mut best: Aligned, moves: bool) -> Result<Pose> {
    let is_of_ground = |key: &str| !controls::is_of_sky(key);
    let mut error: f32;
    (error, best.pose) = match moves {
        true => subpixel::refine_time(frames, whole, &best.pose)?,
        // A still scene is quick to draw, and its bare twigs want the camera exact before any slider is judged.
        false => subpixel::refine(frames, whole, &best, moves)?,
    };

    frames.report(0.6, "reading the controls")?;
    let controls_before = best.pose.controls;
    best.pose = controls::fit_sliders(frames, whole, &best.pose, is_of_ground)?;

    frames.report(0.7, "refining")?;
    if error > CLOSE || !moves {
        (error, best.pose) = subpixel::refine(frames, whole, &best, moves)?;
    }

    frames.report(0.9, "reading the controls")?;
    if error > FAR
        && let Some(ticked) = controls::fit_choices(frames, whole, &best.pose)?
    {
        best.pose = subpixel::refine(frames, whole, &Aligned { pose: ticked, ..best }, moves)?.1;
    }
    if best.pose.controls != controls_before {
        best.pose = controls::fit_sliders(frames, whole, &best.pose, is_of_ground)?;
    }
    Ok(best.pose)
}
