//! Where trees and bushes stand: by height, slope and water, in woods with clearings between them.

use super::noise::{self, Fractal};
use super::{field::Land, parallel, random::Random, tree::Species};
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

/// Differently grown plants of each species.
pub const VARIANTS: usize = 2;
/// The most places tried along a side of the map.
const MOST_PLACES: f32 = 600.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tree {
    pub root: Vec3,
    pub height: f32,
    /// Its turn about y, in radians.
    pub turn: f32,
    /// 0 for the darkest of its kind, 1 for the yellowest.
    pub tone: f32,
    /// `VARIANTS` times its species, plus its variant.
    pub kind: f32,
    /// A random number, mostly in 0..1: where woods are thinned, the highest go first.
    pub rank: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Woods {
    pub seed: u32,
    pub height: f32,
    /// The distance between neighbours in a dense wood.
    pub spacing: f32,
    /// The share of suitable ground that is wooded.
    pub cover: f32,
    /// Broadleaf trees, as a share of the lowest woods.
    pub broadleaf: f32,
    /// Bushes, as a share of the open places.
    pub bushes: f32,
    /// The normalised height of the water, and that of the tree line.
    pub height_range: Vec2,
    /// The steepest slope, in degrees.
    pub steepest: f32,
    /// The x, z and radius of a clearing.
    pub clearing: Vec3,
}

impl Woods {
    /// Tries each place of a jittered lattice, but for those on `except`.
    pub fn plant(&self, land: &Land, except: Option<&Land>) -> Vec<Tree> {
        let spacing = self.spacing.max(land.size.xz().max_element() / MOST_PLACES);
        let places = (land.size.xz() / spacing).as_uvec2();
        let row = |row: u32| {
            let mut patches = Fractal::new(self.seed, 3, 0.55);
            (0..places.x).filter_map(move |column| {
                let mut random = Random::at(self.seed, column as i32, row as i32);
                let place = UVec2::new(column, row).as_vec2() + Vec2::new(random.unit(), random.unit());
                let point = land.origin.xz() + place * spacing;
                if except.is_some_and(|other| other.covers(point)) {
                    return None;
                }
                self.tree_at(land, point, &mut patches, &mut random)
            })
        };
        parallel::run(|| (0..places.y).into_par_iter().flat_map_iter(row).collect())
    }

    /// The same woods on a land too wide for all their trees: fewer, and as much larger as keeps the ground as shaded.
    pub fn plant_roughly(&self, land: &Land, except: &Land) -> Vec<Tree> {
        let growth = (land.size.xz().max_element() / MOST_PLACES / self.spacing).max(1.0);
        let trees = self
            .plant(&Land { path: None, ..land.clone() }, Some(except))
            .into_iter();
        trees
            .map(|tree| Tree {
                height: tree.height * growth.sqrt(),
                rank: tree.rank + growth.sqrt() - 1.0,
                ..tree
            })
            .collect()
    }

    fn tree_at(&self, land: &Land, point: Vec2, patches: &mut Fractal, random: &mut Random) -> Option<Tree> {
        let root = Vec3::new(point.x, land.height_at(point), point.y);
        let shore = land.world_height(self.height_range.x);
        let tree_line = land.world_height(self.height_range.y);
        let on_path = land
            .path
            .as_ref()
            .is_some_and(|path| path.sample(land.world_to_map(point)) < 0.99);
        if root.y < shore + 0.05 * self.height || root.y > tree_line || on_path {
            return None;
        }
        let slope = land.nearest_normal(point).y.min(1.0).acos().to_degrees();
        let altitude = (root.y - shore) / (tree_line - shore);
        let patches = patches.at(point / (16.0 * self.height));
        // Level ground is left as meadow, and woods fray out towards the tree line.
        let wooded = self.cover - 0.5 + patches + 0.3 * (slope / 14.0).min(1.0) - 0.15 - 0.8 * altitude.powi(3);
        let cleared: f32 = ((point.distance(self.clearing.xy()) - self.clearing.z) / self.height).clamp(0.0, 1.0);
        let density: f32 =
            (6.0 * wooded).clamp(0.012 * self.cover, 0.95) * ((self.steepest - slope) / 5.0).clamp(0.0, 1.0);

        let (species, size): (Species, f32) = if random.unit() < density * cleared {
            let mild = 1.0 - 6.0 * altitude + 2.4 * noise::gradient(point / (7.0 * self.height), self.seed + 1);
            if random.unit() < self.broadleaf * mild {
                (Species::Broadleaf, 0.75)
            } else {
                (Species::Conifer, 1.0 - 0.4 * altitude)
            }
        } else if slope < self.steepest && cleared > 0.0 && random.unit() < self.bushes * (0.3 + 4.0 * density) {
            (Species::Bush, 0.15)
        } else {
            return None;
        };
        Some(Tree {
            root,
            height: self.height * size * random.between(0.6, 1.25),
            turn: random.between(0.0, std::f32::consts::TAU),
            tone: (0.5 - 0.6 * patches + random.between(-0.4, 0.4)).clamp(0.0, 1.0),
            kind: (species as usize * VARIANTS + random.bits() as usize % VARIANTS) as f32,
            rank: random.unit(),
        })
    }
}
