//! One triangle that covers the screen, for shaders that work ray by ray.

use super::view::View;
use crate::gl::{Geometry, Gpu, Program};
use anyhow::Result;

/// Its vertex shader, which lays it on the far plane and hands on each pixel's `ray`.
pub const STAGE: &str = "common/fullscreen.vert";

/// The triangle. Its corners come from `gl_VertexID`, so it has no vertices.
pub struct FullScreenTriangle(Geometry);

impl FullScreenTriangle {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Geometry::empty(gpu).map(Self)
    }

    pub fn draw(&self, view: &View, program: &Program) {
        let gl = view.gpu;
        program.set("clip_to_direction", view.clip_to_direction());

        // In a reflection, front and back have changed places.
        self.0.bind();
        unsafe {
            gl.disable(glow::CULL_FACE);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            gl.enable(glow::CULL_FACE);
        }
    }
}
