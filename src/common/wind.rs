//! The one wind of a scene.

use super::{clock::Clock, sun::heading};
use crate::gl::Program;
use crate::setting::settings;
use glam::{Vec2, Vec3, Vec3Swizzles};
use std::f32::consts::TAU;

settings! {
    /// The wind that moves grass, trees, the mirror water's ripples and the daylight sky's clouds.
    pub struct Wind {
        /// Where it blows to, in degrees from +z towards +x.
        Live direction: f32 = 45.0, -360.0..=360.0;
        /// Its strength; 4 is a breeze.
        Live strength: f32 = 4.0, 0.0..=20.0;
        /// How much of it comes in gusts that travel over the land.
        Setup gusts: f32 = 0.0, 0.0..=1.0;
        /// The distance between gusts.
        Live gust_length: f32 = 60.0, 0.01..=10_000.0;
    }
}

impl Wind {
    /// The unit vector that it blows along, as x and z.
    pub fn heading(&self) -> Vec2 {
        heading(self.direction).xz()
    }

    /// Its strength as a multiple of a breeze.
    pub fn force(&self) -> f32 {
        self.strength / 4.0
    }

    /// Sets the uniforms of `common/wind.glsl`.
    pub fn apply(&self, program: &Program, clock: Clock) {
        program.set("wind_direction", self.heading());
        program.set("wind_force", self.force());
        program.set("gust_weight", self.gusts);
        program.set("gust_frequency", TAU / self.gust_length);
        program.set("wind_phases", Vec3::from_array([1.0, 1.7, 3.1].map(|rate| clock.phase(rate))));
    }
}
