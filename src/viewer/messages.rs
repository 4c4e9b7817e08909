//! What the user is told, over the frame and in the terminal.

use super::window::{
    fonts,
    theme::{self, MARGIN},
};
use super::{picture::Rect, widgets::CARD};
use imgui::{Condition, StyleColor, Ui, WindowFlags};
use std::time::{Duration, Instant};

const NOTICE_LIFE: Duration = Duration::from_secs(6);
/// The terminal gets all of a longer error.
const MOST_LINES: usize = 10;

/// The last error, which stays until something succeeds, and the notices of the last few seconds.
pub struct Messages {
    tell: fn(&str),
    error: Option<String>,
    notices: Vec<(String, Instant)>,
}

impl Messages {
    pub fn new(tell: fn(&str)) -> Self {
        Self { tell, error: None, notices: Vec::new() }
    }

    pub fn notice(&mut self, text: String) {
        (self.tell)(&text);
        self.notices.retain(|(shown, _)| *shown != text);
        self.notices.push((text, Instant::now()));
    }

    /// Shows an error. One that is showing already is not told again, so a failing frame does not flood the terminal.
    pub fn fail(&mut self, error: &anyhow::Error) {
        let text = format!("{error:#}");
        if self.error.as_ref() != Some(&text) {
            (self.tell)(&text);
        }
        self.error = Some(text);
    }

    pub fn clear_error(&mut self) {
        self.error = None;
    }

    /// Drops old notices, and says whether there were any.
    pub fn expire(&mut self) -> bool {
        self.notices
            .extract_if(.., |(_, shown)| shown.elapsed() > NOTICE_LIFE)
            .count()
            > 0
    }

    /// Lays them out in the lower right corner of `room`.
    pub fn show(&mut self, ui: &Ui, room: Rect) {
        let right = room.max.x - MARGIN;
        let width: f32 = (right - room.min.x - 3.0 * MARGIN).clamp(120.0, 720.0);
        let mut bottom = room.max.y - MARGIN;
        let mut card = |name: &str, flags: WindowFlags, lines: Vec<&str>| -> bool {
            let window = ui
                .window(name)
                .position([right, bottom], Condition::Always)
                .position_pivot([1.0, 1.0]);
            let body = || -> bool {
                let _wrap = ui.push_text_wrap_pos_with_pos(width);
                for line in lines.iter().flat_map(|text| text.lines()) {
                    // Carets stand under their words only in a font of one width.
                    let _font = (line.get(5..7) == Some(" |")).then(|| fonts::code_font(ui));
                    ui.text(theme::printable(line));
                }
                bottom -= ui.window_size()[1] + MARGIN / 2.0;
                ui.is_window_hovered() && ui.is_mouse_clicked(imgui::MouseButton::Left)
            };
            window.flags(CARD | flags).build(body).unwrap_or(false)
        };
        if let Some(error) = &self.error {
            let _red = ui.push_style_color(StyleColor::WindowBg, [0.42, 0.08, 0.08, 0.96]);
            if card("error", WindowFlags::empty(), error.lines().take(MOST_LINES).collect()) {
                self.error = None;
            }
        }
        if !self.notices.is_empty() {
            let newest = &self.notices[self.notices.len().saturating_sub(4)..];
            card("notices", WindowFlags::NO_INPUTS, newest.iter().map(|(text, _)| text.as_str()).collect());
        }
    }
}
