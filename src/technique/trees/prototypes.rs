//! The few trees that all the others are copies of: a full mesh, a reduced one and an impostor of each kind.

use super::settings::Settings;
use crate::common::BuildContext;
use crate::gl::{Format, Geometry, Gpu, Program, RenderTexture, Sampling, Target, Texture};
use crate::land::forest::VARIANTS;
use crate::land::tree::{self, Lod, Species, TreeMesh};
use anyhow::Result;
use glam::{UVec2, Vec3Swizzles};
use std::rc::Rc;

pub const KINDS: usize = Species::ALL.len() * VARIANTS;
/// Texels along the side of one impostor.
const IMPOSTOR_SIDE: u32 = 128;

pub struct Prototypes {
    /// Each kind's full mesh, then each kind's reduced one.
    pub meshes: Vec<Geometry>,
    pub foliage: Rc<Texture>,
    /// Half the width of each kind, in its own heights.
    pub radii: [f32; KINDS],
    /// Each kind from the side, in a row.
    pub impostor_atlas: RenderTexture,
}

impl Prototypes {
    /// Grows the meshes and bakes their impostors.
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let gl = context.gpu;
        let mut grown = Vec::new();
        for lod in [Lod::Full, Lod::Reduced] {
            for species in Species::ALL {
                grown.extend((0..VARIANTS as u32).map(|variant| tree::grow(species, variant, lod)));
            }
        }

        let upload = |mesh: &TreeMesh| Geometry::new(gl, "tree", &[3, 3, 2, 1, 1], &mesh.vertices, &mesh.indices);
        let sampling = Sampling::new(context.quality.mip_filter(), glow::CLAMP_TO_EDGE);
        let prototypes = Self {
            meshes: grown.iter().map(upload).collect::<Result<_>>()?,
            foliage: context.texture(
                "trees.foliage",
                &settings.foliage,
                Sampling { wrap_v: glow::REPEAT, ..sampling },
            )?,
            radii: std::array::from_fn(|kind| radius(&grown[kind])),
            impostor_atlas: RenderTexture::new(
                gl,
                "tree pictures",
                UVec2::new(8, 1) * IMPOSTOR_SIDE,
                Format::RGBA8,
                sampling,
            )?,
        };

        let program = context.program(&["trees/impostor.vert", "trees/impostor.frag"], &[])?;
        prototypes.bake_impostors(gl, &program);
        Ok(prototypes)
    }

    /// Draws each kind from the side into its own square.
    fn bake_impostors(&self, gl: &Gpu, program: &Program) {
        let before = Target::current(gl, UVec2::ONE);
        self.impostor_atlas.target.bind(gl);
        unsafe {
            gl.clear_buffer_f32_slice(glow::COLOR, 0, &[0.0; 4]);
            gl.clear(glow::DEPTH_BUFFER_BIT);
            gl.disable(glow::CULL_FACE);
        }

        program.bind();
        program.texture("foliage", &self.foliage);
        for (kind, mesh) in self.meshes[..KINDS].iter().enumerate() {
            program.set("radius", self.radii[kind]);
            mesh.bind();
            unsafe {
                gl.viewport(kind as i32 * IMPOSTOR_SIDE as i32, 0, IMPOSTOR_SIDE as i32, IMPOSTOR_SIDE as i32);
                gl.draw_elements(glow::TRIANGLES, mesh.count, glow::UNSIGNED_INT, 0);
            }
        }

        unsafe { gl.enable(glow::CULL_FACE) };
        before.bind(gl);
        self.impostor_atlas.texture.update_mips();
    }
}

fn radius(mesh: &TreeMesh) -> f32 {
    let distances = mesh.vertices.iter().map(|vertex| vertex.position.xz().length());
    distances.fold(0.0, f32::max)
}
