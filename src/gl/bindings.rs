//! GL functions that glow has no binding for, so we load them ourselves.

use glow::HasContext;
use libloading::Library;
use std::ffi::{CStr, c_char, c_void};
use std::{mem, ptr, sync::LazyLock};

type BeginCondition = unsafe extern "system" fn(query: u32, mode: u32);
type EndCondition = unsafe extern "system" fn();
type ClipControl = unsafe extern "system" fn(origin: u32, depth: u32);
type DitherControl = unsafe extern "system" fn(mode: u32);
type PointSize = unsafe extern "system" fn(size: f32);
type GetAttribute = unsafe extern "system" fn(index: u32, name: u32, answer: *mut i32);
type GetAttributePointer = unsafe extern "system" fn(index: u32, name: u32, answer: *mut *mut c_void);
type GetMultisample = unsafe extern "system" fn(name: u32, index: u32, answer: *mut f32);
type GetUniformU32 = unsafe extern "system" fn(program: u32, location: i32, answer: *mut u32);
type GetProcAddress = unsafe extern "system" fn(name: *const c_char) -> *const c_void;

/// `GL_ALPHA_TO_COVERAGE_DITHER_MODE_NV`, and two of its values.
pub const DITHER_MODE: u32 = 0x92BF;
/// Alpha-to-coverage dithers or not as the driver likes.
pub const DITHER_DEFAULT: u32 = 0x934D;
/// Alpha-to-coverage gives the same samples for the same alpha in every pixel.
pub const DITHER_DISABLE: u32 = 0x934F;

/// Each is there only if the driver has it.
#[derive(Clone, Copy, Default)]
pub struct ExtraBindings {
    /// Conditional rendering, which is core since GL 3.0.
    pub conditional: Option<ConditionalRender>,
    pub clip_control: Option<ClipControl>,
    /// `glAlphaToCoverageDitherControlNV`.
    pub dither_control: Option<DitherControl>,
    pub point_size: Option<PointSize>,
    /// `glGetVertexAttribiv`.
    pub get_attribute: Option<GetAttribute>,
    /// `glGetVertexAttribPointerv`.
    pub get_attribute_pointer: Option<GetAttributePointer>,
    /// `glGetMultisamplefv`, which is core since GL 3.2.
    pub get_multisample: Option<GetMultisample>,
    /// `glGetUniformuiv`.
    pub get_uniform_u32: Option<GetUniformU32>,
}

#[derive(Clone, Copy)]
pub struct ConditionalRender {
    pub(super) begin: BeginCondition,
    pub(super) end: EndCondition,
}

impl ExtraBindings {
    /// Looks the functions up with the loader of the current context. A loader may hand out an address for any
    /// name, so the version and the extensions decide.
    pub fn load(gl: &glow::Context, loader: impl Fn(&CStr) -> *const c_void) -> Self {
        let has = |extension: &str| gl.supported_extensions().contains(extension);
        let address = |offered: bool, name: &CStr| if offered { loader(name) } else { ptr::null() };
        let desktop = !gl.version().is_embedded;

        let begin = address(desktop, c"glBeginConditionalRender");
        let end = address(desktop, c"glEndConditionalRender");
        let clip = address(has("GL_ARB_clip_control"), c"glClipControl");
        let dither = address(has("GL_NV_alpha_to_coverage_dither_control"), c"glAlphaToCoverageDitherControlNV");
        let point_size = address(desktop, c"glPointSize");
        let attribute = address(true, c"glGetVertexAttribiv");
        let pointer = address(true, c"glGetVertexAttribPointerv");
        let multisample = address(desktop, c"glGetMultisamplefv");
        let uniform = address(true, c"glGetUniformuiv");

        // A null pointer becomes `None`.
        unsafe {
            let begin = mem::transmute::<*const c_void, Option<BeginCondition>>(begin);
            let end = mem::transmute::<*const c_void, Option<EndCondition>>(end);
            Self {
                conditional: begin.zip(end).map(|(begin, end)| ConditionalRender { begin, end }),
                clip_control: mem::transmute::<*const c_void, Option<ClipControl>>(clip),
                dither_control: mem::transmute::<*const c_void, Option<DitherControl>>(dither),
                point_size: mem::transmute::<*const c_void, Option<PointSize>>(point_size),
                get_attribute: mem::transmute::<*const c_void, Option<GetAttribute>>(attribute),
                get_attribute_pointer: mem::transmute::<*const c_void, Option<GetAttributePointer>>(pointer),
                get_multisample: mem::transmute::<*const c_void, Option<GetMultisample>>(multisample),
                get_uniform_u32: mem::transmute::<*const c_void, Option<GetUniformU32>>(uniform),
            }
        }
    }

    /// The functions of a context that somebody else made, from a loader. Conditional rendering is left out,
    /// because the host may have a query of its own under way.
    pub fn of_host(gl: &glow::Context, loader: impl Fn(&CStr) -> *const c_void) -> Self {
        Self { conditional: None, ..Self::load(gl, loader) }
    }
}

pub fn system_address(name: &CStr) -> *const c_void {
    match &*SYSTEM_LOADER {
        Some((_, get_proc_address)) => unsafe { get_proc_address(name.as_ptr()) },
        None => ptr::null(),
    }
}

/// The system's GL library, kept open, and its way to look functions up. macOS has none of the functions.
static SYSTEM_LOADER: LazyLock<Option<(Library, GetProcAddress)>> = LazyLock::new(|| {
    let candidates: &[(&str, &str)] = match cfg!(windows) {
        true => &[("opengl32.dll", "wglGetProcAddress")],
        false => &[("libEGL.so.1", "eglGetProcAddress"), ("libGL.so.1", "glXGetProcAddress")],
    };
    candidates.iter().find_map(|&(file, function)| unsafe {
        let library = Library::new(file).ok()?;
        let get_proc_address = *library.get::<GetProcAddress>(function.as_bytes()).ok()?;
        Some((library, get_proc_address))
    })
});
