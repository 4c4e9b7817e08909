//! Builds the techniques that a scene names, and hands each its settings.

use super::{
    Scene,
    settings::{GroundTechnique, Settings, SkyTechnique},
    terrain::TerrainTechnique,
};
use crate::{
    gl::program::Program,
    land::{field::Land, flow, forest::Tree, grid::Grid, noise},
    technique::{
        common::{
            bounds::Bounds,
            clock::Clock,
            grass::GrassTechnique,
            land_maps::{Edge, LandMaps},
            setup::Setup,
            view::View,
            water::WaterTechnique,
        },
        daylight::{Daylight, Shelter},
        grass_geometry::GrassGeometry,
        grass_tufts::GrassTufts,
        ground_height_bands::HeightBands,
        ground_highland::Highland,
        ground_lake_layers::LakeLayers,
        ground_slope_blend::SlopeBlend,
        models::Models,
        sky_daylight::SkyDaylight,
        sky_dome::SkyDome,
        skybox::Skybox,
        snow::Snow,
        terrain_cells::TerrainCells,
        terrain_mesh::TerrainMesh,
        terrain_patches::TerrainPatches,
        trees::Trees,
        water_capture::WaterCapture,
        water_mirror::WaterMirror,
        water_waves::WaterWaves,
        *,
    },
};
use anyhow::Result;
use glam::{Mat4, UVec2, Vec2, Vec3};
use std::rc::Rc;

/// What every shader of a scene is compiled with.
pub fn defines(settings: &Settings) -> Vec<String> {
    let switches: [(bool, &str); 9] = [
        (settings.snow.is_on() && settings.speed.paired_noise, "PAIRED_NOISE"),
        (settings.has_daylight(), "DAYLIGHT"),
        (settings.has_water(WaterTechnique::Mirror), "CLIPPING"),
        (settings.has_water(WaterTechnique::Mirror), "MURK"),
        (settings.ground.pixel_normals, "PIXEL_NORMALS"),
        (settings.sun.highlight > 0.0, "HIGHLIGHT"),
        (settings.wind.gusts > 0.0, "GUSTS"),
        (settings.terrain.edge == Edge::Mirror, "MIRRORED_LAND"),
        (settings.debug.levels, "SHOW_LEVELS"),
    ];
    let mut defines: Vec<String> = switches.iter().filter(|(on, _)| *on).map(|&(_, name)| name.into()).collect();
    defines.push(format!("QUALITY {}", settings.general.quality.pick(0, 1, 2)));
    defines.extend(settings.snow.is_on().then(|| settings.snow.defines()).into_iter().flatten());
    defines
}

/// How many pixels the drawn terrain may fall short of the heightmap, or `None` if it cannot be trusted to hide things.
pub fn horizon_slack(all: &Settings) -> Option<f32> {
    let patches: &terrain_patches::Settings = &all.patches;
    let fine_patches: bool = patches.segment_pixels > 0.0
        && patches.file.is_none()
        && patches.count * patches.level >= all.terrain.resolution;
    match all.terrain.technique {
        _ if !all.terrain.enabled || !all.speed.horizon_culling => None,
        TerrainTechnique::Mesh => Some(0.0),
        TerrainTechnique::Patches if fine_patches => Some(patches.segment_pixels(all.general.quality)),
        TerrainTechnique::Patches | TerrainTechnique::Cells => None,
    }
}

/// The ground in use.
enum Ground {
    LakeLayers(LakeLayers),
    HeightBands(HeightBands),
    SlopeBlend(SlopeBlend),
    ColourRamp,
    Highland(Highland),
}

impl Ground {
    /// The ground and its fragment shader.
    fn new(setup: &mut Setup, all: &Settings) -> Result<(Self, &'static str)> {
        Ok(match all.ground.technique {
            _ if !all.terrain.enabled || all.debug.levels => (Self::ColourRamp, "common/levels.frag"),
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
        })
    }

    fn apply(&self, program: &Program, all: &Settings) {
        match self {
            Self::LakeLayers(ground) => ground.apply(program, &all.lake_layers),
            Self::HeightBands(ground) => ground.apply(program, &all.height_bands),
            Self::SlopeBlend(ground) => ground.apply(program, &all.slope_blend),
            Self::ColourRamp => ground_colour_ramp::apply(program, &all.colour_ramp, all.water.level),
            Self::Highland(ground) => ground.apply(program, &all.highland),
        }
    }
}

/// What draws nothing itself, but gives uniforms to everything that does.
pub struct Shared {
    /// The land.
    pub land: Rc<Land>,
    /// The land's textures.
    pub maps: Rc<LandMaps>,
    ground: Ground,
    /// The daylight, if the scene has it.
    pub daylight: Option<Daylight>,
    /// The snow, if the scene has it.
    pub snow: Option<Snow>,
}

