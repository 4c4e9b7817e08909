//! Coloured lines for looking inside a frame: boxes, tangent frames, a frustum.

use crate::{
    gl::{geometry::Geometry, program::Program},
    stage::{setup::Setup, view::View},
};
use anyhow::Result;
use glam::Vec3;
use glow::HasContext;
use std::rc::Rc;

/// Lines gathered during a frame and drawn at its end.
pub struct Lines {
    program: Rc<Program>,
    geometry: Geometry,
    /// Position and colour of each end.
    ends: Vec<[Vec3; 2]>,
}

impl Lines {
    /// No lines yet.
    pub fn new(setup: &mut Setup) -> Result<Self> {
        Ok(Self {
            program: setup.program(&["common/line.vert", "common/line.frag"], &[])?,
            geometry: Geometry::new::<[Vec3; 2]>(setup.gpu, "lines", &[3, 3], &[], &[])?,
            ends: Vec::new(),
        })
    }

    /// Adds one line.
    pub fn add(&mut self, from: Vec3, to: Vec3, colour: Vec3) {
        self.ends.extend([[from, colour], [to, colour]]);
    }

    /// Adds the twelve edges of a box or a frustum, whose corners are numbered as in `Bounds::corners`.
    pub fn add_box(&mut self, corners: [Vec3; 8], colour: Vec3) {
        for corner in 0..8 {
            for axis in [1, 2, 4].into_iter().filter(|axis| corner & axis == 0) {
                self.add(corners[corner], corners[corner | axis], colour);
            }
        }
    }

    /// Draws the lines and forgets them.
    pub fn draw(&mut self, view: &View) {
        view.begin(&self.program);
        self.geometry.vertices.stream(&self.ends);
        self.geometry.bind();
        unsafe { view.gpu.draw_arrays(glow::LINES, 0, self.ends.len() as i32) };
        view.gpu.count_draw(0);
        self.ends.clear();
    }
}
