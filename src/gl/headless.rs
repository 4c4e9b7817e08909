//! A context and a frame to draw into, without a window.

use super::target::{Offscreen, Target};
use super::{device_choice::DeviceChoice, gpu::Gpu, version::Version};
use anyhow::Result;
use glam::UVec2;
use std::any::Any;

/// A current context with a target of a fixed size.
pub struct Headless {
    /// Where frames go. It is bound.
    pub target: Target,
    pub gpu: Gpu,
    /// Why this device draws, where there was a choice.
    pub reason: Option<DeviceChoice>,
    _offscreen: Option<Offscreen>,
    /// Dropped last: GL objects need their context.
    _platform: Box<dyn Any>,
}

impl Headless {
    /// Draws into a framebuffer object of a context that `platform` keeps alive and current.
    pub fn offscreen(gpu: Gpu, platform: Box<dyn Any>, size: UVec2, samples: u32) -> Result<Self> {
        let offscreen = Offscreen::new(&gpu, size, samples)?;
        Ok(Self::drawing_into(offscreen.target, gpu, Some(offscreen), platform))
    }

    fn drawing_into(target: Target, gpu: Gpu, offscreen: Option<Offscreen>, platform: Box<dyn Any>) -> Self {
        target.bind(&gpu);
        Self { target, gpu, reason: None, _offscreen: offscreen, _platform: platform }
    }

    /// Opens the best EGL device, or the chosen one. It needs no display.
    #[cfg(not(target_vendor = "apple"))]
    pub fn new(size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Self> {
        let (opened, reason) = super::device::open(size, samples, ceiling)?;
        let headless = match opened.back_buffer {
            Some(target) => Self::drawing_into(target, opened.gpu, None, opened.platform),
            None => Self::offscreen(opened.gpu, opened.platform, size, samples)?,
        };
        Ok(Self { reason: Some(reason), ..headless })
    }

    /// Opens a CGL context, which needs no window.
    #[cfg(target_vendor = "apple")]
    pub fn new(size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Self> {
        use super::context;
        use anyhow::Context;
        use glutin::{config::ConfigTemplate, context::NotCurrentContext, display::*};
        use raw_window_handle::{AppKitDisplayHandle, RawDisplayHandle};
        let handle = RawDisplayHandle::AppKit(AppKitDisplayHandle::new());
        let display = unsafe { Display::new(handle, DisplayApiPreference::Cgl) }?;
        let config = context::best_config(unsafe { display.find_configs(ConfigTemplate::default()) }?, 0)
            .context("found no CGL config")?;
        let NotCurrentContext::Cgl(made) = context::create(&config, None, ceiling)?;
        let current = made.make_current_surfaceless()?;
        Self::offscreen(context::load(&display, ceiling)?, Box::new(current), size, samples)
    }
}

/// A context for a test, which has the driver to itself: tests share a process, each on its own thread.
#[cfg(test)]
pub fn for_test(size: UVec2, samples: u32, ceiling: Option<Version>) -> Headless {
    let driver_lock = super::driver_lock::acquire();
    let headless = Headless::new(size, samples, ceiling).unwrap();
    Headless { _platform: Box::new((headless._platform, driver_lock)), ..headless }
}
