//! The Lesson tab, the card of code below the picture, and the diagram.

use super::{controls, exercise, frame, listing, uniforms};
use crate::course::lesson::{Lesson, Step};
use crate::course::workbook::Entry;
use crate::scene::{build::fallbacks, file::passes, file::settings::SHOWN};
use crate::viewer::picture::{Picture, Rect};
use crate::viewer::widgets::{self, CARD};
use crate::viewer::window::theme::{self, ACCENT, BACKDROP, MARGIN, WARNING};
use crate::viewer::{action::Action, session::Session, text};
use glam::{UVec2, Vec2, Vec3};
use imgui::{Condition, Image, MouseButton, StyleColor, StyleVar, Ui, WindowFlags};

/// The share of the window's height that the code takes, on a desk and on a projector, and the most that it needs.
const CODE_SHARE: f32 = 0.34;
const PROJECTED_CODE_SHARE: f32 = 0.4;
const CODE_HEIGHT: f32 = 330.0;

const FIXED_CARD: WindowFlags = CARD.difference(WindowFlags::ALWAYS_AUTO_RESIZE);

/// The whole tab: the chosen step, or before the first one the lesson's problem and idea.
pub fn show(ui: &Ui, session: &mut Session, projecting: bool, actions: &mut Vec<Action>) {
    let Some(lesson) = session.lesson() else { return };
    match session.step() {
        0 => widgets::heading(ui, &lesson.heading(), ""),
        _ if projecting => {}
        _ => widgets::remark(ui, &lesson.heading()),
    }

    for notice in fallbacks::fallback_notices(&session.scene.settings, session.gpu.capabilities()) {
        text::plain(ui, &format!("{notice}."), WARNING);
    }

    if let Some(step) = lesson.step(session.step()) {
        show_step(ui, session, step, actions);
        small_diagram(ui, session);
    } else {
        // A projector has room for one or the other, and the clicker brings the diagram next.
        if !projecting {
            small_diagram(ui, session);
        }
        for paragraph in &lesson.introduction {
            widgets::prose(ui, paragraph);
        }
    }

    if [0, lesson.steps.len()].contains(&session.step()) {
        exercises(ui, session, &lesson);
        experiments(ui, session, &lesson);
    }
}

/// Lays out the step's code, or the lesson's equations, at the foot of `room`, and says where the picture must end.
pub fn show_code(ui: &Ui, session: &Session, room: Rect, projecting: bool) -> f32 {
    let Some(lesson) = session.lesson() else { return room.max.y };
    let has_code = |step: &Step| step.code.is_some() || !step.listing.is_empty();

    // All steps get the same room, so that the picture stands still between them.
    let needed = match session.step() {
        0 if !lesson.equations.is_empty() => 46.0 + listing::height(ui, &lesson.equations, room.size().x - 50.0),
        1.. if lesson.steps.iter().any(has_code) => CODE_HEIGHT,
        _ => return room.max.y,
    };
    let share = if projecting { PROJECTED_CODE_SHARE } else { CODE_SHARE };
    let height = (share * room.size().y).min(needed).round();
    let corner = Vec2::new(room.min.x, room.max.y - height - MARGIN);

    let card = ui.window("code").position(corner.to_array(), Condition::Always);
    let card = card.size([room.size().x - MARGIN, height], Condition::Always);
    card.flags(FIXED_CARD).build(|| {
        let _id = ui.push_id(format!("{} {} {projecting}", lesson.index, session.step()));
        let Some(step) = lesson.step(session.step()) else {
            ui.text_colored(ACCENT, "In short");
            return listing::show(ui, &lesson.equations, None, None);
        };

        // Under `--glsl` it is the user's own file that draws the picture.
        let Some(place) = step.place(|file| session.renderer.programs().any(|program| program.uses(file))) else {
            return listing::show(ui, &step.listing, None, None);
        };
        match place.excerpt(&session.course, &session.renderer.shaders) {
            Ok(excerpt) => {
                ui.text_colored(ACCENT, theme::printable(&excerpt.file));
                listing::show(ui, &excerpt.text, Some(excerpt.first_line), excerpt.marked);
            }
            Err(error) => widgets::remark(ui, &format!("{error:#}")),
        }
    });
    corner.y - MARGIN
}

