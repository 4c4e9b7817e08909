//! The card below the picture, and its pages.

use super::{arguments::Arguments, geometry::GeometryPage, pixel, state};
use crate::course::excerpt;
use crate::gl::function::Role;
use crate::trace::{listing::Entry, reader};
use crate::viewer::widgets::{self, CARD};
use crate::viewer::window::fonts;
use crate::viewer::window::theme::{self, CODE, MARGIN};
use crate::viewer::{panel::listing, picture::Rect, session::Session};
use glam::{UVec2, Vec2};
use imgui::{Condition, Ui, WindowFlags};

/// The share of the window's height that it takes, and the most that it needs.
const SHARE: f32 = 0.4;
const HEIGHT: f32 = 340.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Page {
    #[default]
    Call,
    State,
    Uniforms,
    Geometry,
    Pixel,
}

#[derive(Default)]
pub struct Card {
    pub page: Page,
    /// The pixel that was clicked last.
    pub pixel: Option<UVec2>,
    arguments: Arguments,
    geometry: GeometryPage,
}

impl Card {
    /// Lays it out at the foot of `room`, and says where the picture must end.
    pub fn show(&mut self, ui: &Ui, session: &mut Session, room: Rect) -> f32 {
        let height = (SHARE * room.size().y).min(HEIGHT).round();
        let corner = Vec2::new(room.min.x, room.max.y - height - MARGIN);
        let card = ui.window("call").position(corner.to_array(), Condition::Always);
        let card = card.size([room.size().x - MARGIN, height], Condition::Always);

        card.flags(CARD - WindowFlags::ALWAYS_AUTO_RESIZE).build(|| {
            let pages = [Page::Call, Page::State, Page::Uniforms, Page::Geometry, Page::Pixel];
            let names = pages.map(|page| format!("{page:?}"));

            // On a narrow screen an equal share would be too little for the longest name.
            let needed = names.each_ref().map(|name| ui.calc_text_size(name)[0]);
            let spare = widgets::share_of_row(ui, pages.len()) - needed.iter().sum::<f32>() / pages.len() as f32;
            for (number, page) in pages.into_iter().enumerate() {
                if widgets::choice_button(ui, &names[number], needed[number] + spare, self.page == page) {
                    self.page = page;
                }
                ui.same_line();
            }
            ui.new_line();
            self.show_page(ui, session);
        });
        corner.y - MARGIN
    }

    /// Asks the tracer for what the page shows.
    pub fn inquire(&mut self, session: &mut Session, is_open: bool) {
        let page = is_open.then_some(self.page);
        let inquiry = &mut session.tracer.inquiry;
        inquiry.state = matches!(page, Some(Page::State | Page::Uniforms));
        inquiry.pixel = self.pixel.filter(|_| page == Some(Page::Pixel));

        let has_draw = selected(session).is_some_and(|entry| entry.call.role() == Role::Draw);
        self.geometry
            .inquire(session, page == Some(Page::Geometry) && has_draw);
    }

    /// Marks on the picture what the page speaks of.
    pub fn mark_picture(&self, ui: &Ui, session: &Session, picture: Rect, size: UVec2) {
        if let Some(pixel) = session.tracer.inquiry.pixel {
            pixel::mark(ui, picture, size, pixel);
        }
        self.geometry.number_vertices(ui, session, picture);
    }

    fn show_page(&mut self, ui: &Ui, session: &mut Session) {
        if self.page == Page::Pixel {
            return pixel::show(ui, &mut session.tracer);
        }
        let Some(entry) = selected(session) else {
            return widgets::remark(
                ui,
                "Click a call in the list to see and change it, or a pixel of the picture for its history.",
            );
        };

        let (function, site, is_draw) = (entry.call.function, entry.site.clone(), entry.call.role() == Role::Draw);
        let font = fonts::code_font(ui);
        ui.text_colored(
            CODE,
            if self.page == Page::Call {
                reader::signature(function)
            } else {
                theme::printable(&entry.text)
            },
        );
        font.pop();

        match self.page {
            Page::Call => {
                widgets::prose(ui, function.about);
                let width = (0.36 * ui.content_region_avail()[0]).max(220.0);
                ui.child_window("arguments")
                    .size([width, 0.0])
                    .build(|| self.arguments.show(ui, session));
                ui.same_line_with_spacing(0.0, MARGIN);
                ui.child_window(format!("{}:{}", site.file, site.line)).build(|| {
                    ui.text_disabled(format!("{}:{}", site.file, site.line));
                    listing::show_at(ui, excerpt::rust_source(&site.file).unwrap_or_default(), site.line as usize);
                });
            }
            Page::State => state::show(ui, session),
            Page::Uniforms => state::show_uniforms(ui, session),
            Page::Geometry if is_draw => self.geometry.show(ui, session),
            _ => widgets::remark(ui, "Only a draw has geometry. Click one of the glDraw calls."),
        }
    }
}

/// The selected call.
fn selected(session: &Session) -> Option<&Entry> {
    let findings = session.tracer.findings.as_ref()?;
    Some(&findings.listing.entries[findings.selected?])
}
