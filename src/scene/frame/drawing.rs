//! Running the passes of one slot.

use super::passes::{self, Passes};
use crate::common::{Slot, View};
use crate::scene::build::{part::Part, world::World};
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, early_flush};
use anyhow::Result;
use std::cell::RefCell;

/// One drawing of the world: for the frame, for a reflection or for a depth map.
#[derive(Clone, Copy)]
pub struct Drawing<'a> {
    pub view: &'a View<'a>,
    pub culler: &'a Culler<'a>,
    pub all: &'a Settings,
    pub world: &'a World,
    /// The frame's own drawing records its passes here; the others only name them for debuggers.
    pub records: Option<&'a RefCell<Passes>>,
}

impl<'a> Drawing<'a> {
    /// Binds the target, and sets the colour that it is cleared to.
    pub fn begin(self) {
        let [red, green, blue] = self.all.frame.background;
        self.view.target.bind(self.view.gpu);
        unsafe { self.view.gpu.clear_color(red, green, blue, 1.0) };
        if self.all.debug.stop_after > 0 || self.all.debug.shows_texture() {
            self.clear();
        }
    }

    /// Lets each technique of a slot draw the world into its own targets.
    pub fn prepasses(self, slot: Slot) -> Result<()> {
        for (name, part) in self.parts_in(slot) {
            self.run(name, || {
                part.prepass(slot, self.view, self.culler, self.all, &mut |view, culler| {
                    Drawing { view, culler, records: None, ..self }.world()
                })
            })?;
        }
        Ok(())
    }

    /// Draws each technique of a slot into the view.
    pub fn passes(self, slot: Slot) -> Result<()> {
        let Self { view, culler, all, .. } = self;
        let as_lines = view.pass.is_seen()
            && match slot {
                Slot::Terrain => all.debug.wireframe || all.debug.levels,
                Slot::Models | Slot::Vegetation | Slot::Opaque | Slot::OpaqueWater => all.debug.wireframe,
                _ => false,
            };

        for (name, part) in self.parts_in(slot) {
            if as_lines {
                view.gpu.set_wireframe(true);
            }
            self.run(name, || part.draw(view, culler, all))?;
            if as_lines {
                view.gpu.set_wireframe(false);
            }
            early_flush::flush(view.gpu, &all.speed);
        }
        Ok(())
    }

    pub fn has(self, slot: Slot) -> bool {
        self.parts_in(slot).next().is_some()
    }

    /// Leaves out what the water will hide.
    pub fn culler_above_water(self) -> Culler<'a> {
        let parts = self.world.parts.iter();
        parts.fold(*self.culler, |culler, (_, part)| part.culler_above(self.view, culler, self.all))
    }

    /// A frame that has been stopped keeps what its last pass left.
    pub fn clear(self) {
        if !self.records.is_some_and(|records| records.borrow().stopped()) {
            unsafe { self.view.gpu.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        }
    }

    fn parts_in(self, slot: Slot) -> impl Iterator<Item = (&'static str, &'a dyn Part)> {
        self.world.parts.iter().filter_map(move |(technique, part)| {
            let name = technique.pass_in(slot)?;
            (technique.views.contains(&self.view.pass) && part.is_active(self.all)).then_some((name, &**part))
        })
    }

    fn run(self, name: &'static str, pass: impl FnOnce() -> Result<()>) -> Result<()> {
        match self.records {
            Some(records) => records.borrow_mut().run(self.view.gpu, name, pass),
            None => passes::grouped(self.view.gpu, name, pass),
        }
    }
}
