//! A context and a frame to draw into, without a window.

use super::{
    Gpu,
    capabilities::Version,
    target::{Offscreen, Target},
};
use anyhow::Result;
use glam::UVec2;
use std::any::Any;

/// A current context with a target of a fixed size.
pub struct Headless {
    /// Where frames go. It is bound.
    pub target: Target,
    /// The context.
    pub gpu: Gpu,
    _offscreen: Option<Offscreen>,
    /// Dropped last: GL objects need their context.
    _platform: Box<dyn Any>,
}

impl Headless {
    /// Draws into a framebuffer object of a context that `platform` keeps alive and current.
    pub fn offscreen(gpu: Gpu, platform: Box<dyn Any>, size: UVec2, samples: u32) -> Result<Self> {
        let offscreen = Offscreen::new(&gpu, size, samples)?;
        offscreen.target.bind(&gpu);
        Ok(Self {
            target: offscreen.target,
            gpu,
            _offscreen: Some(offscreen),
            _platform: platform,
        })
    }

    /// Opens the first EGL device that has OpenGL 3.3. It needs no display.
    #[cfg(not(target_vendor = "apple"))]
    pub fn new(size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Self> {
        use anyhow::{Context, anyhow};
        const NO_DEVICE: &str = "found no EGL device, but glscape needs OpenGL 3.3";
        let mut first_failure: Option<anyhow::Error> = None;
        for device in glutin::api::egl::device::Device::query_devices().context(NO_DEVICE)? {
            match egl::open(&device, size, samples, ceiling) {
                Ok(headless) => return Ok(headless),
                Err(failure) => first_failure = first_failure.or(Some(failure)),
            }
        }
        Err(first_failure.unwrap_or_else(|| anyhow!(NO_DEVICE)))
    }

    /// Opens a CGL context, which needs no window.
    #[cfg(target_vendor = "apple")]
    pub fn new(size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Self> {
        use super::context;
        use anyhow::Context;
        use glutin::{
            api::cgl::context::PossiblyCurrentContext,
            config::{Config, ConfigTemplate},
            context::NotCurrentContext,
            display::*,
        };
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

#[cfg(not(target_vendor = "apple"))]
mod egl {
    use super::*;
    use crate::gl::{context, target::check_size};
    use anyhow::Context;
    use glutin::{
        api::egl,
        config::{ConfigSurfaceTypes, ConfigTemplateBuilder},
        context::PossiblyCurrentContext,
        display::Display,
        prelude::*,
        surface::{PbufferSurface, Surface, SurfaceAttributesBuilder},
    };
    use std::num::NonZeroU32;

    /// EGL keeps a context alive for as long as it is current, and zink's threads then crash as the process exits.
    struct Current(PossiblyCurrentContext);

    impl Drop for Current {
        fn drop(&mut self) {
            _ = self.0.make_not_current_in_place();
        }
    }

    /// A pbuffer is a true back buffer, so the water capture runs just as in a window. Where there is none with the
    /// wanted samples, a framebuffer object stands in.
    pub fn open(device: &egl::device::Device, size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Headless> {
        let display = Display::Egl(unsafe { egl::display::Display::with_device(device, None) }?);
        let template = ConfigTemplateBuilder::new()
            .with_surface_type(ConfigSurfaceTypes::PBUFFER)
            .build();
        let config = context::best_config(unsafe { display.find_configs(template) }?, samples)
            .context("the EGL device has no pbuffer config")?;
        let pbuffer = |size: UVec2| -> Result<Surface<PbufferSurface>> {
            let [width, height] = size
                .to_array()
                .map(|side| NonZeroU32::new(side).unwrap_or(NonZeroU32::MIN));
            let attributes = SurfaceAttributesBuilder::<PbufferSurface>::new().build(width, height);
            Ok(unsafe { display.create_pbuffer_surface(&config, &attributes) }?)
        };
        // Start small: the limits are known only once a context is current.
        let small = pbuffer(UVec2::ONE)?;
        let current = Current(context::create(&config, None, ceiling)?.make_current(&small)?);
        let gpu = context::load(&display, ceiling)?;
        check_size(&gpu, size)?;
        let wanted: u32 = if samples < 2 { 0 } else { samples.min(gpu.capabilities().samples) };
        let fits = Target::current(&gpu, size).samples == wanted && size.max_element() <= LARGEST_PBUFFER;
        let Some(surface) = fits.then(|| pbuffer(size).ok()).flatten() else {
            return Headless::offscreen(gpu, Box::new((current, small)), size, samples);
        };
        current.0.make_current(&surface)?;
        let target = Target::current(&gpu, size);
        target.bind(&gpu);
        Ok(Headless { target, gpu, _offscreen: None, _platform: Box::new((current, surface)) })
    }

    /// Mesa's limit. A framebuffer object also reports running out of memory, where a pbuffer may not.
    const LARGEST_PBUFFER: u32 = 4096;
}

/// A context for a test, which has the driver to itself: tests share a process, each on its own thread.
#[cfg(test)]
pub fn for_test(size: UVec2, samples: u32, ceiling: Option<Version>) -> Headless {
    let turn = super::turn::take();
    let headless = Headless::new(size, samples, ceiling).unwrap();
    Headless { _platform: Box::new((headless._platform, turn)), ..headless }
}
