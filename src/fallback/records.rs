//! Data for each instance or point, in a texture that a vertex shader reads with `fallback/records.glsl`.

use crate::gl::{Format, Gpu, Program, Sampling, Texture};
use anyhow::Result;
use glam::{UVec2, Vec4};

/// Records in a row. Every driver has textures of this size.
const ROW: usize = 1024;

/// A list of `vec4`s.
pub struct Records {
    texture: Texture,
    /// Kept, so that a frame allocates nothing.
    texels: Vec<Vec4>,
}

impl Records {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let texture = Texture::new(gpu, "records", UVec2::ONE, Format::RGBA32F, None, Sampling::NEAREST)?;
        Ok(Self { texture, texels: Vec::new() })
    }

    /// Replaces the list, and gives it to the program in use.
    pub fn stream(&mut self, program: &Program, records: impl Iterator<Item = Vec4>) {
        self.texels.clear();
        self.texels.extend(records);
        let rows = self.texels.len().div_ceil(ROW).max(1);
        self.texels.resize(rows * ROW, Vec4::ZERO);

        // This makes the sampler's own unit the active one, so that the upload disturbs no other.
        program.texture("records", &self.texture);
        let size = UVec2::new(ROW as u32, rows as u32);
        self.texture
            .refill(size, Format::RGBA32F, bytemuck::cast_slice(&self.texels));
    }
}
