//! The search box, and the settings that it finds.

use super::controls;
use super::header;
use crate::viewer::{action::Action, session::Session, widgets};
use imgui::Ui;

/// More results than this are no help.
const MOST: usize = 60;

/// What is being searched for.
#[derive(Default)]
pub struct Search {
    text: String,
    wants_focus: bool,
}

impl Search {
    /// Whether there is anything in the box.
    pub fn is_on(&self) -> bool {
        !self.text.trim().is_empty()
    }

    pub fn begin(&mut self) {
        self.wants_focus = true;
    }

    /// Empties the box, and says whether there was anything in it.
    pub fn end(&mut self) -> bool {
        !std::mem::take(&mut self.text).trim().is_empty()
    }

    /// Lays out the box, and the buttons for the projector and the keys beside it.
    pub fn show_box(&mut self, ui: &Ui, projecting: bool, actions: &mut Vec<Action>) {
        let width = widgets::share_of_row(ui, 3);
        if std::mem::take(&mut self.wants_focus) {
            ui.set_keyboard_focus_here();
        }
        ui.set_next_item_width(2.0 * width - header::PROJECTOR_WIDTH);
        ui.input_text("##search", &mut self.text)
            .hint("search (Ctrl+F)")
            .auto_select_all(true)
            .build();

        ui.same_line();
        header::projector_button(ui, projecting, actions);
        ui.same_line();
        if widgets::button(ui, "Keys (F1)", width, "Show every key") {
            actions.push(Action::Keys);
        }
    }

    /// Lays out the settings whose key or help has every word: first those that the scene uses, and by key before help.
    pub fn show_results(&self, ui: &Ui, session: &mut Session) {
        let text = self.text.to_lowercase().replace('_', " ");
        let has_all = |haystack: &str| text.split_whitespace().all(|word| haystack.contains(word));

        let settings = &mut session.scene.settings;
        let idle = settings.idle_keys();
        let mut found: Vec<(bool, bool, String)> = Vec::new();
        for (key, field) in settings.fields() {
            if !controls::HIDDEN.contains(&key.as_str()) && has_all(&format!("{key} {}", field.help.to_lowercase())) {
                found.push((idle.iter().any(|(idle, _)| *idle == key), !has_all(&key), key));
            }
        }
        found.sort_by_key(|&(is_idle, by_help, _)| (is_idle, by_help));

        let mut last_heading = String::new();
        for (is_idle, _, key) in found.iter().take(MOST) {
            let section = key.rsplit_once('.').map_or("", |(section, _)| section);
            let heading = controls::title(section) + if *is_idle { "  (not in use)" } else { "" };
            if heading != last_heading {
                widgets::heading(ui, &heading, "");
                last_heading = heading;
            }
            controls::setting(ui, session, key);
        }

        match found.len() {
            0 => widgets::remark(ui, "No setting has these words in its key or its help."),
            count if count > MOST => widgets::remark(ui, &format!("And {} more; add a word.", count - MOST)),
            _ => {}
        }
    }
}
