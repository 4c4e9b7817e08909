//! The connection to the window system, and a window's life on it.

use super::window::screen::{Screen, USUAL_SAMPLES};
use super::{launch::Launch, running::Viewer};
use anyhow::{Result, anyhow};
use glam::{UVec2, Vec2};
use std::rc::Rc;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};
use winit::{application::ApplicationHandler, dpi::PhysicalSize, event::WindowEvent};

#[cfg(all(unix, not(target_vendor = "apple")))]
use super::display_server::DisplayServer;

/// Windows and macOS have but one.
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
struct DisplayServer;

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
impl DisplayServer {
    fn choose(_: &mut winit::event_loop::EventLoopBuilder<()>) -> Result<Self> {
        Ok(Self)
    }

    fn is_off_screen(&self, window: &Window) -> bool {
        window.is_minimized() == Some(true)
    }
}

/// A connection to the window system. A process can make only one.
pub struct Desktop {
    pub(super) event_loop: EventLoop<()>,
    server: DisplayServer,
}

impl Desktop {
    pub fn connect() -> Result<Self> {
        let mut builder = EventLoop::builder();
        let server = DisplayServer::choose(&mut builder)?;

        let event_loop = builder.build().map_err(|error| {
            // winit's own message begins with a place in its source.
            let message = error.to_string();
            anyhow!("there is no display ({})", message.rsplit(": ").next().unwrap_or_default())
        })?;
        Ok(Self { event_loop, server })
    }

    pub fn show(self, launch: Launch) -> Result<()> {
        let Self { event_loop, server } = self;
        let mut handler = EventHandler {
            viewer: None,
            screen: None,
            launch: Some(launch),
            server,
            outcome: Ok(()),
        };
        event_loop.run_app(&mut handler)?;
        handler.outcome
    }
}

/// The window's life: first a launch, then a screen too, then a viewer in place of the launch.
struct EventHandler {
    /// It comes first, so that it is dropped before its context.
    viewer: Option<Viewer>,
    screen: Option<Rc<Screen>>,
    launch: Option<Launch>,
    server: DisplayServer,
    outcome: Result<()>,
}

impl EventHandler {
    /// Ends the program. Nobody can be asked about unsaved changes any more, so they are saved.
    fn give_up(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        let rescue = self.viewer.as_mut().and_then(Viewer::rescue);
        self.outcome = Err(match rescue {
            Some(rescue) => anyhow!("{error:#}; {rescue}"),
            None => error,
        });
        event_loop.exit();
    }

    fn redraw(&mut self) -> Result<()> {
        let Some(screen) = &self.screen else { return Ok(()) };
        if let Some(launch) = self.launch.take() {
            self.viewer = Some(Viewer::new(screen, launch)?);
        }
        self.viewer.as_mut().map_or(Ok(()), |viewer| viewer.frame(screen))
    }
}

impl ApplicationHandler for EventHandler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(launch), None) = (&self.launch, &self.screen) else { return };
        match open_screen(event_loop, launch) {
            Ok(screen) => self.screen = Some(Rc::new(screen)),
            Err(error) => self.give_up(event_loop, error),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        let Some(screen) = self.screen.as_ref().filter(|screen| screen.window.id() == window) else {
            return;
        };
        if event_loop.exiting() {
            return;
        }

        match (event, &mut self.viewer) {
            (WindowEvent::Destroyed, _) | (WindowEvent::CloseRequested, None) => event_loop.exit(),
            (WindowEvent::RedrawRequested, _) => {
                if let Err(error) = self.redraw() {
                    self.give_up(event_loop, error);
                }
            }
            (event, Some(viewer)) => viewer.handle(screen, event),
            (_, None) => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(screen), Some(viewer)) = (&self.screen, &mut self.viewer) else { return };
        if viewer.is_finished() || event_loop.exiting() {
            return event_loop.exit();
        }
        let next_look = viewer.plan(screen, || self.server.is_off_screen(&screen.window));
        event_loop.set_control_flow(ControlFlow::WaitUntil(next_look));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // Now, while the window system is still connected: on Wayland, EGL crashes if it outlives that.
        self.viewer = None;
        if let Some(screen) = self.screen.take().and_then(Rc::into_inner) {
            screen.close();
        }
    }
}

fn open_screen(event_loop: &ActiveEventLoop, launch: &Launch) -> Result<Screen> {
    let wanted = launch.scene.settings.size();
    let size = first_size(event_loop, wanted, launch.exact_size);
    let attributes = Window::default_attributes()
        .with_title("glscape")
        .with_inner_size(PhysicalSize::new(size.x, size.y))
        .with_visible(false);

    // A window keeps its samples for good.
    let settings = &launch.scene.settings;
    let is_asked_for = launch.request.changes.iter().any(|(key, _)| key == "frame.samples");
    let wants_none = settings.frame.samples == 0 && !launch.request.faithful;
    let samples = if settings.draws_into_window() || is_asked_for || wants_none {
        settings.samples()
    } else {
        USUAL_SAMPLES
    };

    let screen = Screen::open(event_loop, &attributes, samples, launch.ceiling)?;
    crate::gl::target::check_size(&screen.gpu, wanted)?;
    if !screen.adapt_resolution() && !screen.gpu.capabilities().software {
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
        return dense;
    }

    let shrink = (room.as_vec2() / wanted.as_vec2()).min_element().min(1.0);
    (wanted.as_vec2() * shrink).round().max(Vec2::ONE).as_uvec2()
}
