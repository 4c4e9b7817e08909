//! The panel's tabs, and which section of the settings each shows.

use super::{original, uniforms};
use crate::scene::list::{Entry, LIST};
use crate::setting::Tab;
use crate::viewer::{session::Session, widgets};
use imgui::{StyleColor, Ui};

impl Tab {
    const ROWS: [[Self; 4]; 3] = [
        [Self::Scene, Self::Light, Self::Sky, Self::Snow],
        [Self::Terrain, Self::Land, Self::Water, Self::Models],
        [Self::Grass, Self::Trees, Self::Visibility, Self::Frame],
    ];

    pub fn of(section: &str) -> Self {
        let entry = LIST.iter().find(|entry| entry.section() == section);
        entry.map_or(Self::Scene, Entry::tab)
    }

    /// The tabs that only some sessions have, the most wanted first.
    pub fn extras(session: &Session) -> Vec<Self> {
        let extras = [
            (Self::Exercise, session.exercise_view.is_some()),
            (Self::Lesson, session.lesson_view.is_some()),
            (Self::Original, original::is_offered(session)),
            (Self::Uniforms, uniforms::is_offered(session)),
        ];
        extras
            .into_iter()
            .filter_map(|(tab, offered)| offered.then_some(tab))
            .collect()
    }

    /// Whether only some sessions have it.
    pub fn is_extra(self) -> bool {
        !Self::ROWS.as_flattened().contains(&self)
    }
}

pub fn show(ui: &Ui, extras: &[Tab], chosen: Option<Tab>) -> Option<Tab> {
    let _flat = ui.push_style_color(StyleColor::Button, [0.0; 4]);
    let mut clicked: Option<Tab> = None;

    for row in Tab::ROWS.iter().map(|row| row.as_slice()).chain([extras]) {
        let width = widgets::share_of_row(ui, row.len().max(1));
        for (column, &tab) in row.iter().enumerate() {
            if column > 0 {
                ui.same_line();
            }
            if widgets::choice_button(ui, &format!("{tab:?}"), width, chosen == Some(tab)) {
                clicked = Some(tab);
            }
        }
    }
    clicked
}
