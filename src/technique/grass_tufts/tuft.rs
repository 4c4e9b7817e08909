//! One tuft: three quads that cross at its root.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use std::f32::consts::PI;

/// A quad's corners, from 0, 0 at the bottom left, in the order of a triangle strip.
pub const QUAD: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE];

/// What sets a tuft apart.
#[derive(Clone, Copy, Debug)]
pub struct Tuft {
    pub root: Vec3,
    pub frame: [Vec3; 3],
    pub size: Vec2,
    /// Its width at the root, as a fraction of that at the top.
    pub foot: f32,
    pub turn: f32,
    /// Which of the atlas's four pictures it shows.
    pub tile: usize,
    pub sway_weight: f32,
}

/// A corner carries all that the vertex shader needs to know of its tuft.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    /// The corner in the tuft's own frame.
    pub corner: Vec3,
    /// Its uv in the atlas, with v = 0 at the root.
    pub uv: Vec2,
    pub sway_weight: f32,
    pub root: Vec3,
    /// The tuft's own x axis.
    pub tangent: Vec3,
    /// Its y axis.
    pub normal: Vec3,
    /// Its z axis.
    pub binormal: Vec3,
}

impl Tuft {
    pub fn vertices(self) -> impl Iterator<Item = Vertex> {
        self.headings()
            .into_iter()
            .flat_map(move |heading| QUAD.map(|corner| self.vertex(heading, corner)))
    }

    /// The way that each quad runs. They stand 60 degrees apart.
    pub fn headings(&self) -> [Vec2; 3] {
        [0.0, 1.0, 2.0].map(|quad| Vec2::from_angle(self.turn + quad * PI / 3.0))
    }

    pub fn vertex(&self, heading: Vec2, corner: Vec2) -> Vertex {
        let width = self.size.x * (self.foot + (1.0 - self.foot) * corner.y);
        let sideways = heading * (corner.x - 0.5) * width;
        let [tangent, binormal, normal] = self.frame;
        Vertex {
            corner: Vec3::new(sideways.x, corner.y * self.size.y, sideways.y),
            uv: Vec2::new((self.tile as f32 + corner.x) / 4.0, corner.y),
            sway_weight: self.sway_weight,
            root: self.root,
            tangent,
            normal,
            binormal,
        }
    }
}

impl Vertex {
    /// Where it lies in the world when there is no wind.
    pub fn at_rest(&self) -> Vec3 {
        self.root + self.tangent * self.corner.x + self.normal * self.corner.y + self.binormal * self.corner.z
    }
}
