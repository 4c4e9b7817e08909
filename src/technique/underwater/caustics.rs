//! Caustics: each ripple is a lens, and together they gather the sunlight into a net of bright lines.

use crate::land::random::Random;
use glam::{IVec2, Vec2};
use std::f32::consts::TAU;

/// Texels along the side of the picture, which repeats.
pub const SIDE: usize = 256;
/// Rays along that side.
const RAYS: usize = 2 * SIDE;
const WAVES: usize = 14;

/// Sends a lattice of rays through a sum of waves, and counts where they land. Even light would give 64.
pub fn focused() -> Vec<u8> {
    // Each wave fits the square a whole number of times.
    let mut random = Random::new(5);
    let waves: [(Vec2, f32); WAVES] = std::array::from_fn(|number| {
        let heading = Vec2::from_angle(TAU * 0.382 * number as f32);
        ((heading * random.between(3.0, 7.5)).round(), random.between(0.0, TAU))
    });

    // So the rays meet each wave at only these few phases. They are worked out once.
    let slopes = waves.map(|(wave, phase)| -> Vec<Vec2> {
        let slope = |step: usize| wave / wave.length_squared() * (TAU * step as f32 / RAYS as f32 + phase).cos();
        (0..RAYS).map(slope).collect()
    });
    let waves = waves.map(|(wave, _)| wave.as_ivec2());

    let mut light = vec![0.0; SIDE * SIDE];
    for ray in 0..RAYS * RAYS {
        // The surface's slope bends the ray aside.
        let start = IVec2::new((ray % RAYS) as i32, (ray / RAYS) as i32);
        let slope = |wave: usize| slopes[wave][waves[wave].dot(start).rem_euclid(RAYS as i32) as usize];
        let landing = (start.as_vec2() / RAYS as f32 + 0.055 * (0..WAVES).map(slope).sum::<Vec2>() + 1.0) * SIDE as f32;

        // The four texels round where it lands share its light.
        for corner in [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE] {
            let texel = landing.as_ivec2().as_vec2() + corner;
            let share = (1.0 - (landing - texel).abs()).element_product();
            light[texel.y as usize % SIDE * SIDE + texel.x as usize % SIDE] += share;
        }
    }

    let per_texel = (RAYS / SIDE).pow(2) as f32;
    light
        .into_iter()
        .map(|rays: f32| (64.0 * rays / per_texel) as u8)
        .collect()
}
