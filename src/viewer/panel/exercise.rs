//! The Exercise tab, and lists of exercises to choose from.

use crate::course::workbook::{Entry, Progress};
use crate::viewer::session::{Leaving, Session};
use crate::viewer::window::theme::{ACCENT, WARNING};
use crate::viewer::{text, widgets};
use imgui::{StyleColor, Ui};

/// The whole tab: the task, what can be done about it, the verdict and the hints.
pub fn show(ui: &Ui, session: &mut Session) {
    let Some(exercise_view) = &session.exercise_view else { return };
    widgets::heading(ui, &exercise_view.exercise.title, "");
    widgets::prose(ui, &exercise_view.exercise.task);
    let file = exercise_view.file();
    buttons(ui, session);
    widgets::remark(ui, &format!("Edit {} and save it.", file.display()));

    verdict(ui, session);

    let Some(exercise_view) = &mut session.exercise_view else { return };
    let hints = &exercise_view.exercise.hints;
    if !hints.is_empty() {
        widgets::heading(ui, "hints", "");
    }
    for hint in hints.iter().take(exercise_view.hints) {
        widgets::prose(ui, hint);
    }
    if exercise_view.hints < hints.len() {
        let name = format!("Show hint {} of {}###hint", exercise_view.hints + 1, hints.len());
        exercise_view.hints += usize::from(widgets::button(ui, &name, -1.0, ""));
    }
}

fn verdict(ui: &Ui, session: &mut Session) {
    let Some(exercise_view) = &session.exercise_view else { return };
    widgets::heading(ui, "verdict", "From several views, sizes and settings, as exercise --check gives it.");
    match &exercise_view.mark {
        Some(mark) => text::plain(ui, &mark.message.replace('`', ""), if mark.passed() { ACCENT } else { WARNING }),
        None => text::plain(ui, "none until the error is mended; the picture is not of this save", WARNING),
    }

    // A picture of the first view is no target for another.
    let is_still = exercise_view.has_still_target();
    let worst = exercise_view.mark.as_ref().and_then(|mark| mark.worst.as_ref());
    let worst = worst.map(|(view, _)| *view).filter(|_| !is_still);
    let width = widgets::share_of_row(ui, 2);

    let dim = ui.begin_enabled(worst.is_some());
    let to_worst = widgets::button(ui, "Show that view", width, "Go to the view that is most wrong");
    dim.end();
    ui.same_line();
    let to_first = widgets::button(ui, "First view", width, "Go back to the exercise's own camera and settings");

    if is_still {
        widgets::remark(ui, "The target is a picture of the first view, and does not follow the camera.");
    }
    if let Some(view) = worst.filter(|_| to_worst).or(to_first.then_some(0)) {
        session.attempt(|session| session.show_view(view));
    }
}

/// A row for each exercise that is `listed`, with how far it is. It says which was chosen.
pub fn list(ui: &Ui, session: &Session, listed: impl Fn(&Entry) -> bool) -> Option<Leaving> {
    let mut chosen: Option<Leaving> = None;
    let entries = session.workbook.entries.iter().enumerate();

    for (index, entry) in entries.filter(|(_, entry)| listed(entry)) {
        let _id = ui.push_id_usize(index);
        let [left, top] = ui.cursor_screen_pos();

        let row = ui.selectable_config(format!("     {}", text::label(&entry.exercise.title)));
        if row.selected(session.exercise_index() == Some(index)).build() {
            chosen = Some(Leaving::ToExercise(index));
        }
        progress_mark(ui, [left + 7.0, top + 0.5 * ui.text_line_height()], entry.progress);

        let state = match entry.progress {
            Progress::New => "not started; a click writes",
            Progress::Started => "started in",
            Progress::Done => "done in",
        };
        if ui.is_item_hovered() {
            widgets::tooltip(ui, &format!("{}\n{state} {}", entry.exercise.name, entry.file().display()));
        }
    }
    chosen
}

/// An empty ring, a ring with a dot, or a tick.
fn progress_mark(ui: &Ui, [x, y]: [f32; 2], progress: Progress) {
    let canvas = ui.get_window_draw_list();
    if progress == Progress::Done {
        let tick = vec![[x - 5.0, y], [x - 1.5, y + 4.0], [x + 5.0, y - 5.0]];
        return canvas.add_polyline(tick, ACCENT).thickness(2.5).build();
    }

    canvas
        .add_circle([x, y], 5.0, ui.style_color(StyleColor::TextDisabled))
        .build();
    if progress == Progress::Started {
        canvas.add_circle([x, y], 3.0, WARNING).filled(true).build();
    }
}

fn buttons(ui: &Ui, session: &mut Session) {
    let Some(index) = session.exercise_index() else { return };
    let width = widgets::share_of_row(ui, 4);

    // The compiler's error stays on show: it is what the student is about to mend.
    if widgets::button(ui, "Edit", width, "Open the file in your editor")
        && let Err(error) = session.edit_answer()
    {
        session.messages.fail(&error);
    }
    ui.same_line();
    if widgets::button(ui, "Reset", width, "Put the starter back\nYour work is kept beside it, as a .bak file.") {
        session.attempt(Session::reset_answer);
    }

    ui.same_line();
    let entry = &session.workbook.entries[index];
    let is_done = entry.progress == Progress::Done;
    if widgets::button(ui, "Lesson", width, "Go to the lesson that it belongs to") {
        let request = session.request_for(&session.course.request(&entry.exercise.lesson).scene);
        session.attempt(|session| session.leave(Leaving::For(request.into())));
    }

    ui.same_line();
    let next = session.workbook.after(index);
    let _dim = ui.begin_enabled(next.is_some());
    let clicked = widgets::choice_button(ui, "Next", width, is_done);
    let (done, all) = (session.workbook.done(), session.workbook.entries.len());
    widgets::tooltip(ui, &format!("Go to the next exercise\n{done} of {all} are done."));
    if let Some(next) = next.filter(|_| clicked) {
        session.attempt(|session| session.leave(Leaving::ToExercise(next)));
    }
}
