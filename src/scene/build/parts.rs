//! Builds all the techniques that a scene names, in the order that they depend on each other.

use super::{
    roles::{Grass, Sky, Terrain, Water},
    shared::{Ground, Shared},
};
use crate::{
    land::{field::Land, flow, grid::Grid, noise},
    scene::{
        file::{scene::Scene, settings::GroundTechnique},
        frame::world::World,
    },
    stage::{bounds::Bounds, land_maps::LandMaps, models::Models, setup::Setup, store::Loader},
    technique::{
        daylight::{Daylight, Shelter},
        snow::Snow,
        trees::Trees,
    },
};
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::rc::Rc;

/// Builds all the techniques of a scene. `land_key` changes whenever the land does.
pub fn build(setup: &mut Setup, scene: &Scene, land_key: &str) -> Result<(Shared, World, Option<Water>)> {
    let all = &scene.settings;
    let land = setup.land.clone();
    let weathered = all.has_ground(GroundTechnique::Highland);
    let weathering = weathered
        .then(|| weather(&mut setup.loader, &land, land_key))
        .transpose()?;
    let maps = LandMaps::new(setup, all.terrain.edge, weathering.as_ref().map(|maps| maps.each_ref().map(Rc::as_ref)))?;

    let woods = all.trees.enabled.then(|| all.trees.woods(all.water.level));
    let forest = setup
        .loader
        .shared((land_key, woods), |_| Ok(woods.map(|woods| woods.plant(&land)).unwrap_or_default()))?;
    let mut daylight = || -> Result<Daylight> {
        let side: usize = setup
            .quality
            .pick(1024, 1024, 2048)
            .min(setup.gpu.capabilities().texture_size as usize);
        let shelter = setup
            .loader
            .shared((land_key, woods, side), |_| Ok(Shelter::new(&land, &forest, side)))?;
        Daylight::new(setup, shelter, &all.sun)
    };
    let daylight = all.has_daylight().then(&mut daylight).transpose()?;

    let (ground, fragment) = Ground::new(setup, all)?;
    let world = World {
        terrain: all
            .terrain
            .enabled
            .then(|| Terrain::new(setup, all, fragment))
            .transpose()?,
        models: (!scene.models.is_empty())
            .then(|| Models::new(setup, &scene.models, all.snow.is_on()))
            .transpose()?,
        trees: all
            .trees
            .enabled
            .then(|| Trees::new(setup, &all.trees, &forest))
            .transpose()?,
        grass: all.grass.enabled.then(|| Grass::new(setup, all)).transpose()?,
        sky: all.sky.enabled.then(|| Sky::new(setup, all)).transpose()?,
    };
    let terrain_box =
        (all.terrain.enabled || world.models.is_none()).then(|| Bounds::of_land(&land, Vec2::ZERO, Vec2::ONE));
    let boxes = terrain_box
        .iter()
        .chain(world.models.iter().flat_map(|models| &models.bounds));
    let everything = Bounds::around(boxes.flat_map(|bounds| -> [Vec3; 2] { [bounds.min, bounds.max] }));
    let snow = all
        .snow
        .is_on()
        .then(|| Snow::new(setup, &all.snow, everything))
        .transpose()?;
    let water = all.water.enabled.then(|| Water::new(setup, all)).transpose()?;
    Ok((Shared { land, maps, ground, daylight, snow }, world, water))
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
