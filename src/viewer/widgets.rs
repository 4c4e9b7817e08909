//! The small parts that the panel and the dialogs are made of.

use super::text;
use super::window::theme::{self, ACCENT, CHOSEN};
use glam::Vec2;
use imgui::{Condition, SliderFlags, StyleColor, StyleVar, Ui, WindowFlags};

/// A fixed window without a title, as large as what it holds.
pub const CARD: WindowFlags = WindowFlags::NO_DECORATION
    .union(WindowFlags::NO_MOVE)
    .union(WindowFlags::NO_NAV)
    .union(WindowFlags::NO_FOCUS_ON_APPEARING)
    .union(WindowFlags::ALWAYS_AUTO_RESIZE);

/// Where the controls begin, to the right of their labels.
pub const LABEL_WIDTH: f32 = 138.0;

/// Typed numbers are kept in range, and none is rounded to the digits that show.
pub const FLAGS: SliderFlags = SliderFlags::ALWAYS_CLAMP.union(SliderFlags::NO_ROUND_TO_FORMAT);

/// Shows `help` while the mouse is on the last item.
pub fn tooltip(ui: &Ui, help: &str) {
    if help.is_empty() || !ui.is_item_hovered() || ui.is_item_active() {
        return;
    }

    ui.tooltip(|| {
        let _wrap = ui.push_text_wrap_pos_with_pos(340.0);
        let (first, rest) = help.split_once('\n').unwrap_or((help, ""));
        ui.text(theme::printable(first));
        rest.lines().for_each(|line| ui.text_disabled(theme::printable(line)));
    });
}

/// The width of each of `count` items that fill a row.
pub fn share_of_row(ui: &Ui, count: usize) -> f32 {
    let gap = ui.clone_style().item_spacing[0];
    ((ui.content_region_avail()[0] + gap) / count as f32 - gap).floor()
}

pub fn button(ui: &Ui, name: &str, width: f32, help: &str) -> bool {
    let clicked = ui.button_with_size(name, [width, 0.0]);
    tooltip(ui, help);
    clicked
}

/// A button that is dimmed and deaf unless it is `possible`.
pub fn button_if(ui: &Ui, possible: bool, name: &str, width: f32, help: &str) -> bool {
    let _dim = ui.begin_enabled(possible);
    button(ui, name, width, help)
}

pub fn choice_button(ui: &Ui, name: &str, width: f32, chosen: bool) -> bool {
    let parts = [StyleColor::Button, StyleColor::ButtonHovered];
    let _lit = chosen.then(|| parts.map(|part| ui.push_style_color(part, CHOSEN)));
    ui.button_with_size(name, [width, 0.0])
}

/// A tick box, with an outline so that it shows when it is empty too.
pub fn tick_box(ui: &Ui, name: &str, on: &mut bool) -> bool {
    let _outline = ui.push_style_var(StyleVar::FrameBorderSize(1.0));
    let _bright = ui.push_style_color(StyleColor::Border, ui.style_color(StyleColor::TextDisabled));
    ui.checkbox(name, on)
}

pub fn heading(ui: &Ui, title: &str, help: &str) {
    if ui.cursor_pos()[1] > 12.0 {
        ui.dummy([0.0, 3.0]);
    }

    text::plain(ui, &title.to_uppercase(), ACCENT);
    tooltip(ui, help);
}

/// Dim text, wrapped to the panel.
pub fn remark(ui: &Ui, text: &str) {
    for line in text.lines() {
        text::plain(ui, line, ui.style_color(StyleColor::TextDisabled));
    }
}

/// A paragraph of Markdown, wrapped to the panel, with its `code` and *emphasis* in colour.
pub fn prose(ui: &Ui, paragraph: &str) {
    text::marked(ui, paragraph, ui.style_color(StyleColor::Text));
    ui.dummy([0.0; 2]);
}

/// The label of the control that comes next, which gets the rest of the row.
pub fn label(ui: &Ui, name: &str, help: &str) {
    ui.align_text_to_frame_padding();
    ui.text(theme::printable(name));
    tooltip(ui, help);

    ui.same_line_with_pos(LABEL_WIDTH.max(ui.calc_text_size(name)[0] + 6.0));
    ui.set_next_item_width(-1.0);
}

/// A line of text on a small card that the mouse passes through. `pivot` is the point of it that lies at `place`.
pub fn badge(ui: &Ui, name: &str, place: Vec2, pivot: [f32; 2], colour: [f32; 4], text: &str) {
    let _small = ui.push_style_var(StyleVar::WindowPadding([8.0, 4.0]));
    let _low = ui.push_style_var(StyleVar::WindowMinSize([1.0, 1.0]));

    let card = ui
        .window(name)
        .position(place.to_array(), Condition::Always)
        .position_pivot(pivot);
    card.flags(CARD | WindowFlags::NO_INPUTS)
        .bg_alpha(0.8)
        .build(|| ui.text_colored(colour, theme::printable(text)));
}

/// Closes any open list or colour picker, and says whether there was one.
pub fn close_menus(ui: &Ui) -> bool {
    let is_open = unsafe { imgui::sys::igIsPopupOpen(c"".as_ptr(), imgui::sys::ImGuiPopupFlags_AnyPopup as i32) };
    if is_open {
        // A popup can be closed only from inside, but a new one takes the place of the others.
        ui.open_popup("nothing");
        ui.popup("nothing", || ui.close_current_popup());
    }
    is_open
}
