//! The record of a frame's passes: their names for debuggers, their work and their times.

use crate::gl::{DrawStats, Gpu, timer::Timer};
use anyhow::Result;
use std::{collections::BTreeSet, rc::Rc, time::Instant};

#[derive(Clone, Debug)]
pub struct PassRecord {
    pub name: Rc<str>,
    /// Its time, if passes are being timed.
    pub milliseconds: f64,
    /// What it sent to the driver.
    pub work: DrawStats,
    pub skipped: bool,
}

#[derive(Default)]
pub struct Passes {
    pub records: Vec<PassRecord>,
    /// Time each pass.
    pub timed: bool,
    timers: Vec<Timer>,
    /// The names so far, so that a frame allocates none.
    names: BTreeSet<Rc<str>>,
    stop_after: usize,
}

impl Passes {
    /// Begins a frame that ends after `stop_after` passes, or runs them all if that is 0.
    pub fn begin_frame(&mut self, stop_after: u32) {
        self.records.clear();
        self.stop_after = if stop_after == 0 { usize::MAX } else { stop_after as usize };
    }

    /// The time of the whole frame, if its passes are being timed.
    pub fn milliseconds(&self) -> Option<f64> {
        self.timed
            .then(|| self.records.iter().map(|record| record.milliseconds).sum())
    }

    pub fn stopped(&self) -> bool {
        self.records.len() >= self.stop_after
    }

    pub fn run(&mut self, gpu: &Gpu, name: &str, pass: impl FnOnce() -> Result<()>) -> Result<()> {
        let skipped = self.stopped();
        let before = gpu.draw_stats();
        let run = || if skipped { Ok(()) } else { grouped(gpu, name, pass) };
        let milliseconds = if self.timed { self.time(gpu, run)? } else { run().map(|()| 0.0)? };

        let after = gpu.draw_stats();
        let work = DrawStats {
            draws: after.draws - before.draws,
            triangles: after.triangles - before.triangles,
        };
        let name = self.names.get(name).cloned().unwrap_or_else(|| name.into());
        self.names.insert(name.clone());
        self.records.push(PassRecord { name, milliseconds, work, skipped });
        Ok(())
    }

    /// A GPU times itself, a few frames late. A software renderer sorts the work of all passes into tiles before it
    /// does any, so there the only way is to wait for each, which slows the frame a little.
    fn time(&mut self, gpu: &Gpu, run: impl FnOnce() -> Result<()>) -> Result<f64> {
        if self.timers.len() == self.records.len() && !gpu.capabilities().software {
            self.timers.extend(Timer::new(gpu));
        }
        if let Some(timer) = self.timers.get_mut(self.records.len()) {
            timer.begin();
            let outcome = run();
            timer.end();
            return outcome.map(|()| timer.milliseconds().unwrap_or(0.0));
        }

        let start = Instant::now();
        run()?;
        unsafe { gpu.finish() };
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    }
}

/// Runs `work` inside a named group, which debuggers show as a folder.
pub fn grouped(gpu: &Gpu, name: &str, work: impl FnOnce() -> Result<()>) -> Result<()> {
    gpu.in_pass(name, work)
}
