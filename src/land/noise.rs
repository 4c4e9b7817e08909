//! Seeded gradient noise (Perlin's): random slopes on a lattice, blended smoothly between its points.

use super::random::{Random, hash};
use glam::{Mat2, UVec4, Vec2, Vec2Swizzles, Vec3, Vec4, Vec4Swizzles};

/// From one octave to the next: twice as fine, and turned so that the lattices never line up.
pub const NEXT_OCTAVE: Mat2 = Mat2::from_cols_array(&[1.6, 1.2, -1.2, 1.6]);

/// One octave of noise. It remembers the cell it was last asked about, which makes a walk along a row cheap.
#[derive(Clone, Debug)]
pub struct Noise {
    seed: u32,
    /// Without it, every octave of every seed would be zero at the origin.
    shift: Vec2,
    cell: Vec2,
    /// The x and y parts of the slopes at the cell's four corners.
    slopes: [Vec4; 2],
}

impl Noise {
    pub fn new(seed: u32) -> Self {
        let seed = hash(seed);
        let shift = Vec2::new((seed & 0xff) as f32, (seed >> 24) as f32) / 256.0;
        Self { seed, shift, cell: Vec2::INFINITY, slopes: [Vec4::ZERO; 2] }
    }

    /// The value at a point, within -1..1, with features about one unit across.
    #[inline(always)]
    pub fn at(&mut self, point: Vec2) -> f32 {
        let point = point + self.shift;
        let inside = point - self.cell;
        if !(inside.x >= 0.0 && inside.x < 1.0 && inside.y >= 0.0 && inside.y < 1.0) {
            self.enter(point);
        }

        // How far the point is from the cell's left, right, top and bottom.
        let away = (point - self.cell).xxyy() - Vec4::new(0.0, 1.0, 0.0, 1.0);
        let weights = fade(1.0 - away.abs());
        (weights.xyxy() * weights.zzww()).dot(self.slopes[0] * away.xyxy() + self.slopes[1] * away.zzww())
    }

    fn enter(&mut self, point: Vec2) {
        // A Vec4 is floored in a few instructions, where a Vec2 calls the C library twice.
        self.cell = Vec4::new(point.x, point.y, 0.0, 0.0).floor().xy();

        let columns = UVec4::splat(self.cell.x as i32 as u32).wrapping_add(UVec4::new(0, 1, 0, 1));
        let rows = UVec4::splat(self.cell.y as i32 as u32).wrapping_add(UVec4::new(0, 0, 1, 1));
        let corners = columns.wrapping_mul(UVec4::splat(0x27d4_eb2f)) ^ rows.wrapping_mul(UVec4::splat(0x1656_67b1));
        let bits = (corners ^ self.seed).map(hash).as_ivec4();

        // Each half of the bits is one part of a slope.
        self.slopes = [(bits << 16_u32 >> 16_u32).as_vec4() / 32768.0, (bits >> 16_u32).as_vec4() / 32768.0];
    }
}

/// A single value of the [`Noise`] of a seed.
pub fn gradient(point: Vec2, seed: u32) -> f32 {
    Noise::new(seed).at(point)
}

/// A sum of octaves, each twice as fine as the last and `gain` times as strong.
pub fn fractal(mut point: Vec2, seed: u32, octaves: u32, gain: f32) -> f32 {
    let mut sum: f32 = 0.0;
    let mut amplitude: f32 = 1.0;
    for octave in 0..octaves {
        sum += amplitude * gradient(point, octave_seed(seed, octave));
        amplitude *= gain;
        point = NEXT_OCTAVE * point;
    }
    sum
}

/// [`fractal`] for a walk along a row, on which each octave seldom changes its cell. That is far quicker.
pub struct Fractal {
    octaves: Vec<Noise>,
    gain: f32,
}

impl Fractal {
    pub fn new(seed: u32, octaves: u32, gain: f32) -> Self {
        Self {
            octaves: (0..octaves)
                .map(|octave| Noise::new(octave_seed(seed, octave)))
                .collect(),
            gain,
        }
    }

    #[inline]
    pub fn at(&mut self, mut point: Vec2) -> f32 {
        let mut sum: f32 = 0.0;
        let mut amplitude: f32 = 1.0;
        for octave in &mut self.octaves {
            sum += amplitude * octave.at(point);
            amplitude *= self.gain;
            point = NEXT_OCTAVE * point;
        }
        sum
    }
}

/// The seed of one octave, such that neighbouring seeds share none.
pub fn octave_seed(seed: u32, octave: u32) -> u32 {
    seed.wrapping_add(octave.wrapping_mul(0x9e37_79b9))
}

/// `size`³ bytes of 3D noise that tiles, x running fastest: mean 128, deviation 50, about 4 texels to a lattice cell.
pub fn volume(size: usize, seed: u32) -> Vec<u8> {
    let cells: usize = (size / 4).max(1);
    let mut random = Random::new(seed);
    let slopes: Vec<Vec3> = (0..cells.pow(3)).map(|_| direction(&mut random)).collect();
    let noise_at = |index: usize| -> f32 {
        let texel = Vec3::new((index % size) as f32, (index / size % size) as f32, (index / size / size) as f32);
        let point = (texel + 0.5) * cells as f32 / size as f32;
        let from_corner = |bits: u32| -> f32 {
            let corner = point.floor() + Vec3::new((bits & 1) as f32, (bits >> 1 & 1) as f32, (bits >> 2) as f32);
            let [x, y, z] = corner.to_array().map(|along| along as usize % cells);
            let weight = fade((1.0 - (point - corner).abs()).extend(1.0)).element_product();
            weight * slopes[(z * cells + y) * cells + x].dot(point - corner)
        };
        (0..8).map(from_corner).sum()
    };
    let values: Vec<f32> = (0..size.pow(3)).map(noise_at).collect();
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / values.len() as f32;
    let scale: f32 = 50.0 / variance.sqrt().max(1e-6);
    values
        .iter()
        .map(|value| (128.0 + (value - mean) * scale).round() as u8)
        .collect()
}

/// A unit vector, every direction equally likely.
pub fn direction(random: &mut Random) -> Vec3 {
    let height = random.between(-1.0, 1.0);
    (Vec2::from_angle(random.between(0.0, std::f32::consts::TAU)) * (1.0 - height * height).sqrt()).extend(height)
}

/// The quintic step: level and uncurved at both ends, so that lighting does not show the lattice.
#[inline(always)]
fn fade(t: Vec4) -> Vec4 {
    t * t * t * (t * (t * 6.0 - 15.0) + 10.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn noise_is_bounded_smooth_and_the_same_however_it_is_reached(x in -20f32..20.0, y in -20f32..20.0, seed: u32) {
            let mut walker = Noise::new(seed);
            let mut last = gradient(Vec2::new(x, y), seed);
            for step in 0..200 {
                let point = Vec2::new(x, y) + Vec2::new(0.008, -0.006) * step as f32;
                let value = walker.at(point);
                prop_assert!(value.abs() <= 1.0 && (value - last).abs() < 0.03);
                prop_assert_eq!(value, gradient(point, seed));
                last = value;
            }
        }
    }

    #[test]
    fn the_volume_is_centred_and_tiles() {
        let bytes = volume(32, 7);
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
