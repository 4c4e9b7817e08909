//! Where the scene is drawn, unless that is the window itself, and the copy of its last frame. The window shows that
//! copy, and a screenshot, the magnifier and a comparison read it.

use crate::gl::{Format, Gpu, RenderTexture, Sampling, Target, target::Offscreen};
use anyhow::Result;
use glam::UVec2;

/// A framebuffer with the scene's samples, and the frame that was last resolved from it.
#[derive(Default)]
pub struct SceneFramebuffer {
    /// The framebuffer, with the samples that were asked of it.
    offscreen: Option<(Offscreen, u32)>,
    /// The last frame, and its format.
    resolved: Option<(RenderTexture, Format)>,
}

impl SceneFramebuffer {
    /// Where to draw: at this size, with these samples or as many as the driver has.
    pub fn target(&mut self, gpu: &Gpu, size: UVec2, samples: u32) -> Result<Target> {
        self.offscreen
            .take_if(|(kept, asked)| (kept.target.size, *asked) != (size, samples));
        if let Some((kept, _)) = &self.offscreen {
            return Ok(kept.target);
        }

        let offscreen = Offscreen::new(gpu, size, samples)?;
        Ok(self.offscreen.insert((offscreen, samples)).0.target)
    }

    pub fn keep(&mut self, gpu: &Gpu, target: Target) -> Result<()> {
        // A window may lack alpha, and OpenGL ES copies no channel that is not there.
        let format = if target.framebuffer.is_none() { Format::RGB8 } else { Format::RGBA8 };
        let suits =
            |(kept, kept_format): &(RenderTexture, Format)| (kept.target.size, *kept_format) == (target.size, format);
        let resolved = match self.resolved.take().filter(suits) {
            Some((kept, _)) => kept,
            None => RenderTexture::new(gpu, "resolved frame", target.size, format, Sampling::CLAMPED)?,
        };
        target.copy_into(gpu, &resolved);
        self.resolved = Some((resolved, format));
        Ok(())
    }

    pub fn kept(&self) -> Option<&RenderTexture> {
        self.resolved.as_ref().map(|(frame, _)| frame)
    }
}
