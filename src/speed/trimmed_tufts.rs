//! A second geometry shader for the tufts, which leaves out the empty parts of their quads.

use super::outline::{self, Outline};
use super::{silhouettes::Silhouettes, trimming::Strips};
use crate::common::grass::{Atlas, Grass, GrassMaterial};
use crate::common::{BuildContext, View};
use crate::gl::Program;
use crate::technique::grass_geometry::{GrassGeometry, STAGES, Settings};
use anyhow::Result;
use glam::{Vec2, Vec3, Vec4};

/// The technique with other geometry stages.
pub struct TrimmedTufts {
    silhouettes: Silhouettes,
    /// One that cuts closely, for tufts that are large on screen, and one with no more vertices than the plain shader.
    sizes: [GrassGeometry; 2],
    strips: Strips,
    /// The strips' corners for each size, two to a vector.
    pairs: [Vec<Vec4>; 2],
}

impl TrimmedTufts {
    /// There are none if somebody has edited the plain shader. A GPU does without: it rejects hidden fragments
    /// cheaply, and pays dearly for a geometry shader's work.
    pub fn new(context: &mut BuildContext, grass: &Grass, atlas: &Atlas) -> Result<Option<Self>> {
        if STAGES[1..].iter().any(|file| context.shaders.has_changed(file)) || !context.gpu.capabilities().software {
            return Ok(None);
        }

        let strips = Strips::new([|rim| Outline::around(rim, 6).folded_strip(), |rim| outline::kite(rim).into()]);
        let mut of_size = |size: usize| {
            let vertices = format!("VERTICES {}", 3 * strips.lengths[size]);
            let defines = [grass.defines(), &[&vertices]].concat();
            let shader = context.shader(&[STAGES[0], "speed/trimmed_tuft.geom", STAGES[2]], &defines)?;
            GrassGeometry::new(context, shader)
        };
        Ok(Some(Self {
            sizes: [of_size(0)?, of_size(1)?],
            silhouettes: Silhouettes::new(context, grass, atlas),
            strips,
            pairs: Default::default(),
        }))
    }

    /// The triangles of one tuft, where `size` is 0 for large and 1 for small.
    pub fn triangles(&self, size: usize) -> usize {
        3 * (self.strips.lengths[size] - 2)
    }

    /// Draws a tuft of that size at each root of each batch.
    pub fn draw<'a>(
        &mut self,
        view: &View,
        material: &GrassMaterial,
        settings: &Settings,
        size: usize,
        batches: impl Iterator<Item = &'a [Vec3]>,
    ) {
        if self.strips.follow(&self.silhouettes, material.grass) {
            self.pairs = self.strips.corners.each_ref().map(|corners| in_pairs(corners));
        }

        let with_strips = |program: &Program, seen: &View| {
            (view.shared)(program, seen);
            program.set("corner_pairs", &self.pairs[size][..]);
            program.set("tile_texels", self.silhouettes.tile_texels());
            program.set("rounding", self.silhouettes.rounding());
            program.set("half_frame", seen.target.size.as_vec2() / 2.0);
        };
        self.sizes[size].draw(&View { shared: &with_strips, ..*view }, material, settings, batches);
    }
}

fn in_pairs(corners: &[Vec2]) -> Vec<Vec4> {
    corners
        .chunks_exact(2)
        .map(|pair| Vec4::from((pair[0], pair[1])))
        .collect()
}
