//! The top of the panel: the menu of scenes, and the steps of a lesson.

use super::widgets;
use crate::{
    scene::file::{built_in, request::Request},
    viewer::{gui, session::Session},
};
use imgui::{ComboBoxFlags, Ui};
use std::path::Path;

/// The scene names of the built-in lessons.
pub fn lessons() -> Vec<String> {
    built_in::LESSONS.map(|name| format!("lesson-{name}")).into()
}

/// The menu, and the switch for the original's quirks.
pub fn menu(ui: &Ui, session: &mut Session, lessons: &[String]) {
    let name = Path::new(&session.scene.name);
    // ImGui would end the text at a double hash.
    let name = gui::printable(&name.file_name().unwrap_or_default().to_string_lossy()).replace('#', "# ");
    let mut chosen: Option<&str> = None;
    ui.set_next_item_width(2.0 * widgets::share_of_row(ui, 3) + ui.clone_style().item_spacing[0]);
    if let Some(_list) = ui.begin_combo_with_flags("##scene", &name, ComboBoxFlags::HEIGHT_REGULAR) {
        for (place, entry) in built_in::BUILT_IN
            .into_iter()
            .chain(lessons.iter().map(String::as_str))
            .enumerate()
        {
            if place == built_in::BUILT_IN.len() {
                ui.separator();
            }
            if ui.selectable_config(entry).selected(entry == name).build() {
                chosen = Some(entry);
            }
        }
    } else if !session.scene.settings.general.title.is_empty() {
        widgets::tooltip(ui, &session.scene.settings.general.title);
    }
    if let Some(entry) = chosen {
        session.attempt(|session| session.switch(Path::new(entry)));
    }

    ui.same_line();
    let mut faithful = session.request.faithful;
    if ui.checkbox("faithful", &mut faithful) {
        session.attempt(|session| session.vary(Request { faithful, ..session.request.clone() }));
    }
    widgets::tooltip(ui, "Load the scene again with the original program's constants and visible mistakes");
}

/// Buttons for the step before and the step after, round the title of this one.
pub fn steps(ui: &Ui, session: &mut Session) {
    let count = session.scene.steps.len();
    let step = session.request.step.unwrap_or(0);
    if count == 0 {
        return;
    }
    ui.separator();
    let width = widgets::share_of_row(ui, 3);

    let back: isize = widgets::button_if(ui, step > 1, "Previous", width, "The step before ([)").into();
    ui.same_line();
    let place = if step == 0 {
        format!("{count} steps")
    } else {
        format!("step {step} of {count}")
    };
    let start = ui.cursor_pos()[0];
    ui.same_line_with_pos(start + (width - ui.calc_text_size(&place)[0]) / 2.0);
    ui.text_disabled(place);
    ui.same_line_with_pos(start + width + ui.clone_style().item_spacing[0]);
    let next = if step == 0 { "First step" } else { "Next" };
    let forward: isize = widgets::button_if(ui, step < count, next, width, "The step after (])").into();
    let current = step.checked_sub(1).and_then(|index| session.scene.steps.get(index));
    ui.text_wrapped(gui::printable(current.map_or(&session.scene.settings.general.title, |step| &step.title)));
    session.step_by(forward - back);
}
