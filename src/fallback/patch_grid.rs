//! Patches without a tessellator: a ready-made grid, drawn once for each patch.

use super::records::Records;
use crate::common::patches::{Detail, Patch};
use crate::gl::{Geometry, Gpu, Program};
use anyhow::Result;
use glam::Vec2;
use std::collections::{BTreeMap, btree_map::Entry};

/// The grids, and the patches that they are laid over.
pub struct PatchGrid {
    /// A grid for each level, built when it is first needed.
    grids: BTreeMap<u32, Geometry>,
    corners: Records,
    /// Each patch's grid and number. It is kept, so that a frame allocates nothing.
    order: Vec<(u32, usize)>,
}

impl PatchGrid {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self { grids: BTreeMap::new(), corners: Records::new(gpu)?, order: Vec::new() })
    }

    /// Draws patches with `program`, which is in use. Each needs a grid of at least its own entry in `levels`.
    pub fn draw(
        &mut self,
        gl: &Gpu,
        program: &Program,
        detail: Detail,
        (patches, levels): (&[Patch], &[u32]),
        one_per_draw: bool,
    ) -> Result<()> {
        // Levels by distance snap to powers of two, so that one draw call serves many. The finest are the nearest.
        let grid_for = |level: u32| {
            if detail.segments_per_radian > 0.0 {
                level.next_power_of_two().max(2)
            } else {
                level
            }
        };
        self.order.clear();
        self.order
            .extend(levels.iter().map(|&level| grid_for(level)).zip(0..));
        self.order
            .sort_unstable_by_key(|&(level, number)| (u32::MAX - level, number));
        self.corners
            .stream(program, self.order.iter().flat_map(|&(_, number)| patches[number]));

        let mut first = 0;
        for run in self.order.chunk_by(|a, b| a.0 == b.0 && !one_per_draw) {
            let level = run[0].0;
            let grid = match self.grids.entry(level) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(grid(gl, level)?),
            };

            program.set("grid_level", level as f32);
            program.set("first_patch", first);
            grid.bind();
            unsafe { gl.draw_elements_instanced(glow::TRIANGLES, grid.count, glow::UNSIGNED_INT, 0, run.len() as i32) };
            first += run.len() as i32;
        }
        Ok(())
    }
}

/// A square subdivided as the tessellator does it, with every diagonal pointing at the centre.
fn grid(gpu: &Gpu, level: u32) -> Result<Geometry> {
    let side = level + 1;
    let points: Vec<Vec2> = (0..side * side)
        .map(|n| Vec2::new((n % side) as f32, (n / side) as f32))
        .collect();

    let mut indices = Vec::new();
    for v in 0..level {
        for u in 0..level {
            let [a, b, c, d] = [0, 1, side + 1, side].map(|corner| v * side + u + corner);
            indices.extend(if (2 * u < level) == (2 * v < level) {
                [a, b, c, a, c, d]
            } else {
                [a, b, d, b, c, d]
            });
        }
    }
    Geometry::new(gpu, "patch grid", &[2], &points, &indices)
}