/// Fills `room` with the diagram while that is asked for, and says whether it is. A click on it puts it away.
pub fn show_large_diagram(ui: &Ui, session: &mut Session, room: Rect) -> bool {
    let is_large = session.lesson_view.as_ref().is_some_and(|view| view.diagram_is_large);
    let Some(shape) = diagram_size(session).filter(|_| is_large) else { return false };

    let _square = ui.push_style_var(StyleVar::WindowRounding(0.0));
    let _solid = ui.push_style_color(StyleColor::WindowBg, Vec3::from(BACKDROP).extend(1.0).to_array());
    let card = ui.window("diagram").position(room.min.to_array(), Condition::Always);
    card.size(room.size().to_array(), Condition::Always)
        .flags(FIXED_CARD | WindowFlags::NO_SCROLL_WITH_MOUSE)
        .build(|| {
            let place = Rect { min: room.min + MARGIN, max: room.max - MARGIN }
                .fit(shape)
                .snapped(ui);
            ui.set_cursor_screen_pos(place.min.to_array());
            upright(Picture::Diagram, place.size()).build(ui);

            if ui.is_window_hovered() && ui.is_mouse_clicked(MouseButton::Left) {
                session.hide_diagram();
            }
        });
    true
}

fn diagram_size(session: &Session) -> Option<UVec2> {
    Some(session.lesson_view.as_ref()?.diagram.as_ref()?.size)
}

fn upright(picture: Picture, size: Vec2) -> Image {
    Image::new(picture.id(), size.to_array())
        .uv0([0.0, 1.0])
        .uv1([1.0, 0.0])
}

fn small_diagram(ui: &Ui, session: &mut Session) {
    let Some(shape) = diagram_size(session) else { return };
    let room = Rect { min: Vec2::ZERO, max: Vec2::splat(ui.content_region_avail()[0]) };

    upright(Picture::SmallDiagram, room.fit(shape).size().floor()).build(ui);
    widgets::tooltip(ui, "The lesson's idea\nA click shows it large.");
    if ui.is_item_clicked() && !session.hide_diagram() {
        session.show_diagram();
    }
}

fn exercises(ui: &Ui, session: &mut Session, lesson: &Lesson) {
    let is_its = |entry: &Entry| entry.exercise.lesson == lesson.name;
    if !session.workbook.entries.iter().any(is_its) {
        return;
    }

    widgets::heading(ui, "exercises", "A click opens one, with your picture beside the target.");
    if let Some(chosen) = exercise::list(ui, session, is_its) {
        session.attempt(|session| session.leave(chosen));
    }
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
        match key.starts_with(passes::PREFIX) {
            true => uniforms::of_passes(ui, session, |known| known == key),
            false => controls::setting(ui, session, key),
        }
    }

    if let Some(&texture) = SHOWN.iter().find(|&&name| Some(name) == step.texture.as_deref()) {
        let width = ui.content_region_avail()[0];
        ui.dummy([0.0, 2.0]);
        frame::thumbnail(ui, session, texture, Vec2::new(width, 0.5 * width));
    }
}

fn experiments(ui: &Ui, session: &mut Session, lesson: &Lesson) {
    if lesson.experiments.is_empty() {
        return;
    }

    widgets::heading(ui, "try", "Each button changes the scene. Going to a step puts it back.");
    for (index, experiment) in lesson.experiments.iter().enumerate() {
        let _id = ui.push_id_usize(index);
        if widgets::button(ui, "Try", 40.0, &experiment.command) {
            session.attempt(|session| session.try_out(experiment));
        }
        ui.same_line();
        text::plain(ui, &experiment.purpose, ui.style_color(StyleColor::Text));
    }
}
