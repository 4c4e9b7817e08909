//! `grass_geometry` without a geometry shader: the vertex shader works a tuft out anew for each of its corners.

use super::{quads::Quads, records::Records};
use crate::common::grass::{Grass, GrassMaterial};
use crate::common::{BuildContext, Shader, View};
use crate::gl::state;
use crate::technique::grass_geometry::{self, Settings};
use anyhow::Result;
use glam::Vec3;

pub struct GrassQuads {
    shader: Shader,
    quads: Quads,
    roots: Records,
}

impl GrassQuads {
    pub fn new(context: &mut BuildContext, grass: &Grass) -> Result<Self> {
        Ok(Self {
            shader: context.shader(&["fallback/tuft.vert", "common/grass.frag"], grass.defines())?,
            quads: Quads::new(context.gpu)?,
            roots: Records::new(context.gpu)?,
        })
    }

    pub fn draw<'a>(
        &mut self,
        view: &View,
        material: &GrassMaterial,
        settings: &Settings,
        batches: impl Iterator<Item = &'a [Vec3]>,
    ) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);
        grass_geometry::set_uniforms(program, view, material, settings);

        unsafe { gl.disable(glow::CULL_FACE) };
        state::switch(gl, glow::SAMPLE_ALPHA_TO_COVERAGE, material.grass.alpha_to_coverage);

        self.quads.bind();
        for roots in batches {
            self.roots.stream(program, roots.iter().map(|root| root.extend(0.0)));
            self.quads.draw(gl, program, 3 * roots.len());
        }

        unsafe { gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE) };
        unsafe { gl.enable(glow::CULL_FACE) };
    }
}
