//! Water from tessellated patches, displaced by a sum of sines.
//!
//! Waves move every vertex in every frame, so there is no point in storing a mesh. The tessellator makes the points,
//! and the evaluation shader works out their heights. A cube map gives the reflection, and the height texture says
//! where the water is thin enough to foam. After José Ferreira and Jorge Mota's 3D Map Generation.

use crate::common::patches::{self, Patch};
use crate::common::{BuildContext, Clock, Recipe, Shader, Slot, Technique, View, water::Water};
use crate::gl::{Geometry, Program, Sampling, Texture};
use crate::setting::{Colour, Tab, settings};
use anyhow::Result;
use glam::{Mat3, Vec2, Vec3, Vec4};
use std::{f32::consts::TAU, rc::Rc};

pub const TECHNIQUE: Technique = Technique {
    section: "water.waves",
    tab: Tab::Water,
    passes: &[(Slot::OpaqueWater, "water")],
    programs: &[Recipe(
        "water_waves",
        &[
            "water_waves/water.vert",
            "water_waves/water.tesc",
            "water_waves/water.tese",
            "water_waves/water.frag",
        ],
        &[],
    )],
    ..Technique::DEFAULT
};

settings! {
    /// Tessellated waves.
    pub struct Settings {
        /// The tessellation level.
        Live level: u32 = 30, 1.0..=64.0;
        /// Radians of the main wave across the map.
        Live frequency: f32 = 10.0, 0.0..=50.0;
        /// The main wave's height, as a fraction of `terrain.height`.
        Setup height: f32 = 0.01, 0.0..=1.0;
        /// The depth, as a fraction of `terrain.height`, at which foam ends.
        Live foam_cutoff: f32 = 0.05, 0.0..=1.0;
        /// How much of the sky it reflects.
        Live reflection: f32 = 0.4, 0.0..=1.0;
        /// Shade each pixel from the true slope, with ripples, shallows and a Fresnel term; otherwise each vertex.
        Setup per_pixel: bool = true;
        /// The colour of shallow water, with `per_pixel`.
        Live shallows: Colour = [0.16, 0.68, 0.68];
        /// How often the ripples repeat across the map, with `per_pixel`.
        Live ripple_tiling: f32 = 14.0, 0.0..=200.0;
        /// Reflect about the normal in view space, so that the reflection swims as the camera turns.
        Live view_space_normal: bool = false;
        /// Carry on beyond the map, as a sea.
        Setup boundless: bool = false;
    }
}

impl Settings {
    pub fn fragment(&self) -> &'static str {
        if self.per_pixel {
            "water_waves/per_pixel.frag"
        } else {
            "water_waves/water.frag"
        }
    }

    /// How far above the water's level the waves lie at a map uv, as `water_waves/waves.glsl` has it.
    pub fn lift_at(&self, map_uv: Vec2, clock: Clock) -> f32 {
        let along = Vec3::new(map_uv.x + map_uv.y - 1.0, 2.0 * (map_uv.y - 1.0), 1.5 * (map_uv.x - 1.0));
        let outside = ((map_uv - 0.5).abs() - 0.5).max_element();
        let swell = self.height * (1.0 - outside / 0.6).clamp(0.0, 1.0);
        swell
            * (self.frequency * along + phases(clock))
                .map(f32::sin)
                .dot(Vec3::new(1.0, 0.1, 0.2))
    }

    /// How far the three waves together rise and fall, as a fraction of `terrain.height`.
    pub fn swing(&self) -> f32 {
        1.3 * self.height
    }
}

/// One wave is slow, and two are quick and out of step.
fn phases(clock: Clock) -> Vec3 {
    let quick = clock.phase(2.0);
    Vec3::new(clock.phase(1.0), quick, quick + 200_f32.rem_euclid(TAU))
}

/// 4×4 patches over the map, and for a sea ever larger ones round them.
pub fn layout(water: &Water, settings: &Settings) -> Vec<Patch> {
    const LINES: [f32; 11] = [-100.0, -5.0, -0.6, 0.0, 0.25, 0.5, 0.75, 1.0, 1.6, 6.0, 101.0];
    let quads = patches::lattice(if settings.boundless { &LINES } else { &LINES[3..8] });
    let corner = |map_uv: Vec2| Vec4::new(map_uv.x, water.level, map_uv.y, 1.0);
    quads.iter().map(|quad| quad.map(corner)).collect()
}

/// What the water shows.
pub struct Sea {
    sky: Rc<Texture>,
    ripples: Rc<Texture>,
}

impl Sea {
    pub fn new(context: &mut BuildContext, water: &Water, sky: Rc<Texture>) -> Result<Self> {
        let ripples = context.texture("water.ripples", &water.ripples, Sampling::TILED)?;
        Ok(Self { sky, ripples })
    }

    /// Sets the shaders' uniforms. `sky_rotation` takes a direction in the world to the one to look up.
    pub fn apply(&self, program: &Program, view: &View, water: &Water, settings: &Settings, sky_rotation: Mat3) {
        // The waves.
        program.set("wave_phases", phases(view.clock));
        program.set("wave_height", settings.height);
        program.set("wave_frequency", settings.frequency);
        program.set("water_level", water.level);

        // The water's own colours.
        program.set("water_colour", water.colour);
        program.set("shallows", settings.shallows);
        program.set("foam_cutoff", settings.foam_cutoff);

        // The reflection.
        program.texture("sky", &self.sky);
        program.set("sky_rotation", sky_rotation);
        program.set("reflectivity", settings.reflection);
        program.texture("normal_map", &self.ripples);
        program.set("ripple_tiling", settings.ripple_tiling);
        program.set("ripple_scroll", view.clock.scroll(Vec2::new(0.03, 0.02)));

        // The original's quirk.
        let normal_matrix = if settings.view_space_normal {
            Mat3::from_mat4(view.view)
        } else {
            Mat3::IDENTITY
        };
        program.set("normal_rotation", normal_matrix);
    }
}

pub struct WaterWaves {
    /// The program. Begin it, and [`Sea::apply`] to it, before drawing.
    pub shader: Shader,
    corners: Geometry,
}

impl WaterWaves {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let stages =
            ["water_waves/water.vert", "water_waves/water.tesc", "water_waves/water.tese", settings.fragment()];
        Ok(Self {
            shader: context.shader(&stages, &[])?,
            corners: Geometry::new::<Vec4>(context.gpu, "water patches", &[4], &[], &[])?,
        })
    }

    /// Draws the patches of each batch with `program`, which is in use.
    pub fn draw<'a>(&self, view: &View, program: &Program, level: u32, batches: impl Iterator<Item = &'a [Patch]>) {
        let gl = view.gpu;
        program.set("tess_level", level as f32);

        // The depth test cuts the coastline, wherever the waves have moved it.
        unsafe { gl.enable(glow::DEPTH_TEST) };

        unsafe { gl.patch_parameter_i32(glow::PATCH_VERTICES, 4) };
        self.corners.bind();
        for patches in batches {
            self.corners.vertices.stream(patches);
            unsafe { gl.draw_arrays(glow::PATCHES, 0, 4 * patches.len() as i32) };
        }
    }
}
