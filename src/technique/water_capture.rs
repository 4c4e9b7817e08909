//! Water that reflects a picture taken from the back buffer.
//!
//! The world is drawn upside down into a corner of the multisampled back buffer, so that its grass is antialiased,
//! and `glCopyTexSubImage2D` takes that corner into a texture. The water then looks the texture up at its own place
//! on screen, shifted by a normal map. After Abdul Bezrati's Nature Scene.

use crate::{
    gl::{
        geometry::Geometry,
        program::Program,
        target::{Canvas, Target},
        texture::{Sampling, Texture},
    },
    setting::{Colour, settings},
    stage::{
        setup::Setup,
        view::{DrawWorld, NO_CLIP, View},
        water::{self, Area, Water},
    },
};
use anyhow::Result;
use glam::{Mat4, UVec2, Vec2, Vec4, Vec4Swizzles};
use glow::HasContext;
use std::rc::Rc;

settings! {
    /// Water from a capture of the back buffer.
    pub struct Settings {
        /// The longest side of the capture; it is never larger than the frame.
        Live size: u32 = 1024, 16.0..=8192.0;
        /// How far ripples shift the reflection, as a fraction of the screen.
        Live distortion: f32 = 0.025, 0.0..=0.2;
        /// The distance beyond which ripples shift it less; 0 shifts it alike everywhere.
        Live calm_distance: f32 = 0.0, 0.0..=100_000.0;
        /// How often the ripples repeat along each side of the water.
        Live ripple_tiling: f32 = 8.0, 0.0..=200.0;
        /// How far the surface rises and falls.
        Setup tide: f32 = 0.0, 0.0..=100.0;
        /// Multiplies the reflection.
        Live tint: Colour = [1.0; 3];
        /// Let deep water hide the bed; otherwise only the view angle does.
        Live deepness: bool = true;
        /// The depth over which the water fades in at the shore; 0 gives a hard edge.
        Live soft_shore: f32 = 0.0, 0.0..=1000.0;
        /// The water's smallest x and z and largest x and z; all 0 fits it to the flooded ground.
        Setup area: Vec4 = Vec4::ZERO, -1e6..=1e6;
        /// How far above the water the mirror lies.
        Live mirror_offset: f32 = 0.0, -100.0..=100.0;
        /// How far above the water the reflected world is cut off.
        Live cut_offset: f32 = 0.0, -100.0..=100.0;
        /// Reflect only the cells that the camera itself sees.
        Live only_visible_cells: bool = false;
    }
}

/// The water's quad and its capture.
pub struct WaterCapture {
    program: Rc<Program>,
    quad: Geometry,
    ripples: Rc<Texture>,
    deepness: Texture,
    area: Area,
    /// The parts of the map where the water shows.
    tiles: Vec<Area>,
    height: f32,
    /// The last capture.
    pub capture: Option<Canvas>,
    in_sight: bool,
}

impl WaterCapture {
    /// Fits the water to the land.
    pub fn new(setup: &mut Setup, water: &Water, settings: &Settings) -> Result<Self> {
        let land = setup.land;
        let mut tiles = setup.flooded_tiles(water.level + settings.tide / land.size.y);
        let area = if settings.area == Vec4::ZERO {
            water::area_round(&tiles, land)
        } else {
            (settings.area.xy(), settings.area.zw())
        };
        if land.place(area.0).min_element() < 0.0 || land.place(area.1).max_element() > 1.0 {
            tiles = vec![area];
        }
        let dryness = land.dryness(water.level);
        Ok(Self {
            area,
            tiles,
            height: land.height_of(water.level),
            deepness: setup.map("deepness", &dryness, Sampling::CLAMPED, |x, z| [dryness.at(x, z); 4])?,
            program: setup.program(&["water_capture/water.vert", "water_capture/water.frag"], &[])?,
            quad: Geometry::new(setup.gpu, "water", &[2], &[Vec2::ZERO, Vec2::Y, Vec2::X, Vec2::ONE], &[])?,
            ripples: setup.texture("water.ripples", &water.ripples, Sampling::TILED)?,
            capture: None,
            in_sight: false,
        })
    }

