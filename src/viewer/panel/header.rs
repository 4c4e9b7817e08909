//! The top of the panel: the menu of scenes, the buttons that are always there, and the steps.

use crate::scene::Request;
use crate::scene::file::built_in::BUILT_IN;
use crate::viewer::session::{self, Leaving, Session};
use crate::viewer::{action::Action, widgets, window::theme};
use imgui::{ComboBoxFlags, StyleVar, Ui};
use std::path::{Path, PathBuf};

/// The menu, the switch for the original's quirks, and the first row of buttons.
pub fn show(ui: &Ui, session: &mut Session, actions: &mut Vec<Action>) {
    if let Some(scene) = menu(ui, session) {
        session.attempt(|session| session.leave(Leaving::For(session.request_for(&scene).into())));
    }

    ui.same_line();
    let mut faithful = session.request.faithful;
    if widgets::tick_box(ui, "faithful", &mut faithful) {
        let request = Request { faithful, ..session.request.clone() };
        session.attempt(|session| session.loading(&request.scene.clone(), |session| session.vary(request)));
    }
    widgets::tooltip(ui, "Load the scene again with the original program's constants and visible mistakes");

    let row = [
        (
            if session.paused { "Resume###time" } else { "Pause###time" },
            "Stop or start time (P)",
            Action::Pause,
        ),
        ("Reset view", "Put the camera back where the scene had it (Home)", Action::ResetView),
        ("Screenshot", "Write the frame to a new PNG (F8)", Action::Screenshot),
    ];
    buttons(ui, row, actions);
}

/// A row of buttons, each with its name, its help and what it asks for.
pub fn buttons<const COUNT: usize>(ui: &Ui, row: [(&str, &str, Action); COUNT], actions: &mut Vec<Action>) {
    let width = widgets::share_of_row(ui, COUNT);
    for (column, (name, help, action)) in row.into_iter().enumerate() {
        if column > 0 {
            ui.same_line();
        }
        if widgets::button(ui, name, width, help) {
            actions.push(action);
        }
    }
}

pub fn steps(ui: &Ui, session: &Session, actions: &mut Vec<Action>) {
    let (count, step) = (session.scene.steps.len(), session.step());
    if count == 0 || session.exercise_view.is_some() {
        return;
    }

    ui.separator();
    let width = widgets::share_of_row(ui, 3);
    if widgets::button_if(ui, session.can_step(-1), "Previous", width, "The step before ([)") {
        actions.push(Action::Step(-1));
    }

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
    let next = match step {
        0 => "First step###next",
        _ if step == count && session.lesson.is_some() => "Next lesson###next",
        _ => "Next###next",
    };
    if widgets::button_if(ui, session.can_step(1), next, width, "The step after (])") {
        actions.push(Action::Step(1));
    }

    // A lesson says more in its own tab.
    if session.lesson.is_none() {
        let current = step.checked_sub(1).and_then(|index| session.scene.steps.get(index));
        ui.text_wrapped(theme::printable(current.map_or(&session.scene.settings.general.title, |step| &step.title)));
    }
}

/// The scenes beside the lessons, so that all show at once. It says which was chosen.
fn menu(ui: &Ui, session: &Session) -> Option<PathBuf> {
    let current = session::short_name(Path::new(&session.scene.name));
    // ImGui would end the text at a double hash.
    let shown = theme::printable(&current).replace('#', "# ");

    ui.set_next_item_width(2.0 * widgets::share_of_row(ui, 3) + ui.clone_style().item_spacing[0]);
    let Some(_list) = ui.begin_combo_with_flags("##scene", shown, ComboBoxFlags::HEIGHT_LARGEST) else {
        widgets::tooltip(ui, &session.scene.settings.general.title);
        return None;
    };

    let mut chosen: Option<PathBuf> = None;
    let mut column = |title: &str, width: f32, entries: Vec<(PathBuf, String)>| {
        ui.group(|| {
            widgets::heading(ui, title, "");
            for (scene, text) in entries {
                if ui
                    .selectable_config(theme::printable(&text).replace("##", "# #"))
                    .selected(scene == session.request.scene)
                    .size([width, 0.0])
                    .build()
                {
                    chosen = Some(scene);
                }
            }
        });
    };

    let _gap = ui.push_style_var(StyleVar::ItemSpacing([14.0, 4.0]));
    column("scenes", 100.0, BUILT_IN.map(|name| (name.into(), name.into())).into());
    ui.same_line();
    column("lessons", 270.0, session.contents.clone());
    chosen
}
