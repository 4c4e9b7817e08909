//! Finding the time, once the camera is near. Clouds drift for minutes, while grass and waves repeat in seconds.

use super::align::{Aligned, FINE, Level, MEDIUM, Sky, align};
use crate::compare::{
    easel::Easel,
    plate::gap,
    pose::{Pose, TIME, along},
    screenshot::Screenshot,
};
use crate::land::order;
use anyhow::Result;
use glam::UVec2;

/// How far after the first guess the clouds are followed, and in what steps, in seconds.
const CLOUD_SPAN: f64 = 600.0;
const CLOUD_STEP: f64 = 3.0;
/// The same for all else. Each of the originals' grass and waves has repeated by then.
pub const SWAY_SPAN: f64 = 9.0;
const SWAY_STEP: f64 = 0.6;

/// Whether the scene's sky changes with time.
pub fn sky_drifts(easel: &mut Easel, pose: &Pose) -> Result<bool> {
    let camera = &easel.problem.camera;
    let upward = Pose { pitch: 0.6, ..*pose };
    let mut draw = |later: f32| easel.sky(&upward.moved(along(TIME, later)), camera, UVec2::splat(32));
    Ok(draw(0.0)?.capped_gap(&draw(20.0)?, 255.0) > 0.1)
}

/// Whether anything in view changes with time.
pub fn frame_moves(easel: &mut Easel, theirs: &Screenshot, pose: &Pose) -> Result<bool> {
    let mut draw = |later: f32| easel.plate(&pose.moved(along(TIME, later)), theirs.size_with(240));
    Ok(draw(0.0)?.capped_gap(&draw(1.3)?, 255.0) > 0.002)
}

/// The time at which the clouds match best, if enough of them are in view.
pub fn by_clouds(easel: &mut Easel, theirs: &Screenshot, pose: &Pose) -> Result<Option<f64>> {
    let problem = easel.problem;
    let target = theirs.shrunk(48);
    let view = easel.view(pose, &problem.camera, theirs.size_with(240))?;
    let is_sky = |(uv, _)| view.nearness.nearest(uv) == 0.0 && !theirs.is_masked(uv);
    let sky: Vec<usize> = (0..)
        .zip(target.pixels())
        .filter(|&(_, pixel)| is_sky(pixel))
        .map(|(at, _)| at)
        .collect();
    if sky.len() < target.values.len() / 12 {
        return Ok(None);
    }

    let mut best = (f32::INFINITY, problem.time);
    for step in -2..=(CLOUD_SPAN / CLOUD_STEP) as i32 {
        let time = problem.time + CLOUD_STEP * f64::from(step);
        let ours = easel.sky(&Pose { time, ..*pose }, &problem.camera, target.size())?;
        let error: f32 = sky
            .iter()
            .map(|&at| gap(ours.values[at], target.values[at]).min(25.0))
            .sum();

        // Clouds come round again, so a later time has to be clearly better.
        if error < best.0 * if time - best.1 > 60.0 { 0.9 } else { 1.0 } {
            best = (error, time);
        }
    }
    Ok(Some(best.1))
}

/// Tries each phase of what sways. Grass that leans looks like a camera that has moved, so each gets its own pose.
pub fn by_sway(easel: &mut Easel, theirs: &Screenshot, start: Aligned, sky: Sky) -> Result<Aligned> {
    let mut at =
        |from: &Aligned, time: f64, level: Level| align(easel, theirs, &Pose { time, ..from.pose }, level, sky);
    let better = |a: Aligned, b: Aligned| if b.score > a.score { b } else { a };

    let (mut phases, mut best) = (vec![start], start);
    for step in 1..(SWAY_SPAN / SWAY_STEP) as i32 {
        let phase = at(&best, start.pose.time + SWAY_STEP * f64::from(step), MEDIUM)?;
        phases.push(phase);
        best = better(best, phase);
    }

    // A quick wave may ride on a slow one, and only the finest level tells its repeats apart.
    order::sort_by_number(&mut phases, |phase| -phase.score);
    let rival = phases
        .into_iter()
        .find(|phase| (phase.pose.time - best.pose.time).abs() > 2.5 * SWAY_STEP);
    let mut finalists = Vec::new();
    for mut phase in [best].into_iter().chain(rival) {
        for closer in [0.5, 0.25] {
            let middle = phase.pose.time;
            phase = better(phase, at(&phase, middle - closer * SWAY_STEP, MEDIUM)?);
            phase = better(phase, at(&phase, middle + closer * SWAY_STEP, MEDIUM)?);
        }
        finalists.push(at(&phase, phase.pose.time, FINE)?);
    }

    best = finalists.into_iter().reduce(better).unwrap_or(best);
    for closer in [0.2, 0.1] {
        let middle = best.pose.time;
        best = better(best, at(&best, middle - closer * SWAY_STEP, FINE)?);
        best = better(best, at(&best, middle + closer * SWAY_STEP, FINE)?);
    }
    Ok(best)
}
