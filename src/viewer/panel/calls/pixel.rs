//! The page of one pixel's history.

use crate::viewer::tracer::{Findings, Tracer};
use crate::viewer::window::fonts;
use crate::viewer::window::theme::{self, ACCENT, CODE, MARGIN};
use crate::viewer::{magnifier, picture::Rect, widgets};
use glam::{UVec2, Vec2};
use imgui::{StyleColor, StyleVar, Ui};

/// The side of a pixel's picture.
const SIDE: f32 = 80.0;

/// Each call that changed the pixel, with the samples that it left. A click selects the call.
pub fn show(ui: &Ui, tracer: &mut Tracer) {
    let Some(Findings { listing, plan, history: Some(history), selected, .. }) = &tracer.findings else {
        return widgets::remark(ui, "Click a pixel of the picture.");
    };
    let notice = history
        .reader
        .notice()
        .unwrap_or("bright samples are those that the call changed".into());
    widgets::remark(ui, &format!("Pixel {}, {}, the last call first; {notice}.", history.pixel.x, history.pixel.y));

    ui.child_window("history").horizontal_scrollbar(true).build(|| {
        let _font = fonts::code_font(ui);
        for write in history.writes.iter().rev() {
            let entry = &listing.entries[write.index];
            let _id = ui.push_id_usize(write.index);
            let corner = Vec2::from(ui.cursor_screen_pos());
            ui.dummy([SIDE; 2]);
            magnifier::draw_pixel(ui, corner, SIDE, &write.samples, &history.reader.positions);

            ui.same_line_with_spacing(0.0, MARGIN);
            ui.group(|| {
                let _tight = ui.push_style_var(StyleVar::ItemSpacing([0.0, 2.0]));
                let text = format!("{}  {}, in {}", entry.label(), plan.text_of(listing, write.index), entry.path());
                let blue = ui.push_style_color(StyleColor::Text, CODE);
                if ui
                    .selectable_config(theme::printable(&text))
                    .selected(*selected == Some(write.index))
                    .build()
                {
                    tracer.inquiry.selected = Some(entry.site.clone());
                }
                blue.pop();

                for (line, &changed) in write.lines(&history.reader.positions).zip(&write.changed) {
                    if changed { ui.text(line) } else { ui.text_disabled(line) }
                }
            });
        }
    });
}

/// Rings a pixel of a frame of this `size`.
pub fn mark(ui: &Ui, picture: Rect, size: UVec2, pixel: UVec2) {
    let centre = picture.min + (pixel.as_vec2() + 0.5) / size.as_vec2() * picture.size();
    let canvas = ui.get_background_draw_list();
    for (colour, thickness) in [([0.0, 0.0, 0.0, 1.0], 4.0), (ACCENT, 2.0)] {
        canvas
            .add_circle(centre.to_array(), 7.0, colour)
            .thickness(thickness)
            .build();
    }
}
