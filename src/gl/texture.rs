//! Textures. In a 2D picture, v = 0 is the bottom row.

use super::{gpu::Gpu, object::Owned};
use crate::format::texture::{BlockFormat, Blocks};
use anyhow::Result;
use glam::UVec2;
use glow::HasContext;
use image::{RgbaImage, imageops};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    internal: u32,
    channels: u32,
    number: u32,
    bytes: usize,
}

impl Format {
    pub const RGBA8: Self = Self::new(glow::RGBA8, glow::RGBA, glow::UNSIGNED_BYTE, 4);
    /// Four bytes, whose colours a shader reads decoded from sRGB.
    pub const SRGBA8: Self = Self { internal: glow::SRGB8_ALPHA8, ..Self::RGBA8 };
    /// Three bytes. ES copies from a frame only those channels that the frame has, and it may have no alpha.
    pub const RGB8: Self = Self { internal: glow::RGB8, channels: glow::RGB, ..Self::RGBA8 };
    pub const R8: Self = Self { internal: glow::R8, channels: glow::RED, bytes: 1, ..Self::RGBA8 };
    pub const RG8: Self = Self { internal: glow::RG8, channels: glow::RG, bytes: 2, ..Self::RGBA8 };
    pub const RGBA32F: Self = Self { internal: glow::RGBA32F, channels: glow::RGBA, bytes: 16, ..Self::R32F };
    pub const RGBA16F: Self = Self::new(glow::RGBA16F, glow::RGBA, glow::HALF_FLOAT, 8);
    /// One float, kept in 16 bits.
    pub const R16F: Self = Self { internal: glow::R16F, bytes: 2, ..Self::R32F };
    pub const DEPTH24: Self = Self::new(glow::DEPTH_COMPONENT24, glow::DEPTH_COMPONENT, glow::UNSIGNED_INT, 4);
    pub const R32F: Self = Self::new(glow::R32F, glow::RED, glow::FLOAT, 4);

    /// The format of a depth buffer.
    pub fn depth(bits: u32, is_float: bool, has_stencil: bool) -> Self {
        use glow::{DEPTH_COMPONENT, DEPTH_STENCIL};
        match (bits, is_float, has_stencil) {
            (_, true, true) => {
                Self::new(glow::DEPTH32F_STENCIL8, DEPTH_STENCIL, glow::FLOAT_32_UNSIGNED_INT_24_8_REV, 8)
            }
            (_, true, false) => Self::new(glow::DEPTH_COMPONENT32F, DEPTH_COMPONENT, glow::FLOAT, 4),
            (16, ..) => Self::new(glow::DEPTH_COMPONENT16, DEPTH_COMPONENT, glow::UNSIGNED_SHORT, 2),
            (32, ..) => Self { internal: glow::DEPTH_COMPONENT32, ..Self::DEPTH24 },
            (_, _, true) => Self::new(glow::DEPTH24_STENCIL8, DEPTH_STENCIL, glow::UNSIGNED_INT_24_8, 4),
            (_, _, false) => Self::DEPTH24,
        }
    }

    pub fn has_stencil(self) -> bool {
        self.channels == glow::DEPTH_STENCIL
    }

