//! A window with a current OpenGL context.

use crate::gl::{Gpu, capabilities::Version, context, target::Target};
use anyhow::{Context, Result};
use glam::UVec2;
use glow::HasContext;
use glutin::{
    config::{Config, ConfigTemplateBuilder},
    context::PossiblyCurrentContext,
    display::{Display, DisplayApiPreference, GetGlDisplay},
    prelude::*,
    surface::{Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface},
};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use std::{cell::Cell, num::NonZeroU32};
use winit::{
    event_loop::ActiveEventLoop,
    window::{Window, WindowAttributes},
};

/// A window and its context. The fields are in the order in which they must be dropped.
pub struct Screen {
    /// The context's functions.
    pub gpu: Gpu,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    /// The window.
    pub window: Window,
    samples: u32,
    surface_size: Cell<UVec2>,
}

impl Screen {
    /// Opens a window whose back buffer comes as close to `samples` as the driver allows.
    pub fn open(
        event_loop: &ActiveEventLoop,
        attributes: &WindowAttributes,
        samples: u32,
        ceiling: Option<Version>,
    ) -> Result<Self> {
        let no_gl = || format!("found no OpenGL for a window, but {}", crate::gl::version::NEEDED);
        // WGL offers nothing modern until it has a window. Elsewhere the window must be made to suit the config.
        let early = cfg!(windows)
            .then(|| event_loop.create_window(attributes.clone()))
            .transpose()?;
        let early_handle = early.as_ref().map(raw_handle).transpose()?;
        let display = unsafe { Display::new(event_loop.display_handle()?.as_raw(), preference(early_handle)) }
            .with_context(no_gl)?;
        let config = choose_config(&display, early_handle, samples).with_context(no_gl)?;
        let window = early
            .map_or_else(|| glutin_winit::finalize_window(event_loop, attributes.clone(), &config), Ok)
            .context("cannot open a window")?;

        let handle = raw_handle(&window)?;
        let size = inner_size(&window);
        let [width, height] = at_least_one(size);
        let wanted = SurfaceAttributesBuilder::<WindowSurface>::new().build(handle, width, height);
        let surface = unsafe { display.create_window_surface(&config, &wanted) }.with_context(no_gl)?;
        let context = context::create(&config, Some(handle), ceiling)?
            .make_current(&surface)
            .with_context(no_gl)?;
        let gpu = context::load(&display, ceiling)?;
        let samples = Target::current(&gpu, size).samples;
        Ok(Self { gpu, context, surface, window, samples, surface_size: Cell::new(size) })
    }

    /// Ties swaps to the screen's refresh, and says whether that worked.
    pub fn keep_pace(&self) -> bool {
        // On Wayland a waiting swap hangs while the window is hidden; winit paces redraws there by frame callbacks.
        let wayland = self
            .window
            .display_handle()
            .is_ok_and(|handle| matches!(handle.as_raw(), RawDisplayHandle::Wayland(_)));
        let interval = if wayland {
            SwapInterval::DontWait
        } else {
            SwapInterval::Wait(NonZeroU32::MIN)
        };
        self.surface.set_swap_interval(&self.context, interval).is_ok()
    }

    /// Whether there is nothing to draw into. Some systems report a minimised window as one of no size.
    pub fn is_empty(&self) -> bool {
        inner_size(&self.window).min_element() == 0
    }

    /// The back buffer, at the window's size in physical pixels.
    pub fn back_buffer(&self) -> Target {
        let size = inner_size(&self.window).max(UVec2::ONE);
        if self.surface_size.replace(size) != size {
            let [width, height] = at_least_one(size);
            self.surface.resize(&self.context, width, height);
        }
        Target { framebuffer: None, size, samples: self.samples }
    }

    /// Shows the window with nothing in it.
    pub fn show_blank(&self) -> Result<()> {
        blank(&self.gpu, self.back_buffer());
        self.swap()
    }

    /// Shows the back buffer.
    pub fn swap(&self) -> Result<()> {
        // Grass leaves its alpha behind, and a compositor would let the desktop through there.
        unsafe {
            self.gpu.bind_framebuffer(glow::FRAMEBUFFER, None);
            self.gpu.color_mask(false, false, false, true);
            self.gpu.clear_color(0.0, 0.0, 0.0, 1.0);
            self.gpu.clear(glow::COLOR_BUFFER_BIT);
            self.gpu.color_mask(true, true, true, true);
        }
        self.window.pre_present_notify();
        self.surface
            .swap_buffers(&self.context)
            .context("cannot show the frame")
    }

    /// Frees the context, the surface and the window, and only then the driver's display.
    pub fn close(self) {
        let _display = self.context.display();
        drop(self);
        #[cfg(not(target_vendor = "apple"))]
        if let Display::Egl(display) = _display {
            unsafe { display.terminate() };
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // A context lives on for as long as it is current, and its threads with it.
        _ = self.context.make_not_current_in_place();
    }
}

/// Binds `target` and blacks it out.
pub fn blank(gpu: &Gpu, target: Target) {
    target.bind(gpu);
    unsafe {
        gpu.clear_color(0.0, 0.0, 0.0, 1.0);
        gpu.clear(glow::COLOR_BUFFER_BIT);
    }
}

/// Asks for little and ranks what comes, since a request that cannot be met is an error.
fn choose_config(display: &Display, window: Option<RawWindowHandle>, samples: u32) -> Option<Config> {
    let plain = ConfigTemplateBuilder::new()
        .with_alpha_size(0)
        .with_stencil_size(0)
        .with_depth_size(24);
    let plain = window
        .into_iter()
        .fold(plain, ConfigTemplateBuilder::compatible_with_native_window);
    // CGL returns a single config, which is multisampled only if the template asks for that.
    let counts = [16, 8, 4, 2]
        .into_iter()
        .filter(|&count| cfg!(target_vendor = "apple") && u32::from(count) <= samples);
    let mut templates = counts
        .map(|count| plain.clone().with_multisampling(count))
        .chain([plain.clone()]);
    templates
        .find_map(|template| context::best_config(unsafe { display.find_configs(template.build()) }.ok()?, samples))
}

#[cfg(windows)]
fn preference(window: Option<RawWindowHandle>) -> DisplayApiPreference {
    DisplayApiPreference::WglThenEgl(window)
}

#[cfg(target_vendor = "apple")]
fn preference(_: Option<RawWindowHandle>) -> DisplayApiPreference {
    DisplayApiPreference::Cgl
}

#[cfg(not(any(windows, target_vendor = "apple")))]
fn preference(_: Option<RawWindowHandle>) -> DisplayApiPreference {
    DisplayApiPreference::GlxThenEgl(Box::new(winit::platform::x11::register_xlib_error_hook))
}

fn raw_handle(window: &Window) -> Result<RawWindowHandle> {
    Ok(window.window_handle()?.as_raw())
}

fn inner_size(window: &Window) -> UVec2 {
    <[u32; 2]>::from(window.inner_size()).into()
}

fn at_least_one(size: UVec2) -> [NonZeroU32; 2] {
    size.to_array()
        .map(|side| NonZeroU32::new(side).unwrap_or(NonZeroU32::MIN))
}