impl Shared {
    /// Sets whichever of their uniforms `program` has.
    pub fn apply(&self, program: &Program, all: &Settings, view: Mat4, frame: UVec2, clock: Clock) {
        self.maps.apply(program);
        self.ground.apply(program, all);
        all.sun.apply(program, view);
        all.wind.apply(program, clock);
        water_mirror::apply_murk(program, &all.water, &all.mirror, &self.land);
        if let Some(daylight) = &self.daylight {
            daylight.apply(program, &all.daylight, &all.sun, all.camera.far);
        }
        if let Some(snow) = &self.snow {
            snow.apply(program, &all.snow, frame);
            program.set("snow_depth", all.terrain.snow_depth);
        }
    }
}

/// The terrain in use.
pub enum Terrain {
    /// `terrain_mesh`.
    Mesh(Box<TerrainMesh>),
    /// `terrain_cells`.
    Cells(Box<TerrainCells>),
    /// `terrain_patches`.
    Patches(Box<TerrainPatches>),
}

impl Terrain {
    fn new(setup: &mut Setup, all: &Settings, ground: &str) -> Result<Self> {
        let headroom: f32 = if all.snow.is_on() { all.terrain.snow_depth } else { 0.0 };
        Ok(match all.terrain.technique {
            TerrainTechnique::Mesh => Self::Mesh(TerrainMesh::new(setup, &all.mesh, ground, headroom)?.into()),
            TerrainTechnique::Cells => Self::Cells(TerrainCells::new(setup, &all.cells, ground, headroom)?.into()),
            TerrainTechnique::Patches => Self::Patches(
                TerrainPatches::new(setup, &all.patches, ground, headroom, all.terrain.edge == Edge::Mirror)?.into(),
            ),
        })
    }

    /// Draws it.
    pub fn draw(&mut self, view: &View, all: &Settings) -> Result<()> {
        match self {
            Self::Mesh(terrain) => terrain.draw(view),
            Self::Cells(terrain) => terrain.draw(view, &all.cells),
            Self::Patches(terrain) => terrain.draw(view, &all.patches, !all.terrain.mirrored)?,
        }
        Ok(())
    }

    /// The boxes of its cells.
    pub fn bounds(&self) -> &[Bounds] {
        match self {
            Self::Mesh(terrain) => &terrain.cells.bounds,
            Self::Cells(terrain) => &terrain.bounds,
            Self::Patches(terrain) => &terrain.patches.bounds,
        }
    }

    /// The share of its cells that the last frame drew.
    pub fn visible_share(&self) -> f32 {
        match self {
            Self::Mesh(terrain) => terrain.cells.visible_share(),
            Self::Cells(terrain) => terrain.visible_share(),
            Self::Patches(terrain) => terrain.patches.visible_share(),
        }
    }
}

/// The grass in use.
pub enum Grass {
    /// `grass_tufts`.
    Tufts(Box<GrassTufts>),
    /// `grass_geometry`.
    Geometry(Box<GrassGeometry>),
}

impl Grass {
    fn new(setup: &mut Setup, all: &Settings) -> Result<Self> {
        Ok(match all.grass.technique {
            GrassTechnique::Tufts => Self::Tufts(GrassTufts::new(setup, &all.grass, &all.tufts)?.into()),
            GrassTechnique::Geometry => Self::Geometry(GrassGeometry::new(setup, &all.grass, &all.geometry)?.into()),
        })
    }

    /// Draws it.
    pub fn draw(&mut self, view: &View, all: &Settings) -> Result<()> {
        match self {
            Self::Tufts(grass) => grass.draw(view, &all.grass, &all.tufts, &all.wind)?,
            Self::Geometry(grass) => grass.draw(view, &all.grass, &all.geometry, &all.wind),
        }
        Ok(())
    }
}

/// The sky in use.
pub enum Sky {
    /// `sky_dome`.
    Dome(SkyDome),
    /// `skybox`.
    Box(Skybox),
    /// `sky_daylight`.
    Daylight(SkyDaylight),
}

impl Sky {
    fn new(setup: &mut Setup, all: &Settings) -> Result<Self> {
        Ok(match all.sky.technique {
            SkyTechnique::Dome => Self::Dome(SkyDome::new(setup, &all.dome)?),
            SkyTechnique::Box => Self::Box(Skybox::new(setup, &all.skybox, &all.sky_picture)?),
            SkyTechnique::Daylight => Self::Daylight(SkyDaylight::new(setup, &all.daylight_sky)?),
        })
    }

