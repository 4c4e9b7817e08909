//! Finding the time, once the camera is near. Clouds drift for minutes, while grass and waves repeat in seconds.

use super::align::{Aligned, FINE, Level, MEDIUM, Sky, align};
use crate::compare::{
    float_image::colour_error,
    frames::Frames,
    pose::{GROUND_TIME, Pose, TIME, along},
    screenshot::Screenshot,
};
use crate::land::{order, statistics::percentile};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3A};

/// How far after the first guess the clouds are followed, and in what steps, in seconds.
const CLOUD_SPAN: f64 = 600.0;
const CLOUD_STEP: f64 = 3.0;
/// The same for all else. Each of the originals' grass and waves has repeated by then.
pub const SWAY_SPAN: f64 = 9.0;
const SWAY_STEP: f64 = 0.6;

/// Whether the scene's sky changes with time.
pub fn sky_drifts(frames: &mut Frames, pose: &Pose) -> Result<bool> {
    let camera = &frames.problem.camera;
    let upward = Pose { pitch: 0.6, ..*pose };
    let mut draw = |later: f32| frames.sky(&upward.moved(along(TIME, later)), camera, UVec2::splat(32));
    Ok(draw(0.0)?.capped_error(&draw(20.0)?, 255.0) > 0.1)
}

/// Whether anything in view changes with time.
pub fn frame_moves(frames: &mut Frames, theirs: &Screenshot, pose: &Pose) -> Result<bool> {
    let mut draw = |later: f32| frames.image(&pose.moved(along(GROUND_TIME, later)), theirs.drawn_size(240));
    Ok(draw(0.0)?.capped_error(&draw(1.3)?, 255.0) > 0.002)
}

/// The time at which the clouds match best, if enough of them are in view or in the water.
pub fn by_clouds(frames: &mut Frames, theirs: &Screenshot, pose: &Pose) -> Result<Option<f64>> {
    let problem = frames.problem;
    let target = theirs.shrunk(48);
    let view = frames.view(pose, &problem.camera, theirs.drawn_size(240))?;
    let is_water = &view.is_water;
    let pixels = |shows: &dyn Fn(Vec2) -> bool| -> Vec<usize> {
        let numbered = target.pixels().enumerate();
        numbered
            .filter(|&(_, (uv, _))| shows(uv) && !theirs.is_masked(uv))
            .map(|(at, _)| at)
            .collect()
    };

    let sky = pixels(&|uv| view.inverse_depth.nearest(uv) == 0.0);
    let is_mirrored = sky.len() < target.values.len() / 12;
    let used = if is_mirrored { pixels(&|uv| is_water.nearest(uv)) } else { sky };
    if used.len() < target.values.len() / 12 {
        return Ok(None);
    }

    // Water shows the sky as a camera would that is turned over about its surface.
    let surface = problem.water_height.unwrap_or_default();
    let mirrored = Pose {
        eye: pose.eye.with_y(2.0 * surface - pose.eye.y),
        pitch: -pose.pitch,
        ..*pose
    };
    let start = problem.start().clouds_at();

    let mut best = (f32::INFINITY, start);
    for step in -2..=(CLOUD_SPAN / CLOUD_STEP) as i32 {
        let time = start + CLOUD_STEP * f64::from(step);
        let ours = match is_mirrored {
            true => frames
                .sky(&mirrored.with_clouds_at(time), &problem.camera, target.size())?
                .flipped(),
            false => frames.sky(&pose.with_clouds_at(time), &problem.camera, target.size())?,
        };

        // The sky's colour may have been changed, so only its pattern counts.
        let difference = |&at: &usize| ours.values[at] - target.values[at];
        let median = |channel: usize| percentile(used.iter().map(|at| difference(at)[channel]), 0.5);
        let tint = Vec3A::from_array([0, 1, 2].map(median));
        let error: f32 = used
            .iter()
            .map(|at| colour_error(difference(at), tint).min(25.0))
            .sum();

        // Clouds come round again, so a later time has to be clearly better.
        if error < best.0 * if time - best.1 > 60.0 { 0.9 } else { 1.0 } {
            best = (error, time);
        }
    }
    Ok(Some(best.1))
}

/// Tries each phase of what sways. Grass that leans looks like a camera that has moved, so each gets its own pose.
pub fn by_sway(frames: &mut Frames, theirs: &Screenshot, start: &Pose, sky: Sky) -> Result<Aligned> {
    let start = align(frames, theirs, start, MEDIUM, sky)?;
    let mut at =
        |from: &Aligned, time: f64, level: Level| align(frames, theirs, &Pose { time, ..from.pose }, level, sky);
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
