//! A window with a current OpenGL context.

use super::{dialect, theme::BACKDROP};
use crate::gl::{
    ContextLost, Gpu, Target,
    capabilities::Version,
    context,
    version::{ADVICE, NEEDED},
};
use anyhow::{Context, Result};
use glam::UVec2;
use glutin::{
    config::{Config, ConfigTemplateBuilder},
    context::PossiblyCurrentContext,
    display::{Display, DisplayApiPreference, GetGlDisplay},
    error::ErrorKind,
    prelude::*,
    surface::{Surface, SurfaceAttributesBuilder, SwapInterval, WindowSurface},
};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use std::{cell::Cell, fmt, num::NonZeroU32};
use winit::{
    event_loop::ActiveEventLoop,
    window::{Fullscreen, Window, WindowAttributes},
};

/// The samples of a window whose first scene does not draw into it. The originals have as many, and one may come later.
pub const USUAL_SAMPLES: u32 = 4;

/// The error of a driver that gives no window with a context that is new enough.
#[derive(Debug)]
pub struct UnusableDriver(String);

impl fmt::Display for UnusableDriver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for UnusableDriver {}

/// A window and its context. The fields are in the order in which they must be dropped.
pub struct Screen {
    pub gpu: Gpu,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    pub window: Window,
    /// Whether its back buffer has a depth buffer that a scene can use.
    pub has_depth: bool,
    samples: u32,
    surface_size: Cell<UVec2>,
}

impl Screen {
    /// Opens a window with about this many samples per pixel, or else with none.
    pub fn open(
        event_loop: &ActiveEventLoop,
        attributes: &WindowAttributes,
        samples: u32,
        ceiling: Option<Version>,
    ) -> Result<Self> {
        let through = |preference: fn(Option<RawWindowHandle>) -> DisplayApiPreference| {
            let with = |samples: u32| Self::open_through(preference, event_loop, attributes, samples, ceiling);
            with(samples).or_else(|_| with(0))
        };
        let opened = through(preference);

        // Intel's drivers for the HD 3000 may refuse a request that names a profile, as all of glutin's do. Without a
        // window it loads no WGL extensions, and so calls plain `wglCreateContext`.
        #[cfg(windows)]
        let opened = opened.or_else(|first| through(|_| DisplayApiPreference::Wgl(None)).map_err(|_| first));

        // Some drivers offer OpenGL ES only through EGL, and Mesa's EGL draws by itself where GLX is only indirect.
        #[cfg(not(target_vendor = "apple"))]
        let opened = opened.or_else(|first| through(|_| DisplayApiPreference::Egl).map_err(|_| first));
        opened.map_err(|cause| UnusableDriver(format!("{cause:#}")).into())
    }

    fn open_through(
        preference: fn(Option<RawWindowHandle>) -> DisplayApiPreference,
        event_loop: &ActiveEventLoop,
        attributes: &WindowAttributes,
        samples: u32,
        ceiling: Option<Version>,
    ) -> Result<Self> {
        let no_gl = || format!("found no OpenGL for a window, but {NEEDED}; {ADVICE}");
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
        // While it is current, no context of another kind can be.
        let gpu = context::load(&display, ceiling).inspect_err(|_| _ = context.make_not_current_in_place())?;
        Ok(Self {
            samples: Target::current(&gpu, size).samples,
            has_depth: config.depth_size() >= 24,
            gpu,
            context,
            surface,
            window,
            surface_size: Cell::new(size),
        })
    }

    /// Ties swaps to the screen's refresh, and says whether that worked.
    pub fn adapt_resolution(&self) -> bool {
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
        Target { framebuffer: None, origin: UVec2::ZERO, size, samples: self.samples }
    }

    /// OpenGL's functions as ImGui's renderer needs them.
    pub fn functions_for_imgui(&self) -> glow::Context {
        dialect::load(&self.context.display())
    }

    pub fn is_full(&self) -> bool {
        self.window.fullscreen().is_some()
    }

    /// Fills the screen that the window is on, or stops.
    pub fn set_full(&self, full: bool) {
        self.window
            .set_fullscreen(full.then_some(Fullscreen::Borderless(None)));
    }

    /// Binds the back buffer and empties it.
    pub fn clear(&self) {
        let [red, green, blue] = BACKDROP;
        self.back_buffer().bind(&self.gpu);
        unsafe {
            self.gpu.clear_color(red, green, blue, 1.0);
            self.gpu.clear(glow::COLOR_BUFFER_BIT);
        }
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
        match self.surface.swap_buffers(&self.context) {
            Err(error) if error.error_kind() == ErrorKind::ContextLost => Err(ContextLost.into()),
            swapped => swapped.context("cannot show the frame"),
        }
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

/// Asks for little and ranks what comes, since a request that cannot be met is an error.
fn choose_config(display: &Display, window: Option<RawWindowHandle>, samples: u32) -> Option<Config> {
    let mut template = ConfigTemplateBuilder::new()
        .with_alpha_size(0)
        .with_stencil_size(0)
        .with_depth_size(0);
    if let Some(window) = window {
        template = template.compatible_with_native_window(window);
    }

    // macOS offers one config, with no more than was asked for.
    if cfg!(target_vendor = "apple") && samples > 1 {
        template = template
            .with_depth_size(24)
            .with_multisampling(samples.min(16).next_power_of_two() as u8);
    }
    context::best_config(unsafe { display.find_configs(template.build()) }.ok()?, samples)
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
