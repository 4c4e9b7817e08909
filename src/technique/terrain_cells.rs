//! Terrain with no vertex buffer.
//!
//! Every cell of a terrain is the same quad but for its heights, and those are in a texture. So each cell is an
//! instanced point with no attributes: its number says where it lies, and a geometry shader makes the quad. After the
//! first iteration of José Ferreira and Jorge Mota's 3D Map Generation.

use crate::common::{BuildContext, PLAIN_GROUND, Pass, Recipe, Shader, Slot, Technique, View, tiles::Tile};
use crate::gl::{Program, VertexArray};
use crate::setting::{Tab, settings};
use anyhow::Result;

pub const TECHNIQUE: Technique = Technique {
    section: "terrain.cells",
    tab: Tab::Terrain,
    passes: &[(Slot::Terrain, "terrain")],
    views: Pass::ALL,
    programs: &[Recipe("terrain_cells", &["terrain_cells/cell.vert", "terrain_cells/cell.geom", PLAIN_GROUND], &[])],
    ..Technique::DEFAULT
};

settings! {
    /// Terrain from points and a geometry shader.
    pub struct Settings {
        /// Cells along each side.
        Setup count: u32 = 500, 1.0..=2048.0;
        /// Divide height differences by the cell's size. Without this, normals hardly tilt.
        Live true_normals: bool = true;
        /// The part of its cell that each quad fills; below 1 shows the separate quads.
        Live fill: f32 = 1.0, 0.0..=1.0;
        /// Merge cells that are tiny on screen, as long as the ground is off by no more pixels than this on average; 0 never does.
        Setup tolerance: f32 = 0.0, 0.0..=8.0;
    }
}

/// Some cells, and how they are dealt out.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub cells: Tile,
    /// How many of them make one instance. In the original, one does.
    pub points_per_instance: u32,
}

pub struct TerrainCells {
    shader: Shader,
    /// It has no attributes, but core GL wants one bound even so.
    vertex_array: VertexArray,
}

impl TerrainCells {
    /// Builds the terrain, to be coloured by the fragment shader `ground`.
    pub fn new(context: &mut BuildContext, ground: &str) -> Result<Self> {
        Ok(Self {
            shader: context.surface(
                &["terrain_cells/cell.vert", "terrain_cells/cell.geom"],
                ground,
                &["FOG_PER_PIXEL"],
            )?,
            vertex_array: VertexArray::new(context.gpu, "terrain cells")?,
        })
    }

    pub fn draw(&self, view: &View, settings: &Settings, blocks: impl Iterator<Item = Block>) {
        let gl = view.gpu;
        let program = view.begin(&self.shader);
        set_uniforms(program, settings);

        self.vertex_array.bind();
        for Block { cells, points_per_instance } in blocks {
            program.set("first_cell", cells.first.as_vec2());
            program.set("block_rows", cells.size.y as i32);
            program.set("points_per_instance", points_per_instance as i32);

            let instances = cells.size.element_product() / points_per_instance;
            unsafe { gl.draw_arrays_instanced(glow::POINTS, 0, points_per_instance as i32, instances as i32) };
        }
    }
}

/// Sets the uniforms of `terrain_cells/cell.geom`.
pub fn set_uniforms(program: &Program, settings: &Settings) {
    program.set("cells_per_side", settings.count as f32);
    program.set("fill", settings.fill);
    program.set("true_normals", settings.true_normals);
}
