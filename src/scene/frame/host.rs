//! A frame that is part of another program's picture: that program's camera, and its own drawing.

use crate::common::View;
use crate::gl::host::HostState;
use anyhow::{Context, Result, ensure};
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
    /// `view` with the host's camera.
    pub fn aim<'v>(&self, view: View<'v>) -> Result<View<'v>> {
        let to_world = self.view.inverse();
        ensure!(to_world.is_finite(), "the view matrix has no inverse");
        ensure!(self.view.determinant() > 0.0, "the view matrix must be right-handed, and not mirrored");

        let eye = to_world.w_axis.truncate();
        let view = View {
            view: self.view,
            projection: self.projection,
            eye,
            lod_origin: eye,
            shares_target: true,
            ..view
        };
        with_lens_of_projection(view).context(
            "the projection must be as glFrustum or glOrtho makes it, column by column: not left-handed, flipped or with \
             reversed depth",
        )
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

/// Reads the field of view and the near and far distances off the view's projection matrix.
fn with_lens_of_projection(view: View) -> Option<View> {
    let Mat4 { x_axis, y_axis, z_axis, w_axis } = view.projection;
    let is_upright = view.projection.is_finite() && x_axis.x > 0.0 && y_axis.y > 0.0;
    let view = View { aspect: y_axis.y / x_axis.x, ..view };

    // The sky and the levels of detail keep the scene's own field of view.
    if view.projection.row(3) == Vec4::W {
        let [near, far] = [1.0, -1.0].map(|end| (w_axis.z + end) / z_axis.z);
        let near = near.max(1e-4 * far);
        return (is_upright && z_axis.z < 0.0 && far > 0.0)
            .then_some(View { depth_range: Vec2::new(near, far), ..view });
    }

    let [near, far] = [-1.0, 1.0].map(|end| w_axis.z / (z_axis.z + end));
    let is_perspective = view.projection.row(3).abs_diff_eq(Vec4::NEG_Z, 1e-5) && z_axis.z < -0.5 && near > 0.0;

    // Fog and the sea must end somewhere, even if the far plane is at infinity.
    let far = if far > near && far.is_finite() {
        far
    } else {
        view.depth_range.y.max(2.0 * near)
    };
    (is_upright && is_perspective).then_some(View {
        fov: 2.0 * y_axis.y.recip().atan(),
        ndc_shift: -Vec2::new(z_axis.x, z_axis.y),
        depth_range: Vec2::new(near, far),
        ..view
    })
}
