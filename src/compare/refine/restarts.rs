//! Getting out of a local minimum by random restarts. One tuft is much like the next, so grass offers many.

use super::{
    align::{COARSE, MEDIUM, Sky, align},
    coarse_to_fine::sky_at_first,
    time::SWAY_SPAN,
};
use crate::{
    compare::{frames::Frames, pose::Pose, screenshot::Screenshot},
    land::random::Random,
};
use anyhow::Result;
use glam::Vec3;

const JUMPS: usize = 80;

/// Jumps at random from the best pose so far, in place and time, and aligns from there. Gives a better pose, if it finds one.
pub fn restart(frames: &mut Frames, theirs: &Screenshot, stuck: &Pose) -> Result<Option<Pose>> {
    let sky = sky_at_first(frames, stuck)?;
    let first = align(frames, theirs, stuck, MEDIUM, sky)?;
    let mut best = first;
    let mut random = Random::new(1);
    for jump in 0..JUMPS {
        frames.report(jump as f32 / JUMPS as f32, "looking nearby")?;

        // Moving along the view changes the frame least, so that is where the eye is least sure.
        let way = Vec3::from_array([0.3, 0.3, 1.0].map(|most| random.between(-most, most)));
        let eye = best.pose.eye + 0.06 * first.reach * (best.pose.basis() * way);
        let time = match (sky, jump % 3) {
            (Sky::Still, 0 | 1) => frames.problem.time + SWAY_SPAN * f64::from(random.unit()),
            _ => best.pose.time + f64::from(random.between(-0.5, 0.5)),
        };
        let pose = Pose { eye, time, ..best.pose };

        let mut aligned = align(frames, theirs, &pose, COARSE, sky)?;
        aligned = align(frames, theirs, &aligned.pose, MEDIUM, sky)?;
        if aligned.score > best.score {
            best = aligned;
        }
    }
    Ok((best.score > 1.02 * first.score).then_some(best.pose))
}
