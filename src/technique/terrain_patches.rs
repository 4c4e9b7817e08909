//! Terrain from a few flat patches, subdivided by the tessellator.
//!
//! A mesh that is fine enough nearby is wasted far away. So only the corners of large patches are sent. The control
//! shader picks each edge's level, the tessellator subdivides, and the evaluation shader displaces each new point by
//! the height map. After José Ferreira and Jorge Mota's 3D Map Generation, with the crack-free levels by distance
//! that their report leaves as future work.

pub mod layout;
pub mod normal_map;
mod settings;

pub use settings::Settings;

use crate::common::patches::{Detail, Patch};
use crate::common::{BuildContext, PLAIN_GROUND, Pass, Recipe, Shader, Slot, Technique, View};
use crate::gl::{Buffer, Program, VertexArray};
use crate::setting::Tab;
use anyhow::Result;
use glam::Vec4;

pub const TECHNIQUE: Technique = Technique {
    section: "terrain.patches",
    tab: Tab::Terrain,
    passes: &[(Slot::Terrain, "terrain")],
    views: Pass::ALL,
    programs: &[Recipe(
        "terrain_patches",
        &[STAGES[0], STAGES[1], STAGES[2], PLAIN_GROUND],
        &["SPACING fractional_even_spacing"],
    )],
    ..Technique::DEFAULT
};

/// The two tessellation stages follow the vertex stage.
const STAGES: [&str; 3] =
    ["terrain_patches/terrain.vert", "terrain_patches/terrain.tesc", "terrain_patches/terrain.tese"];

pub struct TerrainPatches {
    shader: Shader,
    vertex_array: VertexArray,
    corners: Buffer,
}

impl TerrainPatches {
    /// Builds the terrain, to be coloured by the fragment shader `ground`.
    pub fn new(context: &mut BuildContext, settings: &Settings, ground: &str) -> Result<Self> {
        let gl = context.gpu;
        let shader = context.surface(&STAGES, ground, &settings.defines())?;
        let vertex_array = VertexArray::new(gl, "terrain patches")?;
        let corners = Buffer::new::<Patch>(gl, &[])?;

        // A vertex is one corner of a patch: four floats.
        unsafe {
            gl.enable_vertex_attrib_array(0);
            gl.vertex_attrib_pointer_f32(0, 4, glow::FLOAT, false, size_of::<Vec4>() as i32, 0);
        }
        Ok(Self { shader, vertex_array, corners })
    }

    pub fn draw<'a>(&self, view: &View, detail: Detail, batches: impl Iterator<Item = &'a [Patch]>) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);
        set_uniforms(program, detail);

        // GL_PATCHES has no shape of its own: every four vertices make one, and the shaders say what they mean.
        unsafe { gl.patch_parameter_i32(glow::PATCH_VERTICES, 4) };

        self.vertex_array.bind();
        for patches in batches {
            self.corners.stream(patches);
            unsafe { gl.draw_arrays(glow::PATCHES, 0, 4 * patches.len() as i32) };
        }
    }
}

pub fn detail(view: &View, settings: &Settings) -> Detail {
    // The snow's depth map outlives the frame, so it must not depend on where the camera is.
    if view.pass == Pass::Snow && settings.segment_pixels > 0.0 {
        return Detail { level: settings.level.min(32), segments_per_radian: 0.0 };
    }
    Detail {
        level: settings.level,
        segments_per_radian: settings.segments_per_radian(view),
    }
}

/// Sets the uniforms of `terrain_patches/terrain.tesc`.
pub fn set_uniforms(program: &Program, detail: Detail) {
    program.set("max_level", detail.level as f32);
    program.set("segments_per_radian", detail.segments_per_radian);
}
