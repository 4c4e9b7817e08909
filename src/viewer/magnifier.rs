//! The pixels under the mouse, enlarged; or their samples, each where it lies, to show what alpha-to-coverage writes.

use super::{
    picture::{Picture, Rect},
    widgets::{self, CARD},
};
use crate::{
    gl::Gpu,
    trace::{
        replay,
        samples::{Sample, Samples},
    },
};
use glam::{UVec2, UVec4, Vec2, Vec2Swizzles, Vec3, Vec4};
use imgui::{Condition, Image, Ui, WindowFlags};

/// How many pixels it shows along a side, and how large each is shown.
const PIXELS: (u32, f32) = (21, 9.0);
/// The same where it shows samples.
const SAMPLED: (u32, f32) = (7, 40.0);

/// Lays it out beside the mouse, if that is on `rect`, where a frame of this `size` shows. It says which part of
/// the frame it wants: the lower left corner and the size, from 0 to 1.
pub fn show(ui: &Ui, gl: &Gpu, rect: Rect, size: UVec2, samples: Option<&Samples>) -> Option<Vec4> {
    let samples = samples.filter(|samples| samples.source.size == size);
    let (count, zoom) = if samples.is_some() { SAMPLED } else { PIXELS };
    let pixel = rect
        .pixel_pointed_at(ui, size)
        .filter(|_| size.min_element() >= count)?;

    // Near the frame's edge the mark moves instead.
    let top_left = pixel.saturating_sub(UVec2::splat(count / 2)).min(size - count);

    // It keeps to the side of the mouse that has more room.
    let mouse = Vec2::from(ui.io().mouse_pos);
    let pivot = Vec2::select(mouse.cmpgt(Rect::window(ui).centre()), Vec2::ONE, Vec2::ZERO);
    let card = ui
        .window("magnifier")
        .position((mouse + 24.0 - 48.0 * pivot).to_array(), Condition::Always);

    card.position_pivot(pivot.to_array())
        .flags(CARD | WindowFlags::NO_INPUTS)
        .build(|| {
            let corner = Vec2::from(ui.cursor_screen_pos());
            let image = Image::new(Picture::Magnified.id(), [count as f32 * zoom; 2]);
            image.uv0([0.0, 1.0]).uv1([1.0, 0.0]).build(ui);

            if let Some(samples) = samples {
                let pixels = replay::aside(gl, || samples.read(top_left, UVec2::splat(count)));
                for (pixel, index) in pixels.unwrap_or_default().iter().zip(0..) {
                    let place = UVec2::new(index % count, index / count).as_vec2();
                    draw_pixel(ui, corner + place * zoom, zoom, pixel, &samples.positions);
                }
            }

            let mark = corner + (pixel - top_left).as_vec2() * zoom;
            ui.get_window_draw_list()
                .add_rect((mark - 1.0).to_array(), (mark + zoom + 1.0).to_array(), [1.0; 4])
                .build();
            ui.text_disabled(format!("{}, {}", pixel.x, pixel.y));
            if let Some(notice) = samples.and_then(Samples::notice) {
                widgets::remark(ui, &notice);
            }
        });

    let part = UVec4::new(top_left.x, size.y - count - top_left.y, count, count);
    Some(part.as_vec4() / size.xyxy().as_vec4())
}

/// Draws a pixel as a square of the colour that it resolves to, with a dot for each of its samples.
pub fn draw_pixel(ui: &Ui, corner: Vec2, side: f32, samples: &[Sample], positions: &[Vec2]) {
    const OUTLINE: [f32; 4] = [0.0, 0.0, 0.0, 0.6];
    let colour = |sample: &Sample| Vec4::from(sample.colour.map(f32::from)).truncate() / 255.0;
    let resolved = samples.iter().map(colour).sum::<Vec3>() / samples.len() as f32;
    let radius = 0.24 * side / (samples.len() as f32).sqrt();

    let canvas = ui.get_window_draw_list();
    let square = |colour: [f32; 4]| canvas.add_rect(corner.to_array(), (corner + side).to_array(), colour);
    square(resolved.extend(1.0).to_array()).filled(true).build();
    square(OUTLINE).build();
    for (sample, position) in samples.iter().zip(positions) {
        let dot = |colour: [f32; 4]| {
            canvas
                .add_circle((corner + *position * side).to_array(), radius, colour)
                .num_segments(12)
        };
        dot(colour(sample).extend(1.0).to_array()).filled(true).build();
        dot(OUTLINE).build();
    }
}