    /// Draws it.
    pub fn draw(&self, view: &View, all: &Settings) {
        match self {
            Self::Dome(sky) => sky.draw(view, &all.dome),
            Self::Box(sky) => sky.draw(view, &all.skybox),
            Self::Daylight(sky) => sky.draw(view, &all.daylight_sky, &all.wind),
        }
    }
}

/// The water in use.
pub enum Water {
    /// `water_capture`.
    Capture(Box<WaterCapture>),
    /// `water_mirror`.
    Mirror(Box<WaterMirror>),
    /// `water_waves`.
    Waves(Box<WaterWaves>),
}

impl Water {
    fn new(setup: &mut Setup, all: &Settings) -> Result<Self> {
        let (key, sky) = if all.waves_sky.is_given() {
            ("water.waves.sky", &all.waves_sky)
        } else {
            ("sky.picture", &all.sky_picture)
        };
        Ok(match all.water.technique {
            WaterTechnique::Capture => Self::Capture(WaterCapture::new(setup, &all.water, &all.capture)?.into()),
            WaterTechnique::Mirror => Self::Mirror(WaterMirror::new(setup, &all.water)?.into()),
            WaterTechnique::Waves => Self::Waves(WaterWaves::new(setup, &all.water, &all.waves, key, sky)?.into()),
        })
    }
}

/// Everything that water reflects.
pub struct World {
    /// The terrain.
    pub terrain: Option<Terrain>,
    /// The models.
    pub models: Option<Models>,
    /// The trees.
    pub trees: Option<Trees>,
    /// The grass.
    pub grass: Option<Grass>,
    /// The sky.
    pub sky: Option<Sky>,
}

/// Builds all the techniques of a scene. `land_key` changes whenever the land does.
pub fn build(setup: &mut Setup, scene: &Scene, land_key: &str) -> Result<(Shared, World, Option<Water>)> {
    let (all, land): (&Settings, Rc<Land>) = (&scene.settings, setup.land.clone());
    let weathered: bool = all.has_ground(GroundTechnique::Highland);
    let weathering: Option<Rc<[Grid; 2]>> =
        weathered.then(|| setup.loader.shared(land_key, |_| Ok(weather(&land)))).transpose()?;
    let maps: Rc<LandMaps> = LandMaps::new(setup, all.terrain.edge, weathering.as_deref())?.into();

    let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
    let forest: Rc<Vec<Tree>> =
        setup.loader.shared((land_key, woods), |_| Ok(woods.map(|woods| woods.plant(&land)).unwrap_or_default()))?;
    let mut daylight = || -> Result<Daylight> {
        let side: usize = setup.quality.pick(1024, 1024, 2048).min(setup.gpu.capabilities().texture_size as usize);
        let shelter: Rc<Shelter> =
            setup.loader.shared((land_key, woods, side), |_| Ok(Shelter::new(&land, &forest, side)))?;
        Daylight::new(setup, shelter, &all.sun)
    };
    let daylight: Option<Daylight> = all.has_daylight().then(&mut daylight).transpose()?;

    let (ground, fragment): (Ground, &str) = Ground::new(setup, all)?;
    let world: World = World {
        terrain: all.terrain.enabled.then(|| Terrain::new(setup, all, fragment)).transpose()?,
        models: (!scene.models.is_empty()).then(|| Models::new(setup, &scene.models, all.snow.is_on())).transpose()?,
        trees: all.trees.enabled.then(|| Trees::new(setup, &all.trees, &forest)).transpose()?,
        grass: all.grass.enabled.then(|| Grass::new(setup, all)).transpose()?,
        sky: all.sky.enabled.then(|| Sky::new(setup, all)).transpose()?,
    };
    let terrain_box: Option<Bounds> =
        (all.terrain.enabled || world.models.is_none()).then(|| Bounds::of_land(&land, Vec2::ZERO, Vec2::ONE));
    let boxes = terrain_box.iter().chain(world.models.iter().flat_map(|models| &models.bounds));
    let everything: Bounds = Bounds::around(boxes.flat_map(|bounds| -> [Vec3; 2] { [bounds.min, bounds.max] }));
    let snow: Option<Snow> = all.snow.is_on().then(|| Snow::new(setup, &all.snow, everything)).transpose()?;
    let water: Option<Water> = all.water.enabled.then(|| Water::new(setup, all)).transpose()?;
    Ok((Shared { land, maps, ground, daylight, snow }, world, water))
}

/// Where rain runs, and broad patches of noise.
fn weather(land: &Land) -> [Grid; 2] {
    let frequency: f32 = 24.0 / land.levels.span().max_element();
    let patches = |column: usize, row: usize| {
        0.5 + 0.6 * noise::fractal(Vec2::new(column as f32, row as f32) * frequency, 7, 5, 0.65)
    };
    [flow::accumulation(&land.levels), Grid::from_fn(land.levels.columns, land.levels.rows, patches)]
}
