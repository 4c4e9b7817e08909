//! The Models tab.

use super::controls;
use crate::{
    common::models::Model,
    viewer::{session::Session, widgets, window::theme},
};
use imgui::{StyleColor, TreeNodeFlags, Ui};

/// Each model, folded under its file's name.
pub fn show(ui: &Ui, session: &mut Session) {
    let _quiet = ui.push_style_color(StyleColor::Header, ui.style_color(StyleColor::Button));
    let mut copied: Option<Model> = None;
    let mut removed: Option<usize> = None;
    for (index, model) in session.scene.models.iter_mut().enumerate() {
        let _id = ui.push_id_usize(index);
        let open = ui.collapsing_header("##model", TreeNodeFlags::empty());
        let name = model
            .file
            .as_ref()
            .and_then(|file| file.path().file_name())
            .unwrap_or_default()
            .to_string_lossy();
        ui.same_line_with_pos(28.0);
        ui.text(theme::printable(&format!("{}  {name}", index + 1)));
        if !open {
            continue;
        }

        let width = widgets::share_of_row(ui, 2);
        if widgets::button(ui, "Duplicate", width, "Add another like it, in the same place") {
            copied = Some(model.clone());
        }
        ui.same_line();
        if widgets::button(ui, "Remove", width, "Take it out of the scene") {
            removed = Some(index);
        }
        session.edited |= controls::fields(ui, "model", model, false, &mut session.messages);
    }
    session.edited |= copied.is_some() || removed.is_some();
    session.scene.models.extend(copied);
    if let Some(index) = removed {
        session.scene.models.remove(index);
    }
    widgets::remark(ui, "To add a model, drop its file on the window or open it in the Scene tab.");
}
