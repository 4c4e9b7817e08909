//! The settings of the tessellated terrain.

use crate::{
    setting::{File, settings},
    stage::quality::Quality,
};

settings! {
    /// Terrain from tessellated patches.
    pub struct Settings {
        /// The tessellation level of every edge; with `segment_pixels`, the highest level.
        Live level: u32 = 30, 1.0..=64.0;
        /// Cut each edge into segments this long on screen; 0 gives all edges the same level.
        Setup segment_pixels: f32 = 0.0, 0.0..=200.0;
        /// How many times longer those segments are at low quality.
        Live coarser_on_low: f32 = 1.6, 1.0..=8.0;
        /// Patches along each side.
        Setup count: u32 = 4, 1.0..=64.0;
        /// A Nau `.patch` file to take the patches from instead.
        Setup file: File = None;
        /// A z-up normal map. Without one, normals are derived from the heightmap.
        Setup normal_map: File = None;
        /// Use the normal map's colours as they are, without decoding them or turning them y-up.
        Live raw_normals: bool = false;
        /// Give each patch a draw call of its own.
        Live one_per_draw: bool = false;
    }
}

impl Settings {
    /// `segment_pixels` at a quality.
    pub fn segment_pixels(&self, quality: Quality) -> f32 {
        self.segment_pixels * quality.pick(self.coarser_on_low, 1.25, 1.0)
    }

    /// What the shaders are compiled with.
    pub fn defines(&self) -> Vec<&'static str> {
        let by_distance = self.segment_pixels > 0.0;
        let mut defines = vec![if by_distance {
            "SPACING fractional_even_spacing"
        } else {
            "SPACING equal_spacing"
        }];
        if self.normal_map.is_some() {
            defines.push("NORMAL_MAP");
        }
        defines
    }
}
