//! How tall `grass_geometry/tuft.geom` will make a tuft, by the hash of `grass_geometry/hash.glsl` on the CPU.

use super::silhouettes::TILES;
use crate::common::grass::Grass;
use crate::technique::grass_geometry::Settings;
use glam::Vec3;

/// How high the blades at `root` reach, if those of each tile fill `tile_tops` of a quad's height.
pub fn tallest(root: Vec3, grass: &Grass, settings: &Settings, tile_tops: [f32; TILES]) -> f32 {
    let first_seed = f32::from(settings.random_first_quad);
    let blade_height = |number: f32| {
        let [for_tile, for_height] = hash2((first_seed + number) * root);
        let tile = ((for_tile * settings.tiles as f32) as usize).min(TILES - 1);
        tile_tops[tile] * (grass.height.x + for_height * (grass.height.y - grass.height.x))
    };
    Vec3::new(0.0, 1.0, 2.0).map(blade_height).max_element()
}

fn hash2(seed: Vec3) -> [f32; 2] {
    let first = hash(214_013.0 * seed.y + 2_531_011.0 * seed.x + 141_251.0 * seed.z);
    let x = (seed.x + 147_158.0 * first) * 2_531_011.0;
    let y = (seed.y + 415_161.0) * (first * 214_013.0);
    let z = (seed.z + 324_154.0 * first) * 141_251.0;
    [first, hash(y + x + z)]
}

fn hash(sum: f32) -> f32 {
    let bits = sum.to_bits();
    let factor = bits.wrapping_mul(bits).wrapping_mul(15_731).wrapping_add(789_221);
    1.0 - (bits.wrapping_mul(factor) >> 9) as f32 / 8_388_608.0
}
