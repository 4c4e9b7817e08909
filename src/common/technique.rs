//! What a technique declares about itself, and what it does in a frame.

use super::view::{DrawWorld, Pass, View};
use super::{build_context::BuildContext, sections::Sections};
use crate::gl::{Capabilities, Program, Texture};
use crate::setting::Tab;
use anyhow::Result;

/// All that the rest of the program knows of a technique. `scene/list.rs` names each one.
pub struct Technique {
    /// Where its `Settings` stand in a scene file, such as `sky.box`.
    pub section: &'static str,
    pub tab: Tab,
    pub switch: Switch,
    /// A section that must be enabled too, such as `water`.
    pub needs: Option<&'static str>,
    /// When it draws, and what each of those passes is called.
    pub passes: &'static [(Slot, &'static str)],
    /// The views that it shows in.
    pub views: &'static [Pass],
    /// What `glscape shaders --flat` writes. A ground's first ends in the fragment shader that terrains take.
    pub programs: &'static [Recipe],
    /// What every shader of a scene is compiled with, to switch its hooks on.
    pub defines: fn(&dyn Sections, &Capabilities) -> Vec<String>,
    /// What `debug.show` and the Frame tab can show.
    pub textures: &'static [(&'static str, Channels)],
    /// None if `scene/build/` builds it, together with its speed-ups and fallbacks.
    pub build: Option<Build>,
}

pub type Build = fn(&mut BuildContext) -> Result<Box<dyn Draw>>;

impl Technique {
    pub const DEFAULT: Self = Self {
        section: "",
        tab: Tab::Scene,
        switch: Switch::Chosen,
        needs: None,
        passes: &[],
        views: Pass::SEEN,
        programs: &[],
        defines: |_, _| Vec::new(),
        textures: &[],
        build: None,
    };

    /// What its family's `technique` key calls it.
    pub fn choice(&self) -> &'static str {
        self.section.rsplit('.').next().unwrap_or(self.section)
    }

    /// The name of its pass in `slot`, if it has one.
    pub fn pass_in(&self, slot: Slot) -> Option<&'static str> {
        self.passes.iter().find(|pass| pass.0 == slot).map(|pass| pass.1)
    }
}

/// How a scene asks for a technique.
pub enum Switch {
    /// As one of a family: `sky.technique = "box"` chooses the section `sky.box`.
    Chosen,
    /// By an `enabled` key of its own, which this reads.
    Own(fn(&dyn Sections) -> bool),
}

/// A place in the frame. `scene/frame/order.rs` has their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    // Off screen, by `Draw::prepass`.
    /// A map that moves the vertices of all later passes.
    Displacement,
    Shadows,
    Atmosphere,
    Reflection,
    Refraction,
    /// The world as a diver would see it without the water.
    DryWorld,

    // Into the view, by `Draw::draw`.
    Models,
    Vegetation,
    Terrain,
    /// Anything else that is solid.
    Opaque,
    OpaqueWater,
    Sky,
    /// Blended over the world and the sky.
    Transparent,
    Water,
    Underwater,
    /// Over the finished frame.
    Overlay,
}

/// A program in its plainest form: its name, its stages' files, and their defines.
pub struct Recipe(pub &'static str, pub &'static [&'static str], pub &'static [&'static str]);

/// The plainest terrain and the plainest ground, for a recipe that needs some surface.
pub const PLAIN_TERRAIN: &str = "terrain_mesh/mesh.vert";
pub const PLAIN_GROUND: &str = "ground_colour_ramp/ground.frag";

/// Which channels of a texture to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channels {
    Colour,
    Grey,
    /// Red as grey, and red itself where nothing has been drawn.
    Depth,
}

/// A technique at work. Each step does nothing unless the technique has it.
pub trait Draw {
    /// Before any pass: follows the camera, the sun or the frame's size.
    fn update(&mut self, _view: &View) -> Result<()> {
        Ok(())
    }

    /// Draws into targets of its own.
    fn prepass(&self, _view: &View, _draw_world: DrawWorld) -> Result<()> {
        Ok(())
    }

    fn draw(&self, _view: &View) {}

    /// Sets the uniforms that it needs in other techniques' programs.
    fn apply(&self, _program: &Program, _view: &View) {}

    /// After the last pass.
    fn finish(&self, _view: &View) {}

    /// One of the textures that it has declared.
    fn texture(&self, _name: &str) -> Option<&Texture> {
        None
    }
}
