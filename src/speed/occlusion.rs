//! Occlusion queries that are right in every frame, however the camera moves.
//!
//! Cells are drawn near to far in rounds. Before each round its boxes are tested against the depth drawn so far, and
//! each cell is then drawn under `glBeginConditionalRender`. Nothing waits for a result, and none is a frame old.

use crate::{
    gl::{geometry::Geometry, object::Owned, program::Program},
    stage::{
        bounds::Bounds,
        setup::Setup,
        view::{Pass, View},
    },
};
use anyhow::Result;
use glam::{Mat4, Vec3};
use glow::HasContext;
use std::rc::Rc;

/// The nearest cells hide the most and are hardly ever hidden, so they are drawn untested.
const FIRST_ROUND: usize = 6;
/// Each round waits for the one before, so rounds grow quickly.
const GROWTH: usize = 5;

/// Queries cost time too. When they hide under a third of the cells, they are left off for this many frames.
const REST: u32 = 30;

/// Queries for one set of cells.
pub struct Occlusion {
    program: Rc<Program>,
    cube: Geometry,
    queries: Vec<Owned<glow::Query>>,
    used: usize,
    last_view: Mat4,
    /// Frames left to go without queries.
    resting: u32,
}

impl Occlusion {
    /// Builds the box and its program.
    pub fn new(setup: &mut Setup) -> Result<Self> {
        let corners = Bounds { min: Vec3::ZERO, max: Vec3::ONE }.corners();
        Ok(Self {
            program: setup.program(&["common/box.vert", "common/box.frag"], &[])?,
            cube: Geometry::new(setup.gpu, "occlusion box", &[3], &corners, &Bounds::triangles())?,
            queries: Vec::new(),
            used: 0,
            last_view: Mat4::ZERO,
            resting: 0,
        })
    }

    /// Whether this view should use queries.
    pub fn is_wanted(&mut self, view: &View) -> bool {
        if view.pass != Pass::Main || view.gpu.conditional().is_none() {
            return false;
        }
        let futile = view.speed.rest_futile_queries && 3 * self.hidden() < self.results().count();
        self.resting = if futile { REST } else { self.resting.saturating_sub(1) };
        self.used = 0;
        let still = std::mem::replace(&mut self.last_view, view.view) == view.view;
        view.speed.occlusion_queries
            && (still || view.speed.occlusion_while_moving)
            && !view.see_through
            && self.resting == 0
    }

    /// Draws `cells`, which are sorted near to far, with `program` in use.
    pub fn draw(
        &mut self,
        view: &View,
        program: &Program,
        cells: &[(f32, usize)],
        bounds: &[Bounds],
        mut draw: impl FnMut(usize),
    ) {
        let gl = view.gpu;
        // A box that the near plane cuts may show none of its faces, though its cell is in plain sight.
        let near_corner = view.depth_range.x * (1.0 + (0.5 * view.fov).tan() * (1.0 + view.aspect));
        let testable = |cell: usize| -> bool { bounds[cell].distance(view.eye) > near_corner };
        let missing = cells.len().saturating_sub(self.queries.len());
        self.queries.extend((0..missing).map_while(|_| Owned::new(gl).ok()));
        let (mut round, mut rest) = cells.split_at(FIRST_ROUND.min(cells.len()));
        round.iter().for_each(|&(_, cell)| draw(cell));
        while !rest.is_empty() {
            (round, rest) = rest.split_at((round.len() * GROWTH).min(rest.len()));
            let tested = round
                .iter()
                .filter(|&&(_, cell)| testable(cell))
                .map(|&(_, cell)| bounds[cell]);
            self.test(view, tested);
            program.bind();
            for &(_, cell) in round {
                match (gl.conditional(), self.queries.get(self.used).filter(|_| testable(cell))) {
                    (Some(conditional), Some(query)) => {
                        self.used += 1;
                        conditional.if_seen(query.handle, || draw(cell));
                    }
                    _ => draw(cell),
                }
            }
        }
    }

    /// How many cells the last frame's queries found hidden, as far as their results are in.
    pub fn hidden(&self) -> usize {
        self.results().filter(|&samples| samples == 0).count()
    }

    /// The results of the last frame's queries, without waiting for any.
    fn results(&self) -> impl Iterator<Item = u32> {
        self.queries[..self.used].iter().filter_map(|query| {
            let ask = |name: u32| -> u32 { unsafe { query.gpu.get_query_parameter_u32(query.handle, name) } };
            (ask(glow::QUERY_RESULT_AVAILABLE) != 0).then(|| ask(glow::QUERY_RESULT))
        })
    }

    fn test(&self, view: &View, boxes: impl Iterator<Item = Bounds>) {
        let gl = view.gpu;
        view.begin(&self.program);
        self.cube.bind();
        unsafe {
            gl.color_mask(false, false, false, false);
            gl.depth_mask(false);
        }
        for (bounds, query) in boxes.zip(&self.queries[self.used..]) {
            self.program.set("box_min", bounds.min).set("box_max", bounds.max);
            unsafe {
                gl.begin_query(glow::ANY_SAMPLES_PASSED, query.handle);
                gl.draw_elements(glow::TRIANGLES, self.cube.count, glow::UNSIGNED_INT, 0);
                gl.end_query(glow::ANY_SAMPLES_PASSED);
            }
            gl.count_draw(12);
        }
        unsafe {
            gl.color_mask(true, true, true, true);
            gl.depth_mask(true);
        }
    }
}
