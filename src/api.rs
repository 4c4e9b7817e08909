//! The library's public face. It is kept small, because every release must keep all of it working.

use crate::gl::driver_lock::{self, LockOnDrop};
use crate::gl::{self, Gpu, Target, bindings::ExtraBindings, glsl::Library, host::HostState};
use crate::scene::{self, Camera, Request};
use glam::UVec2;
use std::{fmt, path::Path, rc::Rc};

/// What went wrong, in a message that names the file or key and the cause.
#[derive(Debug)]
pub struct Error(anyhow::Error);

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}

/// Techniques and their settings.
#[derive(Clone, Debug)]
pub struct Scene(scene::Scene);

impl Scene {
    /// Opens a built-in scene by name, a scene file, or a heightmap.
    pub fn open(scene: impl AsRef<Path>) -> Result<Self, Error> {
        Request { scene: scene.as_ref().into(), ..Request::default() }
            .load()
            .map(Self)
            .map_err(Error)
    }

    /// Reads the text of a scene file. Files that it names are relative to the current folder.
    pub fn parse(text: &str) -> Result<Self, Error> {
        scene::Scene::parse(text, "scene", Path::new(""))
            .map(Self)
            .map_err(Error)
    }

    /// Changes one setting, as `--set KEY=VALUE` does.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        self.0.set(key, value).map_err(Error)
    }
}

/// A scene, ready to draw. Its context must be current whenever it is used or dropped.
pub struct Renderer {
    gpu: Gpu,
    renderer: LockOnDrop<scene::frame::renderer::Renderer>,
    camera: Camera,
}

impl Renderer {
    /// Sets a scene up in a context of OpenGL 3.1, OpenGL ES 3.0 or later. Occlusion queries stay off, since the
    /// host may have one of its own under way.
    pub fn new(gl: Rc<glow::Context>, scene: &Scene) -> Result<Self, Error> {
        let _lock = driver_lock::acquire();
        let bindings = ExtraBindings::of_host(&gl);
        let gpu = Gpu::new(gl, bindings, None).map_err(Error)?;
        let _host = HostState::set_aside(&gpu);
        let renderer = scene::frame::renderer::Renderer::new(&gpu, &scene.0, &Library::default()).map_err(Error)?;
        Ok(Self {
            gpu,
            renderer: LockOnDrop::new(renderer),
            camera: scene.0.settings.camera.clone(),
        })
    }

    /// Takes on a changed or a different scene, and its camera. On an error the old scene stays.
    pub fn update(&mut self, scene: &Scene) -> Result<(), Error> {
        let _lock = driver_lock::acquire();
        let _host = HostState::set_aside(&self.gpu);
        self.renderer.value.update(&scene.0).map_err(Error)?;
        self.camera = scene.0.settings.camera.clone();
        Ok(())
    }

    /// Puts the camera at `eye`, looking at `target`.
    pub fn look(&mut self, eye: [f32; 3], target: [f32; 3]) {
        (self.camera.eye, self.camera.target) = (eye.into(), target.into());
    }

    /// Clears the bound framebuffer, which needs a depth buffer, and draws the scene into it as it is at `seconds`.
    ///
    /// No GL state of the caller's changes the picture, and all of it is left as it was found, but for the bindings
    /// of textures and of `GL_ARRAY_BUFFER`. The framebuffer should have one draw buffer.
    pub fn draw(&mut self, width: u32, height: u32, seconds: f64) -> Result<(), Error> {
        self.camera.check().map_err(Error)?;
        let _lock = driver_lock::acquire();
        let mut host = HostState::set_aside(&self.gpu);
        host.read_what_is_drawn();
        let target = Target::current(&self.gpu, UVec2::new(width, height).max(UVec2::ONE));
        self.renderer.value.draw(target, &self.camera, seconds).map_err(Error)
    }
}

/// A context and a frame, without a window. The context is current on the thread that made it, so keep to one a
/// thread, and drop its renderers first. It needs an EGL device, which Windows lacks, or else macOS's main thread.
///
/// Threads take turns in the methods of `Headless` and [`Renderer`], because llvmpipe can crash when two contexts
/// work at once. GL calls of your own on several threads need a lock of your own, round these methods too.
pub struct Headless(LockOnDrop<gl::headless::Headless>);

impl Headless {
    /// Makes a frame with this many samples per pixel, or as many as the driver has; 0 turns multisampling off.
    pub fn new(width: u32, height: u32, samples: u32) -> Result<Self, Error> {
        let _lock = driver_lock::acquire();
        let size = UVec2::new(width, height).max(UVec2::ONE);
        gl::headless::Headless::new(size, samples, None)
            .map(LockOnDrop::new)
            .map(Self)
            .map_err(Error)
    }

    /// The context, with the frame bound.
    pub fn context(&self) -> Rc<glow::Context> {
        self.0.value.gpu.context().clone()
    }

    /// The frame's red, green, blue and alpha bytes, top row first. It fails if any GL call has.
    pub fn pixels(&self) -> Result<Vec<u8>, Error> {
        let _lock = driver_lock::acquire();
        let gl::headless::Headless { gpu, target, .. } = &self.0.value;
        let mut host = HostState::set_aside(gpu);
        target.bind(gpu);
        host.read_what_is_drawn();
        target.picture(gpu).map(|picture| picture.into_raw()).map_err(Error)
    }
}
