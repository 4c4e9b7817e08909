//! The figures in the top right corner.

use super::CARD;
use crate::{
    gl::Tally,
    viewer::{
        gui::{ACCENT, MARGIN},
        session::Session,
    },
};
use imgui::{Condition, Ui, WindowFlags};
use std::time::Duration;

const WIDTH: f32 = 160.0;
/// The frame time is a mean over this long, so that it can be read.
const PERIOD: Duration = Duration::from_millis(400);

/// What recent frames cost.
#[derive(Default)]
pub struct Statistics {
    work: Tally,
    frame_time: Option<Duration>,
    /// The time and the number of frames in the mean that is being gathered.
    gathered: (Duration, u32),
}

/// A count in three or four digits.
pub fn brief(count: u64) -> String {
    match count {
        ..10_000 => count.to_string(),
        10_000..1_000_000 => format!("{:.0} k", count as f64 / 1e3),
        _ => format!("{:.2} M", count as f64 / 1e6),
    }
}

impl Statistics {
    /// Notes the work between two tallies as the last frame's.
    pub fn record_work(&mut self, before: Tally, after: Tally) {
        self.work = Tally {
            draws: after.draws - before.draws,
            triangles: after.triangles - before.triangles,
        };
    }

    /// Notes how long a frame took to draw and show. While `paused`, no more may come to make a mean of.
    pub fn record_time(&mut self, time: Duration, paused: bool) {
        self.gathered = (self.gathered.0 + time, self.gathered.1 + 1);
        if self.gathered.0 >= PERIOD || paused || self.frame_time.is_none() {
            let (time, frames) = std::mem::take(&mut self.gathered);
            self.frame_time = Some(time / frames);
        }
    }

    /// Lays them out. The mouse passes through.
    pub fn show(&self, ui: &Ui, session: &Session, panel_visible: bool) {
        let corner: [f32; 2] = [ui.io().display_size[0] - MARGIN - WIDTH, MARGIN];
        let card = ui
            .window("statistics")
            .position(corner, Condition::Always)
            .size([WIDTH, 0.0], Condition::Always);
        card.flags(CARD | WindowFlags::NO_INPUTS | WindowFlags::NO_BRING_TO_FRONT_ON_FOCUS)
            .bg_alpha(0.75)
            .build(|| {
                let _tight = ui.push_style_var(imgui::StyleVar::ItemSpacing([0.0, 1.0]));
                let value = |text: String| {
                    ui.same_line_with_pos(ui.content_region_max()[0] - ui.calc_text_size(&text)[0]);
                    ui.text(text);
                };
                let row = |name: &str, text: String| {
                    ui.text_disabled(name);
                    value(text);
                };
                let seconds = self.frame_time.map_or(1.0, |time| time.as_secs_f64().max(1e-4));
                let digits = usize::from(seconds > 0.1);
                ui.text_colored(
                    ACCENT,
                    if session.paused {
                        "paused".into()
                    } else {
                        format!("{:.digits$} fps", 1.0 / seconds)
                    },
                );
                value(
                    self.frame_time
                        .map_or(String::new(), |_| format!("{:.1} ms", seconds * 1000.0)),
                );
                row("triangles", brief(self.work.triangles));
                row("draw calls", brief(self.work.draws));
                row("visible cells", format!("{:.0}%", 100.0 * session.renderer.visible_share()));
                row("GL memory", format!("{:.0} MB", session.gpu.memory() as f64 / 1e6));
                if !panel_visible {
                    row("panel", "H".into());
                }
            });
    }
}
