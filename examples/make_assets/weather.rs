//! Tileable maps that shaders scroll: cloud density and water ripples.

use crate::canvas::{bytes, heading};
use crate::land::{grid::Grid, random::Random};
use crate::noise::{fractal, sites, warp};
use glam::Vec2;
use image::{GrayImage, Luma, Rgb, RgbImage};
use std::f32::consts::TAU;

/// Round heaps that merge softly. About -0.5..0.5.
fn billows(seed: u32, place: Vec2, cells: i32) -> f32 {
    let nearness: f32 = sites(seed, place, [cells; 2], 1)
        .map(|(offset, _)| (-9.0 * offset.length_squared()).exp())
        .sum();
    0.2 + nearness.max(1e-4).ln() / 6.0
}

/// The density of fair-weather cumulus: heaps upon heaps, frayed by the wind.
pub fn clouds() -> GrayImage {
    let density = Grid::from_fn(512, 512, |x, y| {
        let place = warp(90, Vec2::new(x as f32, y as f32) / 512.0, 9, 5, 0.008);
        let heaps: f32 = [(5, 1.0), (11, 0.62), (23, 0.34), (47, 0.17), (97, 0.08)]
            .map(|(cells, weight)| weight * billows(91 + cells as u32, place, cells))
            .iter()
            .sum();
        heaps + 0.3 * fractal(92, place, [3, 3], 2, 0.6) + 0.06 * fractal(93, place, [20, 24], 4, 0.62)
    });
    // An S-curve about the mean uses the whole range without flattening the densest cores.
    let mean = density.values.iter().sum::<f32>() / density.values.len() as f32;
    let curved = Grid::from_fn(512, 512, |x, y| (1.7 * (density.at(x, y) - mean) - 0.35).tanh());
    let (low, high) = curved.range();
    GrayImage::from_fn(512, 512, |x, y| {
        Luma([(255.0 * (curved.at(x as usize, y as usize) - low) / (high - low)).round() as u8])
    })
}

/// Normals of a sum of waves that fit the tile a whole number of times and mostly follow one wind.
pub fn ripples() -> RgbImage {
    const SLOPE_DEVIATION: f32 = 0.285;
    let random = &mut Random::new(9);
    let waves: Vec<(Vec2, f32, f32)> = (0..700)
        .map(|_| {
            let wave = (heading(random) * 2.6 * 19.0_f32.powf(random.unit())).round();
            let with_wind = wave.normalize().dot(Vec2::new(0.6, 0.8)).powi(2);
            let band: f32 = (-(wave.length() / 9.0).ln().powi(2) / 1.5).exp();
            (wave, random.unit() * TAU, (0.35 + with_wind) * band)
        })
        .collect();
    let scale = 2.0 * SLOPE_DEVIATION / waves.iter().map(|wave| wave.2 * wave.2).sum::<f32>().sqrt();
    RgbImage::from_fn(256, 256, |x, y| {
        let place = Vec2::new(x as f32, 255.0 - y as f32) / 256.0;
        let slope: Vec2 = waves
            .iter()
            .map(|&(wave, phase, steepness)| wave.normalize() * steepness * (TAU * wave.dot(place) + phase).cos())
            .sum();
        let normal = (-slope * scale).extend(1.0).normalize();
        Rgb(bytes(127.5 + 127.5 * normal))
    })
}
