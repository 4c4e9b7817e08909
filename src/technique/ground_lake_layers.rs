//! Ground in three layers: grass turning to dirt with height, and a lake bed under the water.
//!
//! A small control texture says how much of each layer to take; the layers repeat many times. After Abdul Bezrati's
//! Nature Scene.

use crate::common::{BuildContext, Draw, Filter, PLAIN_TERRAIN, Recipe, Technique, View};
use crate::gl::{Program, Sampling, Texture};
use crate::setting::{File, Tab, assets::built_in, settings};
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "ground.lake_layers",
    tab: Tab::Terrain,
    programs: &[Recipe("ground_lake_layers", &[PLAIN_TERRAIN, "ground_lake_layers/ground.frag"], &[])],
    build: Some(|context| Ok(Box::new(LakeLayers::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// Grass, dirt and a lake bed.
    pub struct Settings {
        /// The low ground.
        Setup grass: File = built_in("textures/lawn.jpg");
        /// The high ground.
        Setup dirt: File = built_in("textures/dirt.jpg");
        /// The ground under water.
        Setup bed: File = built_in("textures/lakebed.jpg");
        /// How often grass, dirt and bed repeat across the map.
        Live tiling: Vec3 = Vec3::new(20.0, 20.0, 25.0), 0.0..=1000.0;
        /// The normalised heights at which dirt begins, and at which it has taken over.
        Live dirt_levels: Vec2 = Vec2::new(0.0, 0.8), -2.0..=2.0;
        /// How much steep slopes add to the dirt.
        Live dirt_on_slopes: f32 = 0.0, 0.0..=20.0;
        /// The lake map's values at which the bed begins to give way, and at which it is gone.
        Live shore: Vec2 = Vec2::new(0.0, 1.0), 0.0..=1.0;
        /// Read the control texture at its texels' corners, half a texel off.
        Setup corner_lookup: bool = false;
        /// How the layers are read.
        Setup filter: Filter = Filter::Trilinear;
    }
}

pub struct LakeLayers {
    layers: [Rc<Texture>; 3],
    control: Texture,
}

impl LakeLayers {
    /// Loads the layers and builds the control texture: the land mask in red, the normalised height in green.
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let land = context.land;
        let land_mask = land.land_mask(context.water_level);
        let height_map = land.lake.as_ref().map_or(&land.height_map, |lake| &lake.undug);
        // GL_CLAMP_TO_BORDER stands in for the GL_CLAMP of 2005, which blends in the border at the very edge.
        let wrap = if settings.corner_lookup { glow::CLAMP_TO_BORDER } else { glow::CLAMP_TO_EDGE };
        let sampling = Sampling::new(glow::LINEAR_MIPMAP_LINEAR, wrap);
        let control =
            context.map("control", height_map, sampling, |x, z| [land_mask.at(x, z), height_map.at(x, z), 0.0, 1.0])?;

        let sampling = settings.filter.wrapping(glow::REPEAT);
        let layers = [
            context.texture("ground.lake_layers.grass", &settings.grass, sampling)?,
            context.texture("ground.lake_layers.dirt", &settings.dirt, sampling)?,
            context.texture("ground.lake_layers.bed", &settings.bed, sampling)?,
        ];
        Ok(Self { layers, control })
    }
}

impl Draw for LakeLayers {
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        let [grass, dirt, bed] = &self.layers;
        program.texture("grass_layer", grass);
        program.texture("dirt_layer", dirt);
        program.texture("bed_layer", bed);
        program.texture("control_map", &self.control);
        program.set("layer_tiling", settings.tiling);
        program.set("shore", settings.shore);
        program.set("dirt_heights", settings.dirt_levels);
        program.set("dirt_on_slopes", settings.dirt_on_slopes);

        // The original's quirk.
        let half_texel = 0.5 / self.control.size.as_vec2();
        program.set("control_shift", if settings.corner_lookup { -half_texel } else { Vec2::ZERO });
    }
}
