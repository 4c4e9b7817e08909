//! Builds what changes the light on everything: daylight, the shadow map and the snow.

use crate::{
    common::{Bounds, BuildContext, asset_cache::stamp, models::Models},
    fallback::es,
    gl::{Format, Sampling, Texture},
    land::forest::Tree,
    scene::file::settings::Settings,
    speed::paired_noise,
    technique::{
        daylight::{Daylight, Occluders},
        shadow_map::ShadowMap,
        snow::{self, Snow},
    },
};
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::rc::Rc;

/// The daylight, if the scene has it, with a light map of `side` texels. `forest_key` changes whenever the land or the
/// forest does.
pub fn daylight(
    context: &mut BuildContext,
    all: &Settings,
    forest: &Rc<Vec<Tree>>,
    forest_key: &str,
    side: usize,
) -> Result<Option<Daylight>> {
    if !all.has_daylight() {
        return Ok(None);
    }
    let land = context.land;
    let side = side.min(context.gpu.capabilities().texture_size as usize);
    let occluders = context
        .loader
        .cached((forest_key, side), |_| Ok(Occluders::new(land, forest, side)))?;

    let to_sun = all.sun.direction();
    let light_map = context
        .loader
        .cached(("light map", forest_key, side, to_sun), |loader| occluders.light_map(loader.gpu, to_sun))?;
    Ok(Some(Daylight::new(context, occluders, light_map, &all.sun)))
}

pub fn shadow_map(context: &BuildContext, all: &Settings, models: Option<&Models>) -> Result<ShadowMap> {
    let treetops = if all.trees.enabled { 1.5 * all.trees.height } else { 0.0 };
    ShadowMap::new(context, &all.shadow_map, solids(context, all, models).grown(Vec3::splat(treetops)))
}

pub fn snow(context: &mut BuildContext, all: &Settings, models: Option<&Models>) -> Result<Snow> {
    let paired = all.speed.paired_noise;
    let key = ("snow noise", all.snow.noise.as_ref().map(stamp), paired);
    let noise = context.loader.cached(key, |loader| {
        let volume = snow::noise_volume(&all.snow)?;
        let size = [volume.width, volume.height, volume.depth];
        let (format, texels) = match paired {
            true => (Format::RG8, paired_noise::paired(&volume).into_flattened()),
            false => (Format::R8, volume.texels),
        };
        Texture::volume(loader.gpu, "snow noise", size, format, &texels, Sampling::TILED)
    })?;

    let format = es::snow_map_format(context.gpu.capabilities());
    Snow::new(context.gpu, &all.snow, solids(context, all, models), format, noise)
}

/// The box round the terrain and the models.
fn solids(context: &BuildContext, all: &Settings, models: Option<&Models>) -> Bounds {
    let has_ground = all.terrain.enabled || models.is_none();
    let ground = has_ground.then(|| Bounds::of_land(context.land, Vec2::ZERO, Vec2::ONE));
    let boxes = ground.iter().chain(models.iter().flat_map(|models| &models.bounds));
    Bounds::joined(boxes.copied())
}
