//! Occlusion queries that are right in every frame, however the camera moves.
//!
//! A group of cells is tested by drawing its boxes, unseen, against the depth drawn so far. The cells are then drawn
//! under `glBeginConditionalRender`. The CPU waits for no result, and none that is used is a frame old.

use super::culling::Culler;
use crate::common::{Bounds, BuildContext, Pass, Shader, View};
use crate::gl::{Geometry, Gpu, object::Owned, version::Version};
use anyhow::Result;
use glam::{Mat4, Vec3};
use std::{cell::Cell, ops::Range};

/// Queries cost time too. When they hide under a third of the cells, they are left off for this many frames.
const REST: u32 = 30;

#[derive(Default)]
struct Queries {
    objects: Vec<Owned<glow::Query>>,
    /// How many cells each one that is in use stands for.
    cells: Vec<usize>,
}

pub struct Occlusion {
    shader: Shader,
    boxes: Geometry,
    box_triangles: Vec<u32>,
    /// The triangles of this round's boxes, and each group's range of them.
    corners: Vec<Vec3>,
    groups: Vec<Range<usize>>,
    /// The first set is read for the statistics. A GPU answers frames later, and meanwhile the second is used.
    sets: [Queries; 2],
    in_use: usize,
    awaited: Cell<bool>,
    /// How many cells the last frame that was read hid.
    hidden: Cell<usize>,
    /// Frames left to go without queries.
    pause: Cell<u32>,
    last_view: Mat4,
}

impl Occlusion {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            shader: context.shader(&["speed/box.vert", "speed/box.frag"], &[])?,
            boxes: Geometry::new::<Vec3>(context.gpu, "occlusion boxes", &[3], &[], &[])?,
            box_triangles: Bounds::triangles(),
            corners: Vec::new(),
            groups: Vec::new(),
            sets: Default::default(),
            in_use: 0,
            awaited: Cell::new(false),
            hidden: Cell::new(0),
            pause: Cell::new(0),
            last_view: Mat4::ZERO,
        })
    }

    /// Begins a view, and says whether it should use queries.
    pub fn begin(&mut self, view: &View, culler: &Culler) -> bool {
        if view.pass != Pass::Main || view.gpu.bindings().conditional.is_none() {
            return false;
        }
        let speed = culler.speed;
        let still = std::mem::replace(&mut self.last_view, view.view) == view.view;

        self.collect();
        let paused = self.pause.replace(self.pause.get().saturating_sub(1)) > 0;
        let wanted = speed.occlusion_queries
            && (still || speed.occlusion_while_moving)
            && !(paused && speed.rest_futile_queries)
            && (speed.query_each_cell || !view.gpu.capabilities().conditions_stall())
            && !culler.see_through;
        if !wanted {
            self.hidden.set(0);
            return false;
        }

        self.in_use = usize::from(self.awaited.replace(true));
        self.sets[self.in_use].cells.clear();
        true
    }

    /// Whether a box can be tested. One that the near plane cuts may show none of its faces, though its cell is in
    /// plain sight.
    pub fn can_test(view: &View, bounds: Bounds) -> bool {
        bounds.distance(view.eye) > 1.01 * view.near_corner()
    }

    /// Adds a group, which holds so many cells in these boxes, to the next round.
    pub fn add_group(&mut self, cells: usize, boxes: impl Iterator<Item = Bounds>) {
        let start = self.corners.len();
        for corners in boxes.map(Bounds::corners) {
            self.corners
                .extend(self.box_triangles.iter().map(|&corner| corners[corner as usize]));
        }
        self.groups.push(start..self.corners.len());
        self.sets[self.in_use].cells.push(cells);
    }

    /// Tests the groups that were added, and then calls `draw` with the number of each. The GPU drops what is drawn
    /// for a hidden one.
    pub fn run_round(&mut self, view: &View, mut draw: impl FnMut(usize)) -> Result<()> {
        let gl = view.gpu;
        let set = &mut self.sets[self.in_use];
        while set.objects.len() < set.cells.len() {
            set.objects.push(Owned::new(gl)?);
        }
        let queries = &set.objects[set.cells.len() - self.groups.len()..set.cells.len()];

        // The boxes only look: they write neither colour nor depth.
        view.begin(&self.shader);
        self.boxes.vertices.stream(&self.corners);
        self.boxes.bind();
        unsafe { gl.color_mask(false, false, false, false) };
        unsafe { gl.depth_mask(false) };
        for (group, query) in self.groups.iter().zip(queries) {
            unsafe {
                gl.begin_query(query_kind(gl), query.handle);
                gl.draw_arrays(glow::TRIANGLES, group.start as i32, group.len() as i32);
                gl.end_query(query_kind(gl));
            }
        }
        unsafe { gl.color_mask(true, true, true, true) };
        unsafe { gl.depth_mask(true) };

        for (group, query) in queries.iter().enumerate() {
            unsafe { gl.begin_conditional_render(query.handle, glow::QUERY_WAIT) };
            draw(group);
            unsafe { gl.end_conditional_render() };
        }
        self.groups.clear();
        self.corners.clear();
        self.boxes.vertices.stream(&self.corners);
        Ok(())
    }

    pub fn hidden(&self) -> usize {
        self.collect();
        self.hidden.get()
    }

    /// Reads the first set's results if they are all in. Queries finish in order, so the last one tells.
    fn collect(&self) {
        let ask =
            |query: &Owned<glow::Query>, name: u32| unsafe { query.gpu.get_query_parameter_u32(query.handle, name) };
        let Queries { objects, cells } = &self.sets[0];
        let used = &objects[..cells.len().min(objects.len())];
        if !self.awaited.get()
            || used
                .last()
                .is_some_and(|last| ask(last, glow::QUERY_RESULT_AVAILABLE) == 0)
        {
            return;
        }

        let unseen = used
            .iter()
            .zip(cells)
            .filter(|(query, _)| ask(query, glow::QUERY_RESULT) == 0);
        let hidden = unseen.map(|(_, cells)| cells).sum();
        self.hidden.set(hidden);
        self.pause.set(if 3 * hidden < cells.iter().sum() { REST } else { 0 });
        self.awaited.set(false);
    }
}

/// Whether any sample passed is all that matters, but before GL 3.3 they can only be counted.
fn query_kind(gl: &Gpu) -> u32 {
    if gl.capabilities().version >= Version::GL_3_3 {
        glow::ANY_SAMPLES_PASSED
    } else {
        glow::SAMPLES_PASSED
    }
}
