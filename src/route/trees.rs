//! `trees` without instanced attributes, and without a geometry shader. Each tree is two records.

use super::{quads::Quads, records::Records};
use crate::{
    stage::{setup::Setup, shader::Shader, view::View},
    technique::trees::{
        self, Settings,
        detail::{Instance, Sorted},
        nursery::Nursery,
    },
};
use anyhow::Result;
use glam::Vec4;

fn as_records(trees: &[Instance]) -> impl Iterator<Item = Vec4> {
    bytemuck::cast_slice::<Instance, [f32; 4]>(trees)
        .iter()
        .map(|&floats| Vec4::from_array(floats))
}

/// Near trees, which look themselves up by `gl_InstanceID`.
pub struct NumberedTrees {
    shader: Shader,
    instances: Records,
}

impl NumberedTrees {
    /// Builds the program.
    pub fn new(setup: &mut Setup) -> Result<Self> {
        Ok(Self {
            shader: trees::mesh_shader(setup, &["route/near_tree.vert"])?,
            instances: Records::new(setup.gpu)?,
        })
    }

    /// Draws each mesh with all its instances.
    pub fn draw(&mut self, view: &View, settings: &Settings, nursery: &Nursery, sorted: &Sorted) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);
        trees::set_uniforms(program, view, settings, nursery);
        self.instances
            .stream(program, sorted.instances.iter().flat_map(|trees| as_records(trees)));

        let mut first = 0;
        for (mesh, instances) in nursery.meshes.iter().zip(&sorted.instances) {
            let count = instances.len() as i32;
            program.set("first_tree", first);
            mesh.bind();
            unsafe { gl.draw_elements_instanced(glow::TRIANGLES, mesh.count, glow::UNSIGNED_INT, 0, count) };
            first += count;
        }
    }
}

/// Far trees, each a numbered quad.
pub struct TreeQuads {
    shader: Shader,
    quads: Quads,
    pictures: Records,
}

impl TreeQuads {
    /// Builds the program.
    pub fn new(setup: &mut Setup) -> Result<Self> {
        Ok(Self {
            shader: trees::picture_shader(setup, &["route/far_tree.vert"])?,
            quads: Quads::new(setup.gpu)?,
            pictures: Records::new(setup.gpu)?,
        })
    }

    /// Draws them all.
    pub fn draw(&mut self, view: &View, settings: &Settings, nursery: &Nursery, sorted: &Sorted) {
        let program = view.begin(&self.shader);
        trees::set_uniforms(program, view, settings, nursery);
        self.pictures.stream(program, as_records(&sorted.pictures));

        self.quads.bind();
        self.quads.draw(view.gpu, program, sorted.pictures.len());
    }
}
