//! Clipping for free: Eric Lengyel's oblique frustum.
//!
//! The GPU clips every triangle at the near plane anyway. One row of the projection says where that plane lies, and
//! nothing demands that it face the eye.

use crate::common::View;
use glam::{Mat4, Vec4};

/// The view's projection, with the near plane moved onto its clip plane.
pub fn clipping_projection(view: &View) -> Mat4 {
    // Planes transform by the inverse transpose.
    let plane = view.view.inverse().transpose() * view.clip_plane;

    // The trick needs the eye behind the plane.
    if plane.w >= 0.0 {
        return view.projection;
    }

    // The far plane tilts too. Scale the new row so that it still passes through the farthest corner.
    let far_corner = view.projection.inverse() * Vec4::new(plane.x.signum(), plane.y.signum(), 1.0, 1.0);
    let mut rows = view.projection.transpose();
    rows.z_axis = plane * (2.0 / plane.dot(far_corner)) - rows.w_axis;
    rows.transpose()
}
