//! The history of one pixel: each call that changed it, and the samples that it left.

use super::{
    replay::{self, Step},
    samples::{Sample, Samples},
};
use crate::gl::{Gpu, function::Role, target::Target};
use anyhow::{Result, ensure};
use glam::{UVec2, Vec2};

/// What one call did to the pixel.
pub struct Write {
    /// The index of its entry.
    pub index: usize,
    /// Whether it is a draw, and not a clear or a blit.
    pub is_draw: bool,
    /// The samples after it.
    pub samples: Vec<Sample>,
    /// Which of them it changed.
    pub changed: Vec<bool>,
}

impl Write {
    /// A line of text for each sample, with a star if it was changed.
    pub fn lines(&self, positions: &[Vec2]) -> impl Iterator<Item = String> {
        self.samples
            .iter()
            .zip(positions)
            .enumerate()
            .map(|(number, (sample, position))| {
                let mark = if self.changed[number] { '*' } else { ' ' };
                let colour = sample.colour.map(|level| format!("{level:>3}")).join(" ");
                format!(
                    "{mark} sample {number} at {:.3},{:.3}   RGBA {colour}   depth {:.8}",
                    position.x, position.y, sample.depth
                )
            })
    }
}

/// Follows a pixel through a replay.
pub struct History {
    /// The pixel, from the picture's top left corner.
    pub pixel: UVec2,
    /// The calls that have changed it.
    pub writes: Vec<Write>,
    /// What reads it.
    pub reader: Samples,
    now: Vec<Sample>,
    /// A call that may have changed it, and whether that is a draw.
    unread: Option<(usize, bool)>,
}

impl History {
    /// Begins one for a pixel of `target`.
    pub fn new(gl: &Gpu, target: Target, pixel: UVec2) -> Result<Self> {
        let size = target.size;
        ensure!(pixel.cmplt(size).all(), "a frame of {}x{} has no pixel {},{}", size.x, size.y, pixel.x, pixel.y);
        let reader = replay::aside(gl, || Samples::new(gl, target))?;
        Ok(Self { pixel, writes: Vec::new(), reader, now: Vec::new(), unread: None })
    }

    /// Looks at the pixel, if this step may have changed it.
    pub fn follow(&mut self, gl: &Gpu, step: &Step) -> Result<()> {
        if self.now.is_empty() {
            self.now = self.read(step)?;
        }

        let has = |role: Role| step.made.iter().any(|call| call.role() == role);
        let target = self
            .reader
            .source
            .framebuffer
            .map_or(0, |framebuffer| framebuffer.0.get());
        if (has(Role::Draw) || has(Role::Pixels))
            && unsafe { gl.get_parameter_i32(glow::DRAW_FRAMEBUFFER_BINDING) } as u32 == target
        {
            self.unread = Some((step.index, has(Role::Draw)));
        }

        if let Some((index, is_draw)) = self.unread.take_if(|_| !step.counting) {
            let samples = self.read(step)?;
            let changed: Vec<bool> = samples.iter().zip(&self.now).map(|(new, old)| new != old).collect();
            if changed.contains(&true) {
                self.now.clone_from(&samples);
                self.writes.push(Write { index, is_draw, samples, changed });
            }
        }
        Ok(())
    }

    fn read(&self, step: &Step) -> Result<Vec<Sample>> {
        step.aside(|| {
            self.reader.copy(self.pixel, UVec2::ONE);
            Ok(self.reader.read(self.pixel, UVec2::ONE)?.concat())
        })
    }
}
