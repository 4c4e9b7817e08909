//! Water from two render targets: the world mirrored about sea level, and the world without water.
//!
//! `gl_ClipDistance` cuts the mirrored world off at the surface. The two pictures mix by view angle, the bed fades to
//! blue with depth, and three copies of a normal map light a surface that is quite flat. After Andrea Tagliasacchi's
//! EPFL terrain project.

use crate::{
    gl::{
        geometry::Geometry,
        program::Program,
        target::Canvas,
        texture::{Sampling, Texture},
    },
    land::field::Land,
    setting::{Colour, settings},
    stage::{
        bounds::Window,
        setup::Setup,
        view::{DrawWorld, View},
        water::{self, Area, Water},
        wind::Wind,
    },
};
use anyhow::Result;
use glam::{Vec2, Vec3Swizzles, Vec4};
use glow::HasContext;
use std::rc::Rc;

settings! {
    /// Water from a reflection and a refraction target.
    pub struct Settings {
        /// Mirror the world.
        Live reflection: bool = true;
        /// Show the world through the water.
        Live refraction: bool = true;
        /// Mix the two by view angle rather than half and half.
        Live by_angle: bool = true;
        /// Fade the bed to `water.colour` with depth.
        Live depth_fade: bool = true;
        /// How many copies of the normal map to add up.
        Live ripple_copies: u32 = 3, 0.0..=3.0;
        /// How far the ripples' own diffuse light shows.
        Live diffuse: f32 = 0.5, 0.0..=1.0;
        /// The strength of the sun's glints.
        Live glints: f32 = 1.0, 0.0..=10.0;
        /// The power of the view angle's curve; lower mirrors more.
        Live angle_power: f32 = 3.0, 0.1..=10.0;
        /// Multiplies the reflection.
        Live tint: Colour = [1.0; 3];
        /// The length of water, in world units, that hides the bed.
        Live clarity: f32 = 10.0, 0.0001..=10_000.0;
        /// The size of one repeat of the ripples, in world units.
        Live ripple_size: f32 = 20.0, 0.0001..=10_000.0;
        /// How far ripples tilt the normal in a breeze.
        Live ripple_tilt: f32 = 0.3, 0.0..=2.0;
        /// How far that tilt shifts the reflection, as a fraction of the screen.
        Live distortion: f32 = 0.1, 0.0..=0.5;
        /// The reflection's size, as a fraction of the frame's.
        Live resolution: f32 = 1.0, 0.1..=1.0;
        /// Carry on beyond the map, as a sea.
        Live boundless: bool = false;
    }
}

/// Each copy of the normal map: its turn from the wind in radians, its scale, and its repeats a second.
const COPIES: [(f32, f32, f32); 3] = [(0.3, 1.0, 0.03), (-0.7, 2.3, 0.05), (1.1, 0.37, 0.014)];

/// The water and its two targets.
pub struct WaterMirror {
    program: Rc<Program>,
    /// The surface, and under it a pyramid that a diver sees in place of the sky.
    shape: Geometry,
    ripples: Rc<Texture>,
    /// The parts of the map where the water shows, and the rectangle round them.
    tiles: Vec<Area>,
    flooded: Area,
    height: f32,
    /// The mirrored world.
    pub reflection: Option<Canvas>,
    /// The world without water.
    pub refraction: Option<Canvas>,
    window: Option<Window>,
}

impl WaterMirror {
    /// Fits the water to the land.
    pub fn new(setup: &mut Setup, water: &Water) -> Result<Self> {
        let land = setup.land;
        let tiles = setup.flooded_tiles(water.level);
        let corners: [[f32; 3]; 5] = [[0., 0., 0.], [0., 0., 1.], [1., 0., 1.], [1., 0., 0.], [0.5, -1., 0.5]];
        let triangles: [u32; 18] = [0, 1, 2, 0, 2, 3, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4];
        Ok(Self {
            flooded: water::area_round(&tiles, land),
            tiles,
            height: land.height_of(water.level),
            program: setup.program(&["water_mirror/water.vert", "water_mirror/water.frag"], &[])?,
            shape: Geometry::new(setup.gpu, "water", &[3], &corners, &triangles)?,
            ripples: setup.texture(
                "water.ripples",
                &water.ripples,
                Sampling::new(setup.quality.mip_filter(), glow::REPEAT),
            )?,
            reflection: None,
            refraction: None,
            window: None,
        })
    }

