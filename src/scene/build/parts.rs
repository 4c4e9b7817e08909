//! Builds all the techniques that a scene names, in the order that they depend on each other.

use super::{
    boxes,
    grass::Grass,
    shared::{Ground, Shared},
    sky::Sky,
    terrain::Terrain,
    trees::Trees,
    water::Water,
};
use crate::{
    gl::texture::{Format, Texture},
    land::{field::Land, flow, forest::Tree, grid::Grid, noise},
    overlay::lines::Lines,
    route::es,
    scene::file::{
        scene::Scene,
        settings::{GroundTechnique, Settings},
        terrain::TerrainTechnique,
    },
    speed::{culling::Visible, paired_noise},
    stage::{
        bounds::Bounds,
        land_maps::LandMaps,
        models::Models,
        setup::Setup,
        store::{Loader, stamp},
    },
    technique::{
        daylight::{Daylight, Shelter},
        snow::{self, Snow},
        terrain_block::Block,
        terrain_patches::normal_map::NormalMap,
    },
};
use anyhow::Result;
use glam::Vec2;
use std::rc::Rc;

/// Everything that water reflects.
pub struct World {
    /// The land.
    pub land: Rc<Land>,
    /// The terrain.
    pub terrain: Option<Terrain>,
    /// Its cut sides, and the table under them.
    pub block: Option<Block>,
    /// The models.
    pub models: Option<Models>,
    /// Those of them that a view may show.
    pub visible_models: Visible,
    /// The trees.
    pub trees: Option<Trees>,
    /// The grass.
    pub grass: Option<Grass>,
    /// The sky.
    pub sky: Option<Sky>,
    /// The boxes that `debug.boxes` shows.
    pub boxes: Vec<Bounds>,
    /// The lines that show them, and other things.
    pub lines: Lines,
}

/// Builds a part if the scene has it.
fn wanted<T>(has_it: bool, build: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    has_it.then(build).transpose()
}

/// Builds all the techniques of a scene. `land_key` changes whenever the land does.
pub fn build(setup: &mut Setup, scene: &Scene, land_key: &str) -> Result<(Shared, World, Option<Water>)> {
    let all = &scene.settings;
    let land = setup.land.clone();

    // What grows on the land, and what shaders know of it.
    let weathering = wanted(all.has_ground(GroundTechnique::Highland), || weather(&mut setup.loader, &land, land_key))?;
    let maps = LandMaps::new(
        setup,
        all.terrain.edge,
        all.terrain.byte_heights,
        weathering.as_ref().map(|maps| maps.each_ref().map(Rc::as_ref)),
    )?;
    let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
    let forest_key = format!("{land_key} {woods:?}");
    let plant = |_: &mut Loader| Ok(woods.map(|woods| woods.plant(&land)).unwrap_or_default());
    let forest = setup.loader.shared(&forest_key, plant)?;
    let daylight = wanted(all.has_daylight(), || daylight(setup, all, &forest, &forest_key))?;

    // What is drawn.
    let (ground, fragment) = Ground::new(setup, all, land_key)?;
    let terrain = wanted(all.terrain.enabled, || Terrain::new(setup, all, fragment))?;
    let models = wanted(!scene.models.is_empty(), || Models::new(setup, &scene.models, all.snow.is_on()))?;
    let world = World {
        land: land.clone(),
        block: wanted(all.terrain.enabled && all.block.enabled, || Block::new(setup, &all.block))?,
        trees: wanted(all.trees.enabled, || Trees::new(setup, all, &forest))?,
        grass: wanted(all.grass.enabled, || Grass::new(setup, all))?,
        sky: wanted(all.sky.enabled, || Sky::new(setup, all))?,
        boxes: wanted(all.debug.boxes, || boxes::boxes(setup, all, terrain.as_ref(), models.as_ref()))?
            .unwrap_or_default(),
        lines: Lines::new(setup)?,
        terrain,
        models,
        visible_models: Visible::default(),
    };
    let water = wanted(all.water.enabled, || Water::new(setup, all))?;

    // What lies on it.
    let snow = wanted(all.snow.is_on(), || snow(setup, all, &world))?;
    let has_normal_map = all.has_terrain(TerrainTechnique::Patches) && all.patches.normal_map.is_some();
    let normal_map = wanted(has_normal_map, || NormalMap::new(setup, &all.patches, !all.terrain.mirrored))?;
    Ok((Shared { land, maps, normal_map, ground, daylight, snow }, world, water))
}

fn daylight(setup: &mut Setup, all: &Settings, forest: &Rc<Vec<Tree>>, forest_key: &str) -> Result<Daylight> {
    let land = setup.land;
    let side = setup
        .quality
        .pick(1024, 1024, 2048)
        .min(setup.gpu.capabilities().texture_size) as usize;
    let shelter = setup
        .loader
        .shared((forest_key, side), |_| Ok(Shelter::new(land, forest, side)))?;
    Daylight::new(setup, shelter, &all.sun)
}

fn snow(setup: &mut Setup, all: &Settings, world: &World) -> Result<Snow> {
    let paired = all.speed.paired_noise;
    let noise = setup
        .loader
        .shared(("snow noise", all.snow.noise.as_ref().map(stamp), paired), |loader| {
            let volume = snow::noise_volume(&all.snow)?;
            let size = [volume.width, volume.height, volume.depth];
            match paired {
                true => Texture::volume(
                    loader.gpu,
                    "snow noise",
                    size,
                    Format::RG8,
                    paired_noise::paired(&volume).as_flattened(),
                ),
                false => Texture::volume(loader.gpu, "snow noise", size, Format::R8, &volume.texels),
            }
        })?;

    let has_ground = all.terrain.enabled || world.models.is_none();
    let ground = has_ground.then(|| Bounds::of_land(setup.land, Vec2::ZERO, Vec2::ONE));
    let boxes = ground
        .iter()
        .chain(world.models.iter().flat_map(|models| &models.bounds));
    let everything = Bounds::around(boxes.flat_map(|bounds| [bounds.min, bounds.max]));
    Snow::new(setup.gpu, &all.snow, everything, es::snow_map_format(setup.gpu.capabilities()), noise)
}

/// Where rain runs, and broad patches of noise. The patches outlast erosion, since they go by the map's size alone.
fn weather(loader: &mut Loader, land: &Land, land_key: &str) -> Result<[Rc<Grid>; 2]> {
    let Grid { columns, rows, .. } = land.levels;
    let frequency = 24.0 / land.levels.span().max_element();
    let patches = |column: usize, row: usize| {
        0.5 + 0.6 * noise::fractal(Vec2::new(column as f32, row as f32) * frequency, 7, 5, 0.65)
    };
    Ok([
        loader.shared(("flow", land_key), |_| Ok(flow::accumulation(&land.levels)))?,
        loader.shared(("patches", columns, rows), |_| Ok(Grid::from_fn(columns, rows, patches)))?,
    ])
}
