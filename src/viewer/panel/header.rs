//! The top of the panel: the menu of scenes, the buttons that are always there, and the steps.

use super::exercise;
use crate::scene::Request;
use crate::scene::file::built_in::BUILT_IN;
use crate::viewer::session::{self, Leaving, Session};
use crate::viewer::{action::Action, text, widgets, window::theme::MARGIN};
use imgui::{ComboBoxFlags, StyleColor, StyleVar, Ui};
use std::path::{Path, PathBuf};

pub const PROJECTOR_WIDTH: f32 = 74.0;
/// A longer column of the menu scrolls.
const MENU_ROWS: usize = 30;

/// The menu, the switch for the original's quirks, and the first row of buttons.
pub fn show(ui: &Ui, session: &mut Session, actions: &mut Vec<Action>) {
    menu(ui, session, 2.0 * widgets::share_of_row(ui, 3) + ui.clone_style().item_spacing[0]);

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

/// All that a projector shows of it: the menu, and the ways back to the rest. It says whether the tabs were asked for.
pub fn show_briefly(ui: &Ui, session: &mut Session, actions: &mut Vec<Action>) -> bool {
    const TABS_WIDTH: f32 = 48.0;
    let gaps = 2.0 * ui.clone_style().item_spacing[0];
    menu(ui, session, ui.content_region_avail()[0] - TABS_WIDTH - PROJECTOR_WIDTH - gaps);

    ui.same_line();
    let wants_tabs = widgets::button(ui, "Tabs", TABS_WIDTH, "Show the other tabs");
    ui.same_line();
    projector_button(ui, true, actions);
    wants_tabs
}

pub fn projector_button(ui: &Ui, projecting: bool, actions: &mut Vec<Action>) {
    if widgets::choice_button(ui, "Projector", PROJECTOR_WIDTH, projecting) {
        actions.push(Action::Projector);
    }
    widgets::tooltip(ui, "Large text and thick lines (F5)\nPage Down and Page Up then go through the steps.");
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
        _ if step == count && session.lesson_view.is_some() => "Next lesson###next",
        _ => "Next###next",
    };
    if widgets::button_if(ui, session.can_step(1), next, width, "The step after (])") {
        actions.push(Action::Step(1));
    }

    // A lesson says more in its own tab.
    if session.lesson_view.is_none() {
        let current = step.checked_sub(1).and_then(|index| session.scene.steps.get(index));
        let title = current.map_or(&session.scene.settings.general.title, |step| &step.title);
        text::plain(ui, title, ui.style_color(StyleColor::Text));
    }
}

/// The scenes, the lessons and the exercises side by side, so that all show at once.
fn menu(ui: &Ui, session: &mut Session, width: f32) {
    let current = match (&session.exercise_view, session.lesson()) {
        (Some(exercise_view), _) => exercise_view.exercise.name.clone(),
        (None, Some(lesson)) => format!("lesson-{}", lesson.name),
        (None, None) => session::short_name(Path::new(&session.scene.name)),
    };

    ui.set_next_item_width(width);
    let Some(list) = ui.begin_combo_with_flags("##scene", text::label(&current), ComboBoxFlags::HEIGHT_LARGEST) else {
        return widgets::tooltip(ui, &session.scene.settings.general.title);
    };

    let gap = ui.push_style_var(StyleVar::ItemSpacing([14.0, 4.0]));
    let rows = session
        .contents
        .len()
        .max(session.workbook.entries.len())
        .clamp(BUILT_IN.len(), MENU_ROWS);
    let room = ui.io().display_size[1] - ui.cursor_screen_pos()[1] - 3.0 * MARGIN;
    let height = ((rows + 1) as f32 * ui.text_line_height_with_spacing()).min(room);

    let mut chosen: Option<Leaving> = None;
    let mut column = |title: &str, width: f32, entries: &dyn Fn() -> Option<Leaving>| {
        ui.child_window(title).size([width, height]).build(|| {
            widgets::heading(ui, title, "");
            chosen = entries().or(chosen.take());
        });
        ui.same_line();
    };

    let built_in: Vec<(PathBuf, String)> = BUILT_IN.map(|name| (name.into(), name.into())).into();
    column("scenes", 100.0, &|| scenes(ui, session, &built_in));
    column("lessons", 246.0, &|| scenes(ui, session, &session.contents));
    let (done, all) = (session.workbook.done(), session.workbook.entries.len());
    if all > 0 {
        column(&format!("exercises: {done} of {all} done"), 304.0, &|| exercise::list(ui, session, |_| true));
    }

    if chosen.is_some() {
        ui.close_current_popup();
    }
    drop((gap, list));
    if let Some(chosen) = chosen {
        session.attempt(|session| session.leave(chosen));
    }
}

/// A row for each scene, with what to call it. It says which was chosen.
fn scenes(ui: &Ui, session: &Session, entries: &[(PathBuf, String)]) -> Option<Leaving> {
    let mut chosen: Option<Leaving> = None;
    for (scene, name) in entries {
        let is_open = *scene == session.request.scene && session.exercise_view.is_none();
        if ui.selectable_config(text::label(name)).selected(is_open).build() {
            chosen = Some(Leaving::For(session.request_for(scene).into()));
        }
    }
    chosen
}
