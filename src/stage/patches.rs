//! Quad patches, subdivided by the tessellator or, on GL 3.3, by an instanced grid. Terrain and waves both use them.
//!
//! Both routes end in the technique's `emit_point(place)`, so they share all the GLSL for height and shading.

use super::{bounds::Bounds, setup::Setup, view::View};
use crate::{
    gl::{
        Gpu,
        geometry::{Buffer, Geometry},
        program::Program,
    },
    speed::culling::Visible,
};
use anyhow::Result;
use glam::{Vec2, Vec3, Vec4};
use glow::HasContext;
use std::ops::Range;

/// The highest level that GL guarantees.
pub const HIGHEST_LEVEL: u32 = 64;
/// llvmpipe corrupts a tessellated draw that makes some 60,000 vertices, so draws stay well below that.
const VERTICES_PER_DRAW: u32 = 20_000;

/// Four corners: first the smallest, then along z, the largest, and along x. Each is a place in `x` and `z`, with its
/// level in `y` and the roughness of the ground round it in `w`.
pub type Patch = [Vec4; 4];

/// How finely patches are cut.
#[derive(Clone, Copy, Debug)]
pub struct Detail {
    /// The level of every edge, or the highest level if `segment_pixels` is not 0.
    pub level: u32,
    /// The length on screen to cut each edge into.
    pub segment_pixels: f32,
    /// Give each patch a draw call of its own.
    pub one_per_draw: bool,
}

/// A set of patches.
pub struct Patches {
    patches: Vec<Patch>,
    /// Each patch's box.
    pub bounds: Vec<Bounds>,
    land_size: Vec3,
    land_corner: Vec3,
    visible: Visible,
    /// This frame's patches in drawing order, and the level that each one needs.
    queue: (Vec<Patch>, Vec<u32>),
    route: Route,
}

enum Route {
    Tessellator(Geometry),
    /// A grid for each level, built when first needed, and the patches as instances.
    Grids(Vec<Option<Geometry>>, Buffer),
}

/// The places of the patches between each pair of neighbouring `lines`, in x and z alike.
pub fn lattice(lines: &[f32]) -> Vec<[Vec2; 4]> {
    let quad = |x: &[f32], z: &[f32]| [(x[0], z[0]), (x[0], z[1]), (x[1], z[1]), (x[1], z[0])].map(Vec2::from);
    lines
        .windows(2)
        .flat_map(|x| lines.windows(2).map(move |z| quad(x, z)))
        .collect()
}

/// The stages that subdivide patches on this driver, given a technique's evaluation shader and its 3.3 stand-in.
pub fn stages<'a>(gpu: &Gpu, evaluation: &'a str, grid: &'a str) -> Vec<&'a str> {
    if gpu.capabilities().tessellation() {
        vec!["common/patch.vert", "common/patch.tesc", evaluation]
    } else {
        vec![grid]
    }
}

impl Patches {
    /// Patches with their boxes.
    pub fn new(setup: &Setup, label: &str, patches: Vec<Patch>, bounds: Vec<Bounds>) -> Result<Self> {
        let route: Route = match setup.gpu.capabilities().tessellation() {
            true => Route::Tessellator(Geometry::new::<Vec4>(setup.gpu, label, &[4], &[], &[])?),
            false => Route::Grids((0..=HIGHEST_LEVEL).map(|_| None).collect(), Buffer::new::<Patch>(setup.gpu, &[])?),
        };
        let queue: (Vec<Patch>, Vec<u32>) = (Vec::with_capacity(patches.len()), Vec::with_capacity(patches.len()));
        let land_size = setup.land.size;
        let land_corner = setup.land.corner;
        Ok(Self {
            patches,
            bounds,
            land_size,
            land_corner,
            visible: Visible::default(),
            queue,
            route,
        })
    }

