//! The settings of the ray-marched clouds.

use crate::common::Quality;
use crate::setting::settings;
use glam::Vec2;

settings! {
    /// Cumulus with volume. At low quality the sky keeps its own flat layer instead.
    pub struct Settings {
        /// Draw them.
        Setup enabled: bool = false;
        /// Picks one of many skies.
        Setup seed: u32 = 1, 0.0..=1e9;
        /// How crowded the sky is.
        Setup cover: f32 = 0.4, 0.0..=1.0;
        /// The height of their bases above the terrain's base, as a fraction of the map's width.
        Live base: f32 = 0.25, 0.0..=4.0;
        /// The distance after which the sky repeats, as a multiple of the map's width. Every cloud grows with it.
        Live size: f32 = 3.0, 0.1..=20.0;
        /// Stretches them upwards.
        Live thickness: f32 = 1.0, 0.25..=2.0;
        /// Moves them, as a fraction of `size`.
        Live shift: Vec2 = Vec2::ZERO, -1.0..=1.0;
        /// How quickly they swallow light.
        Live density: f32 = 1.0, 0.05..=4.0;
        /// How deeply noise carves their edges.
        Live billows: f32 = 1.0, 0.0..=1.5;
        /// How much one part of a cloud shades another.
        Live self_shadow: f32 = 1.0, 0.0..=4.0;
        /// How brightly thin edges shine against the sun.
        Live silver: f32 = 1.0, 0.0..=4.0;
        /// The share of the sunlight that they keep from the ground.
        Live shadows: f32 = 0.75, 0.0..=1.0;
        /// How plainly the air shows the sunlight that falls between them.
        Live shafts: f32 = 1.0, 0.0..=4.0;
        /// The size of the pictures that they are marched in, as a fraction of the frame's.
        Live resolution: f32 = 0.5, 0.05..=1.0;
        /// From under them, march no ray behind the ground, and those that end at it in a picture half as wide.
        Live fewer_rays: bool = false;
    }
}

impl Settings {
    pub fn is_on(&self, quality: Quality) -> bool {
        self.enabled && quality != Quality::Low
    }
}
