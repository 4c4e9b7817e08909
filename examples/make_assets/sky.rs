//! Cube-map skies. Each is a function of direction alone, so its faces meet without a seam.

use crate::canvas::{bytes, rgb};
use crate::cumulus::Cumulus;
use crate::land::random::Random;
use crate::noise::{fractal, ramp, warp};
use crate::output::jpeg;
use crate::ranges::Ranges;
use anyhow::Result;
use glam::{Vec2, Vec3, Vec3Swizzles};
use image::RgbImage;
use rayon::prelude::*;

const SIZE: u32 = 1024;
const GAMMA: f32 = 2.2;

/// Each face's name, and the directions of its middle, its right and its bottom, as OpenGL defines them.
pub const FACES: [(&str, [Vec3; 3]); 6] = [
    ("px", [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y]),
    ("nx", [Vec3::NEG_X, Vec3::Z, Vec3::NEG_Y]),
    ("py", [Vec3::Y, Vec3::X, Vec3::Z]),
    ("ny", [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z]),
    ("pz", [Vec3::Z, Vec3::X, Vec3::NEG_Y]),
    ("nz", [Vec3::NEG_Z, Vec3::NEG_X, Vec3::NEG_Y]),
];

/// The direction of an azimuth, from +z towards +x, and an elevation, both in degrees.
pub fn direction(azimuth: f32, elevation: f32) -> Vec3 {
    let azimuth = azimuth.to_radians();
    let elevation = elevation.to_radians();
    Vec3::new(elevation.cos() * azimuth.sin(), elevation.sin(), elevation.cos() * azimuth.cos())
}

/// Above this linear value, light is squeezed into what is left of the display's range.
const SHOULDER: f32 = 0.8;

fn display(light: Vec3) -> Vec3 {
    let squeezed = light.min(Vec3::splat(SHOULDER))
        + ((light - SHOULDER).max(Vec3::ZERO) / (1.0 - SHOULDER)).map(|excess| excess / (1.0 + excess))
            * (1.0 - SHOULDER);
    squeezed.powf(1.0 / GAMMA) * 255.0
}

/// Cloudless air, in display colours.
struct Air {
    sun: Vec3,
    zenith: Vec3,
    low: Vec3,
    horizon: Vec3,
    below: Vec3,
    /// The linear light that haze adds round the sun.
    glow: Vec3,
}

impl Air {
    /// The linear light from a direction.
    fn light(&self, direction: Vec3) -> Vec3 {
        // Rounding off the height keeps the gradient from having a crease at the horizon.
        let up = direction.y.max(0.0).hypot(0.025) - 0.025;
        let blue = self
            .zenith
            .lerp(self.low, (-up * 3.0).exp())
            .lerp(self.horizon, (-up * 10.0).exp());
        let colour = blue.lerp(self.below, ramp(0.0, -0.7, direction.y));
        let angle = direction.distance(self.sun);
        (colour / 255.0).powf(GAMMA) + self.glow * (0.3 * (-angle * 3.2).exp() + 0.9 * (-angle * 13.0).exp())
    }

    fn sun_disc(&self, direction: Vec3) -> Vec3 {
        let angle = direction.distance(self.sun);
        Vec3::new(1.0, 0.92, 0.74) * (30.0 * ramp(0.019, 0.011, angle) + 2.4 * (-angle * 48.0).exp())
    }
}

/// Where a direction meets a high layer that curves with the earth, in the units of tileable noise.
fn layer(direction: Vec3, wind: f32) -> Vec2 {
    Vec2::from_angle(wind).rotate(direction.xz()) / (direction.y + 0.14) / 16.0 + 0.5
}

