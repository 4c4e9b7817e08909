//! Opens a context for a command that shows no window.

use crate::{
    gl::{capabilities::Version, headless::Headless},
    viewer::{Desktop, hidden},
};
use anyhow::{Context, Result, bail};
use glam::UVec2;

/// A context that shows no window: an EGL device, or else a hidden window. `GLSCAPE_HEADLESS` can insist on either.
pub fn open_headless(size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Headless> {
    let in_window = |desktop: Desktop| hidden::open(desktop, size, samples, ceiling);
    match std::env::var("GLSCAPE_HEADLESS").unwrap_or_default().as_str() {
        "" => {
            Headless::new(size, samples, ceiling).or_else(|failure| Desktop::connect().map_or(Err(failure), in_window))
        }
        "device" => Headless::new(size, samples, ceiling),
        "window" => in_window(Desktop::connect().context("GLSCAPE_HEADLESS=window")?),
        other => bail!("GLSCAPE_HEADLESS: expected device or window, found {other}"),
    }
}
