//! The library's public face. It is kept small, because every release must keep all of it working.

use crate::gl::bindings::{self, ExtraBindings};
use crate::gl::driver_lock::{self, LockOnDrop};
use crate::gl::{self, Gpu, SharedContext, Target, glsl::Library, host::HostState};
use crate::scene::{self, Camera, Request, frame::host::Host};
use anyhow::anyhow;
use glam::{Mat4, UVec2, Vec2};
use std::ffi::{CStr, c_void};
use std::{cell::RefCell, fmt, path::Path, rc::Rc, sync::Arc};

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

    /// One setting, as text that [`Self::set`] takes: `0.3`, `true`, `[0.0, 60.0, 200.0]` or `mirror`.
    pub fn get(&self, key: &str) -> Result<String, Error> {
        self.0.get(key).map_err(Error)
    }

    /// What the scene's own camera sees in a viewport. The keys `camera.eye`, `camera.fov` and so on have its numbers.
    pub fn view(&self, viewport: [i32; 4]) -> View {
        let camera = &self.0.settings.camera;
        let aspect = viewport[2].max(1) as f32 / viewport[3].max(1) as f32;
        let projection = Mat4::perspective_rh_gl(camera.fov.to_radians(), aspect, camera.near, camera.far);
        View::new(camera.view().to_cols_array(), projection.to_cols_array(), viewport)
    }
}

/// A camera, and the part of the bound framebuffer that it draws into. Matrices are column by column, as GL takes them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// From world space, where y is up, to view space.
    pub view: [f32; 16],
    /// From view space to clip space: right-handed, as `glFrustum`, `glOrtho` or glam's `perspective_rh_gl` makes it.
    pub projection: [f32; 16],
    /// Left, bottom, width and height, as `glViewport` takes them.
    pub viewport: [i32; 4],
    /// Whether the viewport's colour and depth are cleared first. If not, what is there hides what lies behind it.
    pub clear: bool,
}

impl View {
    /// A view that clears its viewport.
    pub fn new(view: [f32; 16], projection: [f32; 16], viewport: [i32; 4]) -> Self {
        Self { view, projection, viewport, clear: true }
    }
}

/// The ground at one point of the map.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ground {
    /// Its y in world space.
    pub height: f32,
    /// The unit vector that stands upright on it.
    pub normal: [f32; 3],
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
        Self::in_context(gl.into(), bindings::system_address, scene)
    }

    /// The same, for a host that shares its context by `Arc`, as eframe does.
    pub fn from_arc(gl: Arc<glow::Context>, scene: &Scene) -> Result<Self, Error> {
        Self::in_context(SharedContext::Arc(gl), bindings::system_address, scene)
    }

    /// The same, for a host that has no glow, or another version of it. `loader` looks a GL function up by its name,
    /// as `SDL_GL_GetProcAddress` and `glfwGetProcAddress` do.
    ///
    /// # Safety
    /// A context must be current, and `loader` must give that context's functions, or null.
    pub unsafe fn from_loader(loader: impl FnMut(&str) -> *const c_void, scene: &Scene) -> Result<Self, Error> {
        let loader = RefCell::new(loader);
        let address = |name: &CStr| loader.borrow_mut()(&name.to_string_lossy());

        // glow would panic.
        let get_string: Option<unsafe extern "system" fn(u32) -> *const u8> =
            unsafe { std::mem::transmute(address(c"glGetString")) };
        if get_string.is_none_or(|get_string| unsafe { get_string(glow::VERSION) }.is_null()) {
            return Err(Error(anyhow!("the loader finds no OpenGL, or no context is current")));
        }

        let gl = unsafe { glow::Context::from_loader_function_cstr(address) };
        Self::in_context(Rc::new(gl).into(), address, scene)
    }

    fn in_context(gl: SharedContext, loader: impl Fn(&CStr) -> *const c_void, scene: &Scene) -> Result<Self, Error> {
        let _lock = driver_lock::acquire();
        let bindings = ExtraBindings::of_host(&gl, loader);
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

    /// Draws the scene from the caller's camera into the caller's viewport, and touches no pixel outside that. The
    /// depths that it leaves are those of `view.projection`, so the caller's objects can be drawn before or after it.
    /// GL state is treated as in [`Self::draw`].
    ///
    /// Whenever water draws its reflection, `reflected` is called to draw the caller's objects into that, with the
    /// mirrored camera that it is given. The framebuffer and the viewport are set, the depth test and back-face culling
    /// are on, `glFrontFace` is `GL_CW`, and the near plane cuts off what is under the water. Any state may be left
    /// behind. With nothing to reflect, pass `|_| {}`.
    ///
    /// The first viewport that is not in the framebuffer's corner has the shaders compiled once more.
    pub fn draw_view(&mut self, view: &View, seconds: f64, mut reflected: impl FnMut(&View)) -> Result<(), Error> {
        if view.viewport.iter().any(|&number| !(0..=65_536).contains(&number)) {
            return Err(Error(anyhow!("viewport {:?}: expected numbers from 0 to 65536", view.viewport)));
        }
        let [left, bottom, width, height] = view.viewport.map(|number| number as u32);
        if width == 0 || height == 0 {
            return Ok(());
        }

        let mut draw_reflected = |mirrored: &crate::common::View| {
            let [width, height] = mirrored.target.size.as_ivec2().to_array();
            let [view, projection] = [mirrored.view, mirrored.projection].map(|matrix| matrix.to_cols_array());
            reflected(&View { view, projection, viewport: [0, 0, width, height], clear: false });
        };
        let host = Host {
            view: Mat4::from_cols_array(&view.view),
            projection: Mat4::from_cols_array(&view.projection),
            clears: view.clear,
            reflected: RefCell::new(&mut draw_reflected),
        };

        let _lock = driver_lock::acquire();
        let mut state = HostState::set_aside(&self.gpu);
        state.read_what_is_drawn();
        let target = Target {
            origin: UVec2::new(left, bottom),
            ..Target::current(&self.gpu, UVec2::new(width, height))
        };
        self.renderer.value.draw_for(&host, target, seconds).map_err(Error)
    }

    /// The ground at a world `x` and `z`, under any water; `None` beyond the map.
    pub fn ground(&self, x: f32, z: f32) -> Option<Ground> {
        let land = self.renderer.value.land();
        let point = Vec2::new(x, z);
        (point.is_finite() && land.covers(point))
            .then(|| Ground { height: land.height_at(point), normal: land.normal_at(point).into() })
    }

    /// What the user should know about how the scene was set up, such as a uniform that nothing sets.
    pub fn notices(&self) -> Vec<String> {
        self.renderer.value.notices().collect()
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
        match self.0.value.gpu.context() {
            SharedContext::Rc(gl) => gl.clone(),
            SharedContext::Arc(_) => unreachable!("only a host's context is in an Arc"),
        }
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
