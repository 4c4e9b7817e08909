//! Water from two render targets: the world mirrored about sea level, and the world without water.
//!
//! Water both mirrors and lets through, and how much of each depends on the angle of view (the Fresnel term). So both pictures are drawn
//! into textures, and the water's shader mixes them. `gl_ClipDistance` clips the mirrored world at the surface,
//! and three copies of a normal map light a surface that is quite flat. After Andrea Tagliasacchi's EPFL terrain
//! project.

use crate::common::water::{Area, Water};
use crate::common::{
    BuildContext, Channels, DrawWorld, PLAIN_GROUND, PLAIN_TERRAIN, Recipe, Shader, Slot, Technique, View,
};
use crate::gl::{Format, Geometry, Program, RenderTexture, Sampling, Texture};
use crate::land::Land;
use crate::setting::{Colour, Tab, settings};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "water.mirror",
    tab: Tab::Water,
    passes: &[(Slot::Reflection, "reflection"), (Slot::Refraction, "refraction"), (Slot::Water, "water")],
    programs: &[
        Recipe("water_mirror", STAGES, &["RIPPLE_LAYERS 3"]),
        Recipe("water_mirror_bed", &[PLAIN_TERRAIN, PLAIN_GROUND], &["CLIPPING", "WATER_FOG"]),
    ],
    defines: |_, driver| match driver.desktop() {
        true => vec!["CLIPPING".into(), "WATER_FOG".into()],
        false => vec!["WATER_FOG".into()],
    },
    textures: &[("reflection", Channels::Colour), ("refraction", Channels::Colour)],
    ..Technique::DEFAULT
};

const STAGES: &[&str] = &["water_mirror/water.vert", "water_mirror/water.frag"];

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
        Setup ripple_copies: u32 = 3, 0.0..=3.0;
        /// At low quality, add up at most two of them, leave out the gusts, and make the reflection a little smaller.
        Setup rough_on_low: bool = false;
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
        /// Draw one level floor in place of all the bed that it hides, and give an enclosed lake a shorter shader.
        Setup flat_deep_bed: bool = false;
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

/// The surface, and under it a pyramid that a diver sees in place of the sky.
const CORNERS: [[f32; 3]; 5] = [[0., 0., 0.], [0., 0., 1.], [1., 0., 1.], [1., 0., 0.], [0.5, -1., 0.5]];
/// The first two are the surface.
const TRIANGLES: [u32; 18] = [0, 1, 2, 0, 2, 3, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4];

pub struct WaterMirror {
    shape: Geometry,
    ripples: Rc<Texture>,
    flooded: Area,
    pub height: f32,
    /// The mirrored world.
    pub reflection: RenderTexture,
    /// The world without water.
    pub refraction: RenderTexture,
}

impl WaterMirror {
    pub fn new(context: &mut BuildContext, water: &Water, flooded: Area) -> Result<Self> {
        let gl = context.gpu;
        let sampling = Sampling::new(context.quality.mip_filter(), glow::REPEAT);
        Ok(Self {
            shape: Geometry::new(gl, "water", &[3], &CORNERS, &TRIANGLES)?,
            ripples: context.texture("water.ripples", &water.ripples, sampling)?,
            flooded,
            height: context.land.world_height(water.level),
            reflection: RenderTexture::new(gl, "reflection", UVec2::ONE, Format::RGBA8, Sampling::CLAMPED)?,
            refraction: RenderTexture::new(gl, "refraction", UVec2::ONE, Format::RGB8, Sampling::CLAMPED)?,
        })
    }

    /// Keeps the two targets in proportion to the frame. Ripples blur the reflection, so it can be the smaller.
    pub fn fit_targets(&mut self, view: &View, settings: &Settings) -> Result<()> {
        let scale = settings.resolution * view.quality.pick(0.5, 0.75, 1.0);
        let reduced = (view.target.size.as_vec2() * scale).ceil().as_uvec2();
        self.reflection
            .resize(view.gpu, "reflection", reduced, Format::RGBA8)?;
        self.refraction
            .resize(view.gpu, "refraction", view.target.size, Format::RGB8)
    }

    /// Draws the mirrored world into the reflection target. `draw_world` should go through [`clipped`].
    pub fn reflect(&self, view: &View, draw_world: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        let mirrored = view.mirrored(self.reflection.target, self.height, self.height);

        self.reflection.target.bind(gl);
        unsafe { gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };

        // A mirror turns every triangle over.
        unsafe { gl.front_face(glow::CW) };
        draw_world(&mirrored)?;
        unsafe { gl.front_face(glow::CCW) };

        view.target.bind(gl);
        Ok(())
    }

