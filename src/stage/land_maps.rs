//! The land as shaders see it: its place in the world, a height texture and a relief texture.

use super::setup::Setup;
use crate::{
    gl::{
        program::Program,
        texture::{Format, Sampling, Texture},
    },
    land::{field::Land, grid::Grid},
    setting::choice,
};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

choice! {
    /// What lies beyond the heightmap's edge.
    pub enum Edge {
        /// The edge continues.
        Clamp = "clamp",
        /// The map is mirrored.
        Mirror = "mirror",
        /// The map repeats, and its texels rather than their centres span the terrain, which bends the rim.
        Repeat = "repeat",
    }
}

/// The uniforms of `stage/land.glsl`.
pub struct LandMaps {
    /// Levels.
    pub levels: Texture,
    /// The normal's x and z in red and green, the flow of water in blue, and broad patches of noise in alpha.
    pub relief: Texture,
    corner: Vec3,
    size: Vec3,
    /// Scale and offset from a place to texture coordinates.
    to_texels: Vec4,
}

impl LandMaps {
    /// Uploads the land. `weathering` is the flow and the patches, which only some grounds need.
    pub fn new(setup: &Setup, edge: Edge, in_bytes: bool, weathering: Option<[&Grid; 2]>) -> Result<Self> {
        let land: &Land = setup.land;
        let size: UVec2 = land.levels.span().as_uvec2() + 1;
        let sampling: Sampling =
            Sampling::new(glow::LINEAR, if edge == Edge::Repeat { glow::REPEAT } else { glow::CLAMP_TO_EDGE });
        let texels: &[u8] = bytemuck::cast_slice(&land.levels.values);
        // ES cannot filter floats, so there `hook/float_filter.glsl` does.
        let filter = if setup.gpu.capabilities().desktop() { glow::LINEAR } else { glow::NEAREST };
        let level_sampling = Sampling { filter, ..sampling };
        let levels = if in_bytes {
            setup.map("levels", &land.levels, level_sampling, |column, row| [land.levels.at(column, row); 4])?
        } else {
            Texture::new(setup.gpu, "levels", size, Format::R32F, Some(texels), level_sampling)?
        };

        let step: Vec2 = Vec2::new(land.size.x, land.size.z) / land.levels.span();
        let relief: Texture = setup.map("relief", &land.levels, sampling, |column, row| {
            let level = |across: isize, down: isize| land.levels.clamped(column as isize + across, row as isize + down);
            let fall = Vec2::new(level(-1, 0) - level(1, 0), level(0, -1) - level(0, 1)) * land.size.y / (2.0 * step);
            let normal = Vec3::new(fall.x, 1.0, fall.y).normalize() * 0.5 + 0.5;
            let [flow, patches] = weathering.map_or([0.0, 0.5], |maps| maps.each_ref().map(|map| map.at(column, row)));
            [normal.x, normal.z, flow, patches]
        })?;
        let inset = if edge == Edge::Repeat { Vec2::ZERO } else { 0.5 / size.as_vec2() };
        let to_texels = (1.0 - 2.0 * inset).extend(inset.x).extend(inset.y);
        Ok(Self { levels, relief, corner: land.corner, size: land.size, to_texels })
    }

    /// Lets places on a smaller land, which lies within this one, look these maps up.
    pub fn seen_from(self, inner: &Land) -> Self {
        let scale = self.to_texels.xy() * inner.size.xz() / self.size.xz();
        let offset = self.to_texels.xy() * (inner.corner - self.corner).xz() / self.size.xz() + self.to_texels.zw();
        let to_texels = Vec4::new(scale.x, scale.y, offset.x, offset.y);
        Self { corner: inner.corner, size: inner.size, to_texels, ..self }
    }

    /// Sets the uniforms.
    pub fn apply(&self, program: &Program) {
        program.set("land_corner", self.corner);
        program.set("land_size", self.size);
        program.set("to_texels", self.to_texels);
        program.texture("level_map", &self.levels);
        program.texture("relief_map", &self.relief);
    }
}
