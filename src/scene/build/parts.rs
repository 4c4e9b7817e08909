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
    common::{Bounds, BuildContext, Loader, canopy, models::Models},
    land::Land,
    overlay::lines::Lines,
    scene::file::{scene::Scene, terrain::TerrainTechnique},
    speed::culling::Visible,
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
    pub land: Rc<Land>,
    pub terrain: Option<Terrain>,
    /// Its cut sides, and the table under them.
    pub block: Option<Block>,
    pub outskirts: Option<Outskirts>,
    pub models: Option<Models>,
    /// Those of them that a view may show.
    pub visible_models: Visible,
    pub trees: Option<Trees>,
    pub grass: Option<Grass>,
    pub sky: Option<Sky>,
    pub clouds: Option<CloudedSky>,
    pub boxes: Vec<Bounds>,
    /// The lines that show them, and other things.
    pub lines: Lines,
}

fn wanted<T>(has_it: bool, build: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    has_it.then(build).transpose()
}

/// Builds all the techniques of a scene. `land_key` changes whenever the land does.
pub fn build(context: &mut BuildContext, scene: &Scene, land_key: &str) -> Result<(Shared, World, Option<Waters>)> {
    let all = &scene.settings;
    let land = context.land.clone();

    // What grows on the land, and what shaders know of it.
    let maps = shared::land_maps(context, all, &land, land_key)?;
    let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
    let forest_key = format!("{land_key} {woods:?}");
    let plant = |_: &mut Loader| Ok(woods.map(|woods| woods.plant(&land)).unwrap_or_default());
    let forest = context.loader.cached(&forest_key, plant)?;
    let daylight = lighting::daylight(context, all, &forest, &forest_key, context.quality.pick(1024, 1024, 2048))?;
    let canopy = wanted(shared::needs_canopy(all), || canopy::map(context, &forest))?;

    // What is drawn.
    let (ground, fragment) = Ground::new(context, all, land_key)?;
    let terrain = wanted(all.terrain.enabled, || Terrain::new(context, all, fragment))?;
    let outskirts = wanted(all.has_outskirts(), || Outskirts::new(context, all, land_key))?;
    let models = wanted(!scene.models.is_empty(), || Models::new(context, &scene.models, all.snow.is_on()))?;
    let outer_trees = outskirts.as_ref().map_or(&[][..], |outskirts| &outskirts.trees);
    let world = World {
        land: land.clone(),
        block: wanted(all.terrain.enabled && all.block.enabled, || Block::new(context, &all.block))?,
        trees: wanted(all.trees.enabled, || Trees::new(context, all, &[&forest, outer_trees].concat()))?,
        grass: wanted(all.grass.enabled, || Grass::new(context, all))?,
        sky: wanted(all.sky.enabled, || Sky::new(context, all))?,
        clouds: wanted(all.has_clouds(), || CloudedSky::new(context))?,
        boxes: wanted(all.debug.boxes, || boxes::boxes(context, all, terrain.as_ref(), models.as_ref()))?
            .unwrap_or_default(),
        lines: Lines::new(context)?,
        terrain,
        outskirts,
        models,
        visible_models: Visible::default(),
    };
    let waters = wanted(all.water.enabled, || {
        let below = wanted(all.underwater.enabled, || Underwater::new(context, &all.water))?;
        Ok(Waters { surface: Water::new(context, all)?, below })
    })?;

    // What lies on it, and what shades it.
    let has_normal_map = all.has_terrain(TerrainTechnique::Patches) && all.patches.normal_map.is_some();
    let shared = Shared {
        land,
        maps,
        normal_map: wanted(has_normal_map, || NormalMap::new(context, &all.patches, !all.terrain.mirrored))?,
        ground,
        daylight,
        canopy,
        horizon: world.sky.as_ref().and_then(Sky::cube_map),
        snow: wanted(all.snow.is_on(), || lighting::snow(context, all, world.models.as_ref()))?,
        shadow_map: wanted(all.has_shadow_map(), || lighting::shadow_map(context, all, world.models.as_ref()))?,
        clouds: wanted(all.has_clouds(), || Clouds::new(context, &all.clouds))?,
    };
    Ok((shared, world, waters))
}
