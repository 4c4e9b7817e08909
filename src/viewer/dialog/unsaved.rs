//! The question before unsaved changes are lost.

use super::modal;
use crate::viewer::session::{self, Session};
use crate::viewer::{widgets, window::theme};
use glam::Vec2;
use imgui::{Key, Ui};
use std::path::Path;

pub fn show(ui: &Ui, session: &mut Session, save_as: &Path) {
    modal::over_window(ui, "unsaved", Vec2::new(420.0, 132.0), || {
        let name = session::short_name(Path::new(&session.scene.name));
        widgets::heading(ui, "unsaved changes", "");
        ui.text_wrapped(theme::printable(&format!("The scene {name} has changed. Save it as {}?", save_as.display())));

        // The Enter that asked for another scene must not answer this too.
        let pressed = |key: Key| !ui.is_window_appearing() && ui.is_key_pressed_no_repeat(key);
        let width = widgets::share_of_row(ui, 3);
        ui.set_cursor_pos([16.0, ui.cursor_pos()[1].max(98.0)]);
        let save = widgets::choice_button(ui, "Save (Enter)", width, true) || pressed(Key::Enter);
        ui.same_line();
        let discard = widgets::button(ui, "Discard (X)", width, "") || pressed(Key::X);
        ui.same_line();
        let cancel = widgets::button(ui, "Cancel (Esc)", width, "");

        let Some(leaving) = session.leaving.take_if(|_| save || discard || cancel) else {
            return;
        };
        session.attempt(|session| {
            if save {
                session.save(save_as)?;
            }
            if cancel { Ok(()) } else { session.leave_now(leaving) }
        });
    });
}
