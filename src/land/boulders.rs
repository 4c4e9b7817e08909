//! Stones and boulders: their shape, and where they lie.

use super::{field::Land, noise, random::Random};
use glam::{IVec2, Quat, Vec2, Vec3, Vec3Swizzles};

/// The distance between the places that are tried for one size, in its radii.
const SPACING: f32 = 6.0;
/// The radii of the smaller sizes against the largest.
const SIZES: [f32; 3] = [1.0, 0.33, 0.11];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Boulder {
    pub centre: Vec3,
    pub radius: f32,
    pub rotation: Quat,
}

#[derive(Clone, Copy, Debug)]
pub struct Rubble {
    /// The radius of a large boulder.
    pub size: f32,
    /// The share of the places that have one, on the stoniest ground.
    pub cover: f32,
    /// The normalised heights between which the ground turns stony.
    pub stony_heights: Vec2,
    /// The world height of the water.
    pub shore: f32,
}

impl Rubble {
    /// The boulders round the camera. Each size has a lattice of its own, and sinks away at `reach` times its radius.
    pub fn around(self, land: &Land, camera: Vec3, reach: f32) -> impl Iterator<Item = Boulder> {
        let half = (reach / SPACING).ceil() as i32;
        let side = 2 * half + 1;

        (0..).zip(SIZES).flat_map(move |(seed, share)| {
            let radius = share * self.size;
            let middle = (camera.xz() / (SPACING * radius)).clamp(Vec2::splat(-1e9), Vec2::splat(1e9));
            let first = middle.floor().as_ivec2() - half;

            (0..side * side).filter_map(move |number| {
                let boulder = self.at(land, first + IVec2::new(number % side, number / side), radius, seed)?;
                let shown = (4.0 * (1.0 - boulder.centre.distance(camera) / (reach * radius))).min(1.0);
                (shown > 0.0).then_some(Boulder { radius: shown * boulder.radius, ..boulder })
            })
        })
    }

    fn at(&self, land: &Land, cell: IVec2, radius: f32, seed: u32) -> Option<Boulder> {
        let mut random = Random::at(seed + 40, cell.x, cell.y);
        let point = (cell.as_vec2() + Vec2::new(random.unit(), random.unit())) * SPACING * radius;
        let chance = random.unit();
        if chance >= self.cover || !land.covers(point) || chance >= self.cover * self.stoniness(land, point) {
            return None;
        }

        // On a steep slope, only what is mostly buried stays.
        let radius = radius * (0.5 + 1.2 * random.unit().powi(2));
        let normal = land.normal_at(point);
        let ground = Vec3::new(point.x, land.lowest_drawn_height(point), point.y);
        let axis = Vec3::new(random.unit(), random.unit(), random.unit()) - 0.5;
        Some(Boulder {
            centre: ground + normal * radius * (0.6 * normal.y - 0.52),
            radius,
            rotation: Quat::from_scaled_axis(8.0 * axis),
        })
    }

    /// Stones gather in patches: on slopes, on the heights and along the shore.
    fn stoniness(&self, land: &Land, point: Vec2) -> f32 {
        let normalised = land.height_map.sample(land.world_to_map(point));
        let above_water = (land.world_height(normalised) - self.shore) / self.size;
        if above_water < -1.0 {
            return 0.0;
        }

        let Vec2 { x: low, y: high } = self.stony_heights;
        let by_height = ((normalised - low) / (high - low).max(1e-6)).clamp(0.0, 1.0);
        let upright = land.normal_at(point).y;
        let by_slope = (6.0 * (0.94 - upright)).clamp(0.0, 0.7) * (5.0 * (upright - 0.4)).clamp(0.2, 1.0);
        let by_shore: f32 = if above_water < 0.2 { 0.15 } else { 0.04 };

        let patches = 0.7 + 1.6 * noise::gradient(point / (14.0 * self.size), 9);
        by_height.max(by_slope).max(by_shore) * patches
    }
}

