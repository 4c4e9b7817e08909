//! Water that reflects a picture taken from the back buffer.
//!
//! A rasteriser cannot follow a ray that bounces, but a flat mirror only shows the world turned over. So the world is
//! drawn that way first, into the multisampled back buffer, and `glCopyTexSubImage2D` takes the result into a
//! texture. Each point of the water finds its reflection there, at its own screen position. After Abdul Bezrati's
//! Nature Scene.

pub mod oblique;
mod settings;

pub use settings::Settings;

use crate::common::water::{Area, Water};
use crate::common::{BuildContext, Channels, DrawWorld, Recipe, Shader, Slot, Technique, View};
use crate::gl::{Format, Geometry, Resolver, Sampling, Target, Texture};
use crate::setting::Tab;
use anyhow::Result;
use glam::{UVec2, Vec2};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "water.capture",
    tab: Tab::Water,
    passes: &[(Slot::Reflection, "capture"), (Slot::Water, "water")],
    programs: &[Recipe("water_capture", STAGES, &[])],
    textures: &[("capture", Channels::Colour)],
    ..Technique::DEFAULT
};

const STAGES: &[&str] = &["water_capture/water.vert", "water_capture/water.frag"];

pub struct WaterCapture {
    shader: Shader,
    quad: Geometry,
    area: Area,
    /// The height of the surface at rest.
    pub height: f32,
    ripples: Rc<Texture>,
    deepness: Texture,
    /// The mirrored world.
    pub reflection: Texture,
    resolver: Resolver,
}

impl WaterCapture {
    pub fn new(context: &mut BuildContext, water: &Water, area: Area) -> Result<Self> {
        let gl = context.gpu;
        let corners = [Vec2::ZERO, Vec2::Y, Vec2::X, Vec2::ONE];
        let land_mask = context.land.land_mask(water.level);

        Ok(Self {
            shader: context.shader(STAGES, &[])?,
            quad: Geometry::new(gl, "water", &[2], &corners, &[])?,
            area,
            height: context.land.world_height(water.level),
            ripples: context.texture("water.ripples", &water.ripples, Sampling::TILED)?,
            deepness: context.map("land mask", &land_mask, Sampling::CLAMPED, |x, z| [land_mask.at(x, z); 4])?,
            reflection: Texture::new(gl, "water capture", UVec2::ONE, Format::RGB8, None, Sampling::CLAMPED)?,
            resolver: Resolver::default(),
        })
    }

    /// Pixels outside the frame are undefined, so the capture has to fit into its corner.
    pub fn fit_texture(&mut self, view: &View, settings: &Settings) {
        let size = view.target.size.min(UVec2::splat(settings.size));
        self.reflection.resize(size, Format::RGB8);
    }

    /// The first step of a frame: draws the mirrored world with `draw_world`, and captures it.
    pub fn capture(&self, view: &View, settings: &Settings, draw_world: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        let size = self.reflection.size;
        let corner = Target { size, ..view.target };

        // Turn the world over. What lies under the water must not rise above it, so clip it at the surface.
        let mut mirrored =
            view.mirrored(corner, self.height + settings.mirror_offset, self.height + settings.cut_offset);
        mirrored.projection = oblique::clipping_projection(&mirrored);

        // A mirror turns every triangle over too, so front and back change places.
        corner.bind(gl);
        unsafe { gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        unsafe { gl.enable(glow::CULL_FACE) };
        unsafe { gl.front_face(glow::CW) };
        draw_world(&mirrored)?;
        unsafe { gl.front_face(glow::CCW) };
        // Copy the corner into the texture. From a back buffer, this call resolves the samples as it goes.
        self.resolver.bind_for_reading(gl, corner)?;
        self.reflection.bind();
        unsafe { gl.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, 0, 0, size.x as i32, size.y as i32) };

        view.target.bind(gl);
        Ok(())
    }

    /// The last step, once the frame has been cleared and the real world drawn.
    pub fn draw(&self, view: &View, settings: &Settings) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);

        // The quad.
        program.set("area_min", self.area.0);
        program.set("area_max", self.area.1);
        program.set("surface_height", self.surface_height(view, settings));

        // The reflection, and the ripples that shift it.
        program.texture("reflection_map", &self.reflection);
        program.set("water_tint", settings.tint);
        program.texture("normal_map", &self.ripples);
        program.set("ripple_tiling", settings.ripple_tiling);
        program.set("ripple_scroll", view.clock.scroll(Vec2::splat(0.05)));
        program.set("distortion", settings.distortion);
        program.set("distortion_fade_distance", settings.calm_distance);

        // How much of the bed shows.
        program.texture("shallowness_map", &self.deepness);
        program.set("use_shallowness", settings.deepness);
        program.set("shore_fade_depth", settings.soft_shore);

        // Blending over the ground already drawn is all the refraction there is.
        self.quad.bind();
        unsafe {
            gl.enable(glow::BLEND);
            gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
            gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
            gl.disable(glow::BLEND);
        }
    }

    /// The height of the surface, which rises and falls a little.
    pub fn surface_height(&self, view: &View, settings: &Settings) -> f32 {
        self.height + settings.tide * view.clock.phase(0.75).cos()
    }
}
