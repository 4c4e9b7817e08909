//! Builds the techniques whose light depends on what else stands in the scene.

use super::part::{self, DrawCulled, Part, Site};
use crate::common::{BuildContext, Draw, Slot, View};
use crate::gl::{Program, Texture};
use crate::land::forest::Tree;
use crate::scene::file::settings::Settings;
use crate::speed::culling::Culler;
use crate::speed::frustum::{Frustum, ScreenRect};
use crate::technique::daylight::{Daylight, Occluders};
use crate::technique::shadow_map::ShadowMap;
use anyhow::Result;
use glam::Vec3;
use std::rc::Rc;

pub fn daylight(context: &mut BuildContext, all: &Settings, site: &Site) -> Result<Box<dyn Part>> {
    let side = context
        .quality
        .pick(1024, 1024, 2048)
        .min(all.daylight.resolution as usize);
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
    Ok(Box::new(Shadows(ShadowMap::new(context, &all.shadow_map, casters)?)))
}

/// The shadow map, with only the casters whose shadows may be seen.
struct Shadows(ShadowMap);

impl Part for Shadows {
    fn update(&mut self, view: &View, _: &Settings) -> Result<()> {
        self.0.update(view)
    }

    fn prepass(&self, _: Slot, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        let mirrored = view
            .mirror_height
            .map_or(*view, |height| view.mirrored(view.target, height, height));
        let casters = [view, &mirrored]
            .map(|seen| Frustum::new(seen.projection * seen.view, ScreenRect::WHOLE).towards(all.sun.direction()));
        let casters = (all.speed.cull_casters && !all.debug.shows_texture()).then_some(&casters);

        self.0.prepass(view, &mut |from_sun| {
            draw_world(
                from_sun,
                &Culler {
                    casters,
                    ..Culler::new(culler.speed, from_sun.projection * from_sun.view)
                },
            )
        })
    }

    fn apply(&self, program: &Program, view: &View, _: &Settings) {
        self.0.apply(program, view);
    }

    fn finish(&self, view: &View) {
        self.0.finish(view);
    }

    fn texture(&self, name: &str) -> Option<&Texture> {
        self.0.texture(name)
    }
}
