//! Drawing the frames that a fit asks for. It is the only part of the fit that touches GL.

use crate::{
    gl::{
        Gpu,
        target::{Offscreen, Target},
    },
    scene::{Scene, file::camera::Camera, frame::renderer::Renderer},
};
use anyhow::Result;
use glam::UVec2;
use glow::HasContext;
use image::RgbaImage;

/// A frame that a fit wants.
#[derive(Clone, Debug)]
pub struct FrameRequest {
    /// Where from.
    pub camera: Camera,
    /// When.
    pub time: f64,
    /// The keys and values that differ from the scene's.
    pub changes: Vec<(String, String)>,
    /// How large.
    pub size: UVec2,
    /// Whether its depths would help.
    pub with_depth: bool,
}

/// A frame that was drawn.
pub struct Frame {
    /// Its colours.
    pub picture: RgbaImage,
    /// Its depth buffer, from the bottom row up, if that was wanted and can be read.
    pub depth: Option<Vec<f32>>,
}

/// A scene, and framebuffers for frames of any size.
pub struct FitRenderer {
    gpu: Gpu,
    renderer: Renderer,
    /// The scene before any changes, and the last that were made.
    scene: Scene,
    changes: Vec<(String, String)>,
    /// The last few sizes, since a fit goes back and forth between them.
    targets: Vec<Offscreen>,
}

impl FitRenderer {
    const TARGETS_KEPT: usize = 6;

    /// Takes a renderer over, since it will change its settings.
    pub fn new(gpu: &Gpu, renderer: Renderer) -> Self {
        Self {
            gpu: gpu.clone(),
            scene: renderer.scene().clone(),
            renderer,
            changes: Vec::new(),
            targets: Vec::new(),
        }
    }

    /// Draws a frame and reads it back. It leaves a framebuffer of its own bound.
    pub fn draw(&mut self, request: &FrameRequest) -> Result<Frame> {
        if self.changes != request.changes {
            let mut scene = self.scene.clone();
            request
                .changes
                .iter()
                .try_for_each(|(key, value)| scene.set(key, value))?;
            self.renderer.update(&scene)?;
            self.changes.clone_from(&request.changes);
        }

        let target = self.target(request.size)?;
        let gpu = &self.gpu;
        self.renderer.draw(target, &request.camera, request.time)?;
        gpu.check("drawing the frame")?;

        // OpenGL ES cannot read depths back.
        let readable = request.with_depth && !gpu.version().is_embedded;
        let depth = readable.then(|| read_depth(gpu, target)).transpose()?;
        Ok(Frame { picture: target.picture(gpu)?, depth })
    }

    fn target(&mut self, size: UVec2) -> Result<Target> {
        let offscreen = match self.targets.iter().position(|kept| kept.target.size == size) {
            Some(place) => self.targets.remove(place),
            None => Offscreen::new(&self.gpu, size, self.scene.settings.samples())?,
        };
        self.targets.truncate(Self::TARGETS_KEPT - 1);
        self.targets.insert(0, offscreen);
        Ok(self.targets[0].target)
    }
}

fn read_depth(gpu: &Gpu, target: Target) -> Result<Vec<f32>> {
    let [width, height] = target.size.as_ivec2().to_array();
    let mut depth = vec![0.0_f32; target.size.element_product() as usize];

    // A multisampled framebuffer cannot be read, so the depths go through a plain one.
    let plain = Offscreen::new(gpu, target.size, 0)?;
    unsafe {
        gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, target.framebuffer);
        gpu.bind_framebuffer(glow::DRAW_FRAMEBUFFER, plain.target.framebuffer);
        gpu.blit_framebuffer(0, 0, width, height, 0, 0, width, height, glow::DEPTH_BUFFER_BIT, glow::NEAREST);

        let into = glow::PixelPackData::Slice(bytemuck::cast_slice_mut(&mut depth));
        gpu.bind_framebuffer(glow::READ_FRAMEBUFFER, plain.target.framebuffer);
        gpu.read_pixels(0, 0, width, height, glow::DEPTH_COMPONENT, glow::FLOAT, into);
    }

    target.bind(gpu);
    gpu.check("reading the depths back")?;
    Ok(depth)
}