    /// Draws the patches in view with `program`, which is in use.
    pub fn draw(&mut self, view: &View, program: &Program, detail: Detail) -> Result<()> {
        let gl = view.gpu;
        let per_radian: f32 = if detail.segment_pixels > 0.0 {
            view.focal_length() / detail.segment_pixels
        } else {
            0.0
        };
        program
            .set("highest_level", detail.level as f32)
            .set("segments_per_radian", per_radian);
        self.fill_queue(view, detail.level, per_radian);
        let (patches, levels) = &self.queue;
        let triangles = |run: &Range<usize>| {
            levels[run.clone()]
                .iter()
                .map(|level| 2 * level.pow(2) as usize)
                .sum()
        };
        match &mut self.route {
            Route::Tessellator(corners) => {
                corners.vertices.stream(patches);
                corners.bind();
                unsafe { gl.patch_parameter_i32(glow::PATCH_VERTICES, 4) };
                let budget: u32 = if detail.one_per_draw { 0 } else { VERTICES_PER_DRAW };
                for run in runs(levels, |_, vertices| vertices <= budget) {
                    unsafe { gl.draw_arrays(glow::PATCHES, 4 * run.start as i32, 4 * run.len() as i32) };
                    gl.count_draw(triangles(&run));
                    view.hand_over();
                }
            }
            Route::Grids(grids, instances) => {
                instances.stream(patches);
                for run in runs(levels, |same_level, _| same_level && !detail.one_per_draw) {
                    let level = levels[run.start];
                    let grid = match &mut grids[level as usize] {
                        Some(grid) => grid,
                        empty => empty.insert(grid(gl, level)?),
                    };
                    program.set("grid_level", level as f32);
                    grid.bind_with_instances(instances, &[4; 4], run.start);
                    unsafe {
                        gl.draw_elements_instanced(glow::TRIANGLES, grid.count, glow::UNSIGNED_INT, 0, run.len() as i32)
                    };
                    gl.count_draw(triangles(&run));
                }
            }
        }
        Ok(())
    }

    /// The share of the patches that the last draw kept.
    pub fn visible_share(&self) -> f32 {
        self.queue.0.len() as f32 / self.patches.len().max(1) as f32
    }

    /// The shaders choose the levels; this bound on them sizes the draws and picks the grids.
    fn fill_queue(&mut self, view: &View, highest: u32, per_radian: f32) {
        let (patches, levels) = &mut self.queue;
        patches.clear();
        levels.clear();
        for &(_, index) in self.visible.gather(view, &self.bounds, f32::MAX) {
            let corners = self.patches[index];
            let edge = |side: usize| -> f32 {
                let ends = [corners[side], corners[(side + 1) % 4]];
                let [from, to] = ends.map(|end| self.land_corner + end.truncate() * self.land_size);
                1.01 * per_radian * ends[0].w.midpoint(ends[1].w) * from.distance(to)
                    / from.midpoint(to).distance(view.camera).max(1e-6)
            };
            let needed: u32 = ((0..4).map(edge).fold(2.0, f32::max).ceil() as u32).min(highest);
            patches.push(self.patches[index]);
            levels.push(match self.route {
                _ if per_radian == 0.0 => highest,
                Route::Tessellator(_) => needed.next_multiple_of(2),
                Route::Grids(..) => needed.next_power_of_two().max(2),
            });
        }
    }
}

/// Splits patches into draws. A draw grows while `fits(all of one level, vertices made)` holds.
fn runs(levels: &[u32], fits: impl Fn(bool, u32) -> bool) -> impl Iterator<Item = Range<usize>> {
    let mut start: usize = 0;
    std::iter::from_fn(move || {
        let first = *levels.get(start)?;
        let mut vertices: u32 = (first + 1).pow(2);
        let more = levels[start + 1..].iter().take_while(|&&level| {
            vertices += (level + 1).pow(2);
            fits(level == first, vertices)
        });
        let run = start..start + 1 + more.count();
        start = run.end;
        Some(run)
    })
}

/// A square cut as the tessellator cuts it, with every diagonal pointing at the centre.
fn grid(gpu: &Gpu, level: u32) -> Result<Geometry> {
    let side = level + 1;
    let points: Vec<Vec2> = (0..side * side)
        .map(|n| Vec2::new((n % side) as f32, (n / side) as f32))
        .collect();
    let square = |n: u32| -> [u32; 6] {
        let u = n % level;
        let v = n / level;
        let [a, b, c, d]: [u32; 4] = [0, 1, side + 1, side].map(|corner| v * side + u + corner);
        if (2 * u < level) == (2 * v < level) {
            [a, b, c, a, c, d]
        } else {
            [a, b, d, b, c, d]
        }
    };
    Geometry::new(gpu, "patch grid", &[2], &points, &(0..level * level).flat_map(square).collect::<Vec<u32>>())
}
