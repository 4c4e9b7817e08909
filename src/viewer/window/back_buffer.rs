//! Whether a frame can be drawn into the window's own back buffer and copied from there, as the Nature Scene does.

use super::screen::Screen;
use crate::gl::{Format, RenderTexture, Sampling, Target, state};
use anyhow::{Result, ensure};
use glam::UVec2;
use std::time::{Duration, Instant};

/// How long a probe holds. No event tells that another window has come to lie over part of this one.
const PROBE_LIFE: Duration = Duration::from_secs(1);

/// What was last found out about the back buffer.
#[derive(Default)]
pub struct BackBuffer {
    /// When it was probed, at which size, and whether the window owned those pixels.
    probed: Option<(Instant, UVec2, bool)>,
    /// Each probe has another colour, so that no pixel passes with what the last one left.
    probes: u8,
}

impl BackBuffer {
    /// Its lower left corner as a frame of this size and with these samples, or why it cannot be that.
    pub fn target(&mut self, screen: &Screen, size: UVec2, samples: u32) -> Result<Target> {
        let whole = screen.back_buffer();
        let wanted = samples.min(screen.gpu.capabilities().samples);
        ensure!(screen.has_depth, "the window has no depth buffer");
        ensure!(
            whole.samples.max(1) == wanted.max(1),
            "the window has {} samples per pixel, and the scene {wanted}",
            whole.samples
        );
        ensure!(size.cmple(whole.size).all(), "the frame is larger than the window");

        let corner = Target { size, ..whole };
        let is_owned = match self.probed {
            Some((when, probed, is_owned)) if probed == size && when.elapsed() < PROBE_LIFE => is_owned,
            _ => {
                let is_owned = self.probe(screen, corner).unwrap_or(false);
                self.probed = Some((Instant::now(), size, is_owned));
                is_owned
            }
        };
        ensure!(is_owned, "the window does not own all its pixels, as when it is covered or off the screen");
        Ok(corner)
    }

    /// Has the next frame probe again.
    pub fn forget(&mut self) {
        self.probed = None;
    }

    /// Pixels that fail OpenGL's pixel ownership test cannot be cleared, so they come back with another colour.
    fn probe(&mut self, screen: &Screen, corner: Target) -> Result<bool> {
        let gl = &screen.gpu;
        self.probes = self.probes % 6 + 1;
        let colour: [u8; 3] = [1, 2, 4].map(|bit| if self.probes & bit == 0 { 0 } else { u8::MAX });
        let [red, green, blue] = colour.map(|level| f32::from(level) / 255.0);

        state::reset(gl);
        corner.bind(gl);
        unsafe { gl.clear_color(red, green, blue, 1.0) };
        unsafe { gl.clear(glow::COLOR_BUFFER_BIT) };

        let copy = RenderTexture::new(gl, "ownership probe", corner.size, Format::RGB8, Sampling::CLAMPED)?;
        corner.copy_into(gl, &copy);
        let pixels = copy.read(gl);
        gl.check("copying from the window")?;
        Ok(pixels.chunks_exact(4).all(|pixel| pixel[..3] == colour))
    }
}
