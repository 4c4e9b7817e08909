//! The snow, with its noise in pairs, and an exposure map that is drawn only when something has changed it.

use super::part::{DrawCulled, Part, Site};
use crate::common::{BuildContext, Slot, View, asset_cache::stamp, canopy};
use crate::fallback::es;
use crate::gl::{Format, Program, Sampling, Texture};
use crate::land::Land;
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, paired_noise};
use crate::technique::{daylight, snow, terrain_cells, terrain_patches};
use anyhow::Result;
use glam::UVec2;
use std::{cell::Cell, rc::Rc};

struct Snow {
    snow: snow::Snow,
    land: Rc<Land>,
    canopy: Option<Texture>,
    has_map: bool,
    frame_size: UVec2,
    /// The terrains whose shape can change without a rebuild.
    drawn_for: (terrain_patches::Settings, terrain_cells::Settings),
    is_stale: Cell<bool>,
}

/// Whether the snow needs a map of where trees stand, and daylight does not bring one.
pub fn needs_canopy(all: &Settings) -> bool {
    all.snow.is_on() && all.trees.enabled && all.trees.shelter > 0.0 && !all.uses(&daylight::TECHNIQUE)
}

pub fn build(context: &mut BuildContext, all: &Settings, site: &Site) -> Result<Box<dyn Part>> {
    let paired = all.speed.paired_noise;
    let is_read = all.snow.octaves > 0 || all.snow.noise.is_some();
    let key = ("snow noise", all.snow.noise.as_ref().map(stamp), paired, is_read);
    let noise = context.loader.cached(key, |loader| {
        if !is_read {
            return Texture::volume(loader.gpu, "snow noise", [1; 3], Format::R8, &[128], Sampling::REPEATED);
        }
        let volume = snow::noise_volume(&all.snow)?;
        let size = [volume.width, volume.height, volume.depth];
        let (format, texels) = match paired {
            true => (Format::RG8, paired_noise::paired(&volume).into_flattened()),
            false => (Format::R8, volume.texels),
        };
        Texture::volume(loader.gpu, "snow noise", size, format, &texels, Sampling::TILED)
    })?;

    let format = es::snow_map_format(context.gpu.capabilities());
    Ok(Box::new(Snow {
        snow: snow::Snow::new(context.gpu, &all.snow, site.solids, format, noise)?,
        land: context.land.clone(),
        canopy: needs_canopy(all)
            .then(|| canopy::map(context, &site.forest))
            .transpose()?,
        has_map: all.snow.taps > 0,
        frame_size: UVec2::ONE,
        drawn_for: (all.patches.clone(), all.cells.clone()),
        is_stale: Cell::new(true),
    }))
}

impl Part for Snow {
    fn update(&mut self, view: &View, all: &Settings) -> Result<()> {
        self.frame_size = view.target.size;
        if self.drawn_for.0 != all.patches || self.drawn_for.1 != all.cells {
            self.drawn_for = (all.patches.clone(), all.cells.clone());
            self.is_stale.set(true);
        }
        Ok(())
    }

    fn is_active(&self, _: &Settings) -> bool {
        self.has_map
    }

    fn prepass(&self, _: Slot, view: &View, _: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        if !self.is_stale.take() {
            return Ok(());
        }
        self.snow.draw_map(view, &all.snow, &mut |seen| {
            draw_world(seen, &Culler::new(&all.speed, seen.projection * seen.view))
        })
    }

    fn apply(&self, program: &Program, _: &View, all: &Settings) {
        self.snow.apply(program, &all.snow, &self.land, self.frame_size);
        program.set("snow_depth", all.terrain.snow_depth);
        program.set("canopy_occlusion", all.trees.shelter);
        if let Some(canopy) = &self.canopy {
            program.texture("canopy_map", canopy);
        }
    }

    fn texture(&self, _: &str) -> Option<&Texture> {
        self.has_map.then_some(&self.snow.map.texture)
    }
}
