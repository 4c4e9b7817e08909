//! Making a context and loading its functions, for windows and headless rendering alike.

use super::version::{ADVICE, NEEDED, Version};
use super::{bindings::ExtraBindings, gpu::Gpu};
use anyhow::{Context, Result, ensure};
use glutin::config::{Config, GlConfig};
use glutin::context::{self, ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, Robustness};
use glutin::display::{Display, GetGlDisplay, GlDisplay};
use raw_window_handle::RawWindowHandle;
use std::ffi::{CStr, c_char, c_void};
use std::{mem, ptr, rc::Rc};

/// The config closest to `samples`: 24-bit depth and 8-bit colour first, and never a see-through one if avoidable.
pub fn best_config(configs: impl Iterator<Item = Config>, samples: u32) -> Option<Config> {
    configs.min_by_key(|config| {
        let eight_bits =
            matches!(config.color_buffer_type(), Some(glutin::config::ColorBufferType::Rgb { r_size: 8, .. }));
        let see_through = config.supports_transparency() == Some(true);
        (
            config.depth_size() < 24,
            !eight_bits,
            u32::from(config.num_samples()).abs_diff(samples),
            see_through,
        )
    })
}

/// The best context up to `ceiling`. Failing that, any context at all, so that [`load`] can name its version.
pub fn create(config: &Config, window: Option<RawWindowHandle>, ceiling: Option<Version>) -> Result<NotCurrentContext> {
    let attempt =
        |builder: ContextAttributesBuilder| unsafe { config.display().create_context(config, &builder.build(window)) };
    // Only a robust context is told that the driver has been reset.
    let robust_or_plain = |version: Version| {
        let robust = attempt(request(version).with_robustness(Robustness::RobustLoseContextOnReset));
        robust.or_else(|_| attempt(request(version)))
    };

    let mut allowed = Version::ALL
        .into_iter()
        .filter(|&version| ceiling.is_none_or(|ceiling| version <= ceiling));
    let best = allowed.find_map(|version| match window {
        // Robust access costs a software renderer a bounds check for each vertex, so only windows ask for it.
        Some(_) => robust_or_plain(version).ok(),
        None => attempt(request(version)).ok(),
    });
    if let Some(context) = best {
        return Ok(context);
    }

    attempt(request(Version(1, 0)).with_profile(GlProfile::Compatibility))
        .or_else(|_| attempt(ContextAttributesBuilder::new().with_context_api(ContextApi::Gles(None))))
        .with_context(|| format!("found no OpenGL at all, but {NEEDED}; {ADVICE}"))
}

fn request(version: Version) -> ContextAttributesBuilder {
    let number = Some(context::Version::new(version.0, version.1));
    let builder = ContextAttributesBuilder::new();
    if version.is_es() {
        return builder.with_context_api(ContextApi::Gles(number));
    }
    builder
        .with_context_api(ContextApi::OpenGl(number))
        .with_profile(GlProfile::Core)
}

pub fn load(display: &Display, ceiling: Option<Version>) -> Result<Gpu> {
    ensure!(names_a_version(display), "found an OpenGL context that does not answer, but {NEEDED}");

    let loader = |name: &CStr| match is_hidden(&name.to_string_lossy(), ceiling) {
        true => ptr::null(),
        false => display.get_proc_address(name),
    };
    let gl = unsafe { glow::Context::from_loader_function_cstr(loader) };
    let bindings = ExtraBindings::load(&gl, |name| display.get_proc_address(name));
    Gpu::new(Rc::new(gl), bindings, ceiling)
}

/// glow panics over a context that does not, as one through indirect GLX may not.
fn names_a_version(display: &Display) -> bool {
    type GetString = unsafe extern "system" fn(name: u32) -> *const c_char;
    let address = display.get_proc_address(c"glGetString");
    let get_string = unsafe { mem::transmute::<*const c_void, Option<GetString>>(address) };

    let version = get_string.map_or(ptr::null(), |get_string| unsafe { get_string(glow::VERSION) });
    !version.is_null()
        && unsafe { CStr::from_ptr(version) }
            .to_str()
            .is_ok_and(|text| text.contains('.'))
}

/// Under a ceiling of 3.1 or 3.3 every later entry point stays null, so that calling one fails here just as it
/// would on old hardware.
fn is_hidden(function: &str, ceiling: Option<Version>) -> bool {
    let is_in = |list: &str| list.split_whitespace().any(|name| name == function);
    let in_3_1 = || is_in(include_str!("core_3_1.txt"));
    match ceiling {
        Some(Version::GL_3_1) => !in_3_1(),
        Some(Version::GL_3_3) => !in_3_1() && !is_in(include_str!("added_in_3_3.txt")),
        _ => false,
    }
}
