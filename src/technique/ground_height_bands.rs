//! Ground in three bands of height, with a footpath laid over them by a mask.
//!
//! After Michal Bubnar's multilayered terrain tutorial.

use crate::common::{BuildContext, Draw, Filter, PLAIN_TERRAIN, Recipe, Technique, View};
use crate::gl::{Program, Texture};
use crate::land::Grid;
use crate::setting::{File, Tab, assets::built_in, settings};
use anyhow::Result;
use glam::Vec4;
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "ground.height_bands",
    tab: Tab::Terrain,
    programs: &[Recipe("ground_height_bands", &[PLAIN_TERRAIN, "ground_height_bands/ground.frag"], &[])],
    build: Some(|context| Ok(Box::new(HeightBands::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// Three bands of height, and the path of `terrain.path_map`.
    pub struct Settings {
        /// The lowest band.
        Setup low: File = built_in("textures/lawn.jpg");
        /// The middle band.
        Setup middle: File = built_in("textures/scrub.jpg");
        /// The highest band.
        Setup high: File = built_in("textures/rock.jpg");
        /// The path.
        Setup path: File = built_in("textures/dirt.jpg");
        /// The normalised heights at which the two blends begin and end.
        Live blends: Vec4 = Vec4::new(0.15, 0.3, 0.65, 0.85), -2.0..=2.0;
        /// How often the textures repeat across the map.
        Live tiling: f32 = 20.0, 0.0..=1000.0;
        /// Exchange red and blue in the lowest band.
        Live swap_low_channels: bool = false;
        /// How the textures are read.
        Setup filter: Filter = Filter::Trilinear;
    }
}

pub struct HeightBands {
    layers: [Rc<Texture>; 4],
    mask: Texture,
}

impl HeightBands {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let sampling = settings.filter.wrapping(glow::REPEAT);
        let no_path = Grid::from_fn(1, 1, |_, _| 1.0);
        let path = context.land.path.as_ref().unwrap_or(&no_path);
        Ok(Self {
            mask: context
                .map("path mask", path, settings.filter.wrapping(glow::CLAMP_TO_EDGE), |x, z| [path.at(x, z); 4])?,
            layers: [
                context.texture("ground.height_bands.low", &settings.low, sampling)?,
                context.texture("ground.height_bands.middle", &settings.middle, sampling)?,
                context.texture("ground.height_bands.high", &settings.high, sampling)?,
                context.texture("ground.height_bands.path", &settings.path, sampling)?,
            ],
        })
    }
}

impl Draw for HeightBands {
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        let [low, middle, high, path] = &self.layers;
        program.texture("low_band", low);
        program.texture("middle_band", middle);
        program.texture("high_band", high);
        program.texture("path_layer", path);
        program.texture("path_mask", &self.mask);
        program.set("blends", settings.blends);
        program.set("band_tiling", settings.tiling);
        program.set("swap_low_channels", settings.swap_low_channels);
    }
}
