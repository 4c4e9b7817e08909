//! Headless rendering through a window that is never shown, for systems without EGL devices, such as Windows.

use super::desktop::Desktop;
use super::window::screen::{Screen, USUAL_SAMPLES};
use crate::gl::{capabilities::Version, headless::Headless};
use anyhow::{Context, Result};
use glam::UVec2;
use std::time::Duration;
use winit::window::{Window, WindowId};
use winit::{
    application::ApplicationHandler, dpi::PhysicalSize, event::WindowEvent, event_loop::ActiveEventLoop,
    platform::pump_events::EventLoopExtPumpEvents,
};

/// Opens the window as soon as the event loop allows it.
struct Opener {
    ceiling: Option<Version>,
    screen: Option<Result<Screen>>,
}

impl ApplicationHandler for Opener {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let attributes = Window::default_attributes()
            .with_visible(false)
            .with_inner_size(PhysicalSize::new(16, 16));
        self.screen = Some(Screen::open(event_loop, &attributes, USUAL_SAMPLES, self.ceiling));
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}
}

/// A context that draws into a framebuffer object: a hidden window does not own its own pixels.
pub fn open(mut desktop: Desktop, size: UVec2, samples: u32, ceiling: Option<Version>) -> Result<Headless> {
    let mut opener = Opener { ceiling, screen: None };
    desktop.event_loop.pump_app_events(Some(Duration::ZERO), &mut opener);
    let screen = opener.screen.context("the window system did not start")??;
    Headless::offscreen(screen.gpu.clone(), Box::new((screen, desktop)), size, samples)
}
