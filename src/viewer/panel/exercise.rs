//! The Exercise tab: the task, the verdict and the hints.

use crate::viewer::{
    session::Session,
    widgets,
    window::look::{ACCENT, WARNING},
};
use imgui::Ui;

/// The whole tab.
pub fn show(ui: &Ui, session: &mut Session) {
    let Some(practice) = &mut session.practice else { return };
    let exercise = &practice.exercise;

    widgets::heading(ui, &exercise.title, "");
    widgets::prose(ui, &exercise.task);
    let file = session
        .renderer
        .shaders
        .folder
        .clone()
        .unwrap_or_default()
        .join(&exercise.file);
    widgets::remark(ui, &format!("Edit {} and save it.", file.display()));

    widgets::heading(ui, "verdict", "From several views and times, as exercise --check gives it.");
    let wrap = ui.push_text_wrap_pos();
    match practice.mark {
        Some(mark) => ui.text_colored(if mark.passed { ACCENT } else { WARNING }, mark.verdict()),
        None => ui.text_colored(WARNING, "it does not compile"),
    }
    wrap.end();

    widgets::heading(ui, "hints", "");
    for hint in exercise.hints.iter().take(practice.hints) {
        widgets::prose(ui, hint);
    }
    if practice.hints < exercise.hints.len() {
        let name = format!("Show hint {} of {}###hint", practice.hints + 1, exercise.hints.len());
        practice.hints += usize::from(widgets::button(ui, &name, -1.0, ""));
    }
}
