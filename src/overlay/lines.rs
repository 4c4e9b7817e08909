//! Coloured lines for looking inside a frame: boxes, tangent frames, a frustum.

use crate::common::{BuildContext, Shader, View};
use crate::gl::Geometry;
use crate::land::Land;
use anyhow::Result;
use glam::{Vec2, Vec3};

/// Lines gathered during a frame and drawn at its end.
pub struct Lines {
    shader: Shader,
    geometry: Geometry,
    ends: Vec<[Vec3; 2]>,
}

impl Lines {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            shader: context.shader(&["overlay/line.vert", "overlay/line.frag"], &[])?,
            geometry: Geometry::new::<[Vec3; 2]>(context.gpu, "lines", &[3, 3], &[], &[])?,
            ends: Vec::new(),
        })
    }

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

    /// Adds the normal (blue), binormal (green) and tangent (red) of each sample within `reach` squares of `centre`.
    pub fn add_tangent_frames(&mut self, land: &Land, centre: Vec2, reach: u32) {
        let (middle_column, middle_row) = land.nearest_sample(centre);
        let around = |middle: isize, count: usize| {
            (middle - reach as isize).max(0)..(middle + reach as isize + 1).min(count as isize)
        };
        let length = land.size.x / land.height_map.span().x;

        for axis in [2, 1, 0] {
            for row in around(middle_row, land.height_map.rows) {
                for column in around(middle_column, land.height_map.columns) {
                    let root = land.vertex(column, row);
                    self.add(root, root + land.tangent_frame(column, row)[axis] * length, Vec3::AXES[axis]);
                }
            }
        }
    }

    /// Draws the lines and forgets them.
    pub fn draw(&mut self, view: &View) {
        view.begin(&self.shader);
        self.geometry.vertices.stream(&self.ends);
        self.geometry.bind();
        unsafe { view.gpu.draw_arrays(glow::LINES, 0, self.ends.len() as i32) };
        self.ends.clear();
    }
}
