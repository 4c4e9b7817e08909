//! `trees` without instanced attributes, and without a geometry shader. Each tree is two records.

use super::{quads::Quads, records::Records};
use crate::common::{BuildContext, Shader, View};
use crate::technique::trees::{
    self, Settings,
    lod::{Instance, LodLists},
    prototypes::Prototypes,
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
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            shader: trees::mesh_shader(context, &["fallback/tree_mesh.vert"])?,
            instances: Records::new(context.gpu)?,
        })
    }

    pub fn draw(&mut self, view: &View, settings: &Settings, prototypes: &Prototypes, sorted: &LodLists) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);
        trees::set_uniforms(program, view, settings, prototypes);
        self.instances
            .stream(program, sorted.instances.iter().flat_map(|trees| as_records(trees)));

        let mut first = 0;
        for (mesh, instances) in prototypes.meshes.iter().zip(&sorted.instances) {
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
    impostors: Records,
}

impl TreeQuads {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            shader: trees::impostor_shader(context, &["fallback/billboard.vert"])?,
            quads: Quads::new(context.gpu)?,
            impostors: Records::new(context.gpu)?,
        })
    }

    pub fn draw(&mut self, view: &View, settings: &Settings, prototypes: &Prototypes, sorted: &LodLists) {
        let program = view.begin(&self.shader);
        trees::set_uniforms(program, view, settings, prototypes);
        self.impostors.stream(program, as_records(&sorted.impostors));

        self.quads.bind();
        self.quads.draw(view.gpu, program, sorted.impostors.len());
    }
}
