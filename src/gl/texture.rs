//! Textures. In a 2D picture, v = 0 is the bottom row.

use super::{Gpu, object::Owned};
use crate::format::texture::{BlockFormat, Blocks};
use anyhow::Result;
use glam::UVec2;
use glow::HasContext;
use image::{RgbaImage, imageops};

/// How texels are stored and handed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    internal: u32,
    channels: u32,
    number: u32,
    bytes: usize,
}

impl Format {
    /// Four bytes.
    pub const RGBA8: Self = Self {
        internal: glow::RGBA8,
        channels: glow::RGBA,
        number: glow::UNSIGNED_BYTE,
        bytes: 4,
    };
    /// Four bytes, whose colours a shader reads decoded from sRGB.
    pub const SRGBA8: Self = Self { internal: glow::SRGB8_ALPHA8, ..Self::RGBA8 };
    /// One float.
    pub const R32F: Self = Self {
        internal: glow::R32F,
        channels: glow::RED,
        number: glow::FLOAT,
        bytes: 4,
    };
}

/// How a texture is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampling {
    /// `GL_TEXTURE_MIN_FILTER`. Mips are generated if it needs them.
    pub filter: u32,
    /// `GL_TEXTURE_WRAP_S`.
    pub wrap_u: u32,
    /// `GL_TEXTURE_WRAP_T` and `_R`.
    pub wrap_v: u32,
}

impl Sampling {
    /// Bilinear, without mips, clamped to the edge.
    pub const CLAMPED: Self = Self::new(glow::LINEAR, glow::CLAMP_TO_EDGE);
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

/// A texture of any kind.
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

    /// A 2D texture from a picture.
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
        let width = size.x as i32;
        let height = size.y as i32;
        let bytes = blocks.data.len() as i32;
        unsafe { gpu.compressed_tex_image_2d(texture.kind, 0, format as i32, width, height, 0, bytes, &blocks.data) };
        Ok(texture.finish(blocks.data.len()))
    }

    /// A cube map from six square faces of one size, in GL's order, top row first.
    pub fn cube(gpu: &Gpu, label: &str, faces: &[RgbaImage; 6], filter: u32) -> Result<Self> {
        let size: UVec2 = faces[0].dimensions().into();
        let sampling = Sampling::new(filter, glow::CLAMP_TO_EDGE);
        let texture = Self::create(gpu, label, glow::TEXTURE_CUBE_MAP, size, sampling)?;
        for (side, face) in (glow::TEXTURE_CUBE_MAP_POSITIVE_X..).zip(faces) {
            texture.upload(side, 0, size, Format::RGBA8, Some(face));
        }
        Ok(texture.finish(6 * faces[0].len()))
    }

    /// A 3D texture of two bytes a texel.
    pub fn volume(gpu: &Gpu, label: &str, size: [u32; 3], texels: &[u8], sampling: Sampling) -> Result<Self> {
        let texture = Self::create(gpu, label, glow::TEXTURE_3D, UVec2::new(size[0], size[1]), sampling)?;
        let [width, height, depth] = size.map(|side| side as i32);
        let internal = glow::RG8 as i32;
        let number = glow::UNSIGNED_BYTE;
        unsafe { gpu.tex_image_3d(texture.kind, 0, internal, width, height, depth, 0, glow::RG, number, Some(texels)) };
        Ok(texture.finish(texels.len()))
    }

    /// Binds it to the active unit.
    pub fn bind(&self) {
        unsafe { self.object.gpu.bind_texture(self.kind, Some(self.object.handle)) };
    }

    /// What GL calls take.
    pub fn handle(&self) -> glow::Texture {
        self.object.handle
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

    /// The size and RGBA bytes of one level of a 2D texture, bottom row first.
    pub fn read_level(&self, level: u32) -> (UVec2, Vec<u8>) {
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

    fn create(gpu: &Gpu, label: &str, kind: u32, size: UVec2, sampling: Sampling) -> Result<Self> {
        let texture = Self { object: Owned::new(gpu)?, kind, sampling, size };
        texture.bind();
        texture.object.label(label);
        let magnify = if sampling.filter == glow::NEAREST { glow::NEAREST } else { glow::LINEAR };
        for (name, value) in [
            (glow::TEXTURE_MIN_FILTER, sampling.filter),
            (glow::TEXTURE_MAG_FILTER, magnify),
            (glow::TEXTURE_WRAP_S, sampling.wrap_u),
            (glow::TEXTURE_WRAP_T, sampling.wrap_v),
            (glow::TEXTURE_WRAP_R, sampling.wrap_v),
        ] {
            unsafe { gpu.tex_parameter_i32(kind, name, value as i32) };
        }
        Ok(texture)
    }

    fn upload(&self, side: u32, level: i32, size: UVec2, format: Format, texels: Option<&[u8]>) {
        let Format { internal, channels, number, .. } = format;
        let width = size.x as i32;
        let height = size.y as i32;
        unsafe {
            self.object
                .gpu
                .tex_image_2d(side, level, internal as i32, width, height, 0, channels, number, texels)
        };
    }

    fn finish(self, top_bytes: usize) -> Self {
        self.update_mips();
        self.object
            .holds(if self.sampling.has_mips() { top_bytes * 4 / 3 } else { top_bytes });
        self
    }
}