    /// Draws the mirrored world with `draw_world` and captures it. The frame must be cleared afterwards.
    pub fn capture(&mut self, view: &View, settings: &Settings, draw_world: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        let window = view
            .water_window(&self.tiles, self.surface_height(view, settings), settings.distortion)
            .filter(|_| view.eye.y > self.height);
        self.in_sight = window.is_some();
        let Some(window) = window else { return Ok(()) };

        // Pixels outside the frame are undefined, so the capture has to fit inside it.
        let size = view.target.size.min(UVec2::splat(settings.size));
        let capture = Canvas::fit(&mut self.capture, gl, "water capture", size)?;
        let corner = Target { size, ..view.target };
        let mut mirrored =
            view.mirrored(corner, self.height + settings.mirror_offset, self.height + settings.cut_offset, window);
        mirrored.projection =
            with_near_plane(view.projection, mirrored.view.inverse().transpose() * mirrored.clip_plane);
        mirrored.main_frustum = settings.only_visible_cells.then_some(view.frustum);
        if !view.speed.trim_reflection {
            (mirrored.frustum, mirrored.clip_plane) = (view.frustum, NO_CLIP);
        }

        corner.bind(gl);
        mirrored.scissored(window, || unsafe {
            gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT);
            // A mirror turns every triangle over.
            gl.front_face(glow::CW);
            draw_world(&mirrored)?;
            gl.front_face(glow::CCW);
            Ok(())
        })?;

        if view.target.can_be_copied() {
            // From a back buffer, this call resolves the samples as it copies.
            capture.texture.bind();
            unsafe { gl.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, 0, 0, size.x as i32, size.y as i32) };
        } else {
            corner.resolve_into(gl, &capture.target);
        }
        view.target.bind(gl);
        Ok(())
    }

    /// Blends the water over the ground already drawn, which is all the refraction there is.
    pub fn draw(&self, view: &View, settings: &Settings) {
        let gl = view.gpu;
        let Some(capture) = self.capture.as_ref().filter(|_| self.in_sight) else { return };
        let program = view.begin(&self.program);
        program.set("area_min", self.area.0).set("area_max", self.area.1);
        program.set("surface_height", self.surface_height(view, settings));
        program
            .set("ripple_tiling", settings.ripple_tiling)
            .set("ripple_scroll", view.clock.scroll(Vec2::splat(0.05)));
        program
            .set("distortion", settings.distortion)
            .set("calm_distance", settings.calm_distance);
        program
            .set("water_tint", settings.tint)
            .set("use_deepness", settings.deepness)
            .set("soft_shore", settings.soft_shore);
        program
            .texture("reflection", &capture.texture)
            .texture("ripples", &self.ripples);
        program.texture("deepness_map", &self.deepness);
        self.quad.bind();
        unsafe {
            gl.enable(glow::BLEND);
            gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
            gl.disable(glow::BLEND);
        }
        gl.count_draw(2);
    }

    fn surface_height(&self, view: &View, settings: &Settings) -> f32 {
        self.height + settings.tide * view.clock.phase(0.75).cos()
    }
}

/// A projection whose near plane is `plane`, given in view space: clipping for free (Eric Lengyel's oblique frustum).
fn with_near_plane(projection: Mat4, plane: Vec4) -> Mat4 {
    // The trick needs the eye behind the plane.
    if plane.w >= 0.0 {
        return projection;
    }
    let far_corner = projection.inverse() * Vec4::new(plane.x.signum(), plane.y.signum(), 1.0, 1.0);
    let mut rows = projection.transpose();
    rows.z_axis = plane * (2.0 / plane.dot(far_corner)) - rows.w_axis;
    rows.transpose()
}
