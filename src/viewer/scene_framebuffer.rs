//! Where the scene is drawn. It never goes straight into the window, whose pixels are undefined wherever it is covered
//! or off the screen: the water's capture, a screenshot, the magnifier and a comparison all read the frame back.

use crate::gl::{
    Gpu,
    target::{Offscreen, RenderTexture, Target},
};
use anyhow::Result;
use glam::UVec2;

/// A framebuffer with the scene's samples, and the frame that was last resolved from it.
#[derive(Default)]
pub struct SceneFramebuffer {
    /// The framebuffer, with the samples that were asked of it.
    offscreen: Option<(Offscreen, u32)>,
    resolved: Option<RenderTexture>,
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

    /// Resolves what was drawn into `target`, and keeps it.
    pub fn keep(&mut self, gpu: &Gpu, target: Target) -> Result<()> {
        target.copy_into(gpu, RenderTexture::fit(&mut self.resolved, gpu, "resolved frame", target.size)?);
        Ok(())
    }

    /// The frame that was last kept.
    pub fn kept(&self) -> Option<&RenderTexture> {
        self.resolved.as_ref()
    }
}
