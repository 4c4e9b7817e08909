//! The world as a diver sees it.
//!
//! Under water, every colour depends on how much water its light has crossed. So the world is drawn as if it were
//! dry, into a colour and a depth texture, and one pass over the screen adds the water. For each pixel it finds from
//! the depth where the ray ends: on the bed, which ripples light with caustics, or at the surface, which from below
//! is a window overhead and a mirror all round.

mod caustics;

use crate::common::full_screen::{self, FullScreenTriangle};
use crate::common::{
    BuildContext, Channels, Draw, DrawWorld, Recipe, Shader, Slot, Switch, Technique, View, water::Water,
};
use crate::gl::{Format, Sampling, Texture, depth::DepthRenderTexture};
use crate::setting::{Colour, Tab, settings};
use anyhow::Result;
use glam::{UVec2, Vec2};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "underwater",
    tab: Tab::Water,
    switch: Switch::Own(|all| all.get::<Settings>().enabled),
    needs: Some("water"),
    passes: &[(Slot::DryWorld, "dry world"), (Slot::Underwater, "underwater")],
    programs: &[Recipe("underwater", &[full_screen::STAGE, "underwater/water.frag"], &[])],
    textures: &[("caustics", Channels::Grey)],
    build: Some(|context| Ok(Box::new(Underwater::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// The view from under any kind of water.
    pub struct Settings {
        /// Draw it.
        Setup enabled: bool = false;
        /// How far a diver sees, in world units.
        Live visibility: f32 = 40.0, 0.0001..=1e6;
        /// The colour of the water all round.
        Live colour: Colour = [0.15, 0.43, 0.5];
        /// How strongly ripples focus the sun on the bed.
        Live caustics: f32 = 1.0, 0.0..=4.0;
        /// How plainly sunbeams show in the water.
        Live beams: f32 = 1.0, 0.0..=4.0;
        /// The size of one repeat of the ripples, as a fraction of `visibility`.
        Live ripple_size: f32 = 0.25, 0.001..=4.0;
        /// How far they tilt the surface.
        Live ripple_tilt: f32 = 0.5, 0.0..=2.0;
        /// The water's index of refraction; at 1, its surface cannot be seen.
        Live index: f32 = 1.33, 1.0..=2.0;
    }
}

/// The dry world, and what the water is made of.
pub struct Underwater {
    shader: Shader,
    screen: FullScreenTriangle,
    /// The world without water.
    dry: DepthRenderTexture,
    ripples: Rc<Texture>,
    caustics: Rc<Texture>,
}

impl Underwater {
    pub fn new(context: &mut BuildContext, water: &Water) -> Result<Self> {
        let gl = context.gpu;
        let size = UVec2::splat(caustics::SIDE as u32);
        let focus = |_: &mut _| {
            let grey: Vec<[u8; 4]> = caustics::focused()
                .into_iter()
                .map(|light| [light, light, light, 255])
                .collect();
            Texture::new(gl, "caustics", size, Format::RGBA8, Some(grey.as_flattened()), Sampling::TILED)
        };
        Ok(Self {
            shader: context.shader(&[full_screen::STAGE, "underwater/water.frag"], &[])?,
            screen: FullScreenTriangle::new(gl)?,
            dry: DepthRenderTexture::new(gl, "dry world", UVec2::ONE)?,
            ripples: context.texture("water.ripples", &water.ripples, Sampling::TILED)?,
            caustics: context.loader.cached("caustics", focus)?,
        })
    }
}

impl Draw for Underwater {
    fn update(&mut self, view: &View) -> Result<()> {
        view.diving_under
            .map_or(Ok(()), |_| self.dry.resize(view.target.size))
    }

    /// Draws the world, without its water, into the two textures.
    fn prepass(&self, view: &View, draw_world: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        self.dry.target.bind(gl);
        unsafe { gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        draw_world(&View { target: self.dry.target, ..*view })?;
        view.target.bind(gl);
        Ok(())
    }

    /// Draws over every pixel that begins below the surface. The others keep what is there.
    fn draw(&self, view: &View) {
        let Some(surface_height) = view.diving_under else { return };
        let settings: &Settings = view.settings.get();
        let gl = view.gpu;
        let program = view.begin(&self.shader);

        // The dry world.
        program.texture("scene_colour", &self.dry.colour);
        program.texture("scene_depth", &self.dry.depth);
        program.set("depth_range", view.depth_range);

        // The water.
        program.set("surface_height", surface_height);
        program.set("visibility", settings.visibility);
        program.set("water_tint", settings.colour);
        program.set("refractive_index", settings.index);

        // Its ripples, and their light.
        program.texture("normal_map", &self.ripples);
        program.texture("caustic_map", &self.caustics);
        program.set("ripple_size", settings.ripple_size * settings.visibility);
        program.set("ripple_scroll", view.clock.scroll(Vec2::new(0.03, 0.021)));
        program.set("normal_strength", settings.ripple_tilt);
        program.set("caustics", settings.caustics);
        program.set("sunbeams", settings.beams);

        unsafe { gl.disable(glow::DEPTH_TEST) };
        self.screen.draw(view, program);
        unsafe { gl.enable(glow::DEPTH_TEST) };
    }

    fn texture(&self, _: &str) -> Option<&Texture> {
        Some(&self.caustics)
    }
}
