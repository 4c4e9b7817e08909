//! Spares the shading of a lake's bed where the mirror water is too deep to show it.
//!
//! The deep parts of the surface are drawn into the depth buffer before anything else, so the depth test rejects
//! what lies under them.

use crate::{
    common::{BuildContext, Shader, View},
    gl::Geometry,
    land::Land,
};
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::rc::Rc;

/// The most squares along the map's side.
const SQUARES: usize = 256;

/// The deep parts of the surface.
pub struct DeepWaterOccluder {
    land: Rc<Land>,
    shader: Shader,
    triangles: Geometry,
    /// The height and the depth that the triangles were made for.
    made_for: Option<[f32; 2]>,
}

impl DeepWaterOccluder {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            land: context.land.clone(),
            shader: context.shader(&["speed/box.vert", "speed/box.frag"], &[])?,
            triangles: Geometry::new::<Vec3>(context.gpu, "deep water", &[3], &[], &[])?,
            made_for: None,
        })
    }

    /// Draws the depth of the surface at `height`, wherever the bed lies more than `depth` below.
    pub fn draw(&mut self, view: &View, height: f32, depth: f32) {
        if self.made_for.replace([height, depth]) != Some([height, depth]) {
            let corners = deep_strips(&self.land, height, depth);
            self.triangles.vertices.stream(&corners);
            self.triangles.count = corners.len() as i32;
        }

        // Keep it a little behind the water, which is still to be drawn here.
        let gl = view.gpu;
        view.begin(&self.shader);
        self.triangles.bind();
        unsafe {
            gl.color_mask(false, false, false, false);
            gl.enable(glow::POLYGON_OFFSET_FILL);
            gl.polygon_offset(1.0, 8.0);
            gl.draw_arrays(glow::TRIANGLES, 0, self.triangles.count);
            gl.disable(glow::POLYGON_OFFSET_FILL);
            gl.color_mask(true, true, true, true);
        }
    }
}

/// Two triangles for each run of deep squares in a row.
fn deep_strips(land: &Land, height: f32, depth: f32) -> Vec<Vec3> {
    let count = SQUARES.min(land.height_map.columns);
    let map_uv = |column: usize, row: usize| Vec2::new(column as f32, row as f32) / count as f32;

    let mut corners = Vec::new();
    for row in 0..count {
        let is_deep = |column: usize| {
            let (_, highest) = land.height_range(map_uv(column, row), map_uv(column + 1, row + 1));
            land.world_height(highest) < height - depth
        };
        let squares: Vec<(usize, bool)> = (0..count).map(|column| (column, is_deep(column))).collect();

        for run in squares.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1) {
            let [west, east] = [run[0].0, run[0].0 + run.len()];
            let quad = [(west, row), (west, row + 1), (east, row + 1), (east, row)];
            let [a, b, c, d] = quad.map(|(column, row)| land.map_to_world(map_uv(column, row), 0.0).with_y(height));
            corners.extend([a, b, c, a, c, d]);
        }
    }
    corners
}
