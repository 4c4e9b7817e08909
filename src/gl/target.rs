//! Things to draw into: a back buffer, or a framebuffer object (FBO).

use super::texture::{Format, Sampling, Texture};
use super::{format, gpu::Gpu, object::Owned};
use crate::format::limits::MAX_FRAME_PIXELS;
use anyhow::{Result, ensure};
use glam::UVec2;
use glow::HasContext;
use image::RgbaImage;
use std::cell::Cell;

/// A framebuffer, described. It owns nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Target {
    /// `None` is the back buffer.
    pub framebuffer: Option<glow::Framebuffer>,
    /// The lower left corner of the viewport. It is 0 but in a host's framebuffer.
    pub origin: UVec2,
    /// Its size in pixels.
    pub size: UVec2,
    /// Samples per pixel; 0 without multisampling.
    pub samples: u32,
}

impl Target {
    pub fn current(gpu: &Gpu, size: UVec2) -> Self {
        unsafe {
            let framebuffer = gpu.get_parameter_framebuffer(glow::DRAW_FRAMEBUFFER_BINDING);
            Self {
                framebuffer,
                origin: UVec2::ZERO,
                size,
                samples: gpu.get_parameter_i32(glow::SAMPLES) as u32,
            }
        }
    }

    /// Binds it, with a viewport over all of it.
    #[track_caller]
    pub fn bind(&self, gpu: &Gpu) {
        unsafe {
            gpu.bind_framebuffer(glow::FRAMEBUFFER, self.framebuffer);
            gpu.viewport(self.origin.x as i32, self.origin.y as i32, self.size.x as i32, self.size.y as i32);
        }
    }

    /// Resolves the lower left corner of this target into all of `other`, which is left bound for reading.
    fn resolve_into(&self, gpu: &Gpu, other: &Self) {
        let [right, top] = other.size.as_ivec2().to_array();
        unsafe {
            gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, self.framebuffer);
            gpu.bind_framebuffer(glow::DRAW_FRAMEBUFFER, other.framebuffer);
            gpu.blit_framebuffer(0, 0, right, top, 0, 0, right, top, glow::COLOR_BUFFER_BIT, glow::NEAREST);
            gpu.bind_framebuffer(glow::DRAW_FRAMEBUFFER, self.framebuffer);
            gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, other.framebuffer);
        }
    }

    /// Whether `glCopyTexSubImage2D` may read it: it resolves a back buffer by itself, but refuses a multisampled FBO.
    pub fn can_be_copied(&self) -> bool {
        self.framebuffer.is_none() || self.samples == 0
    }

    /// Copies the lower left corner of this target into all of `render_texture`.
    pub fn copy_into(&self, gpu: &Gpu, render_texture: &RenderTexture) {
        if self.can_be_copied() {
            let size = render_texture.target.size;
            render_texture.texture.bind();
            unsafe {
                gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, self.framebuffer);
                gpu.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, 0, 0, size.x as i32, size.y as i32);
            }
        } else {
            self.resolve_into(gpu, &render_texture.target);
        }
        self.bind(gpu);
    }

    /// Reads the picture back, resolved and opaque.
    pub fn picture(&self, gpu: &Gpu) -> Result<RgbaImage> {
        // glReadPixels may hand back a single sample of a multisampled buffer, so go through a texture.
        let render_texture = RenderTexture::new(gpu, "read-back", self.size, Format::RGBA8, Sampling::CLAMPED)?;
        self.copy_into(gpu, &render_texture);
        let mut bytes = render_texture.read(gpu);
        self.bind(gpu);
        gpu.check("reading the picture back")?;

        bytes.chunks_exact_mut(4).for_each(|pixel| pixel[3] = u8::MAX);
        let mut picture = RgbaImage::from_raw(self.size.x, self.size.y, bytes).expect("four bytes a pixel");
        image::imageops::flip_vertical_in_place(&mut picture);
        Ok(picture)
    }
}

/// Stands between a multisampled framebuffer object and `glCopyTexSubImage2D`, which refuses to read one.
#[derive(Default)]
pub struct Resolver {
    /// The framebuffer that the samples go into, and its format: a resolving blit cannot convert.
    resolved: Cell<Option<(Offscreen, u32)>>,
}

impl Resolver {
    /// Binds the pixels of `target` for reading: the target itself, or else a resolved copy.
    pub fn bind_for_reading(&self, gpu: &Gpu, target: Target) -> Result<()> {
        if target.can_be_copied() {
            unsafe { gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, target.framebuffer) };
            return Ok(());
        }

        target.bind(gpu);
        let format = format::of_bound_framebuffer(gpu);
        let size = target.origin + target.size;
        let suits = |(kept, kept_format): &(Offscreen, u32)| kept.target.size == size && *kept_format == format;
        let resolved = match self.resolved.take().filter(suits) {
            Some(kept) => kept,
            None => (Offscreen::with_format(gpu, size, 0, format)?, format),
        };
        target.resolve_into(gpu, &resolved.0.target);
        self.resolved.set(Some(resolved));
        Ok(())
    }
}

