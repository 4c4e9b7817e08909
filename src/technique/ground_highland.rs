//! Mountain ground: turf, scree and cliffs, placed by slope and by where the rain runs.
//!
//! Normals come from a map for each pixel, and cliffs get their crags from two upright projections, so nothing stretches.

use crate::common::{BuildContext, Draw, PLAIN_TERRAIN, Recipe, Technique, View};
use crate::gl::{Program, Sampling, Texture};
use crate::setting::{Colour, File, Tab, assets::built_in, settings};
use anyhow::Result;
use glam::Vec2;
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "ground.highland",
    tab: Tab::Terrain,
    programs: &[Recipe(
        "ground_highland",
        &[PLAIN_TERRAIN, "ground_highland/ground.frag"],
        &["DAYLIGHT", "QUALITY 2"],
    )],
    build: Some(|context| Ok(Box::new(Highland::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// Turf, scree and cliffs.
    pub struct Settings {
        /// The slopes, in degrees, at which cliffs begin and have taken over.
        Live cliff_slopes: Vec2 = Vec2::new(36.0, 46.0), 0.0..=90.0;
        /// The normalised heights at which turf begins to thin and is gone.
        Live turf_levels: Vec2 = Vec2::new(0.3, 0.6), -2.0..=2.0;
        /// The height of the shingle above the water, in world units.
        Live shingle: f32 = 0.8, 0.0..=1000.0;
        /// The size of one repeat of the turf, in world units.
        Live turf_size: f32 = 4.0, 0.001..=10_000.0;
        /// The size of one repeat of the crags, in world units.
        Live crag_size: f32 = 260.0, 0.001..=10_000.0;
        /// How strongly crags tilt the normal.
        Live crag_depth: f32 = 1.0, 0.0..=4.0;
        /// The colour of cliffs.
        Live rock_colour: Colour = [0.5, 0.48, 0.46];
        /// The turf.
        Setup turf: File = built_in("textures/lawn.jpg");
        /// The stones of the shore and the lake bed.
        Setup stones: File = built_in("textures/lakebed.jpg");
        /// The crags: a normal's x and y in red and green, and their tone in blue.
        Setup crags: File = built_in("textures/rock_relief.png");
    }
}

pub struct Highland {
    layers: [Rc<Texture>; 3],
    water_height: f32,
}

impl Highland {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let sampling = Sampling::new(context.quality.mip_filter(), glow::REPEAT);
        let layers = [
            context.texture("ground.highland.turf", &settings.turf, sampling)?,
            context.texture("ground.highland.stones", &settings.stones, sampling)?,
            context.texture("ground.highland.crags", &settings.crags, sampling)?,
        ];
        Ok(Self { layers, water_height: context.land.world_height(context.water_level) })
    }
}

impl Draw for Highland {
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        let [turf, stones, crags] = &self.layers;
        program.texture("turf_layer", turf);
        program.texture("stone_layer", stones);
        program.texture("crag_map", crags);
        program.set("cliff_steepness", settings.cliff_slopes.map(|degrees| 1.0 - degrees.to_radians().cos()));
        program.set("turf_heights", settings.turf_levels);
        program.set("turf_size", settings.turf_size);
        program.set("shore_height", self.water_height);
        program.set("shingle", settings.shingle);
        program.set("crag_size", settings.crag_size);
        program.set("crag_depth", settings.crag_depth);
        program.set("rock_colour", settings.rock_colour);
    }
}
