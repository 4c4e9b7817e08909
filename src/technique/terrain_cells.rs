//! Terrain with no vertex buffer: each cell is an instanced point that a geometry shader turns into a quad.
//!
//! The instance number says which cell a point is, and the height texture gives the rest. After the first iteration
//! of José Ferreira and Jorge Mota's 3D Map Generation.

use crate::{
    gl::geometry::Geometry,
    setting::settings,
    speed::culling::Visible,
    stage::{
        bounds::Bounds,
        setup::{Setup, Surface},
        view::View,
    },
};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3};
use glow::HasContext;

settings! {
    /// Terrain from points and a geometry shader.
    pub struct Settings {
        /// Cells along each side.
        Setup count: u32 = 500, 1.0..=2048.0;
        /// Divide height differences by the cell's size. Without this, normals hardly tilt.
        Live true_normals: bool = true;
        /// The part of its cell that each quad fills; below 1 shows the separate quads.
        Live fill: f32 = 1.0, 0.0..=1.0;
    }
}

/// Cells along the side of a block, which is culled as one.
const BLOCK: u32 = 32;

/// The blocks of cells.
pub struct TerrainCells {
    surface: Surface,
    nothing: Geometry,
    /// Each block's first cell, and its size in cells.
    blocks: Vec<(UVec2, UVec2)>,
    /// Each block's box.
    pub bounds: Vec<Bounds>,
    visible: Visible,
}

impl TerrainCells {
    /// Builds the terrain, to be coloured by the fragment shader `ground`. `headroom` is how far snow may raise it.
    pub fn new(setup: &mut Setup, settings: &Settings, ground: &str, headroom: f32) -> Result<Self> {
        let starts = || (0..settings.count).step_by(BLOCK as usize);
        let firsts = starts().flat_map(|x| starts().map(move |z| UVec2::new(x, z)));
        let blocks: Vec<(UVec2, UVec2)> = firsts
            .map(|first| (first, (settings.count - first).min(UVec2::splat(BLOCK))))
            .collect();
        let land = setup.land;
        let place = |cell: UVec2| -> Vec2 { cell.as_vec2() / settings.count as f32 };
        let bounds = |&(first, size): &(UVec2, UVec2)| Bounds::of_land(land, place(first), place(first + size));
        Ok(Self {
            bounds: blocks
                .iter()
                .map(|block| bounds(block).grown(Vec3::splat(headroom)))
                .collect(),
            blocks,
            surface: setup.surface(&["terrain_cells/cell.vert", "terrain_cells/cell.geom"], ground, &[])?,
            nothing: Geometry::empty(setup.gpu)?,
            visible: Visible::default(),
        })
    }

    /// The share of the blocks that the last draw kept.
    pub fn visible_share(&self) -> f32 {
        self.visible.cells.len() as f32 / self.blocks.len() as f32
    }

    /// Draws the blocks in view.
    pub fn draw(&mut self, view: &View, settings: &Settings) {
        let program = view.begin(self.surface.program(view.pass));
        program
            .set("cells_per_side", settings.count as f32)
            .set("true_normals", settings.true_normals);
        program.set("fill", settings.fill);
        self.nothing.bind();
        for &(_, block) in self.visible.gather(view, &self.bounds, f32::MAX) {
            let (first, size) = self.blocks[block];
            // An instance has a fixed cost, which a whole row of points can share.
            let points: u32 = if view.speed.batch_points { size.y } else { 1 };
            program
                .set("first_cell", first.as_vec2())
                .set("block_rows", size.y as i32);
            program.set("points_per_instance", points as i32);
            unsafe {
                view.gpu
                    .draw_arrays_instanced(glow::POINTS, 0, points as i32, (size.element_product() / points) as i32)
            };
            view.gpu.count_draw(2 * size.element_product() as usize);
            if block % 16 == 0 {
                view.hand_over();
            }
        }
    }
}
