//! Grass from a geometry shader.
//!
//! A tuft is twelve vertices, yet all that sets it apart from the next is where it stands. So only its root is sent,
//! as one point, and a geometry shader makes the three quads. The shader seeds its random numbers with that point,
//! so a tuft is the same in every frame although nothing is stored. After Michal Bubnar's Waving Grass tutorial.

pub mod roots;
mod settings;

pub use settings::Settings;

use crate::common::{BuildContext, Recipe, Shader, Slot, Technique, View, grass::GrassMaterial};
use crate::gl::{Buffer, Program, VertexArray, state};
use crate::setting::Tab;
use anyhow::Result;
use glam::Vec3;
use std::f32::consts::TAU;

pub const TECHNIQUE: Technique = Technique {
    section: "grass.geometry",
    tab: Tab::Grass,
    passes: &[(Slot::Vegetation, "grass")],
    programs: &[Recipe("grass_geometry", &STAGES, &[])],
    ..Technique::DEFAULT
};

/// The geometry stage runs between the other two.
pub const STAGES: [&str; 3] = ["grass_geometry/root.vert", "grass_geometry/tuft.geom", "common/grass.frag"];

pub struct GrassGeometry {
    shader: Shader,
    vertex_array: VertexArray,
    roots: Buffer,
}

impl GrassGeometry {
    /// Sets up the points for `shader`, which is built from [`STAGES`].
    pub fn new(context: &BuildContext, shader: Shader) -> Result<Self> {
        let gl = context.gpu;
        let vertex_array = VertexArray::new(gl, "grass roots")?;
        let roots = Buffer::new::<Vec3>(gl, &[])?;

        // A vertex is three floats, and there is no other attribute.
        unsafe {
            gl.enable_vertex_attrib_array(0);
            gl.vertex_attrib_pointer_f32(0, 3, glow::FLOAT, false, size_of::<Vec3>() as i32, 0);
        }
        Ok(Self { shader, vertex_array, roots })
    }

    pub fn draw<'a>(
        &self,
        view: &View,
        material: &GrassMaterial,
        settings: &Settings,
        batches: impl Iterator<Item = &'a [Vec3]>,
    ) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);
        set_uniforms(program, view, material, settings);

        // The quads are seen from both sides, and their alpha decides how many of a pixel's samples they cover.
        unsafe { gl.disable(glow::CULL_FACE) };
        state::switch(gl, glow::SAMPLE_ALPHA_TO_COVERAGE, material.grass.alpha_to_coverage);

        // Each root goes in as one point; tuft.geom turns it into three quads.
        self.vertex_array.bind();
        for roots in batches {
            self.roots.stream(roots);
            unsafe { gl.draw_arrays(glow::POINTS, 0, roots.len() as i32) };
        }

        unsafe { gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE) };
        unsafe { gl.enable(glow::CULL_FACE) };
    }
}

/// Sets the uniforms of `grass_geometry/tuft.geom`.
pub fn set_uniforms(program: &Program, view: &View, material: &GrassMaterial, settings: &Settings) {
    // The quads.
    material.apply(program);
    program.set("quad_width", material.grass.width);
    program.set("quad_heights", material.grass.height);
    program.set("tile_count", settings.tiles as f32);
    program.set("lowest_float", f32::MIN);

    // The wind. A stronger one bends the grass further, and its wave runs faster.
    let wind = view.wind;
    program.set("bend", settings.bend * wind.strength);
    program.set("wave_frequency", TAU / settings.wave_length);
    program.set("wave_phase", view.clock.phase(1.2 + wind.strength / 20.0));
    program.set("twist", 0.1 * view.clock.phase(0.7).sin() * wind.force().min(1.0));

    // The original's quirks.
    program.set("first_seed", f32::from(settings.random_first_quad));
    program.set("scattered", settings.scattered);
}
