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
        let target = Target { framebuffer: Some(framebuffer.handle), size, samples: 0 };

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
