//! Grass as crossed quads, antialiased by alpha-to-coverage.
//!
//! A meadow has too many blades to model, so each tuft is a picture on three quads. Blending them would need sorting,
//! and an alpha test alone leaves jagged edges. Alpha-to-coverage turns a fragment's alpha into the share of the
//! pixel's samples that it covers, which gives soft edges in any order. After Abdul Bezrati's Nature Scene.

pub mod planting;
mod settings;
pub mod tuft;

pub use settings::Settings;

use crate::common::grass::{Grass, GrassMaterial};
use crate::common::{BuildContext, Recipe, Shader, Slot, Technique, View};
use crate::gl::{Buffer, Gpu, VertexArray};
use crate::setting::Tab;
use anyhow::Result;
use std::mem::offset_of;
use tuft::Vertex;

pub const TECHNIQUE: Technique = Technique {
    section: "grass.tufts",
    tab: Tab::Grass,
    passes: &[(Slot::Vegetation, "grass")],
    programs: &[Recipe("grass_tufts", &STAGES, &[])],
    ..Technique::DEFAULT
};

/// The fragment stage is the one that all grass shares.
pub const STAGES: [&str; 2] = ["grass_tufts/tuft.vert", "common/grass.frag"];

pub struct TuftMesh {
    vertex_array: VertexArray,
    pub vertices: Buffer,
    indices: Buffer,
}

impl TuftMesh {
    pub fn new(gl: &Gpu, vertices: &[Vertex]) -> Result<Self> {
        let vertex_array = VertexArray::new(gl, "grass tufts")?;
        let vertices = Buffer::new(gl, vertices)?;

        // How many floats each attribute of tuft.vert has, and where in a vertex they lie.
        let attributes = [
            (3, offset_of!(Vertex, corner)),
            (2, offset_of!(Vertex, uv)),
            (1, offset_of!(Vertex, sway_weight)),
            (3, offset_of!(Vertex, root)),
            (3, offset_of!(Vertex, tangent)),
            (3, offset_of!(Vertex, normal)),
            (3, offset_of!(Vertex, binormal)),
        ];
        let stride = size_of::<Vertex>() as i32;
        for (location, (floats, offset)) in (0..).zip(attributes) {
            unsafe {
                gl.enable_vertex_attrib_array(location);
                gl.vertex_attrib_pointer_f32(location, floats, glow::FLOAT, false, stride, offset as i32);
            }
        }
        Ok(Self { vertex_array, vertices, indices: Buffer::for_indices(gl)? })
    }
}

pub struct Batch<'a> {
    pub mesh: &'a TuftMesh,
    pub indices: &'a [u32],
}

pub struct GrassTufts {
    shader: Shader,
}

impl GrassTufts {
    pub fn new(context: &mut BuildContext, grass: &Grass) -> Result<Self> {
        let shader = context.shader(&STAGES, grass.defines())?;
        Ok(Self { shader })
    }

    /// Draws the batches. They need no sorting, because nothing is blended.
    pub fn draw<'a>(
        &self,
        view: &View,
        material: &GrassMaterial,
        settings: &Settings,
        batches: impl Iterator<Item = Batch<'a>>,
    ) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);
        material.apply(program);
        program.set("sway", settings.sway);

        // This one switch is the technique. Without multisampling GL skips it, and the alpha test serves alone.
        if material.grass.alpha_to_coverage {
            unsafe { gl.enable(glow::SAMPLE_ALPHA_TO_COVERAGE) };
        }

        // Each sample has its own depth, so the depth test sorts the blades. The quads are seen from both sides.
        unsafe { gl.enable(glow::DEPTH_TEST) };
        unsafe { gl.disable(glow::CULL_FACE) };

        for Batch { mesh, indices } in batches {
            mesh.vertex_array.bind();
            mesh.indices.stream(indices);
            unsafe { gl.draw_elements(glow::TRIANGLES, indices.len() as i32, glow::UNSIGNED_INT, 0) };
        }

        unsafe { gl.enable(glow::CULL_FACE) };
        unsafe { gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE) };
    }
}