    const fn new(internal: u32, channels: u32, number: u32, bytes: usize) -> Self {
        Self { internal, channels, number, bytes }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampling {
    /// `GL_TEXTURE_MIN_FILTER`. Mips are generated if it needs them.
    pub filter: u32,
    pub wrap_u: u32,
    /// `GL_TEXTURE_WRAP_T` and `_R`.
    pub wrap_v: u32,
}

impl Sampling {
    pub const CLAMPED: Self = Self::new(glow::LINEAR, glow::CLAMP_TO_EDGE);
    pub const NEAREST: Self = Self::new(glow::NEAREST, glow::CLAMP_TO_EDGE);
    /// Bilinear, without mips, and repeating.
    pub const REPEATED: Self = Self::new(glow::LINEAR, glow::REPEAT);
    /// Trilinear and repeating.
    pub const TILED: Self = Self::new(glow::LINEAR_MIPMAP_LINEAR, glow::REPEAT);

    /// One wrap mode for all directions.
    pub const fn new(filter: u32, wrap: u32) -> Self {
        Self { filter, wrap_u: wrap, wrap_v: wrap }
    }

    fn has_mips(self) -> bool {
        ![glow::LINEAR, glow::NEAREST].contains(&self.filter)
    }
}

pub struct Texture {
    object: Owned<glow::Texture>,
    kind: u32,
    sampling: Sampling,
    /// Width and height of the top level.
    pub size: UVec2,
}

impl Texture {
    /// A 2D texture from rows of texels, bottom row first, or an undefined one to draw into.
    pub fn new(
        gpu: &Gpu,
        label: &str,
        size: UVec2,
        format: Format,
        texels: Option<&[u8]>,
        sampling: Sampling,
    ) -> Result<Self> {
        let texture = Self::create(gpu, label, glow::TEXTURE_2D, size, sampling)?;
        texture.upload(glow::TEXTURE_2D, 0, size, format, texels);
        Ok(texture.finish(size.element_product() as usize * format.bytes))
    }

    pub fn from_picture(gpu: &Gpu, label: &str, picture: &RgbaImage, sampling: Sampling) -> Result<Self> {
        let rows = imageops::flip_vertical(picture);
        Self::new(gpu, label, picture.dimensions().into(), Format::RGBA8, Some(&rows), sampling)
    }

    /// A 2D texture from DXT blocks as they are; the driver compresses the mips too. Needs S3TC.
    pub fn from_blocks(gpu: &Gpu, label: &str, size: UVec2, blocks: &Blocks, sampling: Sampling) -> Result<Self> {
        let format = match blocks.format {
            BlockFormat::Dxt1 => glow::COMPRESSED_RGBA_S3TC_DXT1_EXT,
            BlockFormat::Dxt3 => glow::COMPRESSED_RGBA_S3TC_DXT3_EXT,
            BlockFormat::Dxt5 => glow::COMPRESSED_RGBA_S3TC_DXT5_EXT,
        };
        let texture = Self::create(gpu, label, glow::TEXTURE_2D, size, sampling)?;
        let [width, height] = size.as_ivec2().to_array();
        let bytes = blocks.data.len() as i32;
        unsafe { gpu.compressed_tex_image_2d(texture.kind, 0, format as i32, width, height, 0, bytes, &blocks.data) };
        Ok(texture.finish(blocks.data.len()))
    }

    pub fn volume(
        gpu: &Gpu,
        label: &str,
        size: [u32; 3],
        format: Format,
        texels: &[u8],
        sampling: Sampling,
    ) -> Result<Self> {
        let texture = Self::create(gpu, label, glow::TEXTURE_3D, UVec2::new(size[0], size[1]), sampling)?;
        let [width, height, depth] = size.map(|side| side as i32);
        let Format { internal, channels, number, .. } = format;
        unsafe {
            gpu.tex_image_3d(texture.kind, 0, internal as i32, width, height, depth, 0, channels, number, Some(texels))
        };
        Ok(texture.finish(texels.len()))
    }

    /// Gives a 2D texture room for another size. Its texels are undefined if that is not the size it had.
    pub fn resize(&mut self, size: UVec2, format: Format) {
        if std::mem::replace(&mut self.size, size) != size {
            self.bind();
            self.upload(self.kind, 0, size, format, None);
            self.object.holds(size.element_product() as usize * format.bytes);
        }
    }

    /// Gives a 2D texture a new size and new texels.
    pub fn refill(&mut self, size: UVec2, format: Format, texels: &[u8]) {
        self.size = size;
        self.bind();
        self.upload(self.kind, 0, size, format, Some(texels));
        self.object.holds(texels.len());
    }

    #[track_caller]
    pub fn bind(&self) {
        unsafe { self.object.gpu.bind_texture(self.kind, Some(self.object.handle)) };
    }

    pub fn handle(&self) -> glow::Texture {
        self.object.handle
    }

    /// `GL_TEXTURE_2D` and so on.
    pub fn kind(&self) -> u32 {
        self.kind
    }

    /// Remakes the mips from the top level, if it has any.
    pub fn update_mips(&self) {
        if self.sampling.has_mips() {
            self.bind();
            unsafe { self.object.gpu.generate_mipmap(self.kind) };
        }
    }

    /// Sets the anisotropy, as far as the driver goes. Software renderers are left alone: it slows them a hundredfold.
    pub fn sharpen(&self, anisotropy: f32) {
        let gpu = &self.object.gpu;
        let anisotropy = anisotropy.min(gpu.capabilities().anisotropy);
        if anisotropy > 1.0 && !gpu.capabilities().software {
            self.bind();
            unsafe { gpu.tex_parameter_f32(self.kind, glow::TEXTURE_MAX_ANISOTROPY, anisotropy) };
        }
    }

    /// Replaces each level of a compressed 2D texture with the driver's own decoding of it: the same texels,
    /// without decoding a block for every fetch.
    pub fn unpack(&self) {
        let levels: u32 = if self.sampling.has_mips() { self.size.max_element().ilog2() + 1 } else { 1 };
        let decoded: Vec<(UVec2, Vec<u8>)> = (0..levels).map(|level| self.read_level(level)).collect();
        for (level, (size, texels)) in (0..).zip(&decoded) {
            self.upload(self.kind, level, *size, Format::RGBA8, Some(texels));
        }
        self.object
            .holds(decoded.iter().map(|(_, texels)| texels.len()).sum());
    }

    /// Stands in for mips that a driver compresses, where it cannot: each level of `picture` below the top loses the
    /// bits that DXT's 5-6-5 colours lack, and is that much darker.
    pub fn truncate_mips(&self, picture: &RgbaImage) {
        const KEPT_BITS: [u8; 4] = [0xF8, 0xFC, 0xF8, 0xFF];

        let levels = if self.sampling.has_mips() { self.size.max_element().ilog2() } else { 0 };
        let mut mip = imageops::flip_vertical(picture);
        self.bind();
        for level in 1..=levels {
            let size = (self.size >> level).max(UVec2::ONE);
            mip = imageops::thumbnail(&mip, size.x, size.y);
            let bytes = mip.iter().zip(KEPT_BITS.iter().cycle());
            let truncated: Vec<u8> = bytes.map(|(byte, kept)| byte & kept).collect();
            self.upload(self.kind, level as i32, size, Format::RGBA8, Some(&truncated));
        }
    }

    /// The size and RGBA bytes of one level of a 2D texture, bottom row first. ES cannot do this.
    fn read_level(&self, level: u32) -> (UVec2, Vec<u8>) {
        let size = (self.size >> level).max(UVec2::ONE);
        let mut texels: Vec<u8> = vec![0; 4 * size.element_product() as usize];
        let into = glow::PixelPackData::Slice(&mut texels);
        self.bind();
        unsafe {
            self.object
                .gpu
                .get_tex_image(self.kind, level as i32, glow::RGBA, glow::UNSIGNED_BYTE, into)
        };
        (size, texels)
    }

    /// A texture with no texels yet, bound. Upload them, and then call [`Self::finish`].
    pub fn create(gpu: &Gpu, label: &str, kind: u32, size: UVec2, sampling: Sampling) -> Result<Self> {
        let texture = Self { object: Owned::new(gpu)?, kind, sampling, size };
        texture.bind();
        texture.object.label(label);
        let magnify = if sampling.filter == glow::NEAREST { glow::NEAREST } else { glow::LINEAR };
        let wrap = |mode: u32| match mode {
            glow::CLAMP_TO_BORDER if !gpu.capabilities().border_clamp => glow::CLAMP_TO_EDGE,
            _ => mode,
        };
        for (name, value) in [
            (glow::TEXTURE_MIN_FILTER, sampling.filter),
            (glow::TEXTURE_MAG_FILTER, magnify),
            (glow::TEXTURE_WRAP_S, wrap(sampling.wrap_u)),
            (glow::TEXTURE_WRAP_T, wrap(sampling.wrap_v)),
            (glow::TEXTURE_WRAP_R, wrap(sampling.wrap_v)),
        ] {
            unsafe { gpu.tex_parameter_i32(kind, name, value as i32) };
        }
        Ok(texture)
    }

    fn upload(&self, side: u32, level: i32, size: UVec2, format: Format, texels: Option<&[u8]>) {
        let Format { internal, channels, number, .. } = format;
        let [width, height] = size.as_ivec2().to_array();
        unsafe {
            self.object
                .gpu
                .tex_image_2d(side, level, internal as i32, width, height, 0, channels, number, texels)
        };
    }

    /// Makes the mips, and records the size of the top level for the statistics.
    pub fn finish(self, top_bytes: usize) -> Self {
        self.update_mips();
        self.object
            .holds(if self.sampling.has_mips() { top_bytes * 4 / 3 } else { top_bytes });
        self
    }
}
