//! The capture water, which is left out while it cannot be seen, and captures only what it shows.

use super::part::{DrawCulled, Part};
use crate::common::water::{self, Area};
use crate::common::{Bounds, BuildContext, NO_CLIP, Slot, View};
use crate::gl::{Texture, target::Offscreen};
use crate::land::Land;
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, frustum::ScreenRect, reflection, scissor};
use crate::technique::water_capture::WaterCapture;
use anyhow::Result;
use glam::{Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};
use std::cell::Cell;

struct Capture {
    water: WaterCapture,
    /// The parts of the map where it shows.
    tiles: Vec<Area>,
    /// The part of the frame that it covers, unless it is out of sight.
    rect: Option<ScreenRect>,
    bounds: Bounds,
    in_frustum: Cell<bool>,
    /// Where the mirrored world is drawn if the frame holds a host's picture.
    scratch: Option<Offscreen>,
}

pub fn build(context: &mut BuildContext, all: &Settings) -> Result<Box<dyn Part>> {
    let land = context.land;
    let mut tiles = context.flooded_tiles(all.water.level + all.capture.tide / land.size.y);
    let given = all.capture.area;
    let area = if given == Vec4::ZERO {
        water::area_round(&tiles, land)
    } else {
        (given.xy(), given.zw())
    };

    // Beyond the map, no ground hides it.
    if land.world_to_map(area.0).min_element() < 0.0 || land.world_to_map(area.1).max_element() > 1.0 {
        tiles = vec![area];
    }
    let water = WaterCapture::new(context, &all.water, area)?;
    let bounds = Bounds::around([area.0, area.1].map(|corner| Vec3::new(corner.x, water.height, corner.y)));
    Ok(Box::new(Capture {
        water,
        tiles,
        rect: None,
        bounds,
        in_frustum: Cell::new(true),
        scratch: None,
    }))
}

impl Part for Capture {
    fn update(&mut self, view: &View, all: &Settings) -> Result<()> {
        let height = self.water.surface_height(view, &all.capture);
        let rect = reflection::needed_rect(view, &all.speed, &self.tiles, height, all.capture.distortion);
        self.rect = rect.filter(|_| view.eye.y > self.water.height);
        if self.rect.is_some() {
            self.water.fit_texture(view, &all.capture);
        }

        let size = self.water.reflection.size;
        self.scratch
            .take_if(|scratch| !view.shares_target || scratch.target.size != size);
        if view.shares_target && self.scratch.is_none() {
            self.scratch = Some(Offscreen::new(view.gpu, size, view.target.samples)?);
        }
        Ok(())
    }

    fn prepass(&self, _: Slot, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        self.in_frustum.set(culler.frustum.may_see(self.bounds));
        let Some(rect) = self.rect else { return Ok(()) };
        let target = self.scratch.as_ref().map_or(view.target, |scratch| scratch.target);
        self.water
            .capture(&View { target, ..*view }, &all.capture, &mut |mirrored| {
                // The original culls its reflection with the camera's own frustum.
                let mut own = reflection::culler_for(mirrored, culler, rect);
                own.second_frustum = all.capture.only_visible_cells.then_some(culler.frustum);
                if !all.speed.trim_reflection {
                    (own.frustum, own.clip_plane) = (culler.frustum, NO_CLIP);
                }
                scissor::within(mirrored, rect, || draw_world(mirrored, &own))
            })?;

        if target != view.target {
            view.target.bind(view.gpu);
        }
        Ok(())
    }

    fn draw(&self, view: &View, _: &Culler, all: &Settings) -> Result<()> {
        if self.rect.is_some() {
            self.water.draw(view, &all.capture);
        }
        Ok(())
    }

    fn texture(&self, _: &str) -> Option<&Texture> {
        Some(&self.water.reflection)
    }

    fn surface_height(&self, view: &View, land: &Land, all: &Settings) -> Option<f32> {
        land.covers(view.eye.xz())
            .then(|| self.water.surface_height(view, &all.capture))
    }

    fn visible_share(&self) -> f32 {
        self.in_frustum.get().into()
    }

    fn mirror_height(&self, all: &Settings) -> Option<f32> {
        self.rect.map(|_| self.water.height + all.capture.mirror_offset)
    }
}
