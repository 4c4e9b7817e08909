//! Draws only the part of a reflection that the water shows, and takes the refraction from the frame.

use super::frustum::{Frustum, ScreenRect};
use super::{culling::Culler, scissor, switches::Speed};
use crate::common::{View, water::Area};
use crate::gl::{RenderTexture, Resolver};
use anyhow::Result;
use glam::Vec3;

/// The part of the screen that water over `tiles` needs a reflection for, or `None` if it is out of sight.
/// `ripple_reach` is how far ripples can shift a lookup, as a fraction of the screen.
pub fn needed_rect(view: &View, speed: &Speed, tiles: &[Area], height: f32, ripple_reach: f32) -> Option<ScreenRect> {
    let view_projection = view.projection * view.view;
    let on_screen = |&(min, max): &Area| {
        let corners = [min, min.with_y(max.y), max, max.with_y(min.y)];
        ScreenRect::around(corners.map(|corner| Vec3::new(corner.x, height, corner.y)), view_projection)
    };
    let rect = tiles.iter().filter_map(on_screen).reduce(ScreenRect::joined)?;
    Some(if speed.trim_reflection {
        rect.grown(2.0 * ripple_reach + 0.02)
    } else {
        ScreenRect::WHOLE
    })
}

/// Keeps what shows in `rect` of a mirrored view.
pub fn culler_for<'a>(mirrored: &View, main: &Culler<'a>, rect: ScreenRect) -> Culler<'a> {
    // The view's own projection may have a tilted near plane, which tilts its far plane too.
    let projection = if mirrored.is_orthographic() {
        mirrored.projection
    } else {
        mirrored.perspective(mirrored.depth_range)
    };
    let view_projection = projection * mirrored.view;
    Culler {
        frustum: Frustum::new(view_projection, rect),
        clip_plane: mirrored.clip_plane,
        ..*main
    }
}

/// Rays do not bend, so the refraction is the frame so far: a copy of `rect` does as well as drawing the world again.
pub fn copy_frame(view: &View, rect: ScreenRect, resolver: &Resolver, refraction: &RenderTexture) -> Result<()> {
    let gl = view.gpu;
    let [x, y, width, height] = scissor::in_pixels(view, rect);
    let [left, bottom] = view.target.origin.as_ivec2().to_array();
    resolver.bind_for_reading(gl, view.target)?;
    refraction.texture.bind();
    unsafe { gl.copy_tex_sub_image_2d(glow::TEXTURE_2D, 0, x, y, left + x, bottom + y, width, height) };
    view.target.bind(gl);
    Ok(())
}
