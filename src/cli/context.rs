//! Opens a context for a command that shows no window, on the device that the user chose.

use super::console;
use crate::gl::{device_choice::DeviceChoice, headless::Headless, version::Version};
use crate::viewer::{Desktop, hidden};
use anyhow::{Context, Result, bail};
use glam::UVec2;

/// A context that shows no window: an EGL device, or else a hidden window. `GLSCAPE_HEADLESS` can insist on either.
/// A command may open only one, because a process connects to the window system only once.
pub fn open_headless(size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Headless> {
    let on_device = || Headless::new(size, samples, ceiling);
    let in_window = |desktop: Desktop| hidden::open(desktop, size, samples, ceiling);
    let headless = match std::env::var("GLSCAPE_HEADLESS").unwrap_or_default().as_str() {
        "" => on_device().or_else(|failure| Desktop::connect().map_or(Err(failure), in_window))?,
        "device" => on_device()?,
        "window" => in_window(Desktop::connect().context("GLSCAPE_HEADLESS=window")?)?,
        other => bail!("GLSCAPE_HEADLESS: expected device or window, found {other}"),
    };

    if let Some(reason @ DeviceChoice::StandsIn(_)) = &headless.reason {
        let renderer = &headless.gpu.capabilities().renderer;
        console::tell(&format!("drawing on the CPU with {renderer}, because {reason}"));
    }
    Ok(headless)
}
