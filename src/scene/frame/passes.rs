//! The record of a frame's passes: their names for debuggers, their work and their times.

use crate::gl::{Gpu, Tally};
use anyhow::Result;
use glow::HasContext;
use std::time::Instant;

/// What a pass returns: nothing, or whether it worked.
pub trait Outcome {
    /// Whether it worked.
    fn into_result(self) -> Result<()>;
}

impl Outcome for () {
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl Outcome for Result<()> {
    fn into_result(self) -> Result<()> {
        self
    }
}

/// One pass of the last frame.
#[derive(Clone, Copy, Debug)]
pub struct PassRecord {
    /// What it draws.
    pub name: &'static str,
    /// Its time, if passes are being timed.
    pub milliseconds: f64,
    /// What it sent to the driver.
    pub work: Tally,
    /// Whether the frame was stopped before it.
    pub skipped: bool,
}

/// Runs passes and keeps their records.
#[derive(Debug, Default)]
pub struct Passes {
    /// The last frame's passes, in order.
    pub records: Vec<PassRecord>,
    /// Wait for each pass to finish, and time it. This slows the frame a little.
    pub timed: bool,
    stop_after: usize,
}

impl Passes {
    /// Begins a frame that ends after `stop_after` passes, or runs them all if that is 0.
    pub fn begin_frame(&mut self, stop_after: u32) {
        self.records.clear();
        self.stop_after = if stop_after == 0 { usize::MAX } else { stop_after as usize };
    }

    /// Whether the frame has been stopped.
    pub fn stopped(&self) -> bool {
        self.records.len() >= self.stop_after
    }

    /// Runs one pass.
    pub fn run<T: Outcome>(&mut self, gpu: &Gpu, name: &'static str, pass: impl FnOnce() -> T) -> Result<()> {
        let skipped = self.stopped();
        let before = gpu.tally();
        let start = Instant::now();
        if !skipped {
            grouped(gpu, name, pass)?;
        }
        if self.timed {
            unsafe { gpu.finish() };
        }
        let work = Tally {
            draws: gpu.tally().draws - before.draws,
            triangles: gpu.tally().triangles - before.triangles,
        };
        let milliseconds: f64 = if self.timed { start.elapsed().as_secs_f64() * 1000.0 } else { 0.0 };
        self.records.push(PassRecord { name, milliseconds, work, skipped });
        Ok(())
    }
}

/// Runs `work` inside a named group, which debuggers show as a folder.
pub fn grouped<T: Outcome>(gpu: &Gpu, name: &str, work: impl FnOnce() -> T) -> Result<()> {
    if !gpu.capabilities().debug_labels {
        return work().into_result();
    }
    unsafe { gpu.push_debug_group(glow::DEBUG_SOURCE_APPLICATION, 0, name) };
    let result = work().into_result();
    unsafe { gpu.pop_debug_group() };
    result
}
