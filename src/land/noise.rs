//! Seeded gradient noise (Perlin's): random slopes on a lattice, blended smoothly between its points.

use super::random::{Random, hash};
use glam::{Mat2, Vec2, Vec3};

/// From one octave to the next: twice as fine, and turned so that the lattices never line up.
pub const NEXT_OCTAVE: Mat2 = Mat2::from_cols_array(&[1.6, 1.2, -1.2, 1.6]);

/// Noise at a point, within -1..1, with features about one unit across.
#[inline]
pub fn gradient(point: Vec2, seed: u32) -> f32 {
    with_slope(point, seed).0
}

/// The value of [`gradient`] and its exact slope.
#[inline(always)]
pub fn with_slope(point: Vec2, seed: u32) -> (f32, Vec2) {
    // Without the shift, every octave of every seed would be zero at the origin.
    let seed: u32 = hash(seed);
    let point: Vec2 = point + Vec2::new((seed & 0xff) as f32, (seed >> 24) as f32) / 256.0;
    let (column, row): (i32, i32) = (floor(point.x), floor(point.y));
    let inside: Vec2 = point - Vec2::new(column as f32, row as f32);
    let corner = |right: i32, down: i32| -> (f32, Vec2) {
        let slope: Vec2 = lattice_slope(column.wrapping_add(right), row.wrapping_add(down), seed);
        (slope.dot(inside - Vec2::new(right as f32, down as f32)), slope)
    };
    let blend = |from: (f32, Vec2), to: (f32, Vec2), along: f32, axis: Vec2| -> (f32, Vec2) {
        let rise: f32 = to.0 - from.0;
        (from.0 + rise * fade(along), from.1 + (to.1 - from.1) * fade(along) + axis * (rise * fade_slope(along)))
    };
    let upper: (f32, Vec2) = blend(corner(0, 0), corner(1, 0), inside.x, Vec2::X);
    let lower: (f32, Vec2) = blend(corner(0, 1), corner(1, 1), inside.x, Vec2::X);
    blend(upper, lower, inside.y, Vec2::Y)
}

/// A sum of octaves, each twice as fine as the last and `gain` times as strong.
pub fn fractal(mut point: Vec2, seed: u32, octaves: u32, gain: f32) -> f32 {
    let (mut sum, mut amplitude): (f32, f32) = (0.0, 1.0);
    for octave in 0..octaves {
        sum += amplitude * gradient(point, octave_seed(seed, octave));
        amplitude *= gain;
        point = NEXT_OCTAVE * point;
    }
    sum
}

/// A smooth random offset, to bend whatever is looked up through it.
pub fn warp(point: Vec2, seed: u32, octaves: u32) -> Vec2 {
    Vec2::new(fractal(point, seed ^ 0x5555_0000, octaves, 0.5), fractal(point, seed ^ 0x3333_0000, octaves, 0.5))
}

/// The seed of one octave, such that neighbouring seeds share none.
#[inline]
pub fn octave_seed(seed: u32, octave: u32) -> u32 {
    seed.wrapping_add(octave.wrapping_mul(0x9e37_79b9))
}

/// `size`³ bytes of 3D noise that tiles, x running fastest: mean 128, deviation 50, about 4 texels to a lattice cell.
pub fn volume(size: usize, seed: u32) -> Vec<u8> {
    let cells: usize = (size / 4).max(1);
    let mut random: Random = Random::new(seed);
    let slopes: Vec<Vec3> = (0..cells.pow(3)).map(|_| direction(&mut random)).collect();
    let noise_at = |index: usize| -> f32 {
        let texel: Vec3 = Vec3::new((index % size) as f32, (index / size % size) as f32, (index / size / size) as f32);
        let point: Vec3 = (texel + 0.5) * cells as f32 / size as f32;
        let from_corner = |bits: u32| -> f32 {
            let corner: Vec3 = point.floor() + Vec3::new((bits & 1) as f32, (bits >> 1 & 1) as f32, (bits >> 2) as f32);
            let [x, y, z]: [usize; 3] = corner.to_array().map(|along| along as usize % cells);
            let weight: f32 = (1.0 - (point - corner).abs()).map(fade).element_product();
            weight * slopes[(z * cells + y) * cells + x].dot(point - corner)
        };
        (0..8).map(from_corner).sum()
    };
    let values: Vec<f32> = (0..size.pow(3)).map(noise_at).collect();
    let mean: f32 = values.iter().sum::<f32>() / values.len() as f32;
    let variance: f32 = values.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / values.len() as f32;
    let scale: f32 = 50.0 / variance.sqrt().max(1e-6);
    values.iter().map(|value| (128.0 + (value - mean) * scale).round() as u8).collect()
}

/// A unit vector, every direction equally likely.
fn direction(random: &mut Random) -> Vec3 {
    let height: f32 = random.between(-1.0, 1.0);
    (Vec2::from_angle(random.between(0.0, std::f32::consts::TAU)) * (1.0 - height * height).sqrt()).extend(height)
}

/// The random slope at a lattice point, each component in -1..1.
#[inline(always)]
fn lattice_slope(column: i32, row: i32, seed: u32) -> Vec2 {
    let bits: u32 = hash((column as u32).wrapping_mul(0x27d4_eb2f) ^ (row as u32).wrapping_mul(0x1656_67b1) ^ seed);
    Vec2::new(bits as i16 as f32, (bits >> 16) as i16 as f32) / 32768.0
}

/// `f32::floor` is a library call on plain x86-64, and would cost as much as the rest of the noise.
#[inline(always)]
fn floor(value: f32) -> i32 {
    (value as i32).wrapping_sub((value < value as i32 as f32) as i32)
}

/// The quintic step: level and uncurved at both ends, so that lighting does not show the lattice.
#[inline(always)]
fn fade(t: f32) -> f32 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}

#[inline(always)]
fn fade_slope(t: f32) -> f32 {
    30.0 * t * t * (t - 1.0) * (t - 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn noise_is_bounded_and_its_slope_is_its_derivative(x in -20f32..20.0, y in -20f32..20.0, seed: u32) {
            let point: Vec2 = Vec2::new(x, y);
            let (value, slope): (f32, Vec2) = with_slope(point, seed);
            let across = |step: Vec2| -> f32 { (gradient(point + step, seed) - gradient(point - step, seed)) / 0.02 };
            prop_assert!(value.abs() <= 1.0);
            prop_assert!(slope.distance(Vec2::new(across(Vec2::X * 0.01), across(Vec2::Y * 0.01))) < 0.01);
        }
    }

    #[test]
    fn the_volume_is_centred_and_tiles() {
        let bytes: Vec<u8> = volume(32, 7);
        let mean = |value: &dyn Fn(usize) -> f32, count: usize| (0..count).map(value).sum::<f32>() / count as f32;
        assert_eq!(bytes.len(), 32 * 32 * 32);
        assert!((mean(&|index| bytes[index] as f32, bytes.len()) - 128.0).abs() < 1.0);
        assert!((mean(&|index| (bytes[index] as f32 - 128.0).powi(2), bytes.len()).sqrt() - 50.0).abs() < 2.0);
        let step =
            |from: usize, to: usize| mean(&|row| bytes[row * 32 + from].abs_diff(bytes[row * 32 + to]) as f32, 1024);
        assert!(step(31, 0) < step(15, 16) * 1.25, "the seam is rougher than the inside");
        assert_ne!(bytes, volume(32, 8));
    }
}
