//! Keeps drawing to a part of the screen.

use super::frustum::ScreenRect;
use crate::common::View;

pub fn within<T>(view: &View, rect: ScreenRect, draw: impl FnOnce() -> T) -> T {
    let gl = view.gpu;
    let [x, y, width, height] = in_pixels(view, rect);
    let [left, bottom] = view.target.origin.as_ivec2().to_array();
    unsafe { gl.scissor(left + x, bottom + y, width, height) };
    unsafe { gl.enable(glow::SCISSOR_TEST) };
    let outcome = draw();
    unsafe { gl.disable(glow::SCISSOR_TEST) };
    outcome
}

/// The left, bottom, width and height of the pixels that `rect` touches.
pub fn in_pixels(view: &View, rect: ScreenRect) -> [i32; 4] {
    let half = view.target.size.as_vec2() / 2.0;
    let corner = ((rect.min + 1.0) * half).floor().as_ivec2();
    let size = ((rect.max + 1.0) * half).ceil().as_ivec2() - corner;
    [corner.x, corner.y, size.x, size.y]
}
