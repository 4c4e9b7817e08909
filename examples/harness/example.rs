//! What an example gives the harness, and what it gets for each frame.

use glam::{Mat4, Vec3};

/// Any failure, as a message.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Looks a GL function up by its name.
pub type Loader<'a> = &'a dyn Fn(&str) -> *const std::ffi::c_void;

/// A whole program, less its window. Its GL objects are freed with the context.
pub trait Example: Sized {
    /// The window's title, which says what the space bar does.
    const TITLE: &str;
    /// The oldest OpenGL that will do.
    const GL_VERSION: (u8, u8) = (3, 3);
    /// Where the camera starts, in metres, with y up.
    const EYE: Vec3;
    /// What it looks at.
    const TARGET: Vec3;

    /// Makes the programs, buffers and textures.
    fn new(gl: &glow::Context) -> Result<Self>;

    /// Sets up any library that loads GL's functions for itself.
    fn use_loader(&mut self, _loader: Loader) -> Result<()> {
        Ok(())
    }

    /// Draws one frame. Framebuffer 0 is bound, and the viewport covers it.
    fn draw(&self, gl: &glow::Context, frame: &Frame);
}

/// All that a frame depends on.
pub struct Frame {
    /// In pixels.
    pub width: i32,
    /// In pixels.
    pub height: i32,
    /// Seconds since the start.
    pub time: f32,
    /// The camera's position.
    pub eye: Vec3,
    /// From the world to the camera.
    pub view: Mat4,
    /// From the camera to clip space.
    pub projection: Mat4,
    /// The space bar turns this on and off.
    pub switched: bool,
}

impl Frame {
    /// The frame at time 0 of a camera at `eye` that looks along `forward`.
    pub fn new((width, height): (u32, u32), eye: Vec3, forward: Vec3) -> Self {
        let aspect = width as f32 / height as f32;
        Self {
            width: width as i32,
            height: height as i32,
            time: 0.0,
            eye,
            view: Mat4::look_to_rh(eye, forward.normalize(), Vec3::Y),
            projection: Mat4::perspective_rh_gl(45_f32.to_radians(), aspect, 0.3, 3000.0),
            switched: false,
        }
    }
}
