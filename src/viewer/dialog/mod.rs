//! The dialogs that hold the window until they are answered.

mod browser;
mod keys;
mod modal;
mod unsaved;

use super::{action::Action, session::Session};

pub use browser::Purpose;
use browser::{Answer, Browser};
use imgui::Ui;
use std::path::{Path, PathBuf};

/// Which dialogs are open. The question about unsaved changes comes with [`Session::leaving`].
#[derive(Default)]
pub struct Dialogs {
    /// Whether the card of keys is.
    pub keys: bool,
    browser: Option<Browser>,
    /// The folder that a file was last chosen in.
    folder: Option<PathBuf>,
}

impl Dialogs {
    pub fn is_open(&self, session: &Session) -> bool {
        self.keys || self.browser.is_some() || session.leaving.is_some()
    }

    pub fn browse(&mut self, purpose: Purpose) {
        let folder = self
            .folder
            .clone()
            .or_else(|| std::env::current_dir().ok())
            .unwrap_or_default();
        self.browser = Some(Browser::new(purpose, folder));
    }

    /// Closes the one in front, and says whether there was one.
    pub fn close(&mut self) -> bool {
        std::mem::take(&mut self.keys) || self.browser.take().is_some()
    }

    /// Lays out the one in front. Unsaved changes would go to `save_as`.
    pub fn show(&mut self, ui: &Ui, session: &mut Session, save_as: &Path, actions: &mut Vec<Action>) {
        if session.leaving.is_some() {
            return unsaved::show(ui, session, save_as);
        }
        if self.keys {
            self.keys = keys::show(ui);
            return;
        }

        let Some(browser) = &mut self.browser else { return };
        match browser.show(ui) {
            Answer::Pending => return,
            Answer::Cancelled => {}
            Answer::Chosen(path) => {
                self.folder = path.parent().map(Path::to_owned);
                actions.push(if browser.purpose == Purpose::Open {
                    Action::Open(path)
                } else {
                    Action::SaveAs(path)
                });
            }
        }
        self.browser = None;
    }
}
