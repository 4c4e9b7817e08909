//! The numbers that a fit looks for.

use crate::scene::file::camera::Camera;
use glam::{Mat3, Vec2, Vec3};

/// A change of the numbers that move the whole picture: x, y, z, yaw, pitch and the clouds' time.
pub type Step = [f32; AXES];
/// How many those are.
pub const AXES: usize = 6;
/// The index of the clouds' time. Unless they have a clock of their own, that is the time of all else too.
pub const TIME: usize = 5;
/// The index of the time of all else.
pub const GROUND_TIME: usize = 6;
/// The index of the first of the original's controls.
pub const CONTROLS: usize = 7;
/// The most controls that are fitted.
pub const MOST_CONTROLS: usize = 16;
/// A change of all the numbers.
pub type Change = [f32; CONTROLS + MOST_CONTROLS];

/// Just short of straight up or down, where yaw would mean nothing.
const STEEPEST: f32 = 1.569;

/// Where a camera stands, which way it looks, and when. No camera of ours or the originals' rolls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pose {
    /// In the world.
    pub eye: Vec3,
    /// Radians from +z towards +x.
    pub yaw: f32,
    /// Radians above the horizon.
    pub pitch: f32,
    /// In seconds.
    pub time: f64,
    /// The clouds' time, if they have a clock of their own.
    pub cloud_time: Option<f64>,
    /// How far each of the original's controls is from where the scene has it.
    pub controls: [f32; MOST_CONTROLS],
}

impl Pose {
    /// The pose that looks along `forward`.
    pub fn looking(eye: Vec3, forward: Vec3, time: f64) -> Self {
        let pitch = forward.y.atan2(forward.x.hypot(forward.z));
        // Looking straight down, a camera has -z at the top.
        let yaw = if forward.x == 0.0 && forward.z == 0.0 {
            f32::atan2(0.0, forward.y)
        } else {
            forward.x.atan2(forward.z)
        };
        Self {
            eye,
            yaw,
            pitch: pitch.clamp(-STEEPEST, STEEPEST),
            time,
            ..Self::default()
        }
    }

    /// Right, up and forward.
    pub fn basis(&self) -> Mat3 {
        let (heading, climb) = (Vec2::from_angle(self.yaw), Vec2::from_angle(self.pitch));
        let forward = Vec3::new(heading.y * climb.x, climb.y, heading.x * climb.x);
        let right = Vec3::new(-heading.x, 0.0, heading.y);
        Mat3::from_cols(right, right.cross(forward), forward)
    }

    /// After a [`Step`] or a [`Change`].
    pub fn moved<const N: usize>(&self, change: [f32; N]) -> Self {
        let by = |axis: usize| change.get(axis).copied().unwrap_or_default();
        let moved = Self {
            eye: self.eye + Vec3::new(by(0), by(1), by(2)),
            yaw: self.yaw + by(3),
            pitch: (self.pitch + by(4)).clamp(-STEEPEST, STEEPEST),
            time: self.time + f64::from(by(GROUND_TIME)),
            cloud_time: self.cloud_time,
            controls: std::array::from_fn(|number| self.controls[number] + by(CONTROLS + number)),
        };
        moved.with_clouds_at(moved.clouds_at() + f64::from(by(TIME)))
    }

    /// With its time in whole milliseconds, as it is printed.
    pub fn rounded(&self) -> Self {
        Self { time: in_milliseconds(self.time), ..*self }
    }

    /// The clouds' time.
    pub fn clouds_at(&self) -> f64 {
        self.cloud_time.unwrap_or(self.time)
    }

    /// The same, with the clouds at another time.
    pub fn with_clouds_at(&self, time: f64) -> Self {
        match self.cloud_time {
            Some(_) => Self { cloud_time: Some(time), ..*self },
            None => Self { time, ..*self },
        }
    }

    /// The camera `like`, put here.
    pub fn camera(&self, like: &Camera) -> Camera {
        // A target too near a far-flung eye would lose the direction to rounding.
        let distance = like.eye.distance(like.target).max(0.1 * self.eye.length());
        Camera {
            eye: self.eye,
            target: self.eye + distance * self.basis().z_axis,
            ..like.clone()
        }
    }
}

/// Seconds, rounded to the millisecond.
pub fn in_milliseconds(seconds: f64) -> f64 {
    // Adding 0 turns -0 into 0.
    (seconds * 1000.0).round() / 1000.0 + 0.0
}

/// A change along one axis.
pub fn along(axis: usize, length: f32) -> Change {
    std::array::from_fn(|other| if other == axis { length } else { 0.0 })
}

/// Half the width and height of the view, one unit in front of the eye.
#[derive(Clone, Copy)]
pub struct Lens(Vec2);

impl Lens {
    /// From a vertical field of view in degrees, and width over height.
    pub fn new(fov: f32, aspect: f32) -> Self {
        Self(Vec2::new(aspect, 1.0) * (fov.to_radians() / 2.0).tan())
    }

    /// The point one unit ahead that is seen at a uv, as right, up and forward.
    #[inline(always)]
    pub fn ray(self, uv: Vec2) -> Vec3 {
        (Vec2::new(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y) * self.0).extend(1.0)
    }

    /// The uv at which a point is seen.
    #[inline(always)]
    pub fn project(self, point: Vec3) -> Vec2 {
        0.5 + Vec2::new(point.x, -point.y) / (2.0 * point.z * self.0)
    }
}
