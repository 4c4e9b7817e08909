//! Builds all the techniques that a scene names, in the order that they depend on each other.

use super::{
    boxes,
    grass::Grass,
    lighting,
    outskirts::Outskirts,
    shared::{self, Ground, Shared},
    sky::Sky,
    terrain::Terrain,
    trees::Trees,
    water::{Water, Waters},
};
use crate::{
    land::field::Land,
    overlay::lines::Lines,
    scene::file::{scene::Scene, terrain::TerrainTechnique},
    speed::culling::Visible,
    stage::{bounds::Bounds, canopy, models::Models, setup::Setup, store::Loader},
    technique::{
        clouds::{CloudedSky, Clouds},
        terrain_block::Block,
        terrain_patches::normal_map::NormalMap,
        underwater::Underwater,
    },
};
use anyhow::Result;
use std::rc::Rc;

/// Everything that water reflects.
pub struct World {
    /// The land.
    pub land: Rc<Land>,
    /// The terrain.
    pub terrain: Option<Terrain>,
    /// Its cut sides, and the table under them.
    pub block: Option<Block>,
    /// The land round it.
    pub outskirts: Option<Outskirts>,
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
    /// The clouds before it.
    pub clouds: Option<CloudedSky>,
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
pub fn build(setup: &mut Setup, scene: &Scene, land_key: &str) -> Result<(Shared, World, Option<Waters>)> {
    let all = &scene.settings;
    let land = setup.land.clone();

    // What grows on the land, and what shaders know of it.
    let maps = shared::land_maps(setup, all, &land, land_key)?;
    let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
    let forest_key = format!("{land_key} {woods:?}");
    let plant = |_: &mut Loader| Ok(woods.map(|woods| woods.plant(&land)).unwrap_or_default());
    let forest = setup.loader.shared(&forest_key, plant)?;
    let daylight = lighting::daylight(setup, all, &forest, &forest_key, setup.quality.pick(1024, 1024, 2048))?;
    let canopy = wanted(shared::needs_canopy(all), || canopy::map(setup, &forest))?;

    // What is drawn.
    let (ground, fragment) = Ground::new(setup, all, land_key)?;
    let terrain = wanted(all.terrain.enabled, || Terrain::new(setup, all, fragment))?;
    let outskirts = wanted(all.has_outskirts(), || Outskirts::new(setup, all, land_key))?;
    let models = wanted(!scene.models.is_empty(), || Models::new(setup, &scene.models, all.snow.is_on()))?;
    let outer_trees = outskirts.as_ref().map_or(&[][..], |outskirts| &outskirts.trees);
    let world = World {
        land: land.clone(),
        block: wanted(all.terrain.enabled && all.block.enabled, || Block::new(setup, &all.block))?,
        trees: wanted(all.trees.enabled, || Trees::new(setup, all, &[&forest, outer_trees].concat()))?,
        grass: wanted(all.grass.enabled, || Grass::new(setup, all))?,
        sky: wanted(all.sky.enabled, || Sky::new(setup, all))?,
        clouds: wanted(all.has_clouds(), || CloudedSky::new(setup))?,
        boxes: wanted(all.debug.boxes, || boxes::boxes(setup, all, terrain.as_ref(), models.as_ref()))?
            .unwrap_or_default(),
        lines: Lines::new(setup)?,
        terrain,
        outskirts,
        models,
        visible_models: Visible::default(),
    };
    let waters = wanted(all.water.enabled, || {
        let below = wanted(all.underwater.enabled, || Underwater::new(setup, &all.water))?;
        Ok(Waters { surface: Water::new(setup, all)?, below })
    })?;

    // What lies on it, and what shades it.
    let has_normal_map = all.has_terrain(TerrainTechnique::Patches) && all.patches.normal_map.is_some();
    let shared = Shared {
        land,
        maps,
        normal_map: wanted(has_normal_map, || NormalMap::new(setup, &all.patches, !all.terrain.mirrored))?,
        ground,
        daylight,
        canopy,
        horizon: world.sky.as_ref().and_then(Sky::cube_map),
        snow: wanted(all.snow.is_on(), || lighting::snow(setup, all, world.models.as_ref()))?,
        shadow_map: wanted(all.has_shadow_map(), || lighting::shadow_map(setup, all, world.models.as_ref()))?,
        clouds: wanted(all.has_clouds(), || Clouds::new(setup, &all.clouds))?,
    };
    Ok((shared, world, waters))
}
