//! What draws nothing itself, but gives defines and uniforms to every shader of a scene.

use crate::{
    common::{
        BuildContext, View,
        land_maps::{Edge, LandMaps},
        water::WaterTechnique,
    },
    gl::{Capabilities, Program, Texture},
    land::{Grid, Land, flow, noise},
    scene::file::{
        settings::{GroundTechnique, Settings, SkyTechnique},
        terrain::Terrain,
    },
    speed::unused_layers,
    technique::{
        clouds::Clouds,
        daylight::Daylight,
        ground_colour_ramp,
        ground_height_bands::{self, HeightBands},
        ground_highland::{self, Highland},
        ground_lake_layers::{self, LakeLayers},
        ground_landscape::{self, Landscape},
        ground_slope_blend::{self, SlopeBlend},
        outskirts,
        shadow_map::ShadowMap,
        snow::Snow,
        terrain_patches::normal_map::NormalMap,
        water_mirror,
    },
};
use anyhow::Result;
use glam::{Mat4, UVec2, Vec2, Vec3Swizzles};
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
        (settings.has_outskirts(), "OUTSKIRTS"),
        (settings.has_outskirts() && settings.has_sky(SkyTechnique::Box), "HORIZON_IN_CUBE"),
        (settings.has_shadow_map(), "SHADOW_MAP"),
        (settings.has_clouds(), "CLOUDS"),
        (settings.trees.is_rough(settings.general.quality), "ROUGH_TREES"),
        (needs_canopy(settings), "CANOPY"),
    ];
    let mut defines: Vec<String> = switches
        .iter()
        .filter(|(on, _)| *on)
        .map(|&(_, name)| name.into())
        .collect();
    defines.push(format!("QUALITY {}", settings.general.quality.pick(0, 1, 2)));
    if settings.has_shadow_map() {
        defines.push(format!("CASCADES {}", settings.shadow_map.count(settings.general.quality)));
    }
    if settings.has_ground(GroundTechnique::SlopeBlend) {
        defines.extend(unused_layers::define(&settings.slope_blend));
    }
    if settings.snow.is_on() {
        defines.extend(settings.snow.defines());
    }
    defines
}

/// Whether the snow needs a map of where trees stand, and daylight does not bring one.
pub fn needs_canopy(all: &Settings) -> bool {
    all.snow.is_on() && all.trees.enabled && all.trees.shelter > 0.0 && !all.has_daylight()
}

/// The textures of `setup.land`, which is `map` or the outskirts round it. `land_key` changes whenever that land does.
pub fn land_maps(context: &mut BuildContext, all: &Settings, map: &Land, land_key: &str) -> Result<LandMaps> {
    let Terrain { edge, byte_heights, .. } = all.terrain;
    if !all.has_ground(GroundTechnique::Highland) {
        return LandMaps::new(context, edge, byte_heights, None);
    }

    // Where rain runs, and broad patches of noise. The patches outlast erosion, since they go by the map's size alone.
    let height_map = &context.land.height_map;
    let scale = context.land.size.xz() / map.size.xz() * map.height_map.span() / height_map.span();
    let start = map.world_to_map(context.land.origin.xz()) * map.height_map.span();
    let frequency = 24.0 / map.height_map.span().max_element();
    let patch = |column: usize, row: usize| {
        let sample = start + scale * Vec2::new(column as f32, row as f32);
        0.5 + 0.6 * noise::fractal(sample * frequency, 7, 5, 0.65)
    };
    let Grid { columns, rows, .. } = *height_map;
    let flow = context
        .loader
        .cached(("flow", land_key), |_| Ok(flow::accumulation(height_map)))?;
    let patches = context
        .loader
        .cached(("patches", columns, rows, start, scale), |_| Ok(Grid::from_fn(columns, rows, patch)))?;
    LandMaps::new(context, edge, byte_heights, Some([&flow, &patches]))
}

pub enum Ground {
    LakeLayers(LakeLayers),
    HeightBands(HeightBands),
    SlopeBlend(SlopeBlend),
    ColourRamp,
    Highland(Highland),
    Landscape(Landscape),
}

