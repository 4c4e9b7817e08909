//! Making a GL context, for the window and the picture alike.

use super::example::{Example, Result};
use glutin::{
    config::{ColorBufferType, Config},
    context::{ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, Version},
    display::GetGlDisplay,
    prelude::*,
};
use std::ffi::CString;
use winit::raw_window_handle::RawWindowHandle;

/// The config nearest to 24 bits of depth, 8 of each colour and four samples, and not see-through.
pub fn best_config(configs: impl Iterator<Item = Config>) -> Option<Config> {
    configs.min_by_key(|config| {
        let colour = config.color_buffer_type();
        (
            config.depth_size() < 24,
            !matches!(colour, Some(ColorBufferType::Rgb { r_size: 8, .. })),
            config.num_samples().abs_diff(4),
            config.supports_transparency() == Some(true),
        )
    })
}

/// A core context of at least the given version.
pub fn create(config: &Config, window: Option<RawWindowHandle>, (major, minor): (u8, u8)) -> Result<NotCurrentContext> {
    let attributes = ContextAttributesBuilder::new()
        .with_context_api(ContextApi::OpenGl(Some(Version::new(major, minor))))
        .with_profile(GlProfile::Core)
        .build(window);
    let context = unsafe { config.display().create_context(config, &attributes) };
    Ok(context.map_err(|cause| format!("this example needs OpenGL {major}.{minor}: {cause}"))?)
}

/// Sets an example up in the current context.
pub fn start<E: Example>(gl: &glow::Context, config: &Config) -> Result<E> {
    let mut example = E::new(gl)?;
    example.use_loader(&|name| {
        config
            .display()
            .get_proc_address(&CString::new(name).unwrap_or_default())
    })?;
    Ok(example)
}

/// Loads the functions of the current context.
pub fn load(config: &Config) -> glow::Context {
    let display = config.display();
    unsafe { glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name)) }
}
