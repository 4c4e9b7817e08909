//! Keys by their position on the keyboard, whatever the layout writes on them.
//!
//! ImGui knows keys only by their letters, and on a slow renderer it works through input some frames after it came.
//! Read straight from the window, a letter typed into a field that was clicked just before would steer the camera. So
//! each of these keys goes through ImGui's queue too, as a button of a gamepad.

use imgui::{BackendFlags, Io, Key, Ui};
use winit::event::WindowEvent;
use winit::keyboard::{KeyCode, PhysicalKey};

/// Each key, and the button that stands for it.
const STAND_INS: [(KeyCode, Key); 16] = [
    (KeyCode::KeyW, Key::GamepadLStickUp),
    (KeyCode::KeyS, Key::GamepadLStickDown),
    (KeyCode::KeyA, Key::GamepadLStickLeft),
    (KeyCode::KeyD, Key::GamepadLStickRight),
    (KeyCode::KeyQ, Key::GamepadL1),
    (KeyCode::KeyE, Key::GamepadR1),
    (KeyCode::PageDown, Key::GamepadL2),
    (KeyCode::PageUp, Key::GamepadR2),
    (KeyCode::ArrowUp, Key::GamepadDpadUp),
    (KeyCode::ArrowDown, Key::GamepadDpadDown),
    (KeyCode::ArrowLeft, Key::GamepadDpadLeft),
    (KeyCode::ArrowRight, Key::GamepadDpadRight),
    (KeyCode::Numpad8, Key::GamepadRStickUp),
    (KeyCode::Numpad2, Key::GamepadRStickDown),
    (KeyCode::Numpad4, Key::GamepadRStickLeft),
    (KeyCode::Numpad6, Key::GamepadRStickRight),
];

pub(super) fn queue(io: &mut Io, event: &WindowEvent) {
    io.backend_flags.insert(BackendFlags::HAS_GAMEPAD);

    for (code, button) in STAND_INS {
        match event {
            WindowEvent::KeyboardInput { event, .. } if event.physical_key == PhysicalKey::Code(code) => {
                io.add_key_event(button, event.state.is_pressed());
            }
            // The release will go to another window.
            WindowEvent::Focused(false) => io.add_key_event(button, false),
            _ => {}
        }
    }
}

/// Those that are down in this frame. The shortest tap lasts for one.
pub fn down(ui: &Ui) -> impl Iterator<Item = KeyCode> {
    STAND_INS
        .into_iter()
        .filter(|&(_, button)| ui.is_key_down(button))
        .map(|(code, _)| code)
}
