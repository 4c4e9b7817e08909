//! Where plants stand.

use super::{field::Land, noise};
use glam::{Vec2, Vec3, Vec3Swizzles};

#[derive(Clone, Copy, Debug)]
pub struct Habitat {
    /// Normalised.
    pub height_range: Vec2,
    /// The steepest slope, in degrees.
    pub steepest: f32,
    pub avoids_path: bool,
    /// The part of the map's width over which it frays out towards the rim.
    pub margin: f32,
}

impl Habitat {
    /// Whether the plant grows at a world x and z.
    pub fn accepts(&self, land: &Land, point: Vec2) -> bool {
        let map_uv = land.world_to_map(point);
        let normalised = land.height_map.sample(map_uv);
        let gentle = || self.steepest >= 90.0 || land.nearest_normal(point).y >= self.steepest.to_radians().cos();
        let trodden =
            || -> bool { self.avoids_path && land.path.as_ref().is_some_and(|path| path.sample(map_uv) < 0.9) };
        self.height_range.x < normalised
            && normalised < self.height_range.y
            && gentle()
            && !trodden()
            && !self.is_frayed(map_uv)
    }

    /// The plant's stress from slope and height: 0 up to a little within its limits, and 1 at half as much
    /// again. Where something else keeps it away, 0 too.
    pub fn stress(&self, land: &Land, point: Vec2) -> f32 {
        let unlimited = Self {
            height_range: self.height_range.with_y(f32::MAX),
            steepest: 90.0,
            ..*self
        };
        if !unlimited.accepts(land, point) {
            return 0.0;
        }

        let slope = land.normal_at(point).y.min(1.0).acos().to_degrees() / self.steepest.max(1e-3);
        let Vec2 { x: lowest, y: highest } = self.height_range;
        let height = (land.height_map.sample(land.world_to_map(point)) - lowest) / (highest - lowest).max(1e-6);
        ((slope.max(height) - 0.85) / 0.65).max(0.0)
    }

    /// Near the rim it grows in ever smaller and fewer patches.
    fn is_frayed(&self, map_uv: Vec2) -> bool {
        let inside = 0.5 - (map_uv - 0.5).abs().max_element();
        let patches = || noise::fractal(12.0 * map_uv, 3, 6, 0.8);
        self.margin > 0.0 && inside < self.margin && inside / self.margin < 0.5 + 0.6 * patches()
    }
}

/// Walks the map in columns with random steps of `shortest` to `shortest + spread`, and gives each stop's x and z.
///
/// The geometry-shader grass hashes the bits of these floats, so the order of the arithmetic is part of the picture.
pub fn random_steps(land: &Land, shortest: f32, spread: f32) -> Vec<Vec2> {
    // The generator of Microsoft's C library, unseeded.
    let mut state: u32 = 1;
    let mut step = || -> f32 {
        state = state.wrapping_mul(214_013).wrapping_add(2_531_011);
        shortest + spread * (((state >> 16) & 0x7fff) % 1000) as f32 * 0.001
    };
    let half = land.size.xz() / 2.0;
    let centre = land.origin.xz() + half;
    let mut stops: Vec<Vec2> = Vec::new();
    let mut x = shortest - half.x;
    while x < half.x {
        let mut z = half.y - shortest;
        while z > -half.y {
            stops.push(centre + Vec2::new(x, z));
            z -= step();
        }
        x += step();
    }
    stops
}

/// The ground at a world x and z, taking the height of one sample rather than interpolating.
pub fn snapped_to_sample(land: &Land, point: Vec2) -> Vec3 {
    let samples = land.height_map.span() + 1.0;
    let sample = (point - land.origin.xz()) * samples / land.size.xz();
    Vec3::new(point.x, land.world_height(land.height_map.clamped(sample.x as isize, sample.y as isize)), point.y)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::grid::Grid;

    fn ramp() -> Land {
        let height_map = Grid::from_fn(200, 200, |column, _| column as f32 / 199.0);
        let path = Some(Grid::from_fn(2, 101, |_, row| if row < 10 { 0.0 } else { 1.0 }));
        Land {
            path,
            ..Land::new(height_map, Vec3::new(-150.0, 0.0, -150.0), Vec3::splat(300.0))
        }
    }

    #[test]
    fn the_steps_are_those_of_the_article() {
        let stops = random_steps(&ramp(), 1.5, 1.0);
        assert_eq!(stops.len(), 22_331);
        assert_eq!(stops[..2], [Vec2::new(-148.5, 148.5), Vec2::new(-148.5, 146.959)]);
        assert!(stops[22_330].abs_diff_eq(Vec2::new(149.939, -149.023), 1e-3));
    }

    #[test]
    fn a_habitat_goes_by_level_slope_and_path() {
        let habitat = Habitat {
            height_range: Vec2::new(0.25, 0.75),
            steepest: 46.0,
            avoids_path: true,
            margin: 0.0,
        };
        let accepted = |habitat: Habitat, x: f32, z: f32| habitat.accepts(&ramp(), Vec2::new(x, z));
        assert!(accepted(habitat, 0.0, 0.0));
        assert!(!accepted(habitat, -80.0, 0.0) && !accepted(habitat, 80.0, 0.0));
        assert!(!accepted(habitat, 0.0, -140.0) && accepted(Habitat { avoids_path: false, ..habitat }, 0.0, -140.0));
        assert!(!accepted(Habitat { steepest: 44.0, ..habitat }, 0.0, 0.0));
    }
}
