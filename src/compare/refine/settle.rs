//! The order of a refinement: the camera roughly, then the time, then both exactly.

use super::{
    align::{Aligned, COARSE, FINE, MEDIUM, Sky, WIDE, converge},
    polish::polish,
    time,
};
use crate::compare::{easel::Easel, pose::Pose, screenshot::Screenshot, verdict::Verdict};
use anyhow::Result;

/// What to make of the sky before the time is known.
pub fn sky_at_first(easel: &mut Easel, pose: &Pose) -> Result<Sky> {
    Ok(if easel.problem.has_sky && time::sky_drifts(easel, pose)? {
        Sky::Adrift
    } else {
        Sky::Still
    })
}

/// A quick alignment that leaves the time alone, to tell a promising start from a hopeless one.
pub fn roughly(easel: &mut Easel, theirs: &Screenshot, pose: &Pose) -> Result<Aligned> {
    let sky = sky_at_first(easel, pose)?;
    let wide = converge(easel, theirs, pose, WIDE, sky, 1)?;
    converge(easel, theirs, &wide.pose, MEDIUM, sky, 2)
}

/// The best pose to be had from a rough one.
pub fn settle(easel: &mut Easel, theirs: &Screenshot, rough: &Pose) -> Result<Pose> {
    easel.report(0.0, "finding the camera")?;
    let mut sky = sky_at_first(easel, rough)?;
    let mut best = converge(easel, theirs, rough, WIDE, sky, 2)?;
    best = converge(easel, theirs, &best.pose, COARSE, sky, 4)?;

    easel.report(0.15, "finding the time")?;
    let moves = time::frame_moves(easel, theirs, &best.pose)?;
    if !moves {
        best.pose.time = easel.problem.time;
    }
    if sky == Sky::Adrift
        && let Some(time) = time::by_clouds(easel, theirs, &best.pose)?
    {
        sky = Sky::Clock;
        best = converge(easel, theirs, &Pose { time, ..best.pose }, COARSE, sky, 4)?;
    }
    best = converge(easel, theirs, &best.pose, MEDIUM, sky, 5)?;
    if moves && sky != Sky::Clock {
        best = time::by_sway(easel, theirs, best, sky)?;
        best = converge(easel, theirs, &best.pose, MEDIUM, sky, 3)?;
    }

    // The finest frames are the dearest, and wasted on a pose that is nowhere near.
    let view = easel.view(&best.pose, &easel.problem.camera, theirs.size_with(Verdict::ROWS))?;
    if Verdict::new(&view, theirs, &theirs.masks).is_hopeless() {
        return Ok(best.pose);
    }

    easel.report(0.5, "refining")?;
    best = converge(easel, theirs, &best.pose, FINE, sky, 4)?;

    easel.report(0.7, "polishing")?;
    polish(easel, theirs, &best, moves)
}
