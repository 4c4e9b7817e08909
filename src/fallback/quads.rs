//! Numbered quads, for a vertex shader that does a geometry shader's work with `fallback/quads.glsl`.

use crate::gl::{Geometry, Gpu, Program};
use anyhow::Result;
use glam::Vec2;

/// The quads in the buffer. More than that take several draw calls.
const QUADS: usize = 16_384;

/// A buffer of quads whose corners say nothing but their numbers.
pub struct Quads {
    mesh: Geometry,
}

impl Quads {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let corners: Vec<Vec2> = (0..4 * QUADS)
            .map(|number| Vec2::new((number / 4) as f32, (number % 4) as f32))
            .collect();

        // The two triangles of a strip of four.
        let triangles = |quad: u32| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
        let indices: Vec<u32> = (0..QUADS as u32).flat_map(triangles).collect();
        Ok(Self { mesh: Geometry::new(gpu, "numbered quads", &[2], &corners, &indices)? })
    }

    pub fn bind(&self) {
        self.mesh.bind();
    }

    /// Draws `count` quads with `program`. Both it and the buffer are bound.
    pub fn draw(&self, gl: &Gpu, program: &Program, count: usize) {
        for first in (0..count.max(1)).step_by(QUADS) {
            let quads = (count - first).min(QUADS);
            program.set("first_quad", first as i32);
            unsafe { gl.draw_elements(glow::TRIANGLES, 6 * quads as i32, glow::UNSIGNED_INT, 0) };
        }
    }
}
