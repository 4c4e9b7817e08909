//! The pixels under the mouse, enlarged: enough to count the samples that alpha-to-coverage lets through.

use super::{
    picture::{Picture, Rect},
    widgets::CARD,
};
use glam::{UVec2, UVec4, Vec2, Vec2Swizzles, Vec4};
use imgui::{Condition, Image, Ui, WindowFlags};

/// How many pixels it shows along a side.
const PIXELS: u32 = 21;
/// How large each is shown.
const ZOOM: f32 = 9.0;

/// Lays it out beside the mouse, if that is on `rect`, where a frame of this `size` shows. It says which part of
/// the frame it wants: the lower left corner and the size, from 0 to 1.
pub fn show(ui: &Ui, rect: Rect, size: UVec2) -> Option<Vec4> {
    let place = rect.pointed_at(ui).filter(|_| size.min_element() >= PIXELS)?;
    let pixel = (place * size.as_vec2() + 0.01).as_uvec2().min(size - 1);

    // Near the frame's edge the mark moves instead.
    let top_left = pixel.saturating_sub(UVec2::splat(PIXELS / 2)).min(size - PIXELS);

    // It keeps to the side of the mouse that has more room.
    let mouse = Vec2::from(ui.io().mouse_pos);
    let pivot = Vec2::select(mouse.cmpgt(Rect::window(ui).centre()), Vec2::ONE, Vec2::ZERO);
    let card = ui
        .window("magnifier")
        .position((mouse + 24.0 - 48.0 * pivot).to_array(), Condition::Always);

    card.position_pivot(pivot.to_array())
        .flags(CARD | WindowFlags::NO_INPUTS)
        .build(|| {
            let mark = Vec2::from(ui.cursor_screen_pos()) + (pixel - top_left).as_vec2() * ZOOM;
            let image = Image::new(Picture::Magnified.id(), [PIXELS as f32 * ZOOM; 2]);
            image.uv0([0.0, 1.0]).uv1([1.0, 0.0]).build(ui);

            ui.get_window_draw_list()
                .add_rect((mark - 1.0).to_array(), (mark + ZOOM + 1.0).to_array(), [1.0; 4])
                .build();
            ui.text_disabled(format!("{}, {}", pixel.x, pixel.y));
        });

    let part = UVec4::new(top_left.x, size.y - PIXELS - top_left.y, PIXELS, PIXELS);
    Some(part.as_vec4() / size.xyxy().as_vec4())
}
