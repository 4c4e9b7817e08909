//! Builds the techniques whose light depends on what else stands in the scene.

use super::part::{self, Part, Site};
use crate::common::BuildContext;
use crate::land::forest::Tree;
use crate::scene::file::settings::Settings;
use crate::technique::daylight::{Daylight, Occluders};
use crate::technique::shadow_map::ShadowMap;
use anyhow::Result;
use glam::Vec3;
use std::rc::Rc;

pub fn daylight(context: &mut BuildContext, all: &Settings, site: &Site) -> Result<Box<dyn Part>> {
    let side = context.quality.pick(1024, 1024, 2048);
    Ok(part::plain(Box::new(bake_daylight(context, all, &site.forest, &site.forest_key, side)?)))
}

/// Daylight with a light map of `side` texels. `forest_key` changes whenever the land or the forest does.
pub fn bake_daylight(
    context: &mut BuildContext,
    all: &Settings,
    forest: &Rc<Vec<Tree>>,
    forest_key: &str,
    side: usize,
) -> Result<Daylight> {
    let (land, loader) = (context.land, &mut context.loader);
    let side = side.min(loader.gpu.capabilities().texture_size as usize);
    let occluders = loader.cached((forest_key, side), |_| Ok(Occluders::new(land, forest, side)))?;

    let to_sun = all.sun.direction();
    let light_map = loader.cached((forest_key, side, to_sun), |loader| occluders.light_map(loader.gpu, to_sun))?;
    Ok(Daylight::new(context, occluders, light_map, &all.sun))
}

pub fn shadow_map(context: &BuildContext, all: &Settings, site: &Site) -> Result<Box<dyn Part>> {
    let treetops = if all.trees.enabled { 1.5 * all.trees.height } else { 0.0 };
    let casters = site.solids.grown(Vec3::splat(treetops));
    Ok(part::plain(Box::new(ShadowMap::new(context, &all.shadow_map, casters)?)))
}
