//! The camera, and the path it can follow.

use crate::land::Land;
use crate::setting::settings;
use anyhow::{Result, ensure};
use glam::{Mat4, Quat, Vec3, Vec3Swizzles};

settings! {
    /// Where the scene is seen from.
    pub struct Camera {
        /// Where it stands.
        Live eye: Vec3 = Vec3::new(0.0, 60.0, 200.0), -1e7..=1e7;
        /// A point that it looks at.
        Live target: Vec3 = Vec3::ZERO, -1e7..=1e7;
        /// The vertical field of view, in degrees.
        Live fov: f32 = 50.0, 1.0..=170.0;
        /// The nearest distance drawn.
        Live near: f32 = 0.5, 0.0001..=10_000.0;
        /// The farthest distance drawn.
        Live far: f32 = 2000.0, 0.01..=1e7;
        /// How far it flies in a second.
        Live speed: f32 = 25.0, 0.0..=100_000.0;
        /// How far it turns for each pixel dragged, in degrees.
        Live turn_rate: f32 = 0.25, 0.0..=2.0;
        /// How far above the ground the window keeps it; 0 lets it pass through.
        Live clearance: f32 = 1.5, 0.0..=10_000.0;
        /// The most seconds that it flies for in one frame of the window, however slow that is.
        Live longest_step: f32 = 0.25, 0.01..=60.0;
        /// Fly twice as fast while the capture water is in view, and halve the speed of the dome's clouds while it is not.
        Live steps_with_capture: bool = false;
    }
}

settings! {
    /// One point of the path that `render --frames` follows. A scene file has a `[[path]]` table for each.
    pub struct Keyframe {
        /// When the camera passes it, in seconds.
        Live time: f64 = 0.0, -1e12..=1e12;
        /// Where the camera stands.
        Live eye: Vec3 = Vec3::ZERO, -1e7..=1e7;
        /// A point that it looks at.
        Live target: Vec3 = Vec3::NEG_Z, -1e7..=1e7;
    }
}

impl Camera {
    pub fn check(&self) -> Result<()> {
        ensure!(self.eye != self.target, "camera.eye and camera.target are the same point");
        ensure!(self.near < self.far, "camera.near ({}) must be less than camera.far ({})", self.near, self.far);
        Ok(())
    }

    pub fn forward(&self) -> Vec3 {
        (self.target - self.eye).normalize_or(Vec3::NEG_Z)
    }

    /// World to view space. Looking straight up or down, north is at the top.
    pub fn view(&self) -> Mat4 {
        let upright = self.forward().cross(Vec3::Y).length_squared() > 1e-10;
        Mat4::look_to_rh(self.eye, self.forward(), if upright { Vec3::Y } else { Vec3::NEG_Z })
    }

    /// The height of the ground under it, if it is over the map.
    pub fn ground_under(&self, land: &Land) -> Option<f32> {
        let map_uv = land.world_to_map(self.eye.xz());
        (map_uv.min_element() >= 0.0 && map_uv.max_element() <= 1.0).then(|| land.height_at(self.eye.xz()))
    }

    /// What to say if it is under the ground, which cannot be seen from below.
    pub fn buried_notice(&self, land: &Land) -> Option<String> {
        let ground = self.ground_under(land).filter(|&ground| ground > self.eye.y)?;
        Some(format!(
            "the eye is below the ground: its y is {}, and the ground there is at {ground:.2}",
            self.eye.y
        ))
    }

    /// Turns it to the right on the spot.
    pub fn turn(&mut self, degrees: f32) {
        self.target = self.eye + Quat::from_rotation_y(-degrees.to_radians()) * (self.target - self.eye);
    }

    /// Puts it where `path` is at `time`: on a Catmull-Rom spline, and at rest beyond its ends.
    pub fn follow(&mut self, path: &[Keyframe], time: f64) {
        let Some(last) = path.len().checked_sub(1) else { return };
        let from = path.partition_point(|key| key.time <= time).saturating_sub(1);
        let [a, b, c, d] = [from.saturating_sub(1), from, from + 1, from + 2].map(|index| &path[index.min(last)]);
        let t: f32 = if c.time > b.time {
            ((time - b.time) / (c.time - b.time)).clamp(0.0, 1.0) as f32
        } else {
            0.0
        };
        let spline = |point: fn(&Keyframe) -> Vec3| -> Vec3 {
            // Speeds go by time, so that unevenly spaced keyframes give no jolt.
            let speed = |before: &Keyframe, after: &Keyframe| -> Vec3 {
                (point(after) - point(before)) * ((c.time - b.time) / (after.time - before.time).max(1e-9)) as f32
            };
            let eased = point(b).lerp(point(c), t * t * (3.0 - 2.0 * t));
            eased + t * (1.0 - t) * (speed(a, c) * (1.0 - t) - speed(b, d) * t)
        };
        (self.eye, self.target) = (spline(|key| key.eye), spline(|key| key.target));
    }
}
