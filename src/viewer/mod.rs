//! The window, its input and its panels. Nothing else knows winit or imgui.

mod comparison;
mod flight;
mod gui;
pub mod hidden;
mod magnifier;
mod messages;
mod opening;
mod panel;
mod present;
mod running;
mod screen;
mod session;

mod watch;
mod weathering;

use crate::{
    gl::{capabilities::Version, glsl::Library},
    scene::{Scene, file::request::Request},
};
use anyhow::{Result, anyhow};
use glam::UVec2;
use image::RgbaImage;
use running::Viewer;
use screen::Screen;
use winit::{
    application::ApplicationHandler,
    dpi::PhysicalSize,
    event::WindowEvent,
    event_loop::{ActiveEventLoop, ControlFlow, EventLoop},
    window::{Window, WindowId},
};

/// What a window opens with.
pub struct Launch {
    /// How the scene was asked for.
    pub request: Request,
    /// The scene that the request gave.
    pub scene: Scene,
    /// Where shaders come from.
    pub shaders: Library,
    /// The newest OpenGL to use.
    pub ceiling: Option<Version>,
    /// Whether the scene's size must be kept on a dense screen too.
    pub exact_size: bool,
    /// A picture to compare the frame with.
    pub reference: Option<RgbaImage>,
    /// Passes a message on to the terminal.
    pub tell: fn(&str),
}

/// A connection to the window system. A process can make only one.
pub struct Desktop(EventLoop<()>);

impl Desktop {
    /// Connects, or says why no window can open.
    pub fn connect() -> Result<Self> {
        #[cfg(all(unix, not(target_vendor = "apple")))]
        {
            use anyhow::ensure;
            let is_set = |name: &str| -> bool { std::env::var_os(name).is_some_and(|value| !value.is_empty()) };
            let wayland = is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
            ensure!(wayland || is_set("DISPLAY"), "there is no display");
            // winit loads these as it starts, and panics if it cannot.
            ensure!(xkbcommon_dl::xkbcommon_option().is_some(), "a window needs libxkbcommon, which is missing");
            let has_keyboard = wayland || xkbcommon_dl::x11::xkbcommon_x11_option().is_some();
            ensure!(has_keyboard, "a window needs libxkbcommon-x11, which is missing");
        }
        // winit's own message begins with a place in its source.
        let cause = |error: String| -> String { error.rsplit(": ").next().unwrap_or_default().into() };
        EventLoop::new()
            .map(Self)
            .map_err(|error| anyhow!("there is no display ({})", cause(error.to_string())))
    }

    /// Shows a scene until the window is closed.
    pub fn show(self, launch: Launch) -> Result<()> {
        let mut app = App { viewer: None, screen: None, launch: Some(launch), outcome: Ok(()) };
        self.0.run_app(&mut app)?;
        app.outcome
    }
}

/// The window's life: first a launch, then a screen too, then a viewer in place of the launch.
struct App {
    /// It comes first, so that it is dropped before its context.
    viewer: Option<Viewer>,
    screen: Option<Screen>,
    launch: Option<Launch>,
    outcome: Result<()>,
}

impl App {
    fn end_on_error(&mut self, event_loop: &ActiveEventLoop, result: Result<()>) {
        if result.is_err() {
            self.outcome = result;
            event_loop.exit();
        }
    }

    fn redraw(&mut self) -> Result<()> {
        let Some(screen) = &self.screen else { return Ok(()) };
        if let Some(launch) = self.launch.take() {
            // Setting up takes a moment, and an unpainted window looks broken.
            screen.show_blank()?;
            self.viewer = Some(Viewer::new(screen, launch)?);
        }
        self.viewer.as_mut().map_or(Ok(()), |viewer| viewer.frame(screen))
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(launch), None) = (&self.launch, &self.screen) else { return };
        let opened = open_screen(event_loop, launch).map(|screen| self.screen = Some(screen));
        self.end_on_error(event_loop, opened);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        let Some(screen) = self.screen.as_ref().filter(|screen| screen.window.id() == window) else {
            return;
        };
        match (event, &mut self.viewer) {
            (WindowEvent::CloseRequested | WindowEvent::Destroyed, _) => event_loop.exit(),
            (WindowEvent::RedrawRequested, _) if !event_loop.exiting() => {
                let drawn = self.redraw();
                self.end_on_error(event_loop, drawn);
            }
            (event, Some(viewer)) => viewer.handle(screen, event),
            (_, None) => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(screen), Some(viewer)) = (&self.screen, &mut self.viewer) else { return };
        if viewer.is_finished() {
            return event_loop.exit();
        }
        let wake = viewer.plan(screen);
        event_loop.set_control_flow(ControlFlow::WaitUntil(wake));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // Now, while the window system is still connected: on Wayland, EGL crashes if it outlives that.
        self.viewer = None;
        if let Some(screen) = self.screen.take() {
            screen.close();
        }
    }
}

/// A window whose back buffer has the scene's samples.
fn open_screen(event_loop: &ActiveEventLoop, launch: &Launch) -> Result<Screen> {
    let mut settings = launch.scene.settings.clone();
    let size = first_size(event_loop, settings.size(), launch.exact_size);
    let attributes = Window::default_attributes()
        .with_title("glscape")
        .with_inner_size(PhysicalSize::new(size.x, size.y))
        .with_visible(false);
    let guess = settings.samples();
    let mut screen = Screen::open(event_loop, &attributes, guess, launch.ceiling)?;
    // The samples follow the quality, and that follows the driver, which is known only now.
    session::settle_quality(&mut settings, &screen.gpu);
    if settings.samples() != guess {
        drop(screen);
        screen = Screen::open(event_loop, &attributes, settings.samples(), launch.ceiling)?;
    }
    crate::gl::target::check_size(&screen.gpu, settings.size())?;
    if !screen.keep_pace() && !screen.gpu.capabilities().software {
        (launch.tell)("this driver cannot wait for the screen's refresh, so frames may tear");
    }
    screen.window.set_visible(true);
    screen.window.request_redraw();
    Ok(screen)
}

/// The scene's size, doubled on a dense screen if there is room, and shrunk to fit a small one.
fn first_size(event_loop: &ActiveEventLoop, wanted: UVec2, exact: bool) -> UVec2 {
    let monitor = event_loop
        .primary_monitor()
        .or_else(|| event_loop.available_monitors().next());
    let Some(monitor) = monitor.filter(|monitor| monitor.size().width.min(monitor.size().height) > 1) else {
        return wanted;
    };
    let room = UVec2::new(monitor.size().width, monitor.size().height);
    let dense = wanted * (monitor.scale_factor() as u32).max(1);
    if !exact && dense.cmple(room).all() {
        dense
    } else {
        present::fitted(wanted, room.min(wanted))
    }
}
