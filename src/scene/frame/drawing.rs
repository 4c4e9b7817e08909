//! Running the passes of one slot.

use super::host::Host;
use super::passes::{self, Passes};
use crate::common::{Pass, Slot, View};
use crate::pass::{table::Draw, user_pass::UserPass};
use crate::scene::build::{part::Part, world::World};
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, early_flush, frustum::ScreenRect, scissor};
use anyhow::Result;
use std::cell::RefCell;

/// One drawing of the world: for the frame, for a reflection or for a depth map.
#[derive(Clone, Copy)]
pub struct Drawing<'a, 'h> {
    pub view: &'a View<'a>,
    pub culler: &'a Culler<'a>,
    pub all: &'a Settings,
    pub world: &'a World,
    /// The user's passes that this drawing runs.
    pub user_passes: &'a [UserPass],
    pub host: Option<&'a Host<'h>>,
    /// The frame's own drawing records its passes here; the others only name them for debuggers.
    pub records: Option<&'a RefCell<Passes>>,
}

impl<'a> Drawing<'a, '_> {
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
        self.user_passes_in(slot)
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
            self.user_passes(|pass| pass.anchor == (slot, name))?;
        }

        let is_drawn = |name: &str| self.parts_in(slot).any(|(drawn, _)| drawn == name);
        self.user_passes(|pass| pass.anchor.0 == slot && !is_drawn(pass.anchor.1))
    }

    /// Draws the user's passes that follow a slot, without that slot's techniques.
    pub fn user_passes_in(self, slot: Slot) -> Result<()> {
        self.user_passes(|pass| pass.anchor.0 == slot)
    }

    fn user_passes(self, is_due: impl Fn(&UserPass) -> bool) -> Result<()> {
        let Self { view, all, world, .. } = self;
        let shows = |pass: &UserPass| match view.pass {
            // A target is filled once, however often the world is drawn.
            Pass::Main => pass.table.target.is_none() || self.records.is_some(),
            Pass::Mirror => pass.is_reflected,
            _ => false,
        };

        for pass in self.user_passes.iter().filter(|pass| is_due(pass) && shows(pass)) {
            let as_lines = all.debug.wireframe && pass.table.draw != Draw::Screen;
            if as_lines {
                view.gpu.set_wireframe(true);
            }
            self.run(&pass.table.name, || {
                world
                    .user_passes
                    .draw(pass, view, &|name| Some(world.texture(name)?.0))
            })?;
            if as_lines {
                view.gpu.set_wireframe(false);
            }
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
        let clear = || unsafe { self.view.gpu.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        match self.host {
            _ if self.records.is_some_and(|records| records.borrow().stopped()) => {}
            None => clear(),
            // glClear heeds the scissor box, but not the viewport.
            Some(host) if host.clears => scissor::within(self.view, ScreenRect::WHOLE, clear),
            Some(_) => {}
        }
    }

    fn parts_in(self, slot: Slot) -> impl Iterator<Item = (&'static str, &'a dyn Part)> {
        self.world.parts.iter().filter_map(move |(technique, part)| {
            let name = technique.pass_in(slot)?;
            (technique.views.contains(&self.view.pass) && part.is_active(self.all)).then_some((name, &**part))
        })
    }

    fn run(self, name: &str, pass: impl FnOnce() -> Result<()>) -> Result<()> {
        match self.records {
            Some(records) => records.borrow_mut().run(self.view.gpu, name, pass),
            None => passes::grouped(self.view.gpu, name, pass),
        }
    }
}
