//! A file browser. It is drawn by ImGui, so it needs no toolkit or portal, which old systems lack.

use super::modal;
use crate::viewer::window::theme::{self, CODE, WARNING};
use crate::viewer::{opening, widgets};
use glam::Vec2;
use imgui::{Key, ListClipper, MouseButton, Ui};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// To be opened. A folder will do too.
    Open,
    Save,
}

pub enum Answer {
    Pending,
    Cancelled,
    Chosen(PathBuf),
}

struct Entry {
    name: OsString,
    /// None for a folder.
    bytes: Option<u64>,
}

pub struct Browser {
    pub purpose: Purpose,
    folder: PathBuf,
    /// What is in the folder, or why that is not known.
    entries: Result<Vec<Entry>, String>,
    name: String,
    wants_focus: bool,
}

impl Browser {
    pub fn new(purpose: Purpose, folder: PathBuf) -> Self {
        Self {
            purpose,
            entries: list(&folder),
            folder,
            name: String::new(),
            wants_focus: true,
        }
    }

    pub fn show(&mut self, ui: &Ui) -> Answer {
        modal::over_window(ui, "browser", Vec2::new(560.0, 440.0), || self.body(ui)).unwrap_or(Answer::Pending)
    }

    fn body(&mut self, ui: &Ui) -> Answer {
        let (title, verb, hint) = match self.purpose {
            Purpose::Open => ("open a file or folder", "Open", "a name or a path; with none, this folder"),
            Purpose::Save => ("save the scene", "Save", "saved.toml"),
        };
        widgets::heading(ui, title, "");
        self.places(ui);

        let mut chosen = ui
            .child_window("entries")
            .size([0.0, -27.0])
            .border(true)
            .build(|| self.listing(ui))
            .flatten();

        if std::mem::take(&mut self.wants_focus) {
            ui.set_keyboard_focus_here();
        }
        ui.set_next_item_width(-140.0);
        let entered = ui
            .input_text("##name", &mut self.name)
            .hint(hint)
            .enter_returns_true(true)
            .build();
        ui.same_line();
        let pressed = widgets::choice_button(ui, verb, 66.0, true);
        ui.same_line();
        if widgets::button(ui, "Cancel", 66.0, "") || ui.is_key_pressed_no_repeat(Key::Escape) {
            return Answer::Cancelled;
        }

        if entered || pressed {
            let named = self.folder.join(opening::typed_path(&self.name));
            chosen = Some(match self.purpose {
                Purpose::Open if pressed => return Answer::Chosen(named),
                Purpose::Save if self.name.trim().is_empty() => self.folder.join(hint),
                _ => named,
            });
        }

        match chosen {
            Some(path) if path.is_dir() => {
                self.go_to(&path);
                self.wants_focus = entered;
            }
            Some(path) => return Answer::Chosen(path),
            None => {}
        }
        Answer::Pending
    }

    fn places(&mut self, ui: &Ui) {
        let places = [("Up", self.folder.parent().map(Path::to_owned)), ("Home", std::env::home_dir())];
        for (name, place) in places {
            if widgets::button_if(ui, place.is_some(), name, 52.0, "") {
                self.go_to(&place.unwrap_or_default());
            }
            ui.same_line();
        }
        ui.text_disabled(theme::printable(&format!(" {}", self.folder.display())));
    }

    /// The folder's entries. A click goes into a folder or picks a file, and a double click takes the file.
    fn listing(&mut self, ui: &Ui) -> Option<PathBuf> {
        let entries = match &self.entries {
            Ok(entries) => entries,
            Err(cause) => {
                ui.text_colored(WARNING, cause);
                return None;
            }
        };

        let mut chosen: Option<PathBuf> = None;
        for index in ListClipper::new(entries.len() as i32).begin(ui).iter() {
            let Entry { name, bytes } = &entries[index as usize];
            let text = theme::printable(&name.to_string_lossy());
            let _id = ui.push_id_int(index);

            // The name is not the item's label, in which ImGui would read `##` as markup.
            if ui
                .selectable_config("##entry")
                .selected(text == self.name)
                .allow_double_click(true)
                .build()
            {
                // The second click on a folder lands on whatever has taken its place.
                let is_second_click = ui.is_mouse_double_clicked(MouseButton::Left);
                let is_taken = if bytes.is_none() {
                    !is_second_click
                } else {
                    is_second_click && text == self.name
                };
                chosen = is_taken.then(|| self.folder.join(name));
                if bytes.is_some() && !is_second_click {
                    self.name.clone_from(&text);
                }
            }

            ui.same_line_with_pos(16.0);
            let Some(bytes) = bytes else {
                ui.text_colored(CODE, text + "/");
                continue;
            };
            ui.text(text);

            let size = if *bytes < 1_000_000 {
                format!("{} kB", bytes.div_ceil(1000))
            } else {
                format!("{:.1} MB", *bytes as f64 / 1e6)
            };
            ui.same_line_with_pos(ui.content_region_max()[0] - ui.calc_text_size(&size)[0]);
            ui.text_disabled(size);
        }
        chosen
    }

    fn go_to(&mut self, folder: &Path) {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        *self = Self { wants_focus: false, ..Self::new(self.purpose, folder) };
    }
}

/// All that is not hidden: folders first, each kind by name.
fn list(folder: &Path) -> Result<Vec<Entry>, String> {
    let found = folder
        .read_dir()
        .map_err(|error| format!("cannot read this folder: {}", error.kind()))?;
    let shown = found
        .flatten()
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));

    let mut entries: Vec<Entry> = Vec::new();
    for entry in shown {
        let Ok(about) = entry.path().metadata() else { continue };
        entries.push(Entry {
            name: entry.file_name(),
            bytes: (!about.is_dir()).then_some(about.len()),
        });
    }
    entries.sort_by_cached_key(|entry| (entry.bytes.is_some(), entry.name.to_ascii_lowercase()));
    Ok(entries)
}
