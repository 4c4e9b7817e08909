//! What draws nothing itself, but gives defines and uniforms to every shader of a scene.

use crate::{
    gl::{capabilities::Capabilities, program::Program},
    land::field::Land,
    scene::file::settings::{GroundTechnique, Settings},
    stage::{
        clock::Clock,
        land_maps::{Edge, LandMaps},
        setup::Setup,
        water::WaterTechnique,
    },
    technique::{
        daylight::Daylight,
        ground_colour_ramp,
        ground_height_bands::{self, HeightBands},
        ground_highland::{self, Highland},
        ground_lake_layers::{self, LakeLayers},
        ground_landscape::{self, Landscape},
        ground_slope_blend::{self, SlopeBlend},
        snow::Snow,
        terrain_patches::normal_map::NormalMap,
        water_mirror,
    },
};
use anyhow::Result;
use glam::{Mat4, UVec2};
use std::rc::Rc;

/// What every shader of a scene is compiled with.
pub fn defines(settings: &Settings, driver: &Capabilities) -> Vec<String> {
    let switches = [
        (settings.snow.is_on() && settings.speed.paired_noise, "PAIRED_NOISE"),
        (settings.has_daylight(), "DAYLIGHT"),
        (settings.has_water(WaterTechnique::Mirror) && driver.desktop(), "CLIPPING"),
        (settings.has_water(WaterTechnique::Mirror), "MURK"),
        (settings.ground.pixel_normals, "PIXEL_NORMALS"),
        (settings.sun.highlight > 0.0, "HIGHLIGHT"),
        (settings.wind.gusts > 0.0, "GUSTS"),
        (settings.terrain.edge == Edge::Mirror, "MIRRORED_LAND"),
    ];
    let mut defines: Vec<String> = switches
        .iter()
        .filter(|(on, _)| *on)
        .map(|&(_, name)| name.into())
        .collect();
    defines.push(format!("QUALITY {}", settings.general.quality.pick(0, 1, 2)));
    defines.extend(
        settings
            .snow
            .is_on()
            .then(|| settings.snow.defines())
            .into_iter()
            .flatten(),
    );
    defines
}

/// The ground in use.
pub enum Ground {
    /// `ground_lake_layers`.
    LakeLayers(LakeLayers),
    /// `ground_height_bands`.
    HeightBands(HeightBands),
    /// `ground_slope_blend`.
    SlopeBlend(SlopeBlend),
    /// `ground_colour_ramp`.
    ColourRamp,
    /// `ground_highland`.
    Highland(Highland),
    /// `ground_landscape`.
    Landscape(Landscape),
}

impl Ground {
    /// The ground and its fragment shader. `land_key` changes whenever the land does.
    pub fn new(setup: &mut Setup, all: &Settings, land_key: &str) -> Result<(Self, &'static str)> {
        Ok(match all.ground.technique {
            _ if !all.terrain.enabled || all.debug.levels => (Self::ColourRamp, "overlay/levels.frag"),
            GroundTechnique::LakeLayers => {
                (Self::LakeLayers(LakeLayers::new(setup, &all.lake_layers)?), ground_lake_layers::SHADER)
            }
            GroundTechnique::HeightBands => {
                (Self::HeightBands(HeightBands::new(setup, &all.height_bands)?), ground_height_bands::SHADER)
            }
            GroundTechnique::SlopeBlend => {
                (Self::SlopeBlend(SlopeBlend::new(setup, &all.slope_blend)?), ground_slope_blend::SHADER)
            }
            GroundTechnique::ColourRamp => (Self::ColourRamp, ground_colour_ramp::SHADER),
            GroundTechnique::Highland => {
                (Self::Highland(Highland::new(setup, &all.highland)?), ground_highland::SHADER)
            }
            GroundTechnique::Landscape => {
                (Self::Landscape(Landscape::new(setup, &all.landscape, land_key)?), ground_landscape::SHADER)
            }
        })
    }

    fn apply(&self, program: &Program, all: &Settings) {
        match self {
            Self::LakeLayers(ground) => ground.apply(program, &all.lake_layers),
            Self::HeightBands(ground) => ground.apply(program, &all.height_bands),
            Self::SlopeBlend(ground) => ground.apply(program, &all.slope_blend),
            Self::ColourRamp => ground_colour_ramp::apply(program, &all.colour_ramp, all.water.level),
            Self::Highland(ground) => ground.apply(program, &all.highland),
            Self::Landscape(ground) => ground.apply(program, &all.landscape, all.trees.enabled),
        }
    }
}

/// The owners of the shared uniforms.
pub struct Shared {
    /// The land.
    pub land: Rc<Land>,
    /// The land's textures.
    pub maps: LandMaps,
    /// The patch terrain's normal map, if the scene names one.
    pub normal_map: Option<NormalMap>,
    /// The ground.
    pub ground: Ground,
    /// The daylight, if the scene has it.
    pub daylight: Option<Daylight>,
    /// The snow, if the scene has it.
    pub snow: Option<Snow>,
}

impl Shared {
    /// Sets whichever of their uniforms `program` has.
    pub fn apply(&self, program: &Program, all: &Settings, view: Mat4, frame: UVec2, clock: Clock) {
        self.maps.apply(program);
        program.set("mirror_plain", all.terrain.mirror_plain);
        self.ground.apply(program, all);
        all.sun.apply(program, view);
        all.wind.apply(program, clock);
        water_mirror::apply_murk(program, &all.water, &all.mirror, &self.land);
        if let Some(normal_map) = &self.normal_map {
            normal_map.apply(program, &all.patches);
        }
        if let Some(daylight) = &self.daylight {
            daylight.apply(program, &all.daylight, &all.sun, all.camera.far);
        }
        if let Some(snow) = &self.snow {
            snow.apply(program, &all.snow, &self.land, frame);
            program.set("snow_depth", all.terrain.snow_depth);
        }
    }
}
