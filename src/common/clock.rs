//! Time for shaders. A large float loses its fraction, so phases are wrapped here, in f64.

use glam::{DVec2, Vec2};
use std::f64::consts::TAU;

/// Seconds since the scene began.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clock(pub f64);

impl Clock {
    /// The angle reached at `rate` radians a second, in 0..2π.
    pub fn phase(self, rate: f32) -> f32 {
        (self.0 * f64::from(rate)).rem_euclid(TAU) as f32
    }

    /// How far a repeating texture has moved at `rate` repeats a second, in 0..1.
    pub fn scroll(self, rate: Vec2) -> Vec2 {
        (self.0 * rate.as_dvec2()).rem_euclid(DVec2::ONE).as_vec2()
    }
}
