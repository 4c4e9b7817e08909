//! `glscape info`: what a bug report needs.

use super::{
    console::{self, word},
    context::open_headless,
};
use crate::{
    gl::{capabilities::Version, headless::Headless},
    scene::build::routes,
};
use anyhow::Result;
use glam::UVec2;
use glow::HasContext;
use serde_json::{Map, Value, json};
use std::env;

/// Show the driver, its limits, and the route each technique takes
#[derive(clap::Args, Debug)]
pub struct Info {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Use nothing above this OpenGL version, such as 3.3
    #[arg(long, value_name = "VERSION")]
    gl: Option<Version>,
}

/// The variables that choose or change a driver.
const VARIABLES: [&str; 8] = [
    "DISPLAY",
    "WAYLAND_DISPLAY",
    "GALLIUM_DRIVER",
    "LIBGL_ALWAYS_SOFTWARE",
    "MESA_GL_VERSION_OVERRIDE",
    "MESA_GLSL_VERSION_OVERRIDE",
    "MESA_EXTENSION_OVERRIDE",
    "MESA_LOADER_DRIVER_OVERRIDE",
];

impl Info {
    /// Asks the driver and prints.
    pub fn run(self) -> Result<()> {
        let headless = open_headless(UVec2::splat(16), 4, self.gl)?;
        let facts = facts(&headless);
        if self.json {
            return console::print(&format!("{:#}", object(facts)));
        }
        let paragraph = |(name, value): &(&str, Value)| -> String {
            match value.as_object() {
                Some(inner) => inner
                    .iter()
                    .fold(format!("\n{name}\n"), |text, (key, value)| text + &format!("  {key:<30}{}\n", word(value))),
                None => format!("{name:<32}{}\n", word(value)),
            }
        };
        console::print(&facts.iter().map(paragraph).collect::<String>())
    }
}

fn object<'a>(entries: impl IntoIterator<Item = (&'a str, impl Into<Value>)>) -> Value {
    entries
        .into_iter()
        .map(|(name, value)| (name.to_owned(), value.into()))
        .collect::<Map<String, Value>>()
        .into()
}

fn facts(headless: &Headless) -> Vec<(&'static str, Value)> {
    let gpu = &headless.gpu;
    let driver = headless.gpu.capabilities();
    let limit = |name: u32| -> i32 { unsafe { gpu.get_parameter_i32(name) } };
    let surface = if headless.target.framebuffer.is_none() {
        "back buffer"
    } else {
        "framebuffer object"
    };
    let limits = json!({
        "texture_size": driver.texture_size,
        "cube_map_size": driver.cube_size,
        "frame_size": driver.target_size,
        "samples": driver.samples,
        "anisotropy": driver.anisotropy,
        "texture_units": limit(glow::MAX_TEXTURE_IMAGE_UNITS),
        "vertex_texture_units": limit(glow::MAX_VERTEX_TEXTURE_IMAGE_UNITS),
        "geometry_output_components": limit(glow::MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS),
        "tessellation_level": if driver.tessellation() { limit(glow::MAX_TESS_GEN_LEVEL) } else { 0 },
    });
    let features = [
        ("tessellation", driver.tessellation()),
        ("compute", driver.compute()),
        ("s3tc", driver.s3tc),
        ("debug_labels", driver.debug_labels),
    ];
    vec![
        ("glscape", env!("CARGO_PKG_VERSION").into()),
        ("system", format!("{} {}", env::consts::OS, env::consts::ARCH).into()),
        ("threads", rayon::current_num_threads().into()),
        ("vendor", driver.vendor.clone().into()),
        ("renderer", driver.renderer.clone().into()),
        ("driver", driver.driver.clone().into()),
        ("glsl", unsafe { gpu.get_parameter_string(glow::SHADING_LANGUAGE_VERSION) }.into()),
        ("version", driver.version.to_string().into()),
        ("software", driver.software.into()),
        ("headless_surface", format!("{surface}, {} samples", headless.target.samples).into()),
        ("limits", limits),
        ("features", object(features)),
        ("routes", object(routes::all(driver, headless.target))),
        (
            "environment",
            object(
                VARIABLES
                    .into_iter()
                    .filter_map(|name| Some((name, env::var(name).ok()?))),
            ),
        ),
    ]
}
