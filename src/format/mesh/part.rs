//! A model as triangles, whatever file it came from.

use crate::format::source::Source;
use glam::{DVec3, Vec2, Vec3};

#[derive(Clone, Debug)]
pub struct Mesh {
    /// One for each material, in order of first use.
    pub parts: Vec<Part>,
    /// What was taken off the file's positions. It is zero unless they are survey coordinates.
    pub origin: DVec3,
    /// What was missing or changed, to tell the user.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Part {
    pub positions: Vec<Vec3>,
    /// As in the file; computed where it has none.
    pub normals: Vec<Vec3>,
    /// With v = 0 at the texture's bottom, after any scale and offset; zero where the file has none.
    pub uvs: Vec<Vec2>,
    /// Each vertex's colour as it is stored. Empty if the file has none.
    pub colours: Vec<Vec3>,
    /// Whether those are amounts of light, as in glTF, rather than as displayed.
    pub colours_are_linear: bool,
    pub indices: Vec<u32>,
    /// The diffuse colour, which multiplies the texture.
    pub colour: Vec3,
    pub texture: Option<Source>,
    /// The alpha of the texture below which nothing is drawn, if the material cuts anything out.
    pub cut_out: Option<f32>,
}

impl Mesh {
    /// The lowest and highest corner of the box around the model.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let positions = self.parts.iter().flat_map(|part| &part.positions);
        positions.fold((Vec3::INFINITY, Vec3::NEG_INFINITY), |(low, high), &point| (low.min(point), high.max(point)))
    }
}

impl Part {
    /// The colour of a vertex as it is displayed; white if it has none.
    pub fn tint(&self, vertex: usize) -> Vec3 {
        let stored = self.colours.get(vertex).copied().unwrap_or(Vec3::ONE);
        if self.colours_are_linear { displayed(stored) } else { stored }
    }
}

/// An amount of light as it is displayed.
pub(super) fn displayed(light: Vec3) -> Vec3 {
    light.max(Vec3::ZERO).powf(1.0 / 2.2)
}
