//! Making a context and loading its functions, for windows and headless rendering alike.

use super::{Gpu, capabilities::Version, conditional::ConditionalRender};
use anyhow::{Context, Result};
use glutin::{
    config::{Config, GlConfig},
    context::{self, ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext},
    display::{Display, GetGlDisplay, GlDisplay},
};
use raw_window_handle::RawWindowHandle;
use std::{ffi::c_void, ptr, rc::Rc};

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

/// The newest core context up to `ceiling`. Failing that, any context at all, so that [`load`] can name its version.
pub fn create(config: &Config, window: Option<RawWindowHandle>, ceiling: Option<Version>) -> Result<NotCurrentContext> {
    let attempt = |builder: ContextAttributesBuilder| -> glutin::error::Result<NotCurrentContext> {
        unsafe { config.display().create_context(config, &builder.build(window)) }
    };
    let desktop = |Version(major, minor): Version, profile: GlProfile| -> ContextAttributesBuilder {
        let api = ContextApi::OpenGl(Some(context::Version::new(major, minor)));
        ContextAttributesBuilder::new()
            .with_context_api(api)
            .with_profile(profile)
    };
    let mut versions = Version::ALL
        .into_iter()
        .filter(|&version| ceiling.is_none_or(|ceiling| version <= ceiling));
    if let Some(context) = versions.find_map(|version| attempt(desktop(version, GlProfile::Core)).ok()) {
        return Ok(context);
    }
    attempt(desktop(Version(1, 0), GlProfile::Compatibility))
        .or_else(|_| attempt(ContextAttributesBuilder::new().with_context_api(ContextApi::Gles(None))))
        .with_context(|| format!("found no OpenGL at all, but glscape needs OpenGL {}", Version::FLOOR))
}

/// Loads the functions of the current context. Under a ceiling of 3.3, every later entry point stays null, so
/// calling one fails here just as it would on old hardware.
pub fn load(display: &Display, ceiling: Option<Version>) -> Result<Gpu> {
    let hidden = |name: &str| -> bool {
        ceiling == Some(Version::FLOOR)
            && !include_str!("core_3_3.txt")
                .split_whitespace()
                .any(|core| core == name)
    };
    let gl = unsafe {
        glow::Context::from_loader_function_cstr(|name| -> *const c_void {
            if hidden(&name.to_string_lossy()) {
                ptr::null()
            } else {
                display.get_proc_address(name)
            }
        })
    };
    Gpu::new(Rc::new(gl), ConditionalRender::load(|name| display.get_proc_address(name)), ceiling)
}
