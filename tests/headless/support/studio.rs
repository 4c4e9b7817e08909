//! Drawing sketches through the public API.

use super::{Shot, Sketch};
use glscape::{
    Headless, Renderer,
    glow::{self, HasContext},
};
use image::{DynamicImage, RgbImage, RgbaImage};
use parking_lot::{ReentrantMutex, ReentrantMutexGuard};
use std::rc::Rc;

/// Tests make GL calls of their own, so they need the lock that [`Headless`] asks of such callers.
static DRIVER: ReentrantMutex<()> = ReentrantMutex::new(());

/// A context of a sketch's size, and a renderer that is kept from one sketch to the next.
pub struct Studio {
    pub renderer: Renderer,
    headless: Headless,
    width: u32,
    height: u32,
    _turn: ReentrantMutexGuard<'static, ()>,
}

impl Studio {
    pub fn new(sketch: &Sketch) -> Self {
        let [width, height, samples] =
            ["frame.width", "frame.height", "frame.samples"].map(|key| sketch.number(key) as u32);
        let _turn = DRIVER.lock();
        let headless = Headless::new(width, height, samples).unwrap();
        Self {
            renderer: Renderer::new(headless.context(), &sketch.scene()).unwrap(),
            headless,
            width,
            height,
            _turn,
        }
    }

    pub fn gl(&self) -> Rc<glow::Context> {
        self.headless.context()
    }

    pub fn draw(&mut self, sketch: &Sketch) -> Shot {
        self.submit(sketch);
        self.shot(sketch)
    }

    /// Draws into a multisampled framebuffer object, and resolves that into the frame.
    pub fn draw_in_framebuffer(&mut self, sketch: &Sketch) -> Shot {
        self.draw_through(sketch, &[(glow::RGBA8, 4)]);
        self.shot(sketch)
    }

    /// The same in any format, which takes a second step to convert. The frame must have no samples.
    pub fn draw_in_framebuffer_of(&mut self, sketch: &Sketch, format: u32) -> RgbImage {
        self.draw_through(sketch, &[(format, 4), (format, 0)]);
        self.picture()
    }

    /// Draws into the first of some framebuffers, given by format and samples, and blits it through the rest.
    fn draw_through(&mut self, sketch: &Sketch, chain: &[(u32, i32)]) {
        let gl = self.gl();
        let [width, height] = [self.width as i32, self.height as i32];
        let framebuffer = |&(format, samples): &(u32, i32)| unsafe {
            let framebuffer = Some(gl.create_framebuffer().unwrap());
            gl.bind_framebuffer(glow::FRAMEBUFFER, framebuffer);
            for (format, slot) in [(format, glow::COLOR_ATTACHMENT0), (glow::DEPTH_COMPONENT24, glow::DEPTH_ATTACHMENT)]
            {
                let buffer = Some(gl.create_renderbuffer().unwrap());
                gl.bind_renderbuffer(glow::RENDERBUFFER, buffer);
                gl.renderbuffer_storage_multisample(glow::RENDERBUFFER, samples, format, width, height);
                gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, slot, glow::RENDERBUFFER, buffer);
            }
            framebuffer
        };
        let frame = unsafe { gl.get_parameter_framebuffer(glow::DRAW_FRAMEBUFFER_BINDING) };
        let framebuffers: Vec<_> = chain.iter().map(framebuffer).chain([frame]).collect();

        unsafe { gl.bind_framebuffer(glow::FRAMEBUFFER, framebuffers[0]) };
        self.submit(sketch);
        for &next in &framebuffers[1..] {
            unsafe {
                gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, next);
                gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, glow::COLOR_BUFFER_BIT, glow::NEAREST);
                gl.bind_framebuffer(glow::FRAMEBUFFER, next);
            }
        }
    }

    /// The frame as it stands. This fails if any GL call has.
    pub fn picture(&self) -> RgbImage {
        let bytes = self.headless.pixels().unwrap();
        DynamicImage::from(RgbaImage::from_raw(self.width, self.height, bytes).unwrap()).into_rgb8()
    }

    fn submit(&mut self, sketch: &Sketch) {
        self.renderer.update(&sketch.scene()).unwrap();
        self.renderer
            .draw(self.width, self.height, sketch.number("frame.time"))
            .unwrap();
    }

    fn shot(&self, sketch: &Sketch) -> Shot {
        let mut depths: Vec<f32> = Vec::new();
        if sketch.number("frame.samples") == 0.0 {
            depths.resize((self.width * self.height) as usize, 0.0);
            let width = self.width as i32;
            let height = self.height as i32;
            let into: glow::PixelPackData = glow::PixelPackData::Slice(bytemuck::cast_slice_mut(&mut depths));
            unsafe {
                self.gl()
                    .read_pixels(0, 0, width, height, glow::DEPTH_COMPONENT, glow::FLOAT, into)
            };
        }
        Shot { picture: self.picture(), depths, to_clip: sketch.to_clip() }
    }
}
