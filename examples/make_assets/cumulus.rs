//! Cumulus clouds as volumes: heaps of spheres, roughened by billows and lit by marching rays. Lengths are in km.

use crate::canvas::heading;
use crate::land::random::Random;
use crate::noise::{mix, ramp};
use glam::{IVec3, Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;
use std::f32::consts::TAU;

const EARTH_RADIUS: f32 = 6371.0;
/// The height of the flat cloud bases above the eye.
const BASE: f32 = 1.4;
/// Optical depth per km of full density.
const EXTINCTION: f32 = 30.0;
/// The corners of the box round a heap of unit size whose base is at y = 0.
const BOUNDS: [Vec3; 2] = [Vec3::new(-1.25, -0.2, -1.25), Vec3::new(1.25, 1.5, 1.25)];
/// Clouds are listed by compass sector, so that a ray tries only a few.
const SECTORS: usize = 256;

/// Samples of the unit cube, which repeats.
struct Volume(Vec<f32>);

impl Volume {
    const SIDE: i32 = 64;

    fn from_fn(value: impl Fn(Vec3) -> f32 + Sync) -> Self {
        let place =
            |index: i32| (IVec3::new(index, index / Self::SIDE, index / Self::SIDE.pow(2)) % Self::SIDE).as_vec3();
        Self(
            (0..Self::SIDE.pow(3))
                .into_par_iter()
                .map(|index| value(place(index) / Self::SIDE as f32))
                .collect(),
        )
    }

    fn sample(&self, place: Vec3) -> f32 {
        let point = place * Self::SIDE as f32;
        // Truncation is much quicker than `floor`, and the same once the number is positive.
        let corner = (point + 16384.0).as_ivec3() - 16384;
        let weight = point - corner.as_vec3();
        let stride = IVec3::new(1, Self::SIDE, Self::SIDE.pow(2));
        let low = (corner & (Self::SIDE - 1)) * stride;
        let high = ((corner + 1) & (Self::SIDE - 1)) * stride;
        let line = |start: i32| mix(self.0[(start + low.x) as usize], self.0[(start + high.x) as usize], weight.x);
        let layer = |start: i32| mix(line(start + low.y), line(start + high.y), weight.y);
        mix(layer(low.z), layer(high.z), weight.z)
    }
}

/// Three octaves of the squared distance to scattered points: round bumps with creases between. About -0.5..0.5.
fn billows(place: Vec3) -> f32 {
    let octave = |cells: i32| -> f32 {
        let point = place * cells as f32;
        let distances = (0..27).map(|n| {
            let cell = point.as_ivec3() + IVec3::new(n % 3, n / 3 % 3, n / 9) - 1;
            let wrapped = cell.rem_euclid(IVec3::splat(cells));
            let mut random = Random::at((cells * 64 + wrapped.z) as u32, wrapped.x, wrapped.y);
            point.distance_squared(cell.as_vec3() + Vec3::new(random.unit(), random.unit(), random.unit()))
        });
        distances.fold(1.0, f32::min) - 0.3
    };
    octave(4) + 0.55 * octave(9) + 0.33 * octave(19)
}

/// The signed distance from a heap of spheres, over [`BOUNDS`]. `tower` is how high its middle climbs.
fn heap(random: &mut Random, tower: f32) -> Volume {
    let mut spheres: Vec<(Vec3, f32)> = Vec::new();
    for _ in 0..44 {
        let out = random.unit().powf(0.7);
        let foot = heading(random) * out * Vec2::new(0.98, 0.66);
        let radius = mix(0.28, 0.11, out) * random.between(0.7, 1.15) * (0.75 + 0.3 * tower);
        let centre = Vec3::new(foot.x, tower * (1.0 - out) * random.unit(), foot.y);
        spheres.extend([(centre, radius), (centre.with_y(centre.y * 0.4), radius)]);
        for _ in 0..2 {
            let side = heading(random);
            let bud = Vec3::new(side.x, random.between(0.0, 1.6), side.y).normalize();
            spheres.push((centre + bud * radius * 0.85, radius * random.between(0.3, 0.55)));
        }
    }
    Volume::from_fn(|place| {
        let point = BOUNDS[0] + place * (BOUNDS[1] - BOUNDS[0]);
        spheres
            .iter()
            .map(|&(centre, radius)| point.distance(centre) - radius)
            .fold(f32::MAX, f32::min)
    })
}

#[derive(Clone, Copy)]
struct Cloud {
    heap: usize,
    base: Vec3,
    size: f32,
    turn: Vec2,
}

impl Cloud {
    /// A vector in the axes and units of the cloud's heap.
    fn local(&self, vector: Vec3) -> Vec3 {
        let level = self.turn.rotate(vector.xz());
        Vec3::new(level.x, vector.y, level.y) / self.size
    }

    /// The distances at which a ray from the eye enters and leaves the cloud's box.
    fn span(&self, direction: Vec3) -> (f32, f32) {
        let [low, high] = BOUNDS.map(|corner| (corner * 0.95 + self.local(self.base)) / self.local(direction));
        (low.min(high).max_element().max(0.0), low.max(high).min_element())
    }
}

/// A sky full of cumulus.
pub struct Cumulus {
    heaps: Vec<Volume>,
    billows: Volume,
    sectors: Vec<Vec<Cloud>>,
    sun: Vec3,
}

fn sector(direction: Vec3) -> usize {
    ((direction.z.atan2(direction.x) / TAU + 1.0) * SECTORS as f32) as usize % SECTORS
}

impl Cumulus {
    /// Scatters clouds out to the horizon, apart from each other and clear of the sun.
    pub fn new(seed: u32, sun: Vec3) -> Self {
        const HEAPS: usize = 12;
        let random = &mut Random::new(seed);
        let heaps: Vec<Volume> = (0..HEAPS)
            .map(|n| heap(random, 0.1 + 0.85 * n as f32 / HEAPS as f32))
            .collect();
        let mut clouds: Vec<Cloud> = Vec::new();
        for (count, distances, sizes) in [
            (13, [8.0, 17.0], [2.0, 3.3]),
            (10, [3.4, 7.5], [0.9, 1.6]),
            (46, [18.0, 45.0], [1.8, 3.8]),
            (110, [40.0, 90.0], [2.2, 4.2]),
            (22, [2.2, 10.0], [0.4, 0.8]),
            (70, [9.0, 32.0], [0.6, 1.3]),
        ] {
            for n in 0..count {
                let bearing = Vec2::from_angle((n as f32 + random.unit()) * TAU / count as f32);
                let foot = bearing * random.between(distances[0], distances[1]);
                let base = Vec3::new(foot.x, BASE - foot.length_squared() / (2.0 * EARTH_RADIUS), foot.y);
                let size = random.between(sizes[0], sizes[1]);
                let heap: usize = (random.unit() * HEAPS as f32 * (0.1 + 0.45 * size).min(1.0)) as usize;
                let crowded = clouds
                    .iter()
                    .any(|other| other.base.distance(base) < 0.7 * (size + other.size));
                if !crowded && base.reject_from(sun).length() > 1.1 * size + 0.2 {
                    clouds.push(Cloud { heap, base, size, turn: heading(random) });
                }
            }
        }
        clouds.sort_by(|a, b| a.base.length().total_cmp(&b.base.length()));
        let seen_in = |sector: usize| -> Vec<Cloud> {
            let bearing = Vec2::from_angle((sector as f32 + 0.5) * TAU / SECTORS as f32);
            let reaches = |cloud: &Cloud| -> bool {
                let along = cloud.base.xz().dot(bearing).max(0.0);
                cloud.base.xz().distance(bearing * along) < 1.4 * cloud.size + along * TAU / SECTORS as f32
            };
            clouds.iter().copied().filter(reaches).collect()
        };
        Self {
            heaps,
            billows: Volume::from_fn(billows),
            sectors: (0..SECTORS).map(seen_in).collect(),
            sun,
        }
    }

    /// The rough distance from a cloud's surface, negative inside, and the density.
    fn probe(&self, cloud: &Cloud, point: Vec3) -> (f32, f32) {
        let local = cloud.local(point - cloud.base);
        let place = ((local - BOUNDS[0]) / (BOUNDS[1] - BOUNDS[0])).clamp(Vec3::ZERO, Vec3::splat(0.98));
        let smooth = self.heaps[cloud.heap].sample(place) * cloud.size;
        let underneath = -local.y * cloud.size;
        let lump = 0.45 + 0.3 * cloud.size;
        if smooth.max(underneath) > 0.16 * lump {
            return (smooth.max(underneath) - 0.1 * lump, 0.0);
        }
        let billow = |place: Vec3, period: f32| -> f32 { lump * self.billows.sample(place / (period * lump)) };
        let coarse = billow(point, 1.5);
        let fine = billow(point.zxy(), 0.47);
        // Rising tops are round and crisp; near the base, where the cloud evaporates, the bumps turn into wisps.
        let risen = ramp(0.05, 0.45, -underneath);
        let bumps = mix(-1.0, 0.7, ramp(0.1, 0.25, -underneath));
        let rough: f32 = 0.15 * coarse + bumps * (0.09 * fine + 0.05 * billow(point.yzx(), 0.17));
        let distance = (smooth + rough).max(underneath + 0.45 * rough);
        (distance, ramp(0.015, -mix(0.1, 0.04, risen), distance))
    }

    /// The linear light that leaves a point in a cloud towards the eye.
    fn light(&self, cloud: &Cloud, point: Vec3, forward: f32) -> Vec3 {
        let near: f32 = [(0.02, 0.04), (0.07, 0.06), (0.15, 0.1)]
            .iter()
            .map(|&(reach, length)| length * self.probe(cloud, point + self.sun * reach).1)
            .sum();
        // Far samples stand for a wide cone, so they see a blurred cloud and cast soft shadows.
        let blurred = |offset: Vec3| -> f32 { ramp(0.25, -0.4, self.probe(cloud, point + offset).0 / offset.length()) };
        let far: f32 = [0.28, 0.5, 0.9]
            .iter()
            .map(|&reach| 0.6 * reach * blurred(self.sun * reach))
            .sum();
        let depth = EXTINCTION * (near + far);
        // Light scattered many times goes deeper than direct light, and forgets its direction.
        let sunlight =
            (0.42 + forward) * (-depth * 0.8).exp() + 0.36 * (-depth * 0.22).exp() + 0.24 * (-depth * 0.06).exp();
        let open = 1.0 - 0.5 * (blurred(Vec3::Y * 0.12) + blurred(Vec3::Y * 0.35));
        Vec3::new(1.0, 0.93, 0.8) * sunlight + Vec3::new(0.21, 0.28, 0.41).lerp(Vec3::new(0.3, 0.39, 0.53), open)
    }

    /// The linear colour seen in a direction, given the sky behind the clouds and the air in front of them.
    pub fn over(&self, direction: Vec3, behind: Vec3, air: Vec3) -> Vec3 {
        let forward: f32 = 0.9 * ramp(0.3, 1.0, direction.dot(self.sun)).powi(2);
        let mut colour = Vec3::ZERO;
        let mut clear: f32 = 1.0;
        for cloud in &self.sectors[sector(direction)] {
            let (mut along, end) = cloud.span(direction);
            while along < end && clear > 0.01 {
                let (distance, density) = self.probe(cloud, direction * along);
                let step = (0.5 * distance).max(0.006 + 0.001 * along + 0.02 * (1.0 - clear));
                if density > 0.0 {
                    let stopped = clear * (1.0 - (-EXTINCTION * density * step).exp());
                    let through_haze: f32 = (-(along / 36.0).powf(1.2)).exp() * ramp(0.0, 0.035, direction.y);
                    colour += stopped * air.lerp(self.light(cloud, direction * along, forward), through_haze);
                    clear -= stopped;
                }
                along += step;
            }
        }
        colour + behind * clear
    }
}
