//! The mirror water, which is left out while it cannot be seen, and fills only what it shows of its two targets.

use super::part::{DrawCulled, Part};
use crate::common::water::{self, Area};
use crate::common::{BuildContext, DrawWorld, Shader, Slot, View};
use crate::fallback::es;
use crate::gl::{Resolver, Texture};
use crate::land::Land;
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, deep_bed, frustum::ScreenRect, low_quality_water, reflection, scissor};
use crate::technique::water_mirror::{self, WaterMirror};
use anyhow::Result;
use glam::Vec3Swizzles;

struct Mirror {
    water: WaterMirror,
    shader: Shader,
    /// A cheaper build, if the deep bed's floor lies under all the water and the map's rim is dry.
    enclosed: Option<Shader>,
    /// The parts of the map where it shows.
    tiles: Vec<Area>,
    /// The part of the frame that it covers, unless it is out of sight.
    rect: Option<ScreenRect>,
    reflects: bool,
    resolver: Resolver,
}

pub fn build(context: &mut BuildContext, all: &Settings) -> Result<Box<dyn Part>> {
    let tiles = context.flooded_tiles(all.water.level);
    let area = water::area_round(&tiles, context.land);
    let settings = low_quality_water::settings(&all.mirror, context.quality);
    let defines = low_quality_water::defines(&all.mirror, context.quality);
    let is_enclosed = all.uses(&deep_bed::TECHNIQUE) && deep_bed::is_enclosed(area, context.land);
    let mut build =
        |defines: &[&str]| context.with_defines(defines, |context| water_mirror::shader(context, &settings));
    Ok(Box::new(Mirror {
        shader: build(defines)?,
        enclosed: is_enclosed
            .then(|| build(&[defines, &["ENCLOSED_LAKE"]].concat()))
            .transpose()?,
        water: WaterMirror::new(context, &all.water, area)?,
        tiles,
        rect: None,
        reflects: false,
        resolver: Resolver::default(),
    }))
}

impl Mirror {
    fn reflect(&self, view: &View, culler: &Culler, rect: ScreenRect, draw_world: DrawCulled) -> Result<()> {
        let clipped = match (view.gpu.capabilities().desktop(), view.reflects_user_draws) {
            (true, false) => water_mirror::clipped,
            (true, true) => clipped_both_ways,
            (false, _) => es::clipped_by_near_plane,
        };
        self.water.reflect(view, &mut |mirrored| {
            let own = reflection::culler_for(mirrored, culler, rect);
            scissor::within(mirrored, rect, || clipped(mirrored, &mut |view| draw_world(view, &own)))
        })
    }
}

/// A user's shaders write no clip distance, so the near plane must cut what they draw. All that shares their depth
/// buffer needs the same projection.
fn clipped_both_ways(mirrored: &View, draw_world: DrawWorld) -> Result<()> {
    es::clipped_by_near_plane(mirrored, &mut |oblique| water_mirror::clipped(oblique, draw_world))
}

impl Part for Mirror {
    fn update(&mut self, view: &View, all: &Settings) -> Result<()> {
        let (water, settings) = (&mut self.water, &all.mirror);
        let sea = [water.area(view, settings)];
        let tiles = if settings.boundless { &sea[..] } else { &self.tiles };
        let ripple_reach = settings.distortion * settings.ripple_tilt;

        self.rect = reflection::needed_rect(view, &all.speed, tiles, water.height, ripple_reach);
        self.reflects = self.rect.is_some() && settings.reflection && view.eye.y > water.height;
        water.fit_targets(view, &low_quality_water::settings(settings, view.quality))
    }

    fn prepass(&self, slot: Slot, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        let Some(rect) = self.rect else { return Ok(()) };
        match slot {
            Slot::Reflection if self.reflects => self.reflect(view, culler, rect, draw_world),
            Slot::Refraction if all.speed.reuse_frame => {
                // A diver's water fills the screen, and a preview shows all of the target.
                let is_all_needed = view.eye.y <= self.water.height || all.debug.shows_texture();
                let rect = if is_all_needed { ScreenRect::WHOLE } else { rect };
                reflection::copy_frame(view, rect, &self.resolver, &self.water.refraction)
            }
            Slot::Refraction => self.water.refract(view, &mut |view| draw_world(view, culler)),
            _ => Ok(()),
        }
    }

    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let settings = &all.mirror;
        let is_diving = view.eye.y < self.water.height;
        let shows_bed = settings.refraction && settings.depth_fade && !settings.boundless && !is_diving;
        let enclosed = self.enclosed.as_ref().filter(|_| shows_bed && !culler.see_through);
        if self.rect.is_some() || is_diving {
            self.water.draw(view, enclosed.unwrap_or(&self.shader), settings);
        }
        Ok(())
    }

    fn texture(&self, name: &str) -> Option<&Texture> {
        let WaterMirror { reflection, refraction, .. } = &self.water;
        Some(if name == "reflection" { &reflection.texture } else { &refraction.texture })
    }

    fn surface_height(&self, view: &View, land: &Land, all: &Settings) -> Option<f32> {
        (all.mirror.boundless || land.covers(view.eye.xz())).then_some(self.water.height)
    }

    fn mirror_height(&self, _: &Settings) -> Option<f32> {
        self.reflects.then_some(self.water.height)
    }
}
