//! The Open and Save fields of the Scene tab.

use crate::viewer::{action::Action, opening, widgets};
use imgui::Ui;
use std::path::PathBuf;

#[derive(Default)]
pub struct Files {
    to_open: String,
    to_save: String,
}

impl Files {
    pub fn show(&mut self, ui: &Ui, actions: &mut Vec<Action>) {
        let help = "Choose a file (Ctrl+O)\nA scene, heightmap, sky, model, screenshot or an original's download. \
            Dropping it on the window does the same.";
        let (entered, browsed) = field(ui, "Open...", &mut self.to_open, "type a path, or browse", help);
        if entered && !self.to_open.trim().is_empty() {
            actions.push(Action::Open(opening::typed_path(&self.to_open)));
        }
        actions.extend(browsed.then_some(Action::BrowseToOpen));

        let help = "Choose where to save (Ctrl+S)\nThe file draws this very frame. A name that is taken gets a number. \
            Enter or F2 saves under the name in the field.";
        let (entered, browsed) = field(ui, "Save...", &mut self.to_save, "saved.toml", help);
        actions.extend(entered.then_some(Action::Save));
        actions.extend(browsed.then_some(Action::BrowseToSave));
    }

    pub fn name_to_save(&self) -> PathBuf {
        opening::typed_path(
            Some(self.to_save.trim())
                .filter(|name| !name.is_empty())
                .unwrap_or("saved.toml"),
        )
    }
}

/// A field for a file's name with a button after it. It says whether Enter was pressed, and whether the button was.
fn field(ui: &Ui, verb: &str, text: &mut String, hint: &str, help: &str) -> (bool, bool) {
    const BUTTON: f32 = 64.0;

    ui.set_next_item_width(-BUTTON - 5.0);
    let entered = ui
        .input_text(format!("##{verb}"), text)
        .hint(hint)
        .enter_returns_true(true)
        .build();
    ui.same_line();
    (entered, widgets::button(ui, verb, BUTTON, help))
}
