//! The Lesson tab, and the card of code below the picture.

use super::{controls, frame, listing};
use crate::course::lesson::{Lesson, Step};
use crate::scene::{build::fallbacks, file::settings::SHOWN};
use crate::viewer::widgets::{self, CARD};
use crate::viewer::window::theme::{ACCENT, MARGIN, WARNING};
use crate::viewer::{action::Action, picture::Rect, session::Session};
use glam::Vec2;
use imgui::{Condition, Ui, WindowFlags};

/// The share of the window's height that the code takes, and the most that it needs.
const CODE_SHARE: f32 = 0.34;
const CODE_HEIGHT: f32 = 330.0;

/// The whole tab: the chosen step, or before the first one the lesson's problem and idea.
pub fn show(ui: &Ui, session: &mut Session, actions: &mut Vec<Action>) {
    let Some(lesson) = session.lesson.clone() else { return };
    match session.step() {
        0 => widgets::heading(ui, &lesson.heading(), ""),
        _ => widgets::remark(ui, &lesson.heading()),
    }

    for notice in fallbacks::fallback_notices(&session.scene.settings, session.gpu.capabilities()) {
        let _wrap = ui.push_text_wrap_pos();
        ui.text_colored(WARNING, format!("{notice}."));
    }

    match lesson.step(session.step()) {
        Some(step) => show_step(ui, session, step, actions),
        None => lesson
            .introduction
            .iter()
            .for_each(|paragraph| widgets::prose(ui, paragraph)),
    }
    if [0, lesson.steps.len()].contains(&session.step()) {
        experiments(ui, session, &lesson);
    }
}

/// Lays out the step's code, or the lesson's equations, at the foot of `room`, and says where the picture must end.
pub fn show_code(ui: &Ui, session: &Session, room: Rect) -> f32 {
    let Some(lesson) = &session.lesson else { return room.max.y };

    // All steps get the same room, so that the picture stands still between them.
    let needed = if session.step() == 0 {
        50.0 + 16.0 * lesson.equations.lines().count() as f32
    } else {
        CODE_HEIGHT
    };
    let height = (CODE_SHARE * room.size().y).min(needed).round();
    let corner = Vec2::new(room.min.x, room.max.y - height - MARGIN);

    let card = ui.window("code").position(corner.to_array(), Condition::Always);
    let card = card.size([room.size().x - MARGIN, height], Condition::Always);
    card.flags(CARD - WindowFlags::ALWAYS_AUTO_RESIZE).build(|| {
        let _id = ui.push_id(format!("{} {}", lesson.index, session.step()));
        let Some(step) = lesson.step(session.step()) else {
            ui.text_colored(ACCENT, "In short");
            return listing::show(ui, &lesson.equations, None);
        };

        // Under `--glsl` it is the user's own file that draws the picture.
        let Some(place) = step.place(|file| session.renderer.programs().any(|program| program.uses(file))) else {
            return listing::show(ui, &step.listing, None);
        };
        match place.excerpt(&session.course, &session.renderer.shaders) {
            Ok(excerpt) => {
                ui.text_colored(ACCENT, &excerpt.file);
                listing::show(ui, &excerpt.text, Some(excerpt.first_line));
            }
            Err(error) => widgets::remark(ui, &format!("{error:#}")),
        }
    });
    corner.y - MARGIN
}

fn show_step(ui: &Ui, session: &mut Session, step: &Step, actions: &mut Vec<Action>) {
    widgets::prose(ui, &format!("*{}*", step.title));
    step.paragraphs
        .iter()
        .for_each(|paragraph| widgets::prose(ui, paragraph));

    let width = widgets::share_of_row(ui, 3);
    ui.disabled(session.step() < 2, || {
        for (name, is_before) in [("Before", true), ("After", false)] {
            if widgets::choice_button(ui, name, width, session.before == is_before) && session.before != is_before {
                actions.push(Action::Before);
            }
            widgets::tooltip(ui, "The picture without and with this step; B flips");
            ui.same_line();
        }
    });
    if widgets::button(ui, "Reset", width, "Put the controls back as the step had them") {
        session.attempt(|session| session.go_to_step(session.step()));
    }

    ui.dummy([0.0, 2.0]);
    for key in &step.controls {
        controls::setting(ui, session, key);
    }

    if let Some(&texture) = SHOWN.iter().find(|&&name| Some(name) == step.texture.as_deref()) {
        let width = ui.content_region_avail()[0];
        ui.dummy([0.0, 2.0]);
        frame::thumbnail(ui, session, texture, Vec2::new(width, 0.5 * width));
    }
}

fn experiments(ui: &Ui, session: &mut Session, lesson: &Lesson) {
    widgets::heading(ui, "try", "Each button changes the scene. Going to a step puts it back.");
    for (index, experiment) in lesson.experiments.iter().enumerate() {
        let _id = ui.push_id_usize(index);
        if widgets::button(ui, "Try", 40.0, &experiment.command) {
            session.attempt(|session| session.try_out(experiment));
        }
        ui.same_line();
        ui.text_wrapped(&experiment.purpose);
    }
}
