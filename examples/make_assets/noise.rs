//! Noise that repeats over the unit square, for textures, and noise that fills space, for skies and models.

use crate::land::random::{Random, hash};
use glam::{IVec2, IVec3, Vec2, Vec3};

/// 0 at `from`, 1 at `to`, and smooth between. `from` may be the larger.
pub fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let along: f32 = ((value - from) / (to - from)).clamp(0.0, 1.0);
    along * along * (3.0 - 2.0 * along)
}

/// The value `weight` of the way from `from` to `to`.
pub fn mix(from: f32, to: f32, weight: f32) -> f32 {
    from + (to - from) * weight
}

/// Gradient noise in about -1..1, with `cells` lattice cells across and down the unit square.
pub fn gradient(seed: u32, place: Vec2, cells: [i32; 2]) -> f32 {
    let cells: IVec2 = cells.into();
    let point = place * cells.as_vec2();
    let corner = point.floor().as_ivec2();
    let inside = point - point.floor();
    let slope = |x: i32, y: i32| -> f32 {
        let at = (corner + IVec2::new(x, y)).rem_euclid(cells);
        let bits = hash(seed.wrapping_mul(0x9e37_79b9) ^ (at.x + at.y * 8192) as u32);
        (Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32) / 32768.0 - 1.0)
            .dot(inside - Vec2::new(x as f32, y as f32))
    };
    let weight = inside * inside * inside * (inside * (inside * 6.0 - 15.0) + 10.0);
    2.0 * mix(mix(slope(0, 0), slope(1, 0), weight.x), mix(slope(0, 1), slope(1, 1), weight.x), weight.y)
}

/// Octaves of [`gradient`], each twice as fine as the last and `gain` times as strong.
pub fn fractal(seed: u32, place: Vec2, cells: [i32; 2], octaves: u32, gain: f32) -> f32 {
    let octave = |n: u32| -> f32 {
        // The shift keeps the lattices, where the noise is zero, from lining up.
        gradient(seed * 16 + n, place + 0.137 * n as f32, cells.map(|count| count << n)) * gain.powi(n as i32)
    };
    (0..octaves).map(octave).sum()
}

/// A place pushed about by noise, so that straight lines through it wander.
pub fn warp(seed: u32, place: Vec2, cells: i32, octaves: u32, reach: f32) -> Vec2 {
    place + reach * Vec2::from([seed, seed + 1000].map(|seed| fractal(seed, place, [cells; 2], octaves, 0.5)))
}

/// One random site in each cell within `reach` cells of a place: the offset from it, in cells, and its own stream.
pub fn sites(seed: u32, place: Vec2, cells: [i32; 2], reach: i32) -> impl Iterator<Item = (Vec2, Random)> {
    let cells: IVec2 = cells.into();
    let point = place * cells.as_vec2();
    let home = point.floor().as_ivec2();
    let side = 2 * reach + 1;
    (0..side * side).map(move |n| {
        let cell = home + IVec2::new(n % side, n / side) - reach;
        let wrapped = cell.rem_euclid(cells);
        let mut random = Random::at(seed, wrapped.x, wrapped.y);
        (point - cell.as_vec2() - Vec2::new(random.unit(), random.unit()), random)
    })
}

/// The Voronoi cell that a place lies in.
pub struct Cell {
    /// From the cell's site to the place, in cells.
    pub offset: Vec2,
    /// How much further away the second nearest site is: 0 on the cell's border.
    pub border: f32,
    /// The same stream everywhere in the cell.
    pub random: Random,
}

/// Finds the cell of a place among [`sites`].
pub fn cell(seed: u32, place: Vec2, cells: [i32; 2]) -> Cell {
    let mut nearest = (Vec2::ZERO, Random::new(seed));
    let mut first = f32::MAX;
    let mut second = f32::MAX;
    for site in sites(seed, place, cells, 1) {
        let distance = site.0.length();
        second = second.min(distance.max(first));
        if distance < first {
            (first, nearest) = (distance, site);
        }
    }
    Cell { offset: nearest.0, border: second - first, random: nearest.1 }
}

/// Value noise in -1..1 that fills space.
pub fn solid(seed: u32, point: Vec3) -> f32 {
    let corner = point.floor().as_ivec3();
    let inside = point - point.floor();
    let weight = inside * inside * (3.0 - 2.0 * inside);
    let value = |x: i32, y: i32, z: i32| -> f32 {
        let index = corner
            .wrapping_add(IVec3::new(x, y, z))
            .wrapping_mul(IVec3::new(1, 7919, 104_729))
            .element_sum();
        hash(index as u32 ^ seed.wrapping_mul(0x9e37_79b9)) as i32 as f32 / i32::MAX as f32
    };
    let line = |y: i32, z: i32| -> f32 { mix(value(0, y, z), value(1, y, z), weight.x) };
    mix(mix(line(0, 0), line(1, 0), weight.y), mix(line(0, 1), line(1, 1), weight.y), weight.z)
}
