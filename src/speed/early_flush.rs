//! Flushes early on a software renderer.
//!
//! Left alone, llvmpipe sets up the whole frame on one thread before the others fill a single pixel.

use super::switches::Speed;
use crate::gl::Gpu;
use std::ops::Range;

fn is_wanted(gpu: &Gpu, speed: &Speed) -> bool {
    speed.early_flush && gpu.capabilities().software
}

/// Lets a software renderer start on what has been drawn.
pub fn flush(gpu: &Gpu, speed: &Speed) {
    if is_wanted(gpu, speed) {
        unsafe { gpu.flush() };
    }
}

/// The same batches, flushed after the 1st, 4th, 16th and so on: near ones fill many pixels with few triangles.
pub fn growing<T>(gpu: &Gpu, speed: &Speed, batches: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    batches.zip(0_u32..).map(move |(batch, drawn)| {
        if drawn.is_power_of_two() && drawn.ilog2() % 2 == 0 {
            flush(gpu, speed);
        }
        batch
    })
}

/// The same batches, flushed after each `count` of them.
pub fn every<T>(gpu: &Gpu, speed: &Speed, count: usize, batches: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    batches.enumerate().map(move |(drawn, batch)| {
        if drawn > 0 && drawn % count == 0 {
            flush(gpu, speed);
        }
        batch
    })
}

/// Cuts one long batch into ever longer ones, and flushes each. A GPU gets it whole.
pub fn split<'a, T>(gpu: &Gpu, speed: &Speed, items: &'a [T]) -> impl Iterator<Item = &'a [T]> {
    ranges(gpu, speed, items.len()).map(|range| &items[range])
}

/// The same for a batch that is known only by its length.
pub fn ranges(gpu: &Gpu, speed: &Speed, count: usize) -> impl Iterator<Item = Range<usize>> {
    let mut length = if is_wanted(gpu, speed) { 32 } else { count };
    let mut start = 0;
    let pieces = std::iter::from_fn(move || {
        let piece = start..count.min(start + length);
        start = piece.end;
        length *= 3;
        (!piece.is_empty()).then_some(piece)
    });
    every(gpu, speed, 1, pieces)
}
