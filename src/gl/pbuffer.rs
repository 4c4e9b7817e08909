//! A context on an EGL device, which needs no display.

use super::target::{Target, check_size};
use super::{context, gpu::Gpu, version::Version};
use anyhow::{Context, Result};
use glam::UVec2;
use glutin::api::egl::{self, device::Device};
use glutin::config::{ConfigSurfaceTypes, ConfigTemplateBuilder};
use glutin::surface::{PbufferSurface, SurfaceAttributesBuilder};
use glutin::{context::PossiblyCurrentContext, display::Display, prelude::*};
use std::{any::Any, num::NonZeroU32};

/// Mesa's limit. A framebuffer object also reports running out of memory, where a pbuffer may not.
const LARGEST: u32 = 4096;

pub struct Opened {
    pub gpu: Gpu,
    /// A pbuffer of the size and samples asked for, if the device has one. It is a true back buffer, so the water
    /// capture reads it just as the original read its window.
    pub back_buffer: Option<Target>,
    /// Keeps the context alive and current.
    pub platform: Box<dyn Any>,
}

/// EGL keeps a context alive for as long as it is current, and zink's threads then crash as the process exits.
struct Current(PossiblyCurrentContext);

impl Drop for Current {
    fn drop(&mut self) {
        _ = self.0.make_not_current_in_place();
    }
}

pub fn open(device: &Device, size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Opened> {
    let display = Display::Egl(unsafe { egl::display::Display::with_device(device, None) }?);
    let template = ConfigTemplateBuilder::new()
        .with_surface_type(ConfigSurfaceTypes::PBUFFER)
        .build();
    let configs = unsafe { display.find_configs(template) }?;
    let config = context::best_config(configs, samples).context("the EGL device has no pbuffer config")?;
    let pbuffer = |size: UVec2| {
        let [width, height] = size
            .to_array()
            .map(|side| NonZeroU32::new(side).unwrap_or(NonZeroU32::MIN));
        let attributes = SurfaceAttributesBuilder::<PbufferSurface>::new().build(width, height);
        unsafe { display.create_pbuffer_surface(&config, &attributes) }
    };

    // Start small: the limits are known only once a context is current.
    let small = pbuffer(UVec2::ONE)?;
    let current = Current(context::create(&config, None, ceiling)?.make_current(&small)?);
    let gpu = context::load(&display, ceiling)?;

    let wanted = if samples < 2 { 0 } else { samples.min(gpu.capabilities().samples) };
    let suits = Target::current(&gpu, size).samples == wanted && size.max_element() <= LARGEST;
    let Some(surface) = (suits && check_size(&gpu, size).is_ok())
        .then(|| pbuffer(size).ok())
        .flatten()
    else {
        return Ok(Opened { gpu, back_buffer: None, platform: Box::new((current, small)) });
    };

    current.0.make_current(&surface)?;
    let back_buffer = Some(Target::current(&gpu, size));
    Ok(Opened { gpu, back_buffer, platform: Box::new((current, surface)) })
}
