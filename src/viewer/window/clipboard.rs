//! The system's clipboard, for ImGui's text fields.

use super::fonts;
#[cfg(not(windows))]
use arboard::Clipboard as SystemClipboard;
use imgui::ClipboardBackend;

/// The clipboard. It connects when it is first used, and stays connected: on X11 the copier serves the text.
#[derive(Default)]
pub struct Clipboard {
    system: Option<SystemClipboard>,
    /// What was last copied, for a system that has no clipboard.
    own: Option<String>,
}

impl Clipboard {
    fn system(&mut self) -> Option<&mut SystemClipboard> {
        if self.system.is_none() {
            self.system = SystemClipboard::new().ok();
        }
        self.system.as_mut()
    }
}

impl ClipboardBackend for Clipboard {
    fn get(&mut self) -> Option<String> {
        let text = match self.system() {
            Some(system) => system.get_text().ok(),
            None => self.own.clone(),
        };
        text.map(|text| text.replace('\0', ""))
            .inspect(|text| fonts::want(text))
    }

    fn set(&mut self, text: &str) {
        self.own = Some(text.into());
        if let Some(system) = self.system() {
            _ = system.set_text(text);
        }
    }
}

#[cfg(windows)]
struct SystemClipboard;

#[cfg(windows)]
impl SystemClipboard {
    fn new() -> clipboard_win::SysResult<Self> {
        Ok(Self)
    }

    fn get_text(&mut self) -> clipboard_win::SysResult<String> {
        clipboard_win::get_clipboard_string()
    }

    fn set_text(&mut self, text: &str) -> clipboard_win::SysResult<()> {
        clipboard_win::set_clipboard_string(text)
    }
}
