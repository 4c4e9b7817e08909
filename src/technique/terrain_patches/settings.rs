//! The settings of the tessellated terrain.

use crate::common::{Pass, Quality, View};
use crate::setting::{File, settings};

/// With fewer segments to a radian, the shore would move and grass would stand in the air.
const ENOUGH_PER_RADIAN: f32 = 28.0;
/// How many times longer segments are at low quality, unless the scene says otherwise.
const COARSER_ON_LOW: f32 = 1.6;

settings! {
    /// Terrain from tessellated patches.
    pub struct Settings {
        /// The tessellation level of every edge; with `segment_pixels`, the highest level.
        Live level: u32 = 30, 1.0..=64.0;
        /// Subdivide each edge into segments this long on screen; 0 gives all edges the same level.
        Setup segment_pixels: f32 = 0.0, 0.0..=200.0;
        /// How many times longer those segments are at low quality.
        Live coarser_on_low: f32 = COARSER_ON_LOW, 1.0..=8.0;
        /// Patches along each side.
        Setup count: u32 = 4, 1.0..=64.0;
        /// At low quality, take half as many, at twice the `level`.
        Setup merge_on_low: bool = false;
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
    pub fn segment_pixels(&self, quality: Quality) -> f32 {
        self.segment_pixels * quality.pick(self.coarser_on_low, 1.25, 1.0)
    }

    /// How many segments span a radian of a view, or 0 if all edges get the same level.
    pub fn segments_per_radian(&self, view: &View) -> f32 {
        if self.segment_pixels == 0.0 {
            return 0.0;
        }

        let lowered = view.focal_length() / self.segment_pixels(view.quality);
        if view.quality != Quality::Low || view.pass == Pass::Mirror {
            return lowered;
        }

        // A small frame has so few that it cannot spare more than usual.
        let usual = view.focal_length() / (self.segment_pixels * COARSER_ON_LOW);
        lowered.max(usual.min(ENOUGH_PER_RADIAN))
    }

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
