//! The order of a frame. A technique declares a slot, and the slots are filled here.

use super::drawing::Drawing;
use crate::common::{Pass, Slot, View};
use crate::gl::Program;
use crate::pass::table::Draw;
use anyhow::Result;

impl Drawing<'_, '_> {
    pub fn frame(self) -> Result<()> {
        self.begin();
        self.prepasses(Slot::Displacement)?;
        self.prepasses(Slot::Shadows)?;
        self.prepasses(Slot::Atmosphere)?;

        match self.view.diving_under.filter(|_| self.has(Slot::Underwater)) {
            None => {
                self.above_water()?;
                self.user_passes_in(Slot::DryWorld)?;
                self.user_passes_in(Slot::Underwater)?;
            }
            Some(surface) => self.diving(surface)?,
        }
        self.passes(Slot::Overlay)
    }

    /// The world without its water, as a reflection or a depth map shows it.
    pub fn world(self) -> Result<()> {
        self.solids()?;
        self.background()?;
        if self.view.pass != Pass::Mirror {
            return Ok(());
        }

        // What a user draws after the water still shows in it.
        for slot in [Slot::OpaqueWater, Slot::Refraction, Slot::Water, Slot::DryWorld, Slot::Underwater, Slot::Overlay]
        {
            self.user_passes_in(slot)?;
        }
        if let Some(host) = self.host {
            host.draw_reflected(self.view);
        }
        Ok(())
    }

    fn above_water(self) -> Result<()> {
        self.prepasses(Slot::Reflection)?;
        self.clear();
        Drawing { culler: &self.culler_above_water(), ..self }.solids()?;
        self.passes(Slot::OpaqueWater)?;
        self.background()?;
        self.prepasses(Slot::Refraction)?;
        self.passes(Slot::Water)
    }

    /// The surface may cut the near plane, and then a part of the frame is above it.
    fn diving(self, surface: f32) -> Result<()> {
        let view = self.view;

        // The mirror water's own fog would fade the bed a second time.
        let without_fog = |program: &Program, seen: &View| {
            (view.shared)(program, seen);
            program.set("use_water_fog", false);
        };
        let dry = Drawing { view: &View { shared: &without_fog, ..*view }, ..self };

        if view.eye.y >= surface {
            self.above_water()?;
        } else if view.eye.y + view.near_corner() > surface || view.has_user_draws {
            // The water is laid over this, but leaves its depths.
            self.user_passes_in(Slot::Reflection)?;
            self.clear();
            dry.world()?;
        }
        dry.prepasses(Slot::DryWorld)?;
        self.passes(Slot::Underwater)?;

        // No surface has been drawn, but what follows it still is.
        if view.eye.y < surface {
            for slot in [Slot::OpaqueWater, Slot::Refraction, Slot::Water] {
                self.user_passes_in(slot)?;
            }
        }
        Ok(())
    }

    fn solids(self) -> Result<()> {
        let speed = &self.all.speed;
        if self.blends_with_background() {
            let techniques = Drawing { user_passes: &[], ..self };
            techniques.passes(Slot::Sky)?;
            techniques.passes(Slot::Transparent)?;
        } else if !speed.sky_last {
            Drawing { user_passes: &[], ..self }.passes(Slot::Sky)?;
        }
        self.passes(Slot::Models)?;

        // With multisampling off, llvmpipe depth-tests one sample and colours all, so ground would paint over blades.
        let order_shows = self.all.frame.multisample_only_grass && self.view.gpu.capabilities().software;
        if speed.grass_first && !order_shows {
            self.passes(Slot::Vegetation)?;
            self.passes(Slot::Terrain)?;
        } else {
            self.passes(Slot::Terrain)?;
            self.passes(Slot::Vegetation)?;
        }
        self.passes(Slot::Opaque)
    }

    /// Drawn last, the sky is shaded only where nothing covers it.
    fn background(self) -> Result<()> {
        if self.blends_with_background() {
            self.user_passes_in(Slot::Sky)?;
            return self.user_passes_in(Slot::Transparent);
        }
        match self.all.speed.sky_last {
            true => self.passes(Slot::Sky)?,
            false => self.user_passes_in(Slot::Sky)?,
        }
        self.passes(Slot::Transparent)
    }

    /// Whether a user's shapes are blended among the solids. The sky must then be there already.
    fn blends_with_background(self) -> bool {
        let is_among_solids = |slot: Slot| {
            [Slot::Models, Slot::Vegetation, Slot::Terrain, Slot::Opaque, Slot::OpaqueWater].contains(&slot)
        };
        let mut shapes = self
            .user_passes
            .iter()
            .filter(|pass| pass.table.draw != Draw::Screen && pass.table.target.is_none());
        shapes.any(|pass| pass.blends && is_among_solids(pass.anchor.0))
    }
}
