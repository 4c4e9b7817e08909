//! The settings of the trees.

use crate::common::Quality;
use crate::land::forest::Woods;
use crate::setting::{Colour, File, assets::built_in, settings};
use glam::{Vec2, Vec3};

settings! {
    /// Conifers, broadleaf trees and bushes.
    pub struct Settings {
        /// Draw them.
        Setup enabled: bool = false;
        /// Picks one of many woods.
        Setup seed: u32 = 1, 0.0..=1e9;
        /// The height of a grown conifer.
        Setup height: f32 = 22.0, 0.001..=10_000.0;
        /// The distance between neighbours in a dense wood, as a fraction of that height.
        Setup spacing: f32 = 0.45, 0.1..=20.0;
        /// The share of suitable ground that is wooded.
        Setup cover: f32 = 0.5, 0.0..=1.0;
        /// Broadleaf trees, as a share of the lowest woods.
        Setup broadleaf: f32 = 0.5, 0.0..=1.0;
        /// Bushes, as a share of the open places.
        Setup bushes: f32 = 0.1, 0.0..=1.0;
        /// The tree line, as a fraction of `terrain.height`.
        Setup line: f32 = 0.45, -1.0..=10.0;
        /// The steepest ground they grow on, in degrees.
        Setup steepest: f32 = 40.0, 0.0..=90.0;
        /// The x, z and radius of a clearing.
        Setup clearing: Vec3 = Vec3::ZERO, -1e6..=1e6;
        /// The heights on screen, in pixels, above which a tree gets its reduced and its full mesh.
        Live mesh_pixels: Vec2 = Vec2::new(44.0, 110.0), 0.0..=100_000.0;
        /// How much taller than those it grows while one mesh fades into the next, as a fraction; 0 switches at once.
        Live blend: f32 = 0.0, 0.0..=1.0;
        /// The height on screen, in pixels, below which trees begin to shrink away. Lower qualities have a higher one.
        Live smallest_pixels: f32 = 2.0, 1.0..=100.0;
        /// The distance from the camera within which their leaves dissolve, as a fraction of `height`.
        Live near_fade: f32 = 0.0, 0.0..=2.0;
        /// Cast the shadow of a reduced mesh or of an impostor, in cascades too coarse to show more.
        Live rough_shadows: bool = false;
        /// Narrow conifers' billboards at the top, and light those beyond the shadow map only at their corners.
        Setup rough_far: bool = false;
        /// At low quality, light far trees only at their corners, and reflect fewer of the smallest.
        Setup rough_on_low: bool = false;
        /// The share of the snow that a dense wood keeps off the ground.
        Setup shelter: f32 = 0.0, 0.0..=1.0;
        /// How far their tops bend in a breeze, as a fraction of their height.
        Live sway: f32 = 0.025, 0.0..=0.5;
        /// Multiplies the colour of conifers.
        Live needle_tint: Colour = [1.0; 3];
        /// Multiplies the colour of broadleaf trees and bushes.
        Live leaf_tint: Colour = [1.0; 3];
        /// Sprays of conifer, broadleaf and bush, then bark, side by side.
        Setup foliage: File = built_in("textures/foliage.png");
    }
}

impl Settings {
    pub fn is_rough(&self, quality: Quality) -> bool {
        self.rough_on_low && quality == Quality::Low
    }

    pub fn woods(&self, water_level: f32) -> Woods {
        let Self { seed, height, cover, broadleaf, bushes, steepest, clearing, .. } = *self;
        let height_range = Vec2::new(water_level, self.line);
        Woods {
            seed,
            height,
            spacing: self.spacing * height,
            cover,
            broadleaf,
            bushes,
            height_range,
            steepest,
            clearing,
        }
    }
}
