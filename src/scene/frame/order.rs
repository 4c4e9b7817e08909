//! The order of a frame. A technique declares a slot, and the slots are filled here.

use super::drawing::Drawing;
use crate::common::{Slot, View};
use crate::gl::Program;
use anyhow::Result;

impl Drawing<'_> {
    pub fn frame(self) -> Result<()> {
        self.begin();
        self.prepasses(Slot::Displacement)?;
        self.prepasses(Slot::Shadows)?;
        self.prepasses(Slot::Atmosphere)?;

        match self.view.diving_under.filter(|_| self.has(Slot::Underwater)) {
            None => self.above_water()?,
            Some(surface) => self.diving(surface)?,
        }
        self.passes(Slot::Overlay)
    }

    /// The world without its water, as a reflection or a depth map shows it.
    pub fn world(self) -> Result<()> {
        self.solids()?;
        self.background()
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
        } else if view.eye.y + view.near_corner() > surface {
            self.clear();
            dry.world()?;
        }
        dry.prepasses(Slot::DryWorld)?;
        self.passes(Slot::Underwater)
    }

    fn solids(self) -> Result<()> {
        let speed = &self.all.speed;
        if !speed.sky_last {
            self.passes(Slot::Sky)?;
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
        if self.all.speed.sky_last {
            self.passes(Slot::Sky)?;
        }
        self.passes(Slot::Transparent)
    }
}