/// A ball of radius 1 with slices cut off it, as positions with their normals, and triangles. It begins as an
/// icosahedron, and each subdivision makes four triangles of one.
pub fn shape(subdivisions: u32) -> (Vec<[Vec3; 2]>, Vec<u32>) {
    let (mut directions, mut triangles) = icosahedron();
    for _ in 0..subdivisions {
        let mut between = |from: usize, to: usize| {
            let middle = (directions[from] + directions[to]).normalize();
            directions
                .iter()
                .position(|&known| known == middle)
                .unwrap_or_else(|| {
                    directions.push(middle);
                    directions.len() - 1
                })
        };
        let split = |[a, b, c]: [usize; 3]| {
            let [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
            [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]
        };
        triangles = triangles.into_iter().flat_map(split).collect();
    }

    let mut random = Random::new(3);
    let cuts: [(Vec3, f32); 22] = std::array::from_fn(|_| (noise::direction(&mut random), random.between(0.6, 0.9)));
    let vertex = |direction: Vec3| {
        let meetings = cuts.map(|(normal, distance)| (distance / direction.dot(normal).max(1e-3), normal));
        let nearer = |one: (f32, Vec3), other: (f32, Vec3)| if other.0 < one.0 { other } else { one };
        let (reach, normal) = meetings.into_iter().fold((1.0, direction), nearer);
        [reach * direction, normal]
    };
    let indices = triangles.as_flattened().iter().map(|&corner| corner as u32);
    (directions.into_iter().map(vertex).collect(), indices.collect())
}

/// Its corners are those of three golden rectangles, and its faces join the corners that are neighbours.
fn icosahedron() -> (Vec<Vec3>, Vec<[usize; 3]>) {
    let rectangle = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(|(y, z)| Vec3::new(0.0, y, 1.618 * z));
    let turned = |corner: Vec3| [corner, corner.yzx(), corner.zxy()].map(Vec3::normalize);
    let corners: Vec<Vec3> = rectangle.into_iter().flat_map(turned).collect();

    let is_face = |&[a, b, c]: &[usize; 3]| {
        let are_neighbours = [(a, b), (b, c), (c, a)]
            .iter()
            .all(|&(one, other)| corners[one].dot(corners[other]) > 0.4);
        a < b && a < c && b != c && are_neighbours && corners[a].cross(corners[b]).dot(corners[c]) > 0.0
    };
    let faces = (0..12 * 12 * 12)
        .map(|n| [n / 144, n / 12 % 12, n % 12])
        .filter(is_face)
        .collect();
    (corners, faces)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::grid::Grid;

    #[test]
    fn the_shape_is_closed_at_each_subdivision() {
        for (subdivisions, faces) in [(0, 20), (1, 80), (2, 320)] {
            let (vertices, indices) = shape(subdivisions);
            assert_eq!((vertices.len(), indices.len()), (faces / 2 + 2, 3 * faces));
        }
    }

    #[test]
    fn boulders_touch_the_ground_keep_out_of_deep_water_and_stay_put_as_the_camera_moves() {
        let slope = Grid::from_fn(65, 65, |column, _| column as f32 / 64.0);
        let land = Land::new(slope, Vec3::ZERO, Vec3::new(200.0, 100.0, 200.0));
        let rubble = Rubble { size: 1.0, cover: 1.0, stony_heights: Vec2::new(0.2, 0.5), shore: 30.0 };
        let from = |x: f32| -> Vec<Boulder> { rubble.around(&land, Vec3::new(x, 52.0, 100.0), 150.0).collect() };

        let (before, after) = (from(100.0), from(101.0));
        for Boulder { centre, .. } in &before {
            assert!((centre.y - land.height_at(centre.xz())).abs() < 0.1 && centre.y > 28.5, "{centre}");
        }
        let is_near = |boulder: &&Boulder| boulder.centre.distance(Vec3::new(100.0, 52.0, 100.0)) < 10.0;
        assert!(before.iter().filter(is_near).count() > 50);
        assert!(before.iter().filter(is_near).all(|boulder| after.contains(boulder)));
    }
}