/// The opacity of cirrus: patches of fibres drawn out by the wind. `cover` near 0 veils half the sky.
fn cirrus(seed: u32, direction: Vec3, cover: f32) -> f32 {
    let place = layer(direction, 0.5);
    let patch = ramp(-cover, 1.0 - cover, fractal(seed, place, [8, 14], 4, 0.55));
    if patch == 0.0 {
        return 0.0;
    }
    let fibres = fractal(seed + 1, warp(seed + 2, place, 8, 3, 0.013), [14, 80], 5, 0.66)
        + 0.3 * fractal(seed + 3, place, [90, 130], 4, 0.7);
    patch * ramp(-0.9, 1.2, fibres + patch - 0.6) * ramp(0.02, 0.25, direction.y)
}

/// The opacity of sheets of small, rippled cloudlets.
fn mackerel(seed: u32, direction: Vec3) -> f32 {
    let place = layer(direction, 1.1);
    let sheet = ramp(0.05, 0.8, fractal(seed, place, [7, 11], 4, 0.55));
    if sheet == 0.0 {
        return 0.0;
    }
    let cloudlets = fractal(seed + 1, warp(seed + 2, place, 40, 2, 0.003), [250, 150], 4, 0.6);
    sheet * ramp(-0.6, 1.0, cloudlets + sheet - 0.6) * ramp(0.04, 0.3, direction.y) * ramp(0.9, 0.45, direction.y)
}

fn write_faces(folder: &str, light: impl Fn(Vec3) -> Vec3 + Sync) -> Result<()> {
    FACES.iter().try_for_each(|&(name, [middle, right, down])| {
        let mut face = RgbImage::new(SIZE, SIZE);
        face.par_chunks_mut(3).enumerate().for_each(|(index, pixel)| {
            let x = index as u32 % SIZE;
            let y = index as u32 / SIZE;
            let offset = (Vec2::new(x as f32, y as f32) + 0.5) / SIZE as f32 * 2.0 - 1.0;
            let dither = Random::new(index as u32).between(-0.5, 0.5);
            pixel.copy_from_slice(&bytes(
                display(light((middle + right * offset.x + down * offset.y).normalize())) + dither,
            ));
        });
        jpeg(&format!("{folder}/{name}.jpg"), face, 90)
    })
}

/// A rich blue sky with fair-weather cumulus and a little cirrus.
pub fn summer(folder: &str) -> Result<()> {
    let air = Air {
        sun: direction(60.0, 38.0),
        zenith: rgb(44, 108, 190),
        low: rgb(120, 178, 232),
        horizon: rgb(198, 217, 234),
        below: rgb(178, 200, 222),
        glow: Vec3::new(0.62, 0.72, 0.6),
    };
    let cumulus = Cumulus::new(3, air.sun);
    write_faces(folder, |direction| {
        let clear = air.light(direction);
        if direction.y <= 0.0 {
            return clear;
        }
        let behind =
            clear.lerp(Vec3::new(0.85, 0.95, 1.0), 0.3 * cirrus(110, direction, -0.1)) + air.sun_disc(direction);
        cumulus.over(direction, behind, clear)
    })
}

/// A pale sky with thin, warmly lit cloud above snowy ranges.
pub fn winter(folder: &str) -> Result<()> {
    let air = Air {
        sun: direction(135.0, 28.0),
        zenith: rgb(92, 142, 200),
        low: rgb(156, 194, 228),
        horizon: rgb(214, 221, 232),
        below: rgb(204, 214, 230),
        glow: Vec3::new(0.95, 0.78, 0.36),
    };
    let ranges = Ranges::new(air.sun);
    write_faces(folder, |direction| {
        let clear = air.light(direction);
        if direction.y <= 0.0 {
            return ranges.over(direction, clear, clear);
        }
        let lit = Vec3::new(0.98, 0.91, 0.82) + air.glow * 0.8 * (-2.4 * direction.distance(air.sun)).exp();
        let veiled = clear
            .lerp(lit, 0.5 * cirrus(120, direction, 0.25))
            .lerp(lit, 0.55 * mackerel(130, direction));
        ranges.over(direction, veiled + air.sun_disc(direction), clear)
    })
}
