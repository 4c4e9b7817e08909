//! The settings that shape the land.

use crate::common::land_maps::Edge;
use crate::format::{Source, heightmap::ReadOptions};
use crate::setting::{File, Pick, choice, settings};
use anyhow::{Context, Result};
use glam::Vec3;
use std::str::FromStr;

choice! {
    /// The look of generated land.
    pub enum Style {
        /// Rolling hills.
        Fractal = "fractal",
        /// Mountain ranges.
        Ridged = "ridged",
        /// Folded, swirling ground.
        Warped = "warped",
    }
}

settings! {
    /// The shape of the land.
    pub struct Terrain {
        /// Draw it.
        Setup enabled: bool = true;
        /// How it is drawn.
        Setup technique: Pick = Pick::new("mesh");
        /// Its size along x.
        Setup width: f32 = 300.0, 0.1..=1e6;
        /// Its size along z over its size along x; 0 takes the heightmap's own.
        Setup aspect: f32 = 0.0, 0.0..=100_000.0;
        /// The world height of the normalised height 1.
        Setup height: f32 = 50.0, 0.0..=1e6;
        /// Multiplies that height.
        Setup exaggeration: f32 = 1.0, 0.01..=100.0;
        /// The heightmap. Without one, `terrain.generate` makes the land.
        Setup heightmap: File = None;
        /// How its pixels hold heights: grey, terrain-rgb or terrarium; empty for grey.
        Setup encoding: String = String::new();
        /// The layout of a headerless file, such as 513x513:u16le; empty to guess.
        Setup raw: String = String::new();
        /// The number that marks its voids, or none; empty for what the file declares or suggests.
        Setup no_data: String = String::new();
        /// The unit of its heights, such as m, ft or us-ft; empty for what the file declares or implies.
        Setup height_unit: String = String::new();
        /// Take the brightness of a JPEG heightmap or lake map with its fractions dropped, not rounded.
        Setup truncate_jpeg: bool = false;
        /// Stretch its lowest and highest value to the normalised heights 0 and 1; otherwise black is 0 and white is 1.
        Setup stretch: bool = true;
        /// Passes of blur, which take out the steps of an 8-bit map.
        Setup smoothing: u32 = 0, 0.0..=20.0;
        /// Rain droplets for each sample, which erode it on the CPU as it is loaded.
        Setup erosion: f32 = 0.0, 0.0..=8.0;
        /// The most samples along a side. A larger heightmap is reduced, so cost follows this and not the file.
        Setup resolution: u32 = 512, 2.0..=4096.0;
        /// Enlarge a smaller heightmap smoothly to that resolution, and blur the steps out of an 8-bit one.
        Setup refine: bool = false;
        /// How deep a bed to dig, in normalised height, under a sea that the heightmap stores as level or as no data.
        Setup shelf: f32 = 0.0, 0.0..=1.0;
        /// The part of the map's width over which it sinks to height 0 at its rim.
        Setup coast: f32 = 0.0, 0.0..=0.5;
        /// Where its middle lies, at normalised height 0.
        Setup origin: Vec3 = Vec3::ZERO, -1e6..=1e6;
        /// Put its smallest corner at `origin` instead.
        Setup origin_at_corner: bool = false;
        /// Lay its pictures with their top row at +z, as a mirror image; otherwise the top is north, at -z.
        Setup mirrored: bool = false;
        /// What lies beyond the heightmap. With mirror, the patch terrain draws the eight mirror images too.
        Setup edge: Edge = Edge::Clamp;
        /// The normalised height towards which higher ground sinks in those mirror images, so that no summit shows twice.
        Live mirror_plain: f32 = 2.0, 0.0..=2.0;
        /// Keep the shaders' heights in 8 bits, as an ordinary picture has them, which a driver may also filter in 8 bits.
        Setup byte_heights: bool = false;
        /// A grey picture that digs a lake wherever it is darker than 0.8.
        Setup lake_map: File = None;
        /// How deep a lake map would dig over its full range, in world units.
        Setup lake_depth: f32 = 150.0, 0.0..=1e6;
        /// A grey picture that is black on footpaths.
        Setup path_map: File = None;
        /// How far snow can raise it, at `snow.pile` 1.
        Setup snow_depth: f32 = 0.0, 0.0..=10_000.0;
    }
}

settings! {
    /// Land from noise, for a terrain with no heightmap.
    pub struct Generator {
        /// Picks one of many lands.
        Setup seed: u32 = 1, 0.0..=4_294_967_295.0;
        /// Its look.
        Setup style: Style = Style::Ridged;
        /// How many of its largest features span the map.
        Setup features: f32 = 3.0, 0.25..=32.0;
        /// Layers of ever finer noise.
        Setup octaves: u32 = 8, 1.0..=12.0;
        /// Each layer's height, as a fraction of the one before.
        Setup roughness: f32 = 0.5, 0.0..=1.0;
    }
}

impl Terrain {
    pub fn reading(&self) -> Result<ReadOptions> {
        fn parsed<T: FromStr<Err = anyhow::Error>>(text: &str, key: &'static str) -> Result<Option<T>> {
            (!text.is_empty()).then(|| text.parse().context(key)).transpose()
        }
        Ok(ReadOptions {
            encoding: parsed(&self.encoding, "terrain.encoding")?,
            raw: parsed(&self.raw, "terrain.raw")?,
            no_data: parsed(&self.no_data, "terrain.no_data")?,
            height_unit: parsed(&self.height_unit, "terrain.height_unit")?,
            truncate_jpeg: self.truncate_jpeg,
        })
    }

    /// Takes whatever `reading` gives of how to read the heightmap.
    pub fn take_reading(&mut self, reading: &ReadOptions) {
        fn take(setting: &mut String, given: Option<impl ToString>) {
            if let Some(value) = given {
                *setting = value.to_string();
            }
        }
        take(&mut self.encoding, reading.encoding);
        take(&mut self.raw, reading.raw);
        take(&mut self.no_data, reading.no_data);
        take(&mut self.height_unit, reading.height_unit);
    }

    /// Names another heightmap, and forgets how the last was read.
    pub fn replace_heightmap(&mut self, file: Source) {
        self.heightmap = Some(file);
        for setting in [&mut self.encoding, &mut self.raw, &mut self.no_data, &mut self.height_unit] {
            setting.clear();
        }
    }

    /// The land's width, height and depth, for a map of this aspect.
    pub fn size(&self, aspect: f32) -> Vec3 {
        // A height of 0 is allowed, but much is divided by it.
        Vec3::new(self.width, (self.height * self.exaggeration).max(1e-6), self.width * aspect)
    }

    /// The smallest corner of a land of this size, at normalised height 0.
    pub fn min_corner(&self, size: Vec3) -> Vec3 {
        self.origin - if self.origin_at_corner { Vec3::ZERO } else { size.with_y(0.0) / 2.0 }
    }
}
