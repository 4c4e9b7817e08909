//! How tall `grass_geometry/tuft.geom` will make a tuft, by the hash of `grass_geometry/hash.glsl` on the CPU.

use crate::common::grass::Grass;
use crate::technique::grass_geometry::Settings;
use glam::Vec3;

/// The height of the tallest of the three quads at `root`.
pub fn tallest(root: Vec3, grass: &Grass, settings: &Settings) -> f32 {
    let first_seed = f32::from(settings.random_first_quad);
    let shares = [0.0, 1.0, 2.0].map(|number| height_share((first_seed + number) * root));
    let heights = shares.map(|share| grass.height.x + share * (grass.height.y - grass.height.x));
    Vec3::from(heights).max_element()
}

/// The second number of `hash2`.
fn height_share(seed: Vec3) -> f32 {
    let first = hash(214_013.0 * seed.y + 2_531_011.0 * seed.x + 141_251.0 * seed.z);
    let x = (seed.x + 147_158.0 * first) * 2_531_011.0;
    let y = (seed.y + 415_161.0) * (first * 214_013.0);
    let z = (seed.z + 324_154.0 * first) * 141_251.0;
    hash(y + x + z)
}

fn hash(sum: f32) -> f32 {
    let bits = sum.to_bits();
    let factor = bits.wrapping_mul(bits).wrapping_mul(15_731).wrapping_add(789_221);
    1.0 - (bits.wrapping_mul(factor) >> 9) as f32 / 8_388_608.0
}
