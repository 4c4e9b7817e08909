//! Quad patches, which terrain and waves both hand to the tessellator.

use glam::{Vec2, Vec4};

/// Four corners: first the smallest, then along z, the largest, and along x. Each is a map uv in `x` and `z`, with its
/// normalised height in `y` and the roughness of the ground round it in `w`.
pub type Patch = [Vec4; 4];

/// How finely patches are subdivided.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// The level of every edge, or the highest level if `segments_per_radian` is not 0.
    pub level: u32,
    /// How many segments an edge gets for each radian of the view that it spans.
    pub segments_per_radian: f32,
}

/// The map uvs of the patches between each pair of neighbouring `lines`, in x and z alike.
pub fn lattice(lines: &[f32]) -> Vec<[Vec2; 4]> {
    let mut quads = Vec::new();
    for x in lines.windows(2) {
        for z in lines.windows(2) {
            quads.push([(x[0], z[0]), (x[0], z[1]), (x[1], z[1]), (x[1], z[0])].map(Vec2::from));
        }
    }
    quads
}
