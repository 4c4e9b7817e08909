//! A frame that is part of another program's picture: that program's camera, and its own drawing.

use crate::common::View;
use crate::gl::host::HostState;
use anyhow::{Result, ensure};
use glam::{Mat4, Vec2, Vec4};
use std::cell::RefCell;

pub struct Host<'a> {
    pub view: Mat4,
    pub projection: Mat4,
    /// Whether the viewport is cleared first.
    pub clears: bool,
    /// Draws the host's objects into a reflection.
    pub reflected: RefCell<&'a mut dyn FnMut(&View)>,
}

impl Host<'_> {
    /// `view` with the host's camera. The lens is read off the matrix, as `glFrustum` fills that in.
    pub fn aim<'v>(&self, view: View<'v>) -> Result<View<'v>> {
        let to_world = self.view.inverse();
        ensure!(to_world.is_finite(), "the view matrix has no inverse");

        let Mat4 { x_axis, y_axis, z_axis, w_axis } = self.projection;
        let near = w_axis.z / (z_axis.z - 1.0);
        let far = w_axis.z / (z_axis.z + 1.0);
        let is_perspective = self.projection.row(3).abs_diff_eq(Vec4::NEG_Z, 1e-5);
        ensure!(
            self.projection.is_finite()
                && is_perspective
                && x_axis.x > 0.0
                && y_axis.y > 0.0
                && near > 0.0
                && z_axis.z < -0.5,
            "the projection must be a perspective as glFrustum makes it, column by column: not orthographic, \
             left-handed, flipped or with reversed depth"
        );

        // Fog and the sea must end somewhere, even if the far plane is at infinity.
        let far = if far > near && far.is_finite() {
            far
        } else {
            view.depth_range.y.max(2.0 * near)
        };
        let eye = to_world.w_axis.truncate();
        Ok(View {
            view: self.view,
            projection: self.projection,
            eye,
            lod_origin: eye,
            fov: 2.0 * y_axis.y.recip().atan(),
            aspect: y_axis.y / x_axis.x,
            ndc_shift: -Vec2::new(z_axis.x, z_axis.y),
            depth_range: Vec2::new(near, far),
            shares_target: true,
            ..view
        })
    }

    /// Lets the host draw into a reflection, and undoes whatever state it leaves.
    pub fn draw_reflected(&self, mirrored: &View) {
        let state = HostState::set_aside(mirrored.gpu);

        // A mirror turns every triangle over.
        unsafe { mirrored.gpu.front_face(glow::CW) };
        self.reflected.borrow_mut()(mirrored);
        state.put_back_after_host();
    }
}