    /// Draws the world as it is into the refraction target: rays are not bent.
    pub fn refract(&self, view: &View, draw_world: DrawWorld) -> Result<()> {
        let gl = view.gpu;
        self.refraction.target.bind(gl);
        unsafe { gl.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        draw_world(&View { target: self.refraction.target, ..*view })?;

        view.target.bind(gl);
        Ok(())
    }

    /// Draws the surface with a build of [`shader`].
    pub fn draw(&self, view: &View, shader: &Shader, settings: &Settings) {
        let gl = view.gpu;
        let program = view.begin(shader);
        let (area_min, area_max) = self.area(view, settings);
        program.set("area_min", area_min);
        program.set("area_max", area_max);
        program.set("boundless", settings.boundless);

        // The two pictures, and how they mix.
        program.texture("reflection_map", &self.reflection.texture);
        program.texture("refraction_map", &self.refraction.texture);
        program.set("frame_size", view.target.size.as_vec2());
        program.set("with_reflection", settings.reflection);
        program.set("with_refraction", settings.refraction);
        program.set("use_fresnel", settings.by_angle);
        program.set("angle_power", settings.angle_power);
        program.set("reflection_tint", settings.tint);

        // The ripples, and their light.
        program.texture("normal_map", &self.ripples);
        program.set("ripple_layers", &ripple_copies(view, settings)[..]);
        program.set("normal_strength", settings.ripple_tilt);
        program.set("distortion", settings.distortion);
        program.set("diffuse_strength", settings.diffuse);
        program.set("specular_strength", settings.glints);

        // Far off, the depth buffer cannot tell shallow water from its bed. Let the water win: it is clear there.
        unsafe {
            gl.enable(glow::POLYGON_OFFSET_FILL);
            gl.polygon_offset(0.0, -3.0);
        }

        let count = if view.eye.y < self.height { self.shape.count } else { 6 };
        self.shape.bind();
        unsafe {
            gl.disable(glow::CULL_FACE);
            gl.draw_elements(glow::TRIANGLES, count, glow::UNSIGNED_INT, 0);
            gl.enable(glow::CULL_FACE);
            gl.disable(glow::POLYGON_OFFSET_FILL);
        }
    }

    /// What the water covers. A sea is the largest square round the camera that the far plane does not clip.
    pub fn area(&self, view: &View, settings: &Settings) -> Area {
        // A larger one would reach no nearer to the horizon, and floats could no longer place its part by the eye.
        let largest = (1e4 * (view.lod_origin.y - self.height).abs()).max(1e5 * view.depth_range.x);
        let half = largest.min(0.7 * view.depth_range.y);
        if settings.boundless {
            (view.lod_origin.xz() - half, view.lod_origin.xz() + half)
        } else {
            self.flooded
        }
    }
}

pub fn shader(context: &mut BuildContext, settings: &Settings) -> Result<Shader> {
    context.shader(STAGES, &[&format!("RIPPLE_LAYERS {}", settings.ripple_copies)])
}

/// Draws the world, less what lies under the water: every last vertex stage writes its distance from the plane.
pub fn clipped(mirrored: &View, draw_world: DrawWorld) -> Result<()> {
    unsafe { mirrored.gpu.enable(glow::CLIP_DISTANCE0) };
    draw_world(mirrored)?;
    unsafe { mirrored.gpu.disable(glow::CLIP_DISTANCE0) };
    Ok(())
}

/// For each copy of the normal map: its u axis in the world, and its scroll along that.
fn ripple_copies(view: &View, settings: &Settings) -> [Vec3; 3] {
    COPIES.map(|(turn, scale, speed)| {
        let axis = Vec2::from_angle(turn).rotate(view.wind.heading()) * scale / settings.ripple_size;
        let scroll = view.clock.scroll(Vec2::new(-speed * view.wind.force(), 0.0));
        axis.extend(scroll.x)
    })
}

/// Sets the uniforms of `water_mirror/water_fog.glsl`, which the bed's shader needs as well as the water's.
pub fn apply_underwater_fog(program: &Program, water: &Water, settings: &Settings, land: &Land) {
    program.set("water_height", land.world_height(water.level));
    program.set("water_colour", water.colour);
    program.set("water_fog_distance", settings.clarity);
    program.set("use_water_fog", settings.depth_fade);
}
