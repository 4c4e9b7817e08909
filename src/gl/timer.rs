//! How long the GPU works, by its own clock.
//!
//! The CPU's clock measures only how long it takes to send the work, or else the wait for the screen. A GPU runs
//! frames behind, so results are read when they are there and never waited for. A span is two timestamps,
//! since llvmpipe's `GL_TIME_ELAPSED` covers only the last tile that it drew. On macOS every timestamp is 0, so there
//! it is `GL_TIME_ELAPSED` after all, and one span must not lie inside another.

use super::{gpu::Gpu, object::Owned};
use glow::HasContext;

const IN_FLIGHT: usize = 4;

/// Times the same piece of work, frame after frame.
pub struct Timer {
    gpu: Gpu,
    /// The timestamps at the start and the end of each span. Without timestamps, the second holds the time elapsed.
    spans: Vec<[Owned<glow::Query>; 2]>,
    has_timestamps: bool,
    /// How many spans have been ended, and how many of them read.
    ended: usize,
    read: usize,
    running: bool,
    latest: Option<f64>,
}

impl Timer {
    pub fn new(gpu: &Gpu) -> Option<Self> {
        if !gpu.capabilities().timers {
            return None;
        }
        let span = |_| Some([Owned::new(gpu).ok()?, Owned::new(gpu).ok()?]);
        let spans = (0..IN_FLIGHT).map(span).collect::<Option<_>>()?;
        Some(Self {
            gpu: gpu.clone(),
            spans,
            has_timestamps: has_timestamps(gpu),
            ended: 0,
            read: 0,
            running: false,
            latest: None,
        })
    }

    /// Starts a span, unless the GPU is too far behind.
    pub fn begin(&mut self) {
        self.running = self.ended - self.read < IN_FLIGHT;
        if !self.running {
            return;
        }

        let [start, end] = &self.spans[self.ended % IN_FLIGHT];
        match self.has_timestamps {
            true => unsafe { self.gpu.query_counter(start.handle, glow::TIMESTAMP) },
            false => unsafe { self.gpu.context().begin_query(glow::TIME_ELAPSED, end.handle) },
        }
    }

    pub fn end(&mut self) {
        if !std::mem::take(&mut self.running) {
            return;
        }

        let [_, end] = &self.spans[self.ended % IN_FLIGHT];
        match self.has_timestamps {
            true => unsafe { self.gpu.query_counter(end.handle, glow::TIMESTAMP) },
            false => unsafe { self.gpu.context().end_query(glow::TIME_ELAPSED) },
        }
        self.ended += 1;
    }

    /// The milliseconds of the last span that the GPU has finished. Ask in every frame.
    pub fn milliseconds(&mut self) -> Option<f64> {
        while self.read < self.ended {
            let [start, end] = &self.spans[self.read % IN_FLIGHT];
            if unsafe {
                self.gpu
                    .get_query_parameter_u32(end.handle, glow::QUERY_RESULT_AVAILABLE)
            } == 0
            {
                break;
            }
            let start = if self.has_timestamps { nanoseconds(start) } else { 0 };
            self.latest = Some(nanoseconds(end).saturating_sub(start) as f64 / 1e6);
            self.read += 1;
        }
        self.latest
    }
}

/// Takes one, and waits for it.
fn has_timestamps(gpu: &Gpu) -> bool {
    Owned::new(gpu).is_ok_and(|query: Owned<glow::Query>| {
        unsafe { gpu.query_counter(query.handle, glow::TIMESTAMP) };
        nanoseconds(&query) > 0
    })
}

fn nanoseconds(query: &Owned<glow::Query>) -> u64 {
    let mut time: u64 = 0;
    // With no query buffer bound, glow's "offset" is a plain address.
    let address = (&raw mut time).expose_provenance();
    unsafe {
        query
            .gpu
            .get_query_parameter_u64_with_offset(query.handle, glow::QUERY_RESULT, address)
    };
    time
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::headless;
    use glam::UVec2;

    #[test]
    fn a_span_is_read_once_it_is_finished_and_none_is_overwritten() {
        let headless = headless::for_test(UVec2::splat(64), 0, None);
        let gl = &headless.gpu;
        let mut timer = Timer::new(gl).unwrap();
        assert_eq!(timer.milliseconds(), None);

        for _ in 0..2 * IN_FLIGHT {
            timer.begin();
            unsafe { gl.clear(glow::COLOR_BUFFER_BIT) };
            timer.end();
        }
        unsafe { gl.finish() };
        assert!(timer.milliseconds().is_some());
        assert_eq!((timer.ended, timer.read), (IN_FLIGHT, IN_FLIGHT));
        gl.check("timing").unwrap();
    }
}
