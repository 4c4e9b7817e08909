//! The two 3D textures that give the clouds their shape. Both repeat, and x runs fastest in them, then y.

use crate::land::{parallel, random::Random};
use glam::{IVec3, Vec2, Vec3};
use std::f32::consts::TAU;

/// The texels of the heaps along x, y and z.
pub const HEAPS: [u32; 3] = [256, 32, 256];
/// How many times wider than high that is.
pub const FLATNESS: f32 = (HEAPS[0] / HEAPS[1]) as f32;
pub const BILLOWS: [u32; 3] = [64; 3];
/// The longest distance that the heaps hold, in texels. `clouds/density.glsl` has it too.
const FARTHEST: f32 = 5.0;
/// One cloud may stand in each square of a lattice with this many along its side.
const SITES: i32 = 11;

/// How far each texel is from the nearest cloud: 0.5 on its surface, and less inside.
pub fn heaps(seed: u32, cover: f32) -> Vec<u8> {
    let size = IVec3::from_array(HEAPS.map(|side| side as i32));
    let mut distances = vec![u8::MAX; size.element_product() as usize];

    for (centre, radius) in (0..SITES * SITES).flat_map(|site| cumulus(seed, site, cover)) {
        let first = (centre - radius - FARTHEST).ceil().as_ivec3();
        let last = (centre + radius + FARTHEST).as_ivec3();
        for z in first.z..=last.z {
            for y in first.y.max(0)..=last.y.min(size.y - 1) {
                let row = ((z.rem_euclid(size.z) * size.y + y) * size.x) as usize;

                // Only this chord of the row is near enough to the sphere to matter.
                let aside = centre.distance_squared(Vec3::new(centre.x, y as f32, z as f32));
                let chord = ((radius + FARTHEST).powi(2) - aside).max(0.0).sqrt();
                for x in (centre.x - chord) as i32..=(centre.x + chord) as i32 {
                    let distance = centre.distance(Vec3::new(x as f32, y as f32, z as f32)) - radius;
                    let texel = &mut distances[row + x.rem_euclid(HEAPS[0] as i32) as usize];
                    *texel = (*texel).min((127.5 + 127.5 * distance / FARTHEST) as u8);
                }
            }
        }
    }
    distances
}

/// The spheres of the cloud at one site, if it has one: broad at the base, and towering in the middle.
fn cumulus(seed: u32, site: i32, cover: f32) -> Vec<(Vec3, f32)> {
    let mut random = Random::at(seed, site % SITES, site / SITES);
    if random.unit() >= 1.6 * cover {
        return Vec::new();
    }

    let square = Vec2::new((site % SITES) as f32, (site / SITES) as f32);
    let middle = (square + Vec2::new(random.unit(), random.unit())) * HEAPS[0] as f32 / SITES as f32;
    let width = (3.5 + 13.0 * random.unit().powi(2)) * (0.8 + 0.6 * cover);
    let tower = (width * random.between(0.6, 1.3)).min(17.0);
    let turn = Vec2::from_angle(random.between(0.0, TAU));

    let mut spheres = Vec::new();
    for _ in 0..(2.2 * width) as u32 {
        let out = random.unit().powf(0.7);
        let foot =
            middle + turn.rotate(Vec2::from_angle(random.between(0.0, TAU)) * Vec2::new(1.0, 0.65)) * out * width;
        let radius = (1.0 + 0.22 * width) * (1.2 - 0.6 * out) * random.between(0.75, 1.15);
        let top = Vec3::new(foot.x, 2.0 + tower * (1.0 - out) * random.unit().sqrt(), foot.y);

        // A column, with a bud on its head.
        let side = Vec2::from_angle(random.between(0.0, TAU));
        let bud = top + 0.85 * radius * Vec3::new(side.x, random.between(0.0, 1.5), side.y).normalize();
        spheres.extend([(top, radius), (top.with_y(0.4 * top.y), radius), (bud, 0.5 * radius)]);
    }
    spheres
}

/// Three octaves of the squared distance to scattered points (Worley's noise): round bumps with creases between.
pub fn billows() -> Vec<u8> {
    let side = BILLOWS[0] as usize;
    let octaves = [(4, 0.6), (8, 0.33), (17, 0.2)].map(|(cells, weight)| (cells, weight, scattered_points(cells)));

    let mut texels: Vec<u8> = vec![0; side.pow(3)];
    parallel::fill_rows(&mut texels, side, &|row, line| {
        let mut sums = [0.0; BILLOWS[0] as usize];
        for (cells, weight, points) in &octaves {
            for (sum, nearest) in sums
                .iter_mut()
                .zip(nearest_squared(row % side, row / side, *cells, points))
            {
                *sum += weight * nearest;
            }
        }
        line.copy_from_slice(&sums.map(|sum| (255.0 * sum) as u8));
    });
    texels
}

/// A point in each cell of a cube, with a rim of cells round it that repeat its far side.
fn scattered_points(cells: i32) -> Vec<Vec3> {
    let side = cells + 2;
    let point = |index: i32| {
        let cell = IVec3::new(index % side, index / side % side, index / side / side) - 1;
        let wrapped = cell.rem_euclid(IVec3::splat(cells));
        let mut random = Random::at((64 * cells + wrapped.z) as u32, wrapped.x, wrapped.y);
        cell.as_vec3() + Vec3::new(random.unit(), random.unit(), random.unit())
    };
    (0..side.pow(3)).map(point).collect()
}

/// For each texel of a row, the squared distance to the nearest point, in cells; at most 1.
fn nearest_squared(y: usize, z: usize, cells: i32, points: &[Vec3]) -> [f32; BILLOWS[0] as usize] {
    let side = cells as usize + 2;
    let per_texel = cells as f32 / BILLOWS[0] as f32;
    let start = Vec3::new(0.0, y as f32, z as f32) * per_texel;

    let mut nearest = [1.0_f32; BILLOWS[0] as usize];
    for row in 0..9 {
        let first = ((start.z as usize + row / 3) * side + start.y as usize + row % 3) * side;
        for point in &points[first..][..side] {
            // Most points are too far from the row to count, and the others reach only a few of its texels.
            let aside = point.with_x(0.0).distance_squared(start);
            if aside >= 1.0 {
                continue;
            }
            let [from, to] = [-1.0, 1.0].map(|way| ((point.x + way) / per_texel) as usize);
            for (x, least) in nearest.iter_mut().enumerate().take(to + 1).skip(from) {
                *least = least.min(aside + (point.x - x as f32 * per_texel).powi(2));
            }
        }
    }
    nearest
}
