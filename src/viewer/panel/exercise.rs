//! The Exercise tab: the task, the verdict and the hints.

use crate::viewer::window::theme::{ACCENT, WARNING};
use crate::viewer::{session::Session, widgets};
use imgui::Ui;

pub fn show(ui: &Ui, session: &mut Session) {
    let Some(exercise_view) = &mut session.exercise_view else { return };
    let exercise = &exercise_view.exercise;

    widgets::heading(ui, &exercise.title, "");
    widgets::prose(ui, &exercise.task);
    widgets::remark(ui, &format!("Edit {} and save it.", exercise_view.file.display()));

    widgets::heading(ui, "verdict", "From several views and times, as exercise --check gives it.");
    let wrap = ui.push_text_wrap_pos();
    match exercise_view.mark {
        Some(mark) => ui.text_colored(if mark.passed { ACCENT } else { WARNING }, mark.verdict()),
        None => ui.text_colored(WARNING, "it does not compile"),
    }
    wrap.end();

    widgets::heading(ui, "hints", "");
    for hint in exercise.hints.iter().take(exercise_view.hints) {
        widgets::prose(ui, hint);
    }
    if exercise_view.hints < exercise.hints.len() {
        let name = format!("Show hint {} of {}###hint", exercise_view.hints + 1, exercise.hints.len());
        exercise_view.hints += usize::from(widgets::button(ui, &name, -1.0, ""));
    }
}
