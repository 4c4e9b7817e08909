//! `terrain_cells` without a geometry shader: each cell is a numbered quad.

use super::quads::Quads;
use crate::common::{BuildContext, Shader, View};
use crate::technique::terrain_cells::{self, Block, Settings};
use anyhow::Result;

pub struct CellQuads {
    shader: Shader,
    quads: Quads,
}

impl CellQuads {
    /// Builds the terrain, to be coloured by the fragment shader `ground`.
    pub fn new(context: &mut BuildContext, ground: &str) -> Result<Self> {
        Ok(Self {
            shader: context.surface(&["fallback/cell.vert"], ground, &[])?,
            quads: Quads::new(context.gpu)?,
        })
    }

    pub fn draw(&self, view: &View, settings: &Settings, blocks: impl Iterator<Item = Block>) {
        let program = view.begin(&self.shader);
        terrain_cells::set_uniforms(program, settings);

        self.quads.bind();
        for Block { cells, .. } in blocks {
            program.set("first_cell", cells.first.as_vec2());
            program.set("block_rows", cells.size.y as i32);
            self.quads
                .draw(view.gpu, program, cells.size.element_product() as usize);
        }
    }
}
