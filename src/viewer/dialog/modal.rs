//! The frame of a dialog.

use crate::viewer::{picture::Rect, widgets::CARD, window::theme::MARGIN};
use glam::Vec2;
use imgui::{Condition, StyleColor, StyleVar, Ui, WindowFlags};

/// Dims the window, keeps the mouse from it, and lays `body` out on a card of this size in its middle.
pub fn over_window<T>(ui: &Ui, name: &str, size: Vec2, body: impl FnOnce() -> T) -> Option<T> {
    let window = Rect::window(ui);
    let size = size.min(window.size() - 2.0 * MARGIN).max(Vec2::splat(40.0));

    let _square = ui.push_style_var(StyleVar::WindowRounding(0.0));
    let _dim = ui.push_style_color(StyleColor::WindowBg, [0.0, 0.0, 0.0, 0.55]);
    let _solid = ui.push_style_color(StyleColor::ChildBg, ui.style_color(StyleColor::PopupBg));

    let flags = CARD - WindowFlags::ALWAYS_AUTO_RESIZE - WindowFlags::NO_FOCUS_ON_APPEARING;
    let modal = ui
        .window(name)
        .position([0.0; 2], Condition::Always)
        .size(window.size().to_array(), Condition::Always);
    modal.flags(flags).build(|| {
        let _roomy = ui.push_style_var(StyleVar::WindowPadding([16.0, 14.0]));
        ui.set_cursor_pos((window.centre() - size / 2.0).round().to_array());
        ui.child_window("card").size(size.to_array()).border(true).build(body)
    })?
}
