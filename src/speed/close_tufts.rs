//! The vertex-buffer tufts that are close enough to be worth trimming.
//!
//! Each view culls them one by one, and gets a mesh of its own in which every quad is trimmed for its size on screen.

use super::{culling::Culler, outline::Outline, silhouettes::Silhouettes, thinning, trimming::Strips};
use crate::common::grass::{Atlas, Grass};
use crate::common::{Bounds, BuildContext, View};
use crate::technique::grass_tufts::{
    Batch, STAGES, TuftMesh,
    tuft::{Tuft, Vertex},
};
use anyhow::Result;
use glam::{Mat4, Vec2, Vec3, Vec4Swizzles};

/// The mip level from which a quad is too small to be worth more than two triangles.
const SMALL_FROM: usize = 2;

/// One view's trimmed quads. The vectors are kept, so that a frame allocates nothing.
pub struct CloseTufts {
    silhouettes: Silhouettes,
    /// Six corners for the quads that are read from fine mips, and four for the smaller ones.
    strips: Strips,
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
    mesh: TuftMesh,
}

impl CloseTufts {
    /// There are none if somebody has edited the shaders, because the whole of a quad may then show.
    pub fn new(context: &BuildContext, grass: &Grass, atlas: &Atlas) -> Result<Option<Self>> {
        if STAGES.iter().any(|file| context.shaders.has_changed(file)) {
            return Ok(None);
        }
        Ok(Some(Self {
            silhouettes: Silhouettes::new(context, grass, atlas),
            strips: Strips::new([|rim| Outline::around(rim, 6).strip(), |rim| Outline::around(rim, 4).strip()]),
            vertices: Vec::new(),
            indices: Vec::new(),
            mesh: TuftMesh::new(context.gpu, &[])?,
        }))
    }

    pub fn clear(&mut self, grass: &Grass) {
        self.strips.follow(&self.silhouettes, grass);
        self.vertices.clear();
        self.indices.clear();
    }

    /// Adds those of the `chosen` tufts that may show. `sway` is how far the wind can move a tip.
    pub fn add(&mut self, view: &View, culler: &Culler, sway: f32, tufts: &[Tuft], chosen: &[u32]) {
        let to_pixels = Mat4::from_scale((view.target.size.as_vec2() / 2.0).extend(1.0)) * view.projection * view.view;
        let is_thinned = chosen.len() < tufts.len();
        let tufts = chosen.iter().map(|&number| &tufts[number as usize]);

        for tuft in tufts.filter(|tuft| culler.frames(box_round(tuft, sway * tuft.sway_weight))) {
            for (_, heading) in thinning::kept_quads(tuft, view.eye, is_thinned) {
                let level = self.level_of(tuft, heading, to_pixels);
                let strip = self.strips.of(usize::from(level >= SMALL_FROM), level, tuft.tile);

                let first = self.vertices.len() as u32;
                self.vertices
                    .extend(strip.iter().map(|&corner| tuft.vertex(heading, corner)));

                // In a strip, every three corners in a row make a triangle.
                let triangles = first..first + strip.len() as u32 - 2;
                self.indices
                    .extend(triangles.flat_map(|corner| [corner, corner + 1, corner + 2]));
            }
        }
    }

    pub fn batch(&self) -> Option<Batch<'_>> {
        (!self.indices.is_empty()).then(|| {
            self.mesh.vertices.stream(&self.vertices);
            Batch { mesh: &self.mesh, indices: &self.indices }
        })
    }

    /// The mip level in the middle of the quad that runs along `heading`.
    fn level_of(&self, tuft: &Tuft, heading: Vec2, to_pixels: Mat4) -> usize {
        let projected = |corner: Vec2| to_pixels * tuft.vertex(heading, corner).at_rest().extend(1.0);
        let middle = projected(Vec2::splat(0.5));

        // So close, one end of a quad is much larger than its middle.
        if middle.w < 2.0 * tuft.size.x {
            return 0;
        }

        let texel = self.silhouettes.tile_texels().recip();
        let [across, up] = [texel.with_y(0.0), texel.with_x(0.0)].map(|step| {
            let moved = projected(0.5 + step);
            moved.xy() / moved.w - middle.xy() / middle.w
        });
        self.silhouettes.level_for(across, up)
    }
}

pub fn box_round(tuft: &Tuft, sway: f32) -> Bounds {
    let [tangent, binormal, normal] = tuft.frame;
    let spread: Vec3 = (tangent.abs() + binormal.abs()) * (tuft.size.x / 2.0 + sway);
    Bounds::around([tuft.root, tuft.root + normal * tuft.size.y]).grown(spread)
}
