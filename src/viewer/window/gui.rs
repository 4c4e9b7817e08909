//! Dear ImGui on our window: its input, its frames, and its drawing.

use super::fonts::{self, Fonts};
use super::quad::{Paint, Quad};
use super::{clipboard::Clipboard, physical_keys, screen::Screen, theme, ui_renderer::UiRenderer};
use anyhow::Result;
use imgui::{Context, Key, TextureId, Ui};
use imgui_winit_support::{HiDpiMode, WinitPlatform};
use std::time::Duration;
use winit::event::{Event, KeyEvent, MouseScrollDelta, WindowEvent};
use winit::keyboard::{KeyCode, PhysicalKey};

/// How many pixels of scrolling count as a notch of the wheel.
const NOTCH: f32 = 60.0;

pub struct Gui {
    context: Context,
    platform: WinitPlatform,
    ui_renderer: UiRenderer,
    pub fonts: Fonts,
    dragging: bool,
}

impl Gui {
    /// Makes it. It writes no files.
    pub fn new(screen: &Screen) -> Self {
        let mut context = Context::create();
        context.set_ini_filename(None);
        context.set_log_filename(None);
        context.set_clipboard_backend(Clipboard::default());
        theme::apply(context.style_mut());

        let platform = WinitPlatform::new(&mut context);
        Self {
            context,
            platform,
            ui_renderer: UiRenderer::new(screen),
            fonts: Fonts::default(),
            dragging: false,
        }
    }

    pub fn handle(&mut self, screen: &Screen, mut event: WindowEvent) {
        let io = self.context.io_mut();
        physical_keys::queue(io, &event);
        match &mut event {
            WindowEvent::KeyboardInput { event, .. } => {
                fonts::want(event.text.as_deref().unwrap_or_default());
                if let Some(key) = shortcut_by_position(event) {
                    io.add_key_event(key, event.state.is_pressed());
                }
            }
            // A touchpad sends many small steps, each of which would count as a whole notch.
            WindowEvent::MouseWheel { delta, .. } => {
                if let MouseScrollDelta::PixelDelta(pixels) = *delta {
                    *delta = MouseScrollDelta::LineDelta(pixels.x as f32 / NOTCH, pixels.y as f32 / NOTCH);
                }
            }
            WindowEvent::MouseInput { state, .. } => self.dragging = state.is_pressed(),
            // Otherwise whatever the mouse was last on would stay lit.
            WindowEvent::CursorLeft { .. } if !self.dragging => io.add_mouse_pos_event([f32::MIN; 2]),
            _ => {}
        }

        let is_press =
            matches!(&event, WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !event.repeat);
        let event: Event<()> = Event::WindowEvent { window_id: screen.window.id(), event };
        self.platform.handle_event(io, &screen.window, &event);

        // ImGui takes events until a key changes twice. Tapping a spare one ends the frame here, so that on a slow
        // renderer too a key is seen with the Ctrl that was down with it, and before the next key.
        if is_press {
            io.add_key_event(Key::ScrollLock, true);
            io.add_key_event(Key::ScrollLock, false);
        }
    }

    /// Lays out a frame with `build`, at a scale that suits the window unless `scale` gives another.
    pub fn lay_out(
        &mut self,
        screen: &Screen,
        scale: Option<f64>,
        step: Duration,
        build: impl FnOnce(&Ui),
    ) -> Result<()> {
        let size = screen.back_buffer().size;
        let scale = scale.unwrap_or(theme::scale_for(size, screen.window.scale_factor()));
        self.platform
            .attach_window(self.context.io_mut(), &screen.window, HiDpiMode::Locked(scale));
        if self.fonts.update(&mut self.context, scale) {
            self.ui_renderer.take_fonts(&mut self.context)?;
        }

        self.context.io_mut().display_size = (size.as_vec2() / scale as f32).into();
        self.context.io_mut().update_delta_time(step);

        let ui = self.context.new_frame();
        build(ui);
        self.platform.prepare_render(ui, &screen.window);
        Ok(())
    }

    /// Draws what was laid out into the back buffer. `find` looks up the pictures that it names.
    pub fn draw<'a>(
        &mut self,
        screen: &Screen,
        quad: &Quad,
        find: impl Fn(TextureId) -> Option<Paint<'a>>,
    ) -> Result<()> {
        self.ui_renderer.draw(screen, self.context.render(), quad, find)
    }
}

/// Shortcuts go by their letters. A layout that has no Latin ones gets them where QWERTY has them.
fn shortcut_by_position(event: &KeyEvent) -> Option<Key> {
    event.logical_key.to_text().filter(|text| !text.is_ascii())?;
    let PhysicalKey::Code(code) = event.physical_key else { return None };
    Some(match code {
        KeyCode::KeyB => Key::B,
        KeyCode::KeyC => Key::C,
        KeyCode::KeyF => Key::F,
        KeyCode::KeyH => Key::H,
        KeyCode::KeyM => Key::M,
        KeyCode::KeyO => Key::O,
        KeyCode::KeyP => Key::P,
        KeyCode::KeyR => Key::R,
        KeyCode::KeyS => Key::S,
        KeyCode::KeyV => Key::V,
        KeyCode::BracketLeft => Key::LeftBracket,
        KeyCode::BracketRight => Key::RightBracket,
        _ => return None,
    })
}
