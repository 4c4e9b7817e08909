//! Reads the samples of a multisampled framebuffer, one by one.
//!
//! `glReadPixels` can give only resolved pixels. So the framebuffer is blitted into multisample textures, and a shader
//! lays their samples out side by side. OpenGL 3.1 and ES 3.0 have no such textures, and there the blit resolves.

use super::{program, textures::SPARE_UNIT};
use crate::gl::{
    Gpu,
    geometry::Geometry,
    object::Owned,
    target::{RenderTexture, Target},
    texture::{Format, Sampling},
};
use anyhow::{Result, ensure};
use glam::{UVec2, Vec2};
use glow::HasContext;

/// One sample of a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    /// Red, green, blue and alpha.
    pub colour: [u8; 4],
    /// From 0 at the near plane to 1 at the far one.
    pub depth: f64,
}

/// A copy of a framebuffer, with all its samples. Use it only within `aside`.
pub struct Samples {
    /// Where in a pixel each sample lies, from 0 at its top left corner to 1.
    pub positions: Vec<Vec2>,
    /// What it copies.
    pub source: Target,
    gl: Gpu,
    /// `GL_TEXTURE_2D_MULTISAMPLE`, or `GL_TEXTURE_2D`.
    kind: u32,
    /// Colours and depths.
    textures: [Owned<glow::Texture>; 2],
    framebuffer: Owned<glow::Framebuffer>,
    program: Owned<glow::Program>,
    nothing: Geometry,
}

impl Samples {
    /// Makes room for a copy of `source`.
    pub fn new(gl: &Gpu, source: Target) -> Result<Self> {
        source.bind(gl);
        let positions = positions(gl, source.samples);
        let is_multisampled = positions.len() > 1;
        let kind = if is_multisampled { glow::TEXTURE_2D_MULTISAMPLE } else { glow::TEXTURE_2D };
        let buffers = buffers_like(gl, source);

        let framebuffer: Owned<glow::Framebuffer> = Owned::new(gl)?;
        let textures: [Owned<glow::Texture>; 2] = [Owned::new(gl)?, Owned::new(gl)?];
        let [width, height] = source.size.as_ivec2().to_array();
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.handle)) };
        for (texture, [attachment, format, channels, number]) in textures.iter().zip(buffers) {
            unsafe {
                gl.bind_texture(kind, Some(texture.handle));
                if is_multisampled {
                    gl.tex_image_2d_multisample(kind, source.samples as i32, format as i32, width, height, true);
                } else {
                    gl.tex_image_2d(kind, 0, format as i32, width, height, 0, channels, number, None);
                    gl.tex_parameter_i32(kind, glow::TEXTURE_MIN_FILTER, glow::NEAREST as i32);
                    gl.tex_parameter_i32(kind, glow::TEXTURE_MAG_FILTER, glow::NEAREST as i32);
                }
                gl.framebuffer_texture_2d(glow::FRAMEBUFFER, attachment, kind, Some(texture.handle), 0);
            }
        }
        let status = unsafe { gl.check_framebuffer_status(glow::FRAMEBUFFER) };
        ensure!(status == glow::FRAMEBUFFER_COMPLETE, "the driver cannot copy this frame's samples");

        let sampler = if is_multisampled { "sampler2DMS" } else { "sampler2D" };
        let defines = format!("#define SAMPLER {sampler}\n#define SAMPLES {}", positions.len());
        let program = program::own(gl, include_str!("samples.glsl"), &defines)?;
        let nothing = Geometry::empty(gl)?;
        Ok(Self {
            positions,
            source,
            gl: gl.clone(),
            kind,
            textures,
            framebuffer,
            program,
            nothing,
        })
    }

    /// What to say if the driver gives only one colour for the several samples of a pixel.
    pub fn notice(&self) -> Option<String> {
        let count = self.source.samples;
        (count as usize > self.positions.len()).then(|| {
            format!("this driver has no multisample textures, so a pixel's {count} samples show resolved, as one")
        })
    }

    /// Copies the pixels of the source from `corner` on. As in a picture, y runs down.
    pub fn copy(&self, corner: UVec2, size: UVec2) {
        let gl = &self.gl;
        let [left, bottom] = self.lower_left(corner, size);
        let (right, top) = (left + size.x as i32, bottom + size.y as i32);
        let both = glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT;
        unsafe {
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, self.source.framebuffer);
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, Some(self.framebuffer.handle));
            gl.blit_framebuffer(left, bottom, right, top, left, bottom, right, top, both, glow::NEAREST);
        }
    }

    /// The samples of each pixel that has been copied from `corner` on, row by row from the top.
    pub fn read(&self, corner: UVec2, size: UVec2) -> Result<Vec<Vec<Sample>>> {
        let gl = &self.gl;
        let count = self.positions.len();
        let laid_out = size * UVec2::new(2 * count as u32, 1);
        let canvas = RenderTexture::new(gl, "samples", laid_out, Format::RGBA8, Sampling::NEAREST)?;
        canvas.target.bind(gl);
        self.nothing.bind();

        let [left, bottom] = self.lower_left(corner, size);
        unsafe {
            gl.use_program(Some(self.program.handle));
            gl.uniform_2_i32(program::location_in_use(gl, "corner").as_ref(), left, bottom);
            for ((texture, name), unit) in self.textures.iter().zip(["colours", "depths"]).zip(SPARE_UNIT..) {
                gl.uniform_1_i32(program::location_in_use(gl, name).as_ref(), unit as i32);
                gl.active_texture(glow::TEXTURE0 + unit);
                gl.bind_texture(self.kind, Some(texture.handle));
            }
            gl.disable(glow::DEPTH_TEST);
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
        }

        let sample = |bytes: &[u8]| Sample {
            colour: [bytes[0], bytes[1], bytes[2], bytes[3]],
            depth: f64::from(u32::from_be_bytes([0, bytes[4], bytes[5], bytes[6]])) / f64::from(0xFF_FFFF),
        };
        let bytes = canvas.read(gl);
        let pixels = bytes
            .chunks(4 * laid_out.x as usize)
            .rev()
            .flat_map(|row| row.chunks(8 * count));
        Ok(pixels.map(|pixel| pixel.chunks(8).map(sample).collect()).collect())
    }

    fn lower_left(&self, corner: UVec2, size: UVec2) -> [i32; 2] {
        [corner.x as i32, (self.source.size.y - corner.y - size.y) as i32]
    }
}

