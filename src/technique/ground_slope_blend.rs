//! Ground of grass, rock, snow and sand, with weights that sum to 1.
//!
//! Rock goes by slope, sand by the sea and snow by height. After Andrea Tagliasacchi's EPFL terrain project.

use crate::common::{BuildContext, Draw, PLAIN_TERRAIN, Recipe, Technique, View};
use crate::gl::{Program, Sampling, Texture};
use crate::setting::{File, Tab, assets::built_in, settings};
use anyhow::Result;
use glam::{Vec2, Vec3, Vec4};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "ground.slope_blend",
    tab: Tab::Terrain,
    programs: &[Recipe("ground_slope_blend", &[PLAIN_TERRAIN, "ground_slope_blend/ground.frag"], &[])],
    build: Some(|context| Ok(Box::new(SlopeBlend::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// Grass, rock, snow and sand, blended by slope and height.
    pub struct Settings {
        /// Repeat the textures; without this, each is stretched once over the map.
        Live tiled: bool = true;
        /// Put rock on steep slopes.
        Setup with_rock: bool = true;
        /// Put snow on the heights.
        Setup with_snow: bool = true;
        /// Put sand near and below sea level.
        Setup with_sand: bool = true;
        /// How often grass, rock, snow and sand repeat across the map.
        Live tiling: Vec4 = Vec4::new(10.0, 10.0, 30.0, 60.0), 0.0..=1000.0;
        /// The slopes, in degrees, at which rock begins and has taken over.
        Live rock_slopes: Vec2 = Vec2::new(28.0, 42.0), 0.0..=90.0;
        /// The normalised heights at which snow begins and has taken over.
        Live snow_levels: Vec2 = Vec2::new(0.6, 0.7), -2.0..=2.0;
        /// The normalised heights above the sea at which sand begins to give way and is gone.
        Live beach_levels: Vec2 = Vec2::new(0.005, 0.025), -2.0..=2.0;
        /// How much the rock's pattern frays the borders between them.
        Live fraying: f32 = 0.5, 0.0..=2.0;
        /// The grass.
        Setup grass: File = built_in("textures/lawn.jpg");
        /// The rock.
        Setup rock: File = built_in("textures/rock.jpg");
        /// The snow.
        Setup snow: File = built_in("textures/snow.jpg");
        /// The sand.
        Setup sand: File = built_in("textures/sand.jpg");
    }
}

pub struct SlopeBlend {
    layers: [Rc<Texture>; 4],
    sea_level: f32,
}

impl SlopeBlend {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let layers = [
            context.texture("ground.slope_blend.grass", &settings.grass, Sampling::TILED)?,
            context.texture("ground.slope_blend.rock", &settings.rock, Sampling::TILED)?,
            context.texture("ground.slope_blend.snow", &settings.snow, Sampling::TILED)?,
            context.texture("ground.slope_blend.sand", &settings.sand, Sampling::TILED)?,
        ];
        Ok(Self { layers, sea_level: context.water_level })
    }
}

impl Draw for SlopeBlend {
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        for (name, layer) in ["grass_layer", "rock_layer", "snow_layer", "sand_layer"]
            .into_iter()
            .zip(&self.layers)
        {
            program.texture(name, layer);
        }
        let switches = [settings.with_rock, settings.with_snow, settings.with_sand];
        program.set("layers_on", Vec3::from_array(switches.map(f32::from)));
        program.set("layer_tiling", if settings.tiled { settings.tiling } else { Vec4::ONE });
        program.set("rock_steepness", settings.rock_slopes.map(|degrees| 1.0 - degrees.to_radians().cos()));
        program.set("snow_heights", settings.snow_levels);
        program.set("beach_heights", self.sea_level + settings.beach_levels);
        program.set("border_noise", settings.fraying);
    }
}
