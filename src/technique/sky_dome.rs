//! A sky dome whose texture coordinates come from its bounding box, with two scrolling layers of cloud.
//!
//! The mesh has positions only. The vertex shader maps x and z into the box for the clouds, and turns height into
//! an intensity, by an exponential, that tints the horizon. After Abdul Bezrati's Nature Scene.

use crate::common::{BuildContext, Clock, Draw, Recipe, Shader, Slot, Technique, View, asset_cache::required};
use crate::format::mesh;
use crate::gl::{Geometry, Sampling, Texture};
use crate::setting::{Colour, File, Tab, assets::built_in, settings};
use anyhow::{Context, Result};
use glam::{Mat4, Vec2, Vec3, Vec3Swizzles};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "sky.dome",
    tab: Tab::Sky,
    passes: &[(Slot::Sky, "sky")],
    programs: &[
        Recipe("sky_dome", &["sky_dome/dome.vert", "sky_dome/dome.frag"], &[]),
        Recipe("sky_dome_shaped", &["sky_dome/dome.vert", "sky_dome/shaped.frag"], &[]),
    ],
    build: Some(|context| Ok(Box::new(SkyDome::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// A dome with scrolling clouds.
    pub struct Settings {
        /// The red and green of the horizon, and the blue of the zenith.
        Live intensity: Colour = [0.85, 1.0, 0.4];
        /// How fast the clouds scroll.
        Live scrolling_speed: f32 = 0.07, 0.0..=1.0;
        /// Multiplies the texture coordinates, and so the number of clouds.
        Live cloudiness: f32 = 1.0, 0.0..=8.0;
        /// How much of the sky is covered by shaped, shaded clouds; 0 adds the cloud texture as it is.
        Setup cover: f32 = 0.45, 0.0..=1.0;
        /// A colour that lightens the whole dome.
        Live backlight: Colour = [0.19, 0.47, 0.77];
        /// The colour that the dome fades to at the horizon.
        Live haze: Colour = [0.82, 0.88, 0.94];
        /// How far it fades.
        Live haziness: f32 = 1.0, 0.0..=1.0;
        /// What the exponential is divided by.
        Live divisor: f32 = 2.75, 1.0..=5.0;
        /// The cloud clock's rate at full scrolling speed.
        Live clock_rate: f32 = 0.025, 0.0..=1.0;
        /// How far the cloud clock is ahead of `frame.time`, in seconds.
        Live time_offset: f64 = 0.0, -1e12..=1e12;
        /// Scales the mesh.
        Live scale: Vec3 = Vec3::ONE, 0.0001..=1000.0;
        /// Map the unscaled mesh by the half sizes of the scaled box round the eye, so that clouds slide as it moves.
        Live world_box: bool = false;
        /// Near and far distances of its own, with which an open dome can hide distant ground; 0, 0 keeps it behind everything.
        Live depth_range: Vec2 = Vec2::ZERO, 0.0..=1e6;
        /// The dome.
        Setup mesh: File = built_in("models/dome.obj");
        /// The clouds.
        Setup clouds: File = built_in("textures/clouds.png");
    }
}

pub struct SkyDome {
    shader: Shader,
    dome: Geometry,
    bounds: (Vec3, Vec3),
    /// Whether it has a floor as well as a roof.
    closed: bool,
    clouds: Rc<Texture>,
}

impl SkyDome {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let file = required(&settings.mesh, "sky.dome.mesh")?;
        let mesh = mesh::read(file).context("sky.dome.mesh")?;
        let (mut positions, mut indices): (Vec<Vec3>, Vec<u32>) = Default::default();
        for part in &mesh.parts {
            indices.extend(part.indices.iter().map(|index| index + positions.len() as u32));
            positions.extend(&part.positions);
        }
        let (min, max) = mesh.bounds();
        let is_floor = |point: &Vec3| point.y < 0.0 && point.xz().length() < 0.25 * (max.x - min.x);

        let fragment = if settings.cover > 0.0 { "sky_dome/shaped.frag" } else { "sky_dome/dome.frag" };
        Ok(Self {
            shader: context.shader(&["sky_dome/dome.vert", fragment], &[])?,
            dome: Geometry::new(context.gpu, "sky dome", &[3], &positions, &indices)?,
            bounds: (min, max),
            closed: positions.iter().any(is_floor),
            clouds: context.texture("sky.dome.clouds", &settings.clouds, Sampling::TILED)?,
        })
    }

    /// The original gives the dome a depth range of its own, in which it comes nearer than it is. A floor would then
    /// swallow the land.
    fn has_own_depth(&self, settings: &Settings) -> bool {
        !self.closed && 0.0 < settings.depth_range.x && settings.depth_range.x < settings.depth_range.y
    }

    /// What is added to a vertex's x and z, and what it is then divided by.
    fn mapping_box(&self, view: &View, settings: &Settings) -> (Vec2, Vec3) {
        let (min, max) = self.bounds;
        if settings.world_box {
            return ((view.lod_origin + min * settings.scale).xz(), (max - min) * settings.scale / 2.0);
        }
        (-min.xz(), (max - min).with_y(max.y))
    }
}

impl Draw for SkyDome {
    fn draw(&self, view: &View) {
        let settings: &Settings = view.settings.get();
        let gl = view.gpu;
        let program = view.begin(&self.shader);

        // The dome travels with the eye.
        let own_depth = self.has_own_depth(settings);
        let projection = view.perspective(if own_depth { settings.depth_range } else { view.depth_range });
        let centre = if own_depth { view.lod_origin } else { view.eye };
        let placement = Mat4::from_translation(centre) * Mat4::from_scale(settings.scale);
        program.set("model_view_projection", projection * view.view * placement);
        program.set("own_depth", own_depth);

        // Its box gives the texture coordinates.
        let (shift, extent) = self.mapping_box(view, settings);
        program.set("box_shift", shift);
        program.set("box_extent", extent.max(Vec3::splat(1e-6)));

        // Two layers of cloud, which scroll different ways.
        let clock = Clock(view.clock.0 + settings.time_offset);
        let rate = settings.clock_rate * settings.scrolling_speed;
        program.texture("clouds", &self.clouds);
        program.set("low_scroll", clock.scroll(2.0 * rate * Vec2::new(0.66, 0.33)));
        program.set("high_scroll", clock.scroll(3.0 * rate * Vec2::new(1.33, 1.66)));
        program.set("cloudiness", settings.cloudiness);
        program.set("cover", settings.cover);

        // The gradient behind them, and the haze in front.
        program.set("intensities", settings.intensity);
        program.set("divisor", settings.divisor);
        program.set("backlight", settings.backlight);
        program.set("horizon_fog_colour", settings.haze);
        program.set("horizon_fog_strength", settings.haziness);

        // dome.vert puts it at depth 1, where the depth buffer was cleared to, so "equal" has to pass.
        unsafe { gl.depth_func(glow::LEQUAL) };

        // Domes are modelled facing in as often as out.
        self.dome.bind();
        unsafe {
            gl.disable(glow::CULL_FACE);
            gl.draw_elements(glow::TRIANGLES, self.dome.count, glow::UNSIGNED_INT, 0);
            gl.enable(glow::CULL_FACE);
        }
    }
}
