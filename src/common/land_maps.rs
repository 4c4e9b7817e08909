//! The land as shaders see it: its place in the world, a height map and a normal map.

use super::{build_context::BuildContext, technique::Channels};
use crate::gl::{Format, Program, Sampling, Texture};
use crate::land::Land;
use crate::setting::choice;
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

/// The uniforms of `common/terrain.glsl`.
pub struct LandMaps {
    height_map: Texture,
    /// The normal's x and z in red and green, the flow of water in blue, and broad patches of noise in alpha.
    normal_map: Texture,
    origin: Vec3,
    size: Vec3,
    /// Scale and offset from a map uv to texture coordinates.
    to_texels: Vec4,
}

impl LandMaps {
    pub const TEXTURES: [(&str, Channels); 2] = [("heights", Channels::Grey), ("normals", Channels::Colour)];

    /// Uploads the land. `weathering` is the flow and the patches, which only some grounds need.
    pub fn new(context: &BuildContext, edge: Edge, in_bytes: bool, weathering: Option<[&[u8]; 2]>) -> Result<Self> {
        let land: &Land = context.land;
        let size: UVec2 = land.height_map.span().as_uvec2() + 1;
        let sampling: Sampling =
            Sampling::new(glow::LINEAR, if edge == Edge::Repeat { glow::REPEAT } else { glow::CLAMP_TO_EDGE });
        let texels: &[u8] = bytemuck::cast_slice(&land.height_map.values);
        // Where the driver cannot filter floats, `hook/float_filter.glsl` does.
        let filter = if context.gpu.capabilities().float_filtering() {
            glow::LINEAR
        } else {
            glow::NEAREST
        };
        let height_sampling = Sampling { filter, ..sampling };
        let height_map = if in_bytes {
            context.map("height map", &land.height_map, height_sampling, |column, row| {
                [land.height_map.at(column, row); 4]
            })?
        } else {
            Texture::new(context.gpu, "height map", size, Format::R32F, Some(texels), height_sampling)?
        };

        let step: Vec2 = Vec2::new(land.size.x, land.size.z) / land.height_map.span();
        let normal_map: Texture = context.map("normal map", &land.height_map, sampling, |column, row| {
            let height =
                |across: isize, down: isize| land.height_map.clamped(column as isize + across, row as isize + down);
            let gradient =
                Vec2::new(height(-1, 0) - height(1, 0), height(0, -1) - height(0, 1)) * land.size.y / (2.0 * step);
            let normal = Vec3::new(gradient.x, 1.0, gradient.y).normalize() * 0.5 + 0.5;
            let [flow, patches] = weathering.map_or([0.0, 0.5], |maps| {
                maps.map(|bytes| f32::from(bytes[row * land.height_map.columns + column]) / 255.0)
            });
            [normal.x, normal.z, flow, patches]
        })?;
        let inset = if edge == Edge::Repeat { Vec2::ZERO } else { 0.5 / size.as_vec2() };
        let to_texels = (1.0 - 2.0 * inset).extend(inset.x).extend(inset.y);
        Ok(Self {
            height_map,
            normal_map,
            origin: land.origin,
            size: land.size,
            to_texels,
        })
    }

    /// Lets map uvs on a smaller land, which lies within this one, look these maps up.
    pub fn seen_from(self, inner: &Land) -> Self {
        let scale = self.to_texels.xy() * inner.size.xz() / self.size.xz();
        let offset = self.to_texels.xy() * (inner.origin - self.origin).xz() / self.size.xz() + self.to_texels.zw();
        let to_texels = Vec4::new(scale.x, scale.y, offset.x, offset.y);
        Self { origin: inner.origin, size: inner.size, to_texels, ..self }
    }

    pub fn texture(&self, name: &str) -> &Texture {
        if name == "heights" { &self.height_map } else { &self.normal_map }
    }

    pub fn apply(&self, program: &Program) {
        program.set("terrain_origin", self.origin);
        program.set("terrain_size", self.size);
        program.set("map_uv_transform", self.to_texels);
        program.texture("height_map", &self.height_map);
        program.texture("terrain_normal_map", &self.normal_map);
    }
}
