//! `glscape info`: what a bug report needs.

use super::check::{self, Verdict};
use super::console::{self, word};
use super::{context::open_headless, device};
use crate::gl::{Target, capabilities::Version, headless::Headless};
use crate::scene::build::fallbacks;
use crate::viewer::{Desktop, hidden};
use anyhow::{Result, ensure};
use glam::UVec2;
use glow::HasContext;
use serde_json::{Map, Value, json};
use std::env;

/// Show the driver, its limits, and which fallbacks it needs
#[derive(clap::Args, Debug)]
pub struct Info {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Draw each scene small, and say whether it looks right
    #[arg(long)]
    check: bool,
    /// Use nothing above this OpenGL version, such as 3.3, 3.1 or es3.0
    #[arg(long, value_name = "VERSION")]
    gl: Option<Version>,
}

/// The variables that choose or change a driver.
const VARIABLES: [&str; 9] = [
    "DISPLAY",
    "WAYLAND_DISPLAY",
    "DRI_PRIME",
    "GALLIUM_DRIVER",
    "LIBGL_ALWAYS_SOFTWARE",
    "MESA_GL_VERSION_OVERRIDE",
    "MESA_GLSL_VERSION_OVERRIDE",
    "MESA_EXTENSION_OVERRIDE",
    "MESA_LOADER_DRIVER_OVERRIDE",
];

impl Info {
    pub fn run(self) -> Result<()> {
        // Listing makes contexts of its own, and only one can be current.
        let devices = device::list(self.gl);
        let headless = open_headless(UVec2::splat(16), 4, self.gl)?;
        let mut facts = facts(&headless);
        let verdicts = if self.check { check::check_scenes(&headless.gpu)? } else { Vec::new() };

        facts.push(("window_capture", window_capture(headless, self.gl).into()));

        let numbered = devices
            .into_iter()
            .map(|(number, description)| (number.to_string(), description.into()));
        facts.push(("devices", numbered.collect::<Map<String, Value>>().into()));
        console::print(&if self.json {
            self.as_json(facts, &verdicts)
        } else {
            self.in_words(&facts, &verdicts)
        })?;

        let wrong = verdicts.iter().filter(|verdict| !verdict.passed()).count();
        ensure!(wrong == 0, "{wrong} of {} scenes look wrong; please send us this report", verdicts.len());
        Ok(())
    }

    fn as_json(&self, mut facts: Vec<(&str, Value)>, verdicts: &[Verdict]) -> String {
        if self.check {
            facts.push(("check", verdicts.iter().map(Verdict::as_json).collect()));
        }
        format!("{:#}", object(facts))
    }

    fn in_words(&self, facts: &[(&str, Value)], verdicts: &[Verdict]) -> String {
        let mut text = String::new();
        for (name, value) in facts {
            let Some(inner) = value.as_object() else {
                text += &format!("{name:<32}{}\n", word(value));
                continue;
            };
            text += &format!("\n{name}\n");
            text.extend(
                inner
                    .iter()
                    .map(|(key, value)| format!("  {key:<30}{}\n", word(value))),
            );
        }
        if self.check {
            text += "\ncheck\n";
            text.extend(verdicts.iter().map(Verdict::in_words));
        }
        text
    }
}

/// How a window captures the water under `--faithful` and in its lesson.
fn window_capture(headless: Headless, ceiling: Option<Version>) -> String {
    // A context that no device was chosen for has a hidden window already.
    let window = if headless.reason.is_none() {
        Ok(headless)
    } else {
        drop(headless);
        Desktop::connect().and_then(|desktop| hidden::open(desktop, UVec2::ONE, 0, ceiling))
    };
    let samples = window.map(|window| {
        unsafe { window.gpu.bind_framebuffer(glow::FRAMEBUFFER, None) };
        Target::current(&window.gpu, UVec2::ONE).samples
    });
    match samples {
        Ok(0) => "from a framebuffer object, as a window has no samples".into(),
        Ok(samples) => format!("glCopyTexSubImage2D from the back buffer, {samples} samples"),
        Err(error) => format!("none, as {error}"),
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
        "geometry_output_components": if driver.geometry_shaders() { limit(glow::MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS) } else { 0 },
        "tessellation_level": if driver.tessellation() { limit(glow::MAX_TESS_GEN_LEVEL) } else { 0 },
    });
    let features = [
        ("geometry_shaders", driver.geometry_shaders()),
        ("timer_queries", driver.timers),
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
        (
            "chosen_because",
            headless
                .reason
                .as_ref()
                .map_or("the system picks it".into(), ToString::to_string)
                .into(),
        ),
        ("driver", driver.driver.clone().into()),
        ("glsl", unsafe { gpu.get_parameter_string(glow::SHADING_LANGUAGE_VERSION) }.into()),
        ("version", driver.version.to_string().into()),
        ("software", driver.software.into()),
        ("headless_surface", format!("{surface}, {} samples", headless.target.samples).into()),
        ("limits", limits),
        ("features", object(features)),
        ("routes", object(fallbacks::all(driver, headless.target))),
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
