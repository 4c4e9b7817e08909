//! The last fraction of a pixel.
//!
//! Depths say nothing of how reflections, ripples and grass move. So this draws the frame a little to each side along
//! every axis, which tells how each pixel really changes, and takes Gauss-Newton steps on the colours themselves.

use super::align::Aligned;
use crate::compare::{
    easel::Easel,
    plate::{Plate, gap},
    pose::{AXES, Pose, Step, TIME, along},
    screenshot::Screenshot,
    solve::{self, LeastSquares},
};
use anyhow::Result;
use glam::Vec3A;

/// A pixel that is off by more than this belongs to a panel, and pulls no harder.
const CAP: f32 = 20.0;
const MOST_FRAMES: usize = 10;
/// The time is nudged by this many seconds, where anything moves.
const TICK: f32 = 0.04;

/// The pose near `start` whose colours match best.
pub fn polish(easel: &mut Easel, theirs: &Screenshot, start: &Aligned, moves: bool) -> Result<Pose> {
    let size = theirs.plate.size();
    let target = theirs.plate.resized(size / 2);
    let mut draw = |pose: &Pose| anyhow::Ok(easel.plate(pose, size)?.resized(size / 2));

    let mut axes = start.axes.map(|axis| axis.map(|part| 0.6 * part));
    axes[TIME] = along(TIME, if moves { TICK } else { 0.0 });
    let mut slopes = Vec::new();
    for axis in axes {
        let ahead = draw(&start.pose.moved(axis))?;
        let behind = draw(&start.pose.moved(axis.map(|part| -part)))?;
        slopes.push(Plate::from_fn(size / 2, |x, y| 0.5 * (ahead.at(x, y) - behind.at(x, y))));
    }

    let mut pose = start.pose;
    let mut ours = draw(&pose)?;
    let mut error = ours.capped_gap(&target, CAP);
    let mut boldness = 1.5;
    for _ in 0..MOST_FRAMES {
        let amounts = best_amounts(&ours, &target, &slopes, theirs).map(|amount| amount * boldness);
        let trial = pose.moved(solve::combine(&axes, &amounts));
        let plate = draw(&trial)?;
        let gain = error - plate.capped_gap(&target, CAP);
        if gain > 0.0 {
            (pose, ours, error) = (trial, plate, error - gain);
        }

        // Jagged edges make the slopes seem steeper than they are, so steps fall short while far away.
        boldness *= if gain > 0.0 { 1.2 } else { 0.4 };
        if gain.abs() < 0.002 * error || boldness < 0.3 {
            break;
        }
    }
    Ok(pose)
}

/// How much of each axis would best turn our colours into theirs.
fn best_amounts(ours: &Plate, target: &Plate, slopes: &[Plate], theirs: &Screenshot) -> Step {
    let mut wishes = LeastSquares::new([1.0; AXES]);
    for (at, (uv, colour)) in target.pixels().enumerate() {
        let off = gap(colour, ours.values[at]);
        if off < 2.0 * CAP && !theirs.is_masked(uv) {
            // JPEG keeps brightness far better than hue.
            let brightness = |colour: Vec3A| colour.dot(Vec3A::new(0.299, 0.587, 0.114));
            let slopes = std::array::from_fn(|axis| brightness(slopes[axis].values[at]));
            wishes.add(slopes, brightness(colour - ours.values[at]), 1.0 / (3.0 + off));
        }
    }
    wishes.solve()
}
