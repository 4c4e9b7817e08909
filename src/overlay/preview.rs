//! Shows a texture flat on the screen.

use crate::common::{BuildContext, Channels};
use crate::gl::{Geometry, Gpu, Program, Texture};
use anyhow::Result;
use glam::UVec2;
use std::rc::Rc;

pub struct Preview {
    program: Rc<Program>,
    nothing: Geometry,
}

impl Preview {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            program: context.program(&["overlay/preview.vert", "overlay/preview.frag"], &[])?,
            nothing: Geometry::empty(context.gpu)?,
        })
    }

    /// Draws `texture` over a part of the bound framebuffer, and leaves the viewport there.
    pub fn draw(&self, gl: &Gpu, texture: &Texture, channels: Channels, corner: UVec2, size: UVec2) {
        self.program
            .bind()
            .texture("shown", texture)
            .set("channels", channels as i32);
        self.nothing.bind();
        unsafe {
            gl.viewport(corner.x as i32, corner.y as i32, size.x as i32, size.y as i32);
            gl.disable(glow::DEPTH_TEST);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            gl.enable(glow::DEPTH_TEST);
        }
    }
}
