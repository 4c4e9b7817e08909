//! Draws textures flat. Its shaders are not among those of `--glsl`, so no edit can take the picture away.

use crate::gl::{Geometry, Gpu, RenderTexture, Texture, object::Owned};
use anyhow::{Result, anyhow, ensure};
use glam::{IVec2, Vec4};
use glow::HasContext;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Colour,
    Grey,
    /// The same, but red where nothing has been drawn.
    Depth,
    /// Its colours, hatched where its alpha is 0.
    Masked,
    /// Its difference from the second texture, times four.
    Difference,
    /// The same, hatched where the second one's alpha is 0.
    MaskedDifference,
}

#[derive(Clone, Copy)]
pub struct Paint<'a> {
    pub style: Style,
    /// From which textures. Only a difference reads the second.
    pub textures: [&'a Texture; 2],
    /// Which part of them: its lower left corner and its size, from 0 to 1.
    pub part: Vec4,
    /// The most texels along a side of its copy in the interface.
    pub largest: u32,
}

impl<'a> Paint<'a> {
    pub fn of(texture: &'a Texture, style: Style) -> Self {
        Self {
            style,
            textures: [texture; 2],
            part: Vec4::new(0.0, 0.0, 1.0, 1.0),
            largest: 512,
        }
    }
}

pub struct Quad {
    gpu: Gpu,
    program: Owned<glow::Program>,
    nothing: Geometry,
}

impl Quad {
    /// Builds it, in the oldest GLSL that the context takes.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let version = gpu.version();
        let header = match (version.is_embedded, (version.major, version.minor)) {
            (true, _) => "#version 300 es\nprecision highp float;\nprecision highp sampler2D;",
            (false, (3, ..=1)) => "#version 140",
            (false, _) => "#version 150",
        };
        let stages =
            [(glow::VERTEX_SHADER, include_str!("quad.vert")), (glow::FRAGMENT_SHADER, include_str!("quad.frag"))];

        let program: Owned<glow::Program> = Owned::new(gpu)?;
        for (kind, text) in stages {
            unsafe {
                let shader = gpu
                    .create_shader(kind)
                    .map_err(|cause| anyhow!("cannot set the window up: {cause}"))?;
                gpu.shader_source(shader, &format!("{header}\n{text}"));
                gpu.compile_shader(shader);
                gpu.attach_shader(program.handle, shader);
                gpu.delete_shader(shader);
                ensure!(
                    gpu.get_shader_compile_status(shader),
                    "the window's shader: {}",
                    gpu.get_shader_info_log(shader)
                );
            }
        }

        unsafe {
            gpu.link_program(program.handle);
            let linked = gpu.get_program_link_status(program.handle);
            ensure!(linked, "the window's shaders: {}", gpu.get_program_info_log(program.handle));
        }
        Ok(Self { gpu: gpu.clone(), program, nothing: Geometry::empty(gpu)? })
    }

    /// Paints over the pixels of the bound target from `corner` on, but not left of `from_x`.
    pub fn draw(&self, paint: Paint, corner: IVec2, size: IVec2, from_x: i32, opacity: f32) {
        let gl = &self.gpu;
        unsafe {
            gl.viewport(corner.x, corner.y, size.x, size.y);
            gl.scissor(from_x, corner.y, size.x, size.y);
            gl.enable(glow::SCISSOR_TEST);
            gl.enable(glow::BLEND);
            gl.blend_func(glow::SRC_ALPHA, glow::ONE_MINUS_SRC_ALPHA);
        }

        self.fill_viewport(paint, opacity, false);
        unsafe {
            gl.disable(glow::BLEND);
            gl.disable(glow::SCISSOR_TEST);
        }
    }

    /// Paints over all of an sRGB render texture, leaving the picture's own bytes in it.
    pub fn fill(&self, render_texture: &RenderTexture, paint: Paint) {
        render_texture.target.bind(&self.gpu);
        // ES has no switch for the encoding of what is written.
        self.fill_viewport(paint, 1.0, self.gpu.version().is_embedded);
    }

    fn fill_viewport(&self, paint: Paint, opacity: f32, target_encodes: bool) {
        let gl = &self.gpu;
        unsafe {
            let location = |name: &str| gl.get_uniform_location(self.program.handle, name);
            gl.use_program(Some(self.program.handle));
            gl.uniform_1_i32(location("style").as_ref(), paint.style as i32);
            gl.uniform_4_f32_slice(location("part").as_ref(), paint.part.as_ref());
            gl.uniform_1_f32(location("opacity").as_ref(), opacity);
            gl.uniform_1_i32(location("target_encodes").as_ref(), target_encodes.into());
            gl.uniform_1_i32(location("second").as_ref(), 1);

            gl.active_texture(glow::TEXTURE1);
            paint.textures[1].bind();
            gl.active_texture(glow::TEXTURE0);
            paint.textures[0].bind();

            self.nothing.bind();
            gl.disable(glow::DEPTH_TEST);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
            gl.enable(glow::DEPTH_TEST);
        }
    }
}
