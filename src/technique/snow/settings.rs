//! The settings of the snow.

use crate::setting::{Colour, File, choice, settings};
use glam::{Vec2, Vec3};

choice! {
    /// How snow is shown.
    pub enum Mode {
        /// Not at all.
        Off = "off",
        /// By colour alone.
        Pixel = "pixel",
        /// By colour, and by pushing vertices out.
        Vertex = "vertex",
    }
}

choice! {
    /// How exposure and incline make a cover.
    pub enum Combine {
        /// Both are needed, as in the program.
        Product = "product",
        /// Each gives half, as in the paper.
        Sum = "sum",
    }
}

settings! {
    /// Snow on terrain, models and trees.
    pub struct Settings {
        /// Let it snow.
        Setup enabled: bool = false;
        /// How it is shown.
        Setup mode: Mode = Mode::Vertex;
        /// How far vertices are pushed out, as a fraction of each surface's `snow_depth`.
        Live pile: f32 = 0.2, 0.0..=1.0;
        /// Tilt normals to follow the piled snow.
        Setup corrected_normals: bool = true;
        /// The cover that even sheltered surfaces get.
        Live base: f32 = 0.0, 0.0..=1.0;
        /// How far behind the nearest surface a point may lie and be exposed, as a fraction of the map's depth.
        Live bias: f32 = 0.02, 0.0..=0.04;
        /// How exposure and incline make a cover.
        Live combine: Combine = Combine::Product;
        /// How sharply cover turns from bare to white; 0 leaves it a plain blend.
        Live sharpness: f32 = 0.7, 0.0..=1.0;
        /// Lookups in the exposure map for each pixel; with 0 there is no map and nothing is sheltered.
        Setup taps: u32 = 5, 0.0..=21.0;
        /// The distance between taps, in texels.
        Live tap_distance: f32 = 1.5, 0.0..=3.0;
        /// Measure that distance in the frame's pixels instead.
        Live taps_follow_frame: bool = false;
        /// How far noise moves the taps, in texels, which frays the edge of a bare patch.
        Live tap_noise: f32 = 2.0, 0.0..=10.0;
        /// How far noise tilts the normal.
        Live normal_noise: f32 = 0.06, 0.0..=0.1;
        /// How far noise changes the incline.
        Live incline_noise: f32 = 0.2, 0.0..=1.0;
        /// Octaves of noise.
        Setup octaves: u32 = 3, 0.0..=4.0;
        /// Each octave's amplitude, as a fraction of the one before.
        Live octave_gain: f32 = 0.5, 0.0..=1.0;
        /// Centre the noise on 0. Without this its mean is well above, and adds snow.
        Live centred_noise: bool = true;
        /// How often the noise repeats across the map.
        Live noise_tiling: f32 = 8.0, 0.0..=500.0;
        /// A DDS volume to use in place of our 64³ Perlin noise.
        Setup noise: File = None;
        /// The snow's colour.
        Live colour: Colour = [0.9, 0.95, 1.0];
        /// The heights at which snow begins to lie and lies fully, as fractions of `terrain.height`.
        Live line: Vec2 = Vec2::splat(-1000.0), -1000.0..=10.0;
        /// How far from upright it falls, in degrees.
        Setup slant: f32 = 0.0, 0.0..=75.0;
        /// Where a slanted fall blows to, in degrees from +z towards +x.
        Setup slant_direction: f32 = 90.0, -360.0..=360.0;
        /// Texels along the exposure map's side.
        Setup resolution: u32 = 512, 16.0..=4096.0;
        /// Read the exposure map through mips. They average depths, so far ground beside a shelter loses snow too.
        Setup mips: bool = true;
        /// The middle of the box that the exposure map covers.
        Setup box_centre: Vec3 = Vec3::ZERO, -1e6..=1e6;
        /// That box's size; 0, 0, 0 fits it to the scene.
        Setup box_size: Vec3 = Vec3::ZERO, 0.0..=1e6;
        /// Draw the map half a texel off, as Direct3D 9 does.
        Setup half_texel_shift: bool = false;
        /// Show the exposure map in a corner of the frame.
        Live show_map: bool = false;
    }
}

impl Settings {
    pub fn is_on(&self) -> bool {
        self.enabled && self.mode != Mode::Off
    }

    /// What every shader of a snowy scene is compiled with.
    pub fn defines(&self) -> Vec<String> {
        let mut defines =
            vec!["SNOW".into(), format!("SNOW_TAPS {}", self.taps), format!("SNOW_OCTAVES {}", self.octaves)];
        if self.mode == Mode::Vertex {
            defines.push("SNOW_PILES".into());
            defines.push(format!("SNOW_NORMALS {}", self.corrected_normals));
        }
        defines
    }
}
