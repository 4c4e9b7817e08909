//! Bark and sawn boards, both with their grain running down the picture.

use crate::canvas::{Canvas, rgb};
use crate::land::random::Random;
use crate::noise::{Cell, cell, fractal, ramp, warp};
use glam::Vec2;
use image::RgbImage;

/// Boards across the plank texture.
pub const BOARDS: usize = 6;

/// Long, interlacing ridges, broken across into scales.
pub fn bark() -> RgbImage {
    let mut canvas = Canvas::from_fn(512, |place| {
        let bent = warp(140, place, 7, 5, 0.011);
        let Cell { border, mut random, .. } = cell(141, bent, [14, 3]);
        let mut scale = cell(142, bent, [30, 15]);
        let ridge = ramp(-0.06, 0.4, border);
        let flake = scale.random.between(-1.0, 1.0);
        let fibre = fractal(143, bent, [56, 12], 3, 0.8);
        let lichen: f32 = 0.45 * ridge * ramp(0.3, 0.8, fractal(144, place, [6, 5], 5, 0.75));
        let colour = rgb(84, 66, 50)
            .lerp(rgb(138, 120, 100), ridge)
            .lerp(rgb(146, 154, 124), lichen);
        let height: f32 = 9.0 * ridge + 1.1 * flake + 1.4 * ramp(0.0, 0.15, scale.border) + fibre;
        (colour * (random.between(0.95, 1.05) + 0.05 * flake + 0.07 * fibre), height)
    });
    canvas.light(0.35, 0.35, 0.12);
    canvas.finish(rgb(112, 96, 80))
}

/// Weathered boards with growth rings, knots and nails.
pub fn planks() -> RgbImage {
    let canvas = Canvas::from_fn(512, |place| {
        let board = (place.x * BOARDS as f32) as u32;
        let across = (place.x * BOARDS as f32).fract();
        let random = &mut Random::new(150 + board);
        let offset = |x: f32, y: f32| Vec2::new(across - x, ((place.y - y + 1.5).fract() - 0.5) * BOARDS as f32);
        let knot: f32 = (offset(random.between(0.25, 0.75), random.unit()) * Vec2::new(1.0, 0.45)).length();
        let growth = across * random.between(4.0, 8.0)
            + 1.7 * fractal(151 + board, place, [9, 2], 3, 0.35)
            + 2.4 * (-knot * 5.0).exp();
        let ring = growth.rem_euclid(1.0).powi(3);
        let fibre = fractal(160 + board, place, [110, 5], 3, 0.8);
        let weathered = ramp(-0.8, 1.0, fractal(170 + board, place, [10, 3], 3, 0.6) + random.between(-0.5, 0.5));
        let gap = ramp(0.05, 0.012, across.min(1.0 - across));
        let nails =
            [(0.25, 0.2), (0.75, 0.2), (0.25, 0.7), (0.75, 0.7)].map(|(x, y)| ramp(0.05, 0.025, offset(x, y).length()));
        let dark: f32 = 0.2 * ring + 0.35 * ramp(0.11, 0.04, knot) + 0.62 * gap + 0.45 * nails.iter().sum::<f32>();
        (
            rgb(172, 130, 88).lerp(rgb(156, 136, 112), weathered)
                * (random.between(0.88, 1.1) + 0.08 * fibre)
                * (1.0 - dark.min(0.75)),
            0.0,
        )
    });
    canvas.finish(rgb(150, 118, 86))
}
