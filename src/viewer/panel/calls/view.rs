//! The list and the card together.

use super::card::{Card, Page};
use super::list::List;
use crate::viewer::widgets::{self, CARD};
use crate::viewer::window::theme::{self, MARGIN, WARNING};
use crate::viewer::{picture::Rect, session::Session};
use glam::{UVec2, Vec2};
use imgui::{Condition, MouseButton, Ui};

/// A press that moves further than this is a drag, and no click.
const CLICK: f32 = 3.0;
/// The most warnings that show at once.
const MOST_WARNINGS: usize = 4;

#[derive(Default)]
pub struct CallsView {
    list: List,
    card: Card,
    /// Where on the picture the mouse was pressed.
    pressed_at: Option<Vec2>,
}

impl CallsView {
    /// The list, in the panel.
    pub fn show_list(&mut self, ui: &Ui, session: &mut Session) {
        if self.list.show(ui, &mut session.tracer) && self.card.page == Page::Pixel {
            self.card.page = Page::Call;
        }
    }

    /// Lays the card out at the foot of `room`, and says where the picture must end.
    pub fn show_card(&mut self, ui: &Ui, session: &mut Session, room: Rect) -> f32 {
        self.card.show(ui, session, room)
    }

    /// Tells the tracer what is on show, so that it finds out no more than that.
    pub fn inquire(&mut self, session: &mut Session, is_open: bool) {
        session.tracer.inquiry.listed = is_open;
        self.card.inquire(session, is_open);
    }

    /// Takes a click on `picture`, where a frame of this `size` shows, and marks on it what the card speaks of.
    pub fn follow_picture(&mut self, ui: &Ui, session: &mut Session, picture: Rect, size: UVec2) {
        let mouse = Vec2::from(ui.io().mouse_pos);
        let pixel = picture.pixel_pointed_at(ui, size);
        if ui.is_mouse_clicked(MouseButton::Left) {
            self.pressed_at = pixel.map(|_| mouse);
        }

        let pressed_at = self.pressed_at.take_if(|_| ui.is_mouse_released(MouseButton::Left));
        if pressed_at.is_some_and(|place| place.distance(mouse) < CLICK) && self.card.page != Page::Geometry {
            self.card.pixel = pixel;
            self.card.page = Page::Pixel;
            session.paused = true;
        }
        self.card.mark_picture(ui, session, picture, size);
    }
}

/// While there are experiments, says so in the lower left corner of `room`, with what the driver makes of them.
pub fn show_experiments(ui: &Ui, session: &mut Session, room: Rect) {
    let tracer = &mut session.tracer;
    let count = tracer.inquiry.experiments.len();
    if count == 0 {
        return;
    }

    let card = ui
        .window("experiments")
        .position([room.min.x + MARGIN, room.max.y - MARGIN], Condition::Always);
    card.position_pivot([0.0, 1.0]).flags(CARD).build(|| {
        let warnings = tracer.findings.iter().flat_map(|findings| &findings.warnings);
        for warning in warnings.take(MOST_WARNINGS) {
            let _wrap = ui.push_text_wrap_pos_with_pos(room.size().x - 4.0 * MARGIN);
            ui.text_colored(WARNING, theme::printable(warning));
        }
        if widgets::button(ui, "Undo all", 0.0, "Make every call as the program wrote it") {
            tracer.inquiry.experiments.clear();
        }
        ui.same_line_with_spacing(0.0, MARGIN);
        ui.text(if count == 1 { "1 experiment".into() } else { format!("{count} experiments") });
    });
}
