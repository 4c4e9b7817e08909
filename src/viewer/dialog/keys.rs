//! The card of keys.

use super::modal;
use crate::viewer::{action::KEYS, widgets};
use glam::Vec2;
use imgui::{MouseButton, Ui};

const COLUMN: f32 = 374.0;

/// Lays it out, and says whether it stays. A click closes it.
pub fn show(ui: &Ui) -> bool {
    modal::over_window(ui, "keys", Vec2::new(2.0 * COLUMN + 32.0, 408.0), || {
        for (groups, key_width) in KEYS.chunks(2).zip([196.0, 126.0]) {
            ui.group(|| {
                for (title, rows) in groups {
                    widgets::heading(ui, title, "");
                    for (keys, effect) in *rows {
                        ui.text(keys);
                        ui.same_line_with_pos(key_width);
                        ui.text_disabled(effect);
                    }
                }
            });
            ui.same_line_with_pos(0.5 * ui.window_size()[0] + 28.0);
        }
    });
    !ui.is_mouse_clicked(MouseButton::Left)
}