impl Ground {
    /// The ground and its fragment shader. `land_key` changes whenever the land does.
    pub fn new(context: &mut BuildContext, all: &Settings, land_key: &str) -> Result<(Self, &'static str)> {
        Ok(match all.ground.technique {
            _ if !all.terrain.enabled || all.debug.levels => (Self::ColourRamp, "overlay/levels.frag"),
            GroundTechnique::LakeLayers => {
                (Self::LakeLayers(LakeLayers::new(context, &all.lake_layers)?), ground_lake_layers::SHADER)
            }
            GroundTechnique::HeightBands => {
                (Self::HeightBands(HeightBands::new(context, &all.height_bands)?), ground_height_bands::SHADER)
            }
            GroundTechnique::SlopeBlend => {
                (Self::SlopeBlend(SlopeBlend::new(context, &all.slope_blend)?), ground_slope_blend::SHADER)
            }
            GroundTechnique::ColourRamp => (Self::ColourRamp, ground_colour_ramp::SHADER),
            GroundTechnique::Highland => {
                (Self::Highland(Highland::new(context, &all.highland)?), ground_highland::SHADER)
            }
            GroundTechnique::Landscape => {
                (Self::Landscape(Landscape::new(context, &all.landscape, land_key)?), ground_landscape::SHADER)
            }
        })
    }

    pub fn apply(&self, program: &Program, all: &Settings) {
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
    pub land: Rc<Land>,
    pub maps: LandMaps,
    /// The patch terrain's normal map, if the scene names one.
    pub normal_map: Option<NormalMap>,
    pub ground: Ground,
    pub daylight: Option<Daylight>,
    pub snow: Option<Snow>,
    /// Where trees shelter the ground from it, if no daylight says so.
    pub canopy: Option<Texture>,
    /// The sky, if it is a cube map.
    pub horizon: Option<Rc<Texture>>,
    pub shadow_map: Option<ShadowMap>,
    /// The ray-marched clouds, if the scene has them.
    pub clouds: Option<Clouds>,
}

impl Shared {
    /// Sets whichever of their uniforms `program` has. `camera` and `frame` are those of the frame's own view.
    pub fn apply(&self, program: &Program, view: &View, all: &Settings, camera: Mat4, frame: UVec2) {
        self.maps.apply(program);
        program.set("mirror_plain", all.terrain.mirror_plain);
        self.ground.apply(program, all);
        all.sun.apply(program, camera);
        all.wind.apply(program, view.clock);
        water_mirror::apply_underwater_fog(program, &all.water, &all.mirror, &self.land);
        if let Some(normal_map) = &self.normal_map {
            normal_map.apply(program, &all.patches);
        }
        if let Some(daylight) = &self.daylight {
            daylight.apply(program, &all.daylight, &all.sun, all.camera.far);
        }
        if let Some(snow) = &self.snow {
            snow.apply(program, &all.snow, &self.land, frame);
            program.set("snow_depth", all.terrain.snow_depth);
            program.set("tree_shelter", all.trees.shelter);
        }
        if let Some(canopy) = &self.canopy {
            program.texture("canopy_map", canopy);
        }
        if let Some(shadow_map) = &self.shadow_map {
            shadow_map.apply(program, &all.shadow_map);
        }
        if let Some(clouds) = &self.clouds {
            clouds.apply(program, view, &all.clouds);
        }
        if all.has_outskirts() {
            self.apply_haze(program, view, all);
        }
    }

    /// The outskirts fade into whatever the sky shows at the horizon.
    fn apply_haze(&self, program: &Program, view: &View, all: &Settings) {
        let colour = if all.has_sky(SkyTechnique::Dome) {
            all.dome.haze
        } else {
            all.frame.background
        };
        outskirts::apply_haze(program, view, &all.outskirts, &self.land, colour);
        if let Some(sky) = &self.horizon {
            program.texture("horizon_sky", sky);
            program.set("horizon_turn", all.skybox.sky_rotation());
        }
    }
}
