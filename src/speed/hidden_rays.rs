//! Marches no cloud ray that the ground hides. Such rays get depth 0, and the depth test drops them.

use crate::common::full_screen::{self, FullScreenTriangle};
use crate::common::{BuildContext, Pass, Shader, View};
use crate::technique::clouds::Buffers;
use anyhow::Result;

pub struct HiddenRays {
    shader: Shader,
    screen: FullScreenTriangle,
}

impl HiddenRays {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        Ok(Self {
            shader: context.shader(&[full_screen::STAGE, "speed/hidden_rays.frag"], &[])?,
            screen: FullScreenTriangle::new(context.gpu)?,
        })
    }

    /// Marks them in the buffer of whole rays, once the ground's depths are known.
    pub fn mark(&self, view: &View, buffers: &Buffers) {
        buffers.whole.target.bind(view.gpu);
        let program = view.begin(&self.shader);
        program.texture("ground_depth", &buffers.ground.depth);
        program.set("is_reflection", view.pass == Pass::Mirror);
        self.screen.draw(view, program);
    }
}
