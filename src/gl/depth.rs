//! A framebuffer whose depths a shader can read.

use super::texture::{Format, Sampling, Texture};
use super::{gpu::Gpu, object::Owned, target::Target};
use anyhow::{Result, ensure};
use glam::UVec2;
use glow::HasContext;

/// A framebuffer object that draws its colours into one texture and its depths into another.
pub struct DepthRenderTexture {
    pub target: Target,
    pub colour: Texture,
    /// Their depths, from 0 at the near plane to 1 at the far one.
    pub depth: Texture,
    label: &'static str,
    framebuffer: Owned<glow::Framebuffer>,
}

impl DepthRenderTexture {
    /// Makes one, leaving the framebuffer binding as it was.
    pub fn new(gl: &Gpu, label: &'static str, size: UVec2) -> Result<Self> {
        let colour = Texture::new(gl, label, size, Format::RGBA8, None, Sampling::CLAMPED)?;
        let depth = Texture::new(gl, &format!("{label} depth"), size, Format::DEPTH24, None, Sampling::NEAREST)?;
        let framebuffer = Owned::new(gl)?;
        let target = Target {
            framebuffer: Some(framebuffer.handle),
            origin: UVec2::ZERO,
            size,
            samples: 0,
        };

        let before = Target::current(gl, size);
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, target.framebuffer) };
        for (slot, texture) in [(glow::COLOR_ATTACHMENT0, &colour), (glow::DEPTH_ATTACHMENT, &depth)] {
            unsafe { gl.framebuffer_texture_2d(glow::FRAMEBUFFER, slot, glow::TEXTURE_2D, Some(texture.handle()), 0) };
        }
        let status = unsafe { gl.check_framebuffer_status(glow::FRAMEBUFFER) };
        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, before.framebuffer) };
        ensure!(status == glow::FRAMEBUFFER_COMPLETE, "the driver cannot draw a {}x{} {label}", size.x, size.y);

        framebuffer.label(label);
        Ok(Self { target, colour, depth, label, framebuffer })
    }

    /// Makes it anew, unless it has this size.
    pub fn resize(&mut self, size: UVec2) -> Result<()> {
        if self.target.size != size {
            *self = Self::new(&self.framebuffer.gpu, self.label, size)?;
        }
        Ok(())
    }
}

/// A copy of the depths of any framebuffer.
pub struct DepthCopy {
    copy: DepthOnly,
    /// Samples can be resolved only where they lie, so a viewport away from the corner takes a step between.
    resolved: Option<DepthOnly>,
}

struct DepthOnly {
    texture: Texture,
    format: Format,
    framebuffer: Owned<glow::Framebuffer>,
}

impl DepthCopy {
    /// Copies the viewport of `target`, which is left bound. An earlier copy's memory is used again if it suits.
    pub fn of(gl: &Gpu, target: Target, earlier: Option<Self>) -> Result<Self> {
        target.bind(gl);
        let format = depth_format(gl, target)?;
        let (copy, resolved) = earlier.map_or((None, None), |earlier| (Some(earlier.copy), earlier.resolved));

        let (low, high) = (target.origin, target.origin + target.size);
        let blit = |from: Option<glow::Framebuffer>, into: &DepthOnly, corner: UVec2| unsafe {
            let [a, b, c, d] = [low, high, corner, corner + target.size].map(|point| point.as_ivec2());
            gl.bind_framebuffer(glow::READ_FRAMEBUFFER, from);
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, Some(into.framebuffer.handle));
            gl.blit_framebuffer(a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y, glow::DEPTH_BUFFER_BIT, glow::NEAREST);
        };

        let takes_a_step = target.samples > 0 && low != UVec2::ZERO;
        let resolved = takes_a_step
            .then(|| DepthOnly::new(gl, high, format, resolved))
            .transpose()?;
        let copy = DepthOnly::new(gl, target.size, format, copy)?;
        if let Some(resolved) = &resolved {
            blit(target.framebuffer, resolved, low);
        }
        blit(
            resolved
                .as_ref()
                .map_or(target.framebuffer, |step| Some(step.framebuffer.handle)),
            &copy,
            UVec2::ZERO,
        );

        target.bind(gl);
        Ok(Self { copy, resolved })
    }

    pub fn texture(&self) -> &Texture {
        &self.copy.texture
    }
}

impl DepthOnly {
    fn new(gl: &Gpu, size: UVec2, format: Format, earlier: Option<Self>) -> Result<Self> {
        if let Some(earlier) = earlier.filter(|earlier| earlier.texture.size == size && earlier.format == format) {
            return Ok(earlier);
        }

        let texture = Texture::new(gl, "frame.depth", size, format, None, Sampling::NEAREST)?;
        let framebuffer = Owned::new(gl)?;
        let slot = if format.has_stencil() {
            glow::DEPTH_STENCIL_ATTACHMENT
        } else {
            glow::DEPTH_ATTACHMENT
        };
        let status = unsafe {
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.handle));
            gl.framebuffer_texture_2d(glow::FRAMEBUFFER, slot, glow::TEXTURE_2D, Some(texture.handle()), 0);
            gl.draw_buffers(&[glow::NONE]);
            gl.read_buffer(glow::NONE);
            gl.check_framebuffer_status(glow::FRAMEBUFFER)
        };
        ensure!(status == glow::FRAMEBUFFER_COMPLETE, "the driver cannot copy {}x{} depths", size.x, size.y);

        framebuffer.label("frame.depth");
        Ok(Self { texture, format, framebuffer })
    }
}

/// The format of the bound framebuffer's depths. A blit cannot convert them.
fn depth_format(gl: &Gpu, target: Target) -> Result<Format> {
    let ask = |slot: u32, name: u32| unsafe {
        gl.context()
            .get_framebuffer_attachment_parameter_i32(glow::READ_FRAMEBUFFER, slot, name)
    } as u32;
    let bits = |slot: u32, name: u32| {
        if ask(slot, glow::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) == glow::NONE {
            0
        } else {
            ask(slot, name)
        }
    };

    let (depth, stencil) = match target.framebuffer {
        Some(_) => (glow::DEPTH_ATTACHMENT, glow::DEPTH_ATTACHMENT),
        None => (glow::DEPTH, glow::STENCIL),
    };
    let depth_bits = bits(depth, glow::FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    ensure!(depth_bits > 0, "frame.depth: the framebuffer has no depth buffer");

    let is_float = ask(depth, glow::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == glow::FLOAT;
    Ok(Format::depth(depth_bits, is_float, bits(stencil, glow::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) > 0))
}