    /// Draws the mirrored world into the reflection target with `draw_world`.
    pub fn reflect(&mut self, view: &View, settings: &Settings, draw_world: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        let reach = settings.distortion * settings.ripple_tilt;
        let sea = [self.area(view, settings)];
        self.window = view.water_window(if settings.boundless { &sea } else { &self.tiles }, self.height, reach);
        let scale: f32 = settings.resolution * view.quality.pick(0.5, 0.75, 1.0);
        let size = (view.target.size.as_vec2() * scale).ceil().as_uvec2();
        let reflection = Canvas::fit(&mut self.reflection, gl, "reflection", size)?;
        let Some(window) = self
            .window
            .filter(|_| settings.reflection && view.eye.y > self.height)
        else {
            return Ok(());
        };

        let mirrored = view.mirrored(reflection.target, self.height, self.height, window);
        reflection.target.bind(gl);
        unsafe { gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        mirrored.scissored(window, || unsafe {
            gl.enable(glow::CLIP_DISTANCE0);
            // A mirror turns every triangle over.
            gl.front_face(glow::CW);
            draw_world(&mirrored)?;
            gl.front_face(glow::CCW);
            gl.disable(glow::CLIP_DISTANCE0);
            Ok(())
        })?;
        view.target.bind(gl);
        Ok(())
    }

    /// Fills the refraction target. Rays do not bend, so it is the frame so far: a copy does as well as `draw_world`.
    pub fn refract(&mut self, view: &View, draw_world: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        let refraction = Canvas::fit(&mut self.refraction, gl, "refraction", view.target.size)?;
        if self.window.is_none() {
            return Ok(());
        }
        if view.speed.reuse_frame {
            view.target.copy_into(gl, refraction);
        } else {
            refraction.target.bind(gl);
            unsafe { gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
            draw_world(&View { target: refraction.target, ..*view })?;
            view.target.bind(gl);
        }
        Ok(())
    }

    /// Draws the surface.
    pub fn draw(&self, view: &View, settings: &Settings, wind: &Wind) {
        let gl = view.gpu;
        let submerged = view.eye.y < self.height;
        let (Some(reflection), Some(refraction)) = (&self.reflection, &self.refraction) else {
            return;
        };
        if self.window.is_none() && !submerged {
            return;
        }
        let (area_min, area_max) = self.area(view, settings);
        let program = view
            .begin(&self.program)
            .set("area_min", area_min)
            .set("area_max", area_max);
        program
            .texture("reflection", &reflection.texture)
            .texture("refraction", &refraction.texture);
        program
            .set("frame_size", view.target.size.as_vec2())
            .set("distortion", settings.distortion);
        program
            .set("with_reflection", settings.reflection)
            .set("with_refraction", settings.refraction);
        program
            .set("by_angle", settings.by_angle)
            .set("angle_power", settings.angle_power);
        program
            .set("diffuse", settings.diffuse)
            .set("glints", settings.glints)
            .set("reflection_tint", settings.tint);

        let copies: [Vec4; 3] = std::array::from_fn(|copy| {
            let (turn, scale, speed) = COPIES[copy];
            let axis = Vec2::from_angle(turn).rotate(wind.heading()) * scale / settings.ripple_size;
            let scroll = view.clock.scroll(Vec2::new(-speed * wind.force(), 0.0));
            axis.extend(scroll.x)
                .extend(f32::from(copy < settings.ripple_copies as usize))
        });
        program
            .texture("ripples", &self.ripples)
            .set("ripple_copies", &copies[..])
            .set("ripple_tilt", settings.ripple_tilt);

        self.shape.bind();
        let count: i32 = if submerged { self.shape.count } else { 6 };
        unsafe {
            gl.disable(glow::CULL_FACE);
            // Far off, the depth buffer cannot tell shallow water from its bed. Let the water win: it is clear there.
            gl.enable(glow::POLYGON_OFFSET_FILL);
            gl.polygon_offset(0.0, -3.0);
            gl.draw_elements(glow::TRIANGLES, count, glow::UNSIGNED_INT, 0);
            gl.disable(glow::POLYGON_OFFSET_FILL);
            gl.enable(glow::CULL_FACE);
        }
        gl.count_draw(count as usize / 3);
    }

    /// A sea is the largest square round the camera that the far plane does not cut.
    fn area(&self, view: &View, settings: &Settings) -> Area {
        let half = 0.7 * view.depth_range.y;
        if settings.boundless {
            (view.camera.xz() - half, view.camera.xz() + half)
        } else {
            self.flooded
        }
    }
}

/// Sets the uniforms of `water_mirror/murk.glsl`, which the bed's shader needs as well as the water's.
pub fn apply_murk(program: &Program, water: &Water, settings: &Settings, land: &Land) {
    program
        .set("water_height", land.height_of(water.level))
        .set("water_colour", water.colour);
    program
        .set("clarity", settings.clarity)
        .set("depth_fade", settings.depth_fade);
}