/// The positions of the bound framebuffer's samples, if textures can hold as many; or else the pixel's centre.
fn positions(gl: &Gpu, samples: u32) -> Vec<Vec2> {
    let holds = |limit: u32| unsafe { gl.get_parameter_i32(limit) } as u32 >= samples;
    let can_copy = samples > 1
        && gl.capabilities().geometry_shaders()
        && holds(glow::MAX_COLOR_TEXTURE_SAMPLES)
        && holds(glow::MAX_DEPTH_TEXTURE_SAMPLES);
    let Some(get) = gl.bindings().get_multisample.filter(|_| can_copy) else {
        return vec![Vec2::splat(0.5)];
    };

    let position = |sample: u32| {
        let mut position = [0.5; 2];
        unsafe { get(glow::SAMPLE_POSITION, sample, position.as_mut_ptr()) };
        Vec2::new(position[0], 1.0 - position[1])
    };
    (0..samples).map(position).collect()
}

/// The attachment, format, channels and type for a copy of the bound framebuffer's colours and of its depths. A blit
/// of samples cannot convert.
fn buffers_like(gl: &Gpu, source: Target) -> [[u32; 4]; 2] {
    let [colour, depth, stencil] = match source.framebuffer {
        Some(_) => [glow::COLOR_ATTACHMENT0, glow::DEPTH_ATTACHMENT, glow::STENCIL_ATTACHMENT],
        None if gl.capabilities().desktop() => [glow::BACK_LEFT, glow::DEPTH, glow::STENCIL],
        None => [glow::BACK, glow::DEPTH, glow::STENCIL],
    };
    let bits = |attachment: u32, name: u32| {
        let ask =
            |name: u32| unsafe { gl.get_framebuffer_attachment_parameter_i32(glow::FRAMEBUFFER, attachment, name) };
        if ask(glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) == glow::NONE as i32 {
            0
        } else {
            ask(name)
        }
    };

    let colours = match bits(colour, glow::FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE) {
        0 => [glow::COLOR_ATTACHMENT0, glow::RGB8, glow::RGB, glow::UNSIGNED_BYTE],
        _ => [glow::COLOR_ATTACHMENT0, glow::RGBA8, glow::RGBA, glow::UNSIGNED_BYTE],
    };
    let plain = |format: u32| [glow::DEPTH_ATTACHMENT, format, glow::DEPTH_COMPONENT, glow::UNSIGNED_INT];
    let depths = match bits(depth, glow::FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE) {
        _ if bits(stencil, glow::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) > 0 => {
            [glow::DEPTH_STENCIL_ATTACHMENT, glow::DEPTH24_STENCIL8, glow::DEPTH_STENCIL, glow::UNSIGNED_INT_24_8]
        }
        16 => plain(glow::DEPTH_COMPONENT16),
        32 => plain(glow::DEPTH_COMPONENT32),
        _ => plain(glow::DEPTH_COMPONENT24),
    };
    [colours, depths]
}
