//! Culls what lies under an opaque sea.

use super::culling::Culler;
use crate::common::{Bounds, View};
use glam::{Vec3Swizzles, Vec4};

/// While the eye is over the `sea` and clear of its crests, nothing wholly below its troughs can show.
pub fn culler<'a>(view: &View, culler: &Culler<'a>, sea: Bounds) -> Culler<'a> {
    let eye = view.eye.xz();
    let is_over = eye == eye.clamp(sea.min.xz(), sea.max.xz());
    let is_clear = view.eye.y - view.near_corner() > sea.max.y;

    if is_over && is_clear {
        Culler { clip_plane: Vec4::new(0.0, 1.0, 0.0, -sea.min.y), ..*culler }
    } else {
        *culler
    }
}
