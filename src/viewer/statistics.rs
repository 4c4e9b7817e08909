//! The figures in the top right corner.

use super::session::Session;
use super::widgets::{self, CARD};
use super::window::theme::{ACCENT, MARGIN};
use crate::gl::{DrawStats, Gpu, timer::Timer};
use anyhow::Result;
use glam::Vec2;
use imgui::{Condition, StyleVar, Ui, WindowFlags};
use std::time::{Duration, Instant};

const WIDTH: f32 = 160.0;
/// A time stays for this long, so that it can be read.
const PERIOD: Duration = Duration::from_millis(400);

pub struct Statistics {
    work: DrawStats,
    timer: Option<Timer>,
    /// How long the CPU took over the last frame, which is all that is known without a timer.
    cpu_milliseconds: f64,
    /// The time and the rate that show.
    milliseconds: Option<f64>,
    rate: String,
    /// Since when they have, and how many frames have been drawn in that time.
    since: Instant,
    frames: u32,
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
    /// Makes them, with a timer if the driver has one.
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            work: DrawStats::default(),
            timer: Timer::new(gpu),
            cpu_milliseconds: 0.0,
            milliseconds: None,
            rate: "running".into(),
            since: Instant::now(),
            frames: 0,
        }
    }

    /// Draws a frame, and notes what it cost. Timers cannot be nested, so this one rests while `passes_are_timed`.
    pub fn measure(&mut self, gpu: &Gpu, passes_are_timed: bool, draw: impl FnOnce() -> Result<()>) -> Result<()> {
        let (before, start) = (gpu.draw_stats(), Instant::now());
        self.timer
            .iter_mut()
            .filter(|_| !passes_are_timed)
            .for_each(Timer::begin);
        let drawn = draw();
        self.timer.iter_mut().for_each(Timer::end);

        let after = gpu.draw_stats();
        self.work = DrawStats {
            draws: after.draws - before.draws,
            triangles: after.triangles - before.triangles,
        };
        self.cpu_milliseconds = 1000.0 * start.elapsed().as_secs_f64();
        self.frames += 1;
        drawn
    }

    /// Takes in the times that the GPU has reported by now. While `paused`, no later one may come.
    pub fn update(&mut self, paused: bool, passes_milliseconds: Option<f64>) {
        let latest = self
            .timer
            .as_mut()
            .map_or(Some(self.cpu_milliseconds), Timer::milliseconds);
        if !paused && self.since.elapsed() < PERIOD {
            return;
        }

        let rate = f64::from(std::mem::take(&mut self.frames)) / self.since.elapsed().as_secs_f64();
        let digits = usize::from(rate < 10.0);
        self.rate = if paused { "running".into() } else { format!("{rate:.digits$} fps") };
        self.milliseconds = passes_milliseconds.or(latest);
        self.since = Instant::now();
    }

    /// Lays them out; only the rate where room is `scarce`. The mouse passes through.
    pub fn show(&self, ui: &Ui, session: &Session, panel_visible: bool, scarce: bool) {
        let right = ui.io().display_size[0] - MARGIN;
        let rate = if session.paused { "paused" } else { &self.rate };
        if scarce {
            return widgets::badge(ui, "rate", Vec2::new(right, MARGIN), [1.0, 0.0], ACCENT, rate);
        }

        let flags = CARD | WindowFlags::NO_INPUTS | WindowFlags::NO_BRING_TO_FRONT_ON_FOCUS;
        let card = ui
            .window("statistics")
            .position([right - WIDTH, MARGIN], Condition::Always);
        card.size([WIDTH, 0.0], Condition::Always)
            .flags(flags)
            .bg_alpha(0.75)
            .build(|| {
                let _tight = ui.push_style_var(StyleVar::ItemSpacing([0.0, 1.0]));
                let value = |text: String| {
                    ui.same_line_with_pos(ui.content_region_max()[0] - ui.calc_text_size(&text)[0]);
                    ui.text(text);
                };
                let row = |name: &str, text: String| {
                    ui.text_disabled(name);
                    value(text);
                };

                ui.text_colored(ACCENT, rate);
                let time = self
                    .milliseconds
                    .map_or(String::new(), |milliseconds| format!("{milliseconds:.1} ms"));
                row(if self.timer.is_some() { "GPU time" } else { "CPU time" }, time);
                row("triangles", brief(self.work.triangles));
                row("draw calls", brief(self.work.draws));
                row("visible cells", format!("{:.0}%", 100.0 * session.renderer.visible_share()));
                row("GL memory", format!("{:.0} MB", session.gpu.memory() as f64 / 1e6));
                if !panel_visible {
                    row("panel, keys", "H, F1".into());
                }
            });
    }
}
