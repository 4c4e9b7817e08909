//! Getting a frame into the window: straight into its back buffer where that suits, otherwise as a texture.

use super::session::Session;
use crate::{
    gl::{
        Gpu,
        geometry::Geometry,
        glsl::Library,
        program::Program,
        target::{Canvas, Offscreen, Target},
        texture::Texture,
    },
    overlay::preview::Channels,
    scene::build::routes,
};
use anyhow::Result;
use glam::UVec2;
use glow::HasContext;

/// A rectangle of pixels, from the lower left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    /// Its lower left corner.
    pub corner: UVec2,
    /// Its width and height.
    pub size: UVec2,
}

impl Area {
    /// All of a target of this size.
    pub fn whole(size: UVec2) -> Self {
        Self { corner: UVec2::ZERO, size }
    }

    /// The largest area with the proportions of `shape`, in the middle of this one.
    pub fn fit(self, shape: UVec2) -> Self {
        let size = fitted(shape, self.size);
        Self { corner: self.corner + self.size.saturating_sub(size) / 2, size }
    }
}

/// The largest size with the proportions of `shape` that fits into `room`.
pub fn fitted(shape: UVec2, room: UVec2) -> UVec2 {
    let shape = shape.as_vec2();
    (shape * (room.as_vec2() / shape).min_element())
        .round()
        .as_uvec2()
        .max(UVec2::ONE)
}

/// Draws textures flat. It uses the built-in shaders, so no edit can take the picture away.
pub struct Quad {
    gpu: Gpu,
    program: Program,
    nothing: Geometry,
}

impl Quad {
    /// Builds its program.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let stage = |name: &str| Library::default().stage(name, &[]);
        Ok(Self {
            gpu: gpu.clone(),
            program: Program::new(gpu, &[stage("overlay/preview.vert")?, stage("overlay/preview.frag")?])?,
            nothing: Geometry::empty(gpu)?,
        })
    }

    /// Draws `texture` over an area of the bound target.
    pub fn draw(&self, texture: &Texture, channels: Channels, area: Area) {
        self.program
            .bind()
            .texture("shown", texture)
            .set("channels", channels as i32);
        self.nothing.bind();
        unsafe {
            self.gpu
                .viewport(area.corner.x as i32, area.corner.y as i32, area.size.x as i32, area.size.y as i32);
            self.gpu.disable(glow::DEPTH_TEST);
            self.gpu.draw_arrays(glow::TRIANGLES, 0, 3);
            self.gpu.enable(glow::DEPTH_TEST);
        }
    }
}

/// Where the scene is drawn when the back buffer will not do, and where a frame is kept to be shown again.
#[derive(Default)]
pub struct Backstage {
    /// The framebuffer, with the samples that were asked of it.
    offscreen: Option<(Offscreen, u32)>,
    resolved: Option<Canvas>,
    /// The samples that were last asked for, and given.
    samples: Option<(u32, u32)>,
}

impl Backstage {
    /// Where to draw the scene: at `own_size` if there is one, otherwise at the window's.
    pub fn target(&mut self, session: &mut Session, window: Target, own_size: Option<UVec2>) -> Result<Target> {
        let gpu = &session.gpu;
        let asked = session.scene.settings.samples();
        let wanted = asked.min(gpu.capabilities().samples);
        let target = if own_size.is_none() && wanted.max(1) == window.samples.max(1) {
            self.offscreen = None;
            window
        } else {
            let size = own_size.unwrap_or(window.size);
            let kept = self
                .offscreen
                .take()
                .filter(|(kept, samples)| (kept.target.size, *samples) == (size, wanted));
            let offscreen = kept.map_or_else(|| Offscreen::new(gpu, size, wanted), |(kept, _)| Ok(kept))?;
            self.offscreen.insert((offscreen, wanted)).0.target
        };
        if self.samples.replace((asked, target.samples)) != Some((asked, target.samples))
            && let Some(notice) = routes::sample_notice(asked, target.samples)
        {
            session.messages.notice(notice);
        }
        Ok(target)
    }

    /// Keeps a copy of what was drawn into `target`. A multisampled buffer can be resolved only at its own size and
    /// format, so scaling it is a second step.
    pub fn keep(&mut self, gpu: &Gpu, target: Target) -> Result<()> {
        target.copy_into(gpu, Canvas::fit(&mut self.resolved, gpu, "resolved frame", target.size)?);
        Ok(())
    }

    /// The frame that was last kept.
    pub fn kept(&self) -> Option<&Texture> {
        self.resolved.as_ref().map(|canvas| &canvas.texture)
    }
}