/// A framebuffer object that draws into a texture, with a depth buffer.
pub struct RenderTexture {
    pub target: Target,
    pub texture: Texture,
    _objects: (Owned<glow::Framebuffer>, Owned<glow::Renderbuffer>),
}

impl RenderTexture {
    /// Makes one, leaving the framebuffer binding as it was.
    pub fn new(gpu: &Gpu, label: &str, size: UVec2, format: Format, sampling: Sampling) -> Result<Self> {
        let texture = Texture::new(gpu, label, size, format, None, sampling)?;
        let (target, framebuffer, depth) = assemble(gpu, label, size, 0, || unsafe {
            let colour = Some(texture.handle());
            gpu.framebuffer_texture_2d(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::TEXTURE_2D, colour, 0);
        })?;
        Ok(Self { target, texture, _objects: (framebuffer, depth) })
    }

    /// The RGBA bytes of what has been drawn, bottom row first. It is left bound for reading.
    pub fn read(&self, gpu: &Gpu) -> Vec<u8> {
        let [width, height] = self.target.size.as_ivec2().to_array();
        let mut bytes = vec![0; 4 * width as usize * height as usize];
        let into = glow::PixelPackData::Slice(&mut bytes);
        unsafe {
            gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, self.target.framebuffer);
            gpu.read_pixels(0, 0, width, height, glow::RGBA, glow::UNSIGNED_BYTE, into);
        }
        bytes
    }

    /// Makes it anew, unless it has this size.
    pub fn resize(&mut self, gpu: &Gpu, label: &str, size: UVec2, format: Format) -> Result<()> {
        if self.target.size != size {
            *self = Self::new(gpu, label, size, format, Sampling::CLAMPED)?;
        }
        Ok(())
    }
}

/// A framebuffer object that stands in for a back buffer.
pub struct Offscreen {
    pub target: Target,
    _objects: (Owned<glow::Framebuffer>, [Owned<glow::Renderbuffer>; 2]),
}

impl Offscreen {
    /// Makes one with at least `samples` samples, or as many as the driver has.
    pub fn new(gpu: &Gpu, size: UVec2, samples: u32) -> Result<Self> {
        Self::with_format(gpu, size, samples, glow::RGBA8)
    }

    fn with_format(gpu: &Gpu, size: UVec2, samples: u32, format: u32) -> Result<Self> {
        check_size(gpu, size)?;
        let samples = samples.min(gpu.capabilities().samples);
        let samples: u32 = if samples < 2 { 0 } else { samples };
        let colour = renderbuffer(gpu, format, size, samples)?;
        let (target, framebuffer, depth) = assemble(gpu, "frame", size, samples, || unsafe {
            let colour = Some(colour.handle);
            gpu.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, colour);
        })?;
        Ok(Self { target, _objects: (framebuffer, [colour, depth]) })
    }
}

pub fn check_size(gpu: &Gpu, size: UVec2) -> Result<()> {
    let limit = gpu.capabilities().target_size;
    ensure!(
        size.max_element() <= limit,
        "size {}x{} is beyond this driver's limit of {limit}x{limit}",
        size.x,
        size.y
    );
    ensure!(
        size.as_u64vec2().element_product() <= MAX_FRAME_PIXELS,
        "size {}x{} is beyond a 32-bit program's limit of {MAX_FRAME_PIXELS} pixels",
        size.x,
        size.y
    );
    Ok(())
}

fn renderbuffer(gpu: &Gpu, format: u32, size: UVec2, samples: u32) -> Result<Owned<glow::Renderbuffer>> {
    let buffer = Owned::new(gpu)?;
    unsafe {
        gpu.bind_renderbuffer(glow::RENDERBUFFER, Some(buffer.handle));
        gpu.renderbuffer_storage_multisample(glow::RENDERBUFFER, samples as i32, format, size.x as i32, size.y as i32);
    }
    buffer.holds(4 * size.x as usize * size.y as usize * samples.max(1) as usize);
    Ok(buffer)
}

fn assemble(
    gpu: &Gpu,
    label: &str,
    size: UVec2,
    samples: u32,
    attach_colour: impl FnOnce(),
) -> Result<(Target, Owned<glow::Framebuffer>, Owned<glow::Renderbuffer>)> {
    let before = Target::current(gpu, size);
    let framebuffer = Owned::new(gpu)?;
    let depth = renderbuffer(gpu, glow::DEPTH_COMPONENT24, size, samples)?;
    unsafe {
        gpu.bind_framebuffer(glow::FRAMEBUFFER, Some(framebuffer.handle));
        gpu.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::DEPTH_ATTACHMENT, glow::RENDERBUFFER, Some(depth.handle));
    }
    framebuffer.label(label);
    attach_colour();
    let complete = unsafe { gpu.check_framebuffer_status(glow::FRAMEBUFFER) } == glow::FRAMEBUFFER_COMPLETE;
    let target = complete.then(|| Target::current(gpu, size));
    unsafe { gpu.bind_framebuffer(glow::FRAMEBUFFER, before.framebuffer) };
    let refusal = || anyhow::anyhow!("the driver cannot draw a {}x{} {label} with {samples} samples", size.x, size.y);
    Ok((target.ok_or_else(refusal)?, framebuffer, depth))
}
