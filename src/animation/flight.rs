//! Where the camera is, and what the time is, in each frame.

use crate::{
    land::field::Land,
    scene::file::camera::{Camera, Keyframe},
};
use glam::Quat;

/// The camera's way through an animation.
pub struct Flight<'a> {
    /// The camera, as far as the path and the orbit leave it alone.
    pub camera: &'a Camera,
    /// The path to follow, which may be empty.
    pub path: &'a [Keyframe],
    /// How far it goes round its target, in degrees.
    pub orbit: f32,
    /// The time of the first frame.
    pub start: f64,
    /// How many frames there are.
    pub frames: u32,
    /// Frames for each second.
    pub rate: f64,
}

impl Flight<'_> {
    /// The camera and the time of a frame. An orbit climbs over any `land` in its way.
    pub fn at(&self, frame: u32, land: Option<&Land>) -> (Camera, f64) {
        let time = self.start + f64::from(frame) / self.rate;
        let mut camera = self.camera.clone();
        camera.follow(self.path, time);

        // The last frame stops a step short, so that a whole turn loops without a halt.
        let angle = self.orbit * frame as f32 / self.frames as f32;
        if angle != 0.0 {
            let first_clearance = land
                .and_then(|land| camera.ground_under(land))
                .map(|ground| camera.eye.y - ground);
            camera.eye = camera.target + Quat::from_rotation_y(angle.to_radians()) * (camera.eye - camera.target);

            if let Some(ground) = land.and_then(|land| camera.ground_under(land)) {
                let wanted = camera.clearance.max(2.0 * camera.near);
                camera.eye.y = camera
                    .eye
                    .y
                    .max(ground + first_clearance.map_or(wanted, |first| first.min(wanted)));
            }
        }
        (camera, time)
    }
}
