//! The window. Drag to look round, fly with W A S D or the arrows, and leave with Escape.

use super::{
    context,
    example::{Example, Frame, Result},
};
use glam::{Quat, Vec2, Vec3};
use glow::HasContext;
use glutin::{
    config::ConfigTemplateBuilder,
    context::PossiblyCurrentContext,
    display::GetGlDisplay,
    prelude::*,
    surface::{Surface, SwapInterval, WindowSurface},
};
use glutin_winit::{DisplayBuilder, GlWindow};
use std::{collections::HashSet, num::NonZeroU32, time::Instant};
use winit::{
    application::ApplicationHandler,
    dpi::LogicalSize,
    event::{KeyEvent, WindowEvent},
    event_loop::{ActiveEventLoop, EventLoop},
    keyboard::{KeyCode, PhysicalKey},
    raw_window_handle::HasWindowHandle,
    window::{Window, WindowId},
};

/// Runs the example until its window is closed.
pub fn show<E: Example>(size: (u32, u32)) -> Result<()> {
    let events = EventLoop::new().map_err(|_| "found no display; -o OUT.png needs none")?;
    let mut app = App::<E> { size, open: None, outcome: Ok(()) };
    events.run_app(&mut app)?;
    app.outcome
}

struct App<E> {
    size: (u32, u32),
    open: Option<Open<E>>,
    outcome: Result<()>,
}

impl<E: Example> ApplicationHandler for App<E> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.outcome = Open::new(events, self.size).map(|open| self.open = Some(open));
        if self.outcome.is_err() {
            events.exit();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::RedrawRequested => self.outcome = open.draw(),
            WindowEvent::Resized(_) => open.window.resize_surface(&open.surface, &open.context),
            event => open.pilot.handle(event),
        }

        // The context must go before the connection to the display does.
        if open.pilot.leaving || self.outcome.is_err() {
            self.open = None;
            events.exit();
        }
    }
}

struct Open<E> {
    example: E,
    pilot: Pilot,
    start: Instant,
    last_time: f32,
    gl: glow::Context,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

impl<E: Example> Open<E> {
    fn new(events: &ActiveEventLoop, (width, height): (u32, u32)) -> Result<Self> {
        let attributes = Window::default_attributes()
            .with_title(E::TITLE)
            .with_inner_size(LogicalSize::new(width, height));

        // macOS offers one config only, which has samples only if they are asked for.
        let mut template = ConfigTemplateBuilder::new();
        if cfg!(target_vendor = "apple") {
            template = template.with_multisampling(4);
        }
        let (window, config) =
            DisplayBuilder::new()
                .with_window_attributes(Some(attributes))
                .build(events, template, |configs| context::best_config(configs).expect("the display has no OpenGL"))?;
        let window = window.ok_or("the window did not open")?;

        let attributes = window.build_surface_attributes(Default::default())?;
        let surface = unsafe { config.display().create_window_surface(&config, &attributes) }?;
        let handle = window.window_handle()?.as_raw();
        let context = context::create(&config, Some(handle), E::GL_VERSION)?;
        let context = context.make_current(&surface)?;
        let gl = context::load(&config);

        // Virtual machines may refuse to wait for the screen, and that does no harm.
        _ = surface.set_swap_interval(&context, SwapInterval::Wait(NonZeroU32::MIN));
        window.request_redraw();

        Ok(Self {
            example: context::start(&gl, &config)?,
            pilot: Pilot::new(E::EYE, E::TARGET),
            start: Instant::now(),
            last_time: 0.0,
            gl,
            context,
            surface,
            window,
        })
    }

    fn draw(&mut self) -> Result<()> {
        let size = self.window.inner_size();
        if size.width == 0 || size.height == 0 {
            return Ok(());
        }

        let time = self.start.elapsed().as_secs_f32();
        self.pilot.fly((time - self.last_time).min(0.25));
        self.last_time = time;

        let mut frame = Frame::new(size.into(), self.pilot.eye, self.pilot.forward);
        frame.time = time;
        frame.switched = self.pilot.switched;
        unsafe { self.gl.viewport(0, 0, frame.width, frame.height) };
        self.example.draw(&self.gl, &frame);

        // A compositor shows the desktop wherever alpha is below 1.
        unsafe {
            self.gl.color_mask(false, false, false, true);
            self.gl.clear_color(0.0, 0.0, 0.0, 1.0);
            self.gl.clear(glow::COLOR_BUFFER_BIT);
            self.gl.color_mask(true, true, true, true);
        }

        self.window.pre_present_notify();
        self.surface.swap_buffers(&self.context)?;
        self.window.request_redraw();
        Ok(())
    }
}

/// The camera, and the keys and mouse that move it.
#[derive(Default)]
struct Pilot {
    eye: Vec3,
    forward: Vec3,
    speed: f32,
    held: HashSet<KeyCode>,
    cursor: Vec2,
    dragging: bool,
    switched: bool,
    leaving: bool,
}

impl Pilot {
    fn new(eye: Vec3, target: Vec3) -> Self {
        Self {
            eye,
            forward: (target - eye).normalize(),
            speed: eye.distance(target) / 4.0,
            ..Self::default()
        }
    }

    fn handle(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested => self.leaving = true,
            WindowEvent::KeyboardInput { event, .. } if !event.repeat => self.key(&event),
            WindowEvent::MouseInput { state, .. } => self.dragging = state.is_pressed(),
            WindowEvent::CursorMoved { position, .. } => {
                let cursor = Vec2::new(position.x as f32, position.y as f32);
                if self.dragging {
                    self.turn((self.cursor - cursor) * 0.003);
                }
                self.cursor = cursor;
            }
            _ => {}
        }
    }

    fn key(&mut self, event: &KeyEvent) {
        let PhysicalKey::Code(key) = event.physical_key else {
            return;
        };
        match (key, event.state.is_pressed()) {
            (KeyCode::Escape, true) => self.leaving = true,
            (KeyCode::Space, true) => self.switched = !self.switched,
            (_, true) => _ = self.held.insert(key),
            (_, false) => _ = self.held.remove(&key),
        }
    }

    fn turn(&mut self, by: Vec2) {
        let yaw = f32::atan2(-self.forward.x, -self.forward.z) + by.x;
        let pitch = (self.forward.y.asin() + by.y).clamp(-1.5, 1.5);
        self.forward = Quat::from_rotation_y(yaw) * Quat::from_rotation_x(pitch) * Vec3::NEG_Z;
    }

    fn fly(&mut self, seconds: f32) {
        let right = self.forward.cross(Vec3::Y).normalize();
        for key in &self.held {
            let direction = match key {
                KeyCode::KeyW | KeyCode::ArrowUp => self.forward,
                KeyCode::KeyS | KeyCode::ArrowDown => -self.forward,
                KeyCode::KeyD | KeyCode::ArrowRight => right,
                KeyCode::KeyA | KeyCode::ArrowLeft => -right,
                _ => Vec3::ZERO,
            };
            self.eye += direction * self.speed * seconds;
        }
    }
}
