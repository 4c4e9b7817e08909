//! A technique as a frame runs it.

use crate::common::{Bounds, Draw, Slot, View};
use crate::gl::{Program, Texture};
use crate::land::{Land, forest::Tree};
use crate::scene::file::settings::Settings;
use crate::speed::culling::Culler;
use anyhow::Result;
use std::rc::Rc;

/// Draws what a culler keeps of the world.
pub type DrawCulled<'a> = &'a mut dyn FnMut(&View, &Culler) -> Result<()>;

/// [`Draw`], for a technique together with its speed-ups and fallbacks, which see the culler and all the settings.
#[allow(unused_variables, reason = "a step does nothing unless the part has it")]
pub trait Part {
    fn update(&mut self, view: &View, all: &Settings) -> Result<()> {
        Ok(())
    }

    /// Whether it needs its passes in this frame.
    fn is_active(&self, all: &Settings) -> bool {
        true
    }

    fn prepass(&self, slot: Slot, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        Ok(())
    }

    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        Ok(())
    }

    fn apply(&self, program: &Program, view: &View, all: &Settings) {}

    fn finish(&self, view: &View) {}

    fn texture(&self, name: &str) -> Option<&Texture> {
        None
    }

    /// For water: the height of its surface over or under the eye.
    fn surface_height(&self, view: &View, land: &Land, all: &Settings) -> Option<f32> {
        None
    }

    /// For water: the height that the world is mirrored about, if a reflection is in sight.
    fn mirror_height(&self, all: &Settings) -> Option<f32> {
        None
    }

    /// For water: a culler for the rest of the world, which leaves out what the water will hide.
    fn culler_above<'a>(&self, view: &View, culler: Culler<'a>, all: &Settings) -> Culler<'a> {
        culler
    }

    /// The share of its cells that the last frame drew. The capture water is one cell, which only the frustum hides.
    fn visible_share(&self) -> f32 {
        0.0
    }
}

impl Part for Box<dyn Draw> {
    fn update(&mut self, view: &View, _: &Settings) -> Result<()> {
        self.as_mut().update(view)
    }

    fn prepass(&self, _: Slot, view: &View, culler: &Culler, _: &Settings, draw_world: DrawCulled) -> Result<()> {
        self.as_ref().prepass(view, &mut |seen| match seen.view == view.view {
            true => draw_world(seen, culler),
            false => draw_world(seen, &Culler::new(culler.speed, seen.projection * seen.view)),
        })
    }

    fn draw(&self, view: &View, _: &Culler, _: &Settings) -> Result<()> {
        self.as_ref().draw(view);
        Ok(())
    }

    fn apply(&self, program: &Program, view: &View, _: &Settings) {
        self.as_ref().apply(program, view);
    }

    fn finish(&self, view: &View) {
        self.as_ref().finish(view);
    }

    fn texture(&self, name: &str) -> Option<&Texture> {
        self.as_ref().texture(name)
    }
}

/// A technique that needs nothing round it.
pub fn plain(technique: Box<dyn Draw>) -> Box<dyn Part> {
    Box::new(technique)
}

/// What the parts of a scene tell those that are built after them.
pub struct Site {
    pub forest: Rc<Vec<Tree>>,
    /// Changes whenever the land or the forest does.
    pub forest_key: String,
    /// The trees of the outskirts.
    pub outer_trees: Vec<Tree>,
    /// A land that lies nowhere below the outskirts, for a camera to keep above.
    pub floor: Option<Rc<Land>>,
    /// The box round the terrain and the models.
    pub solids: Bounds,
    /// The boxes of the terrain's cells.
    pub cells: Vec<Bounds>,
}
