//! Chooses between Wayland and X11, and asks an X server what winit does not.
//!
//! winit has one try at connecting, and panics over much that may be missing, so all that is looked at first.

use anyhow::{Result, bail, ensure};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::{env, ffi::OsString, os::unix::net::UnixStream, path::Path};
use winit::{event_loop::EventLoopBuilder, platform::x11::EventLoopBuilderExtX11, window::Window};
use x11rb::protocol::xproto::{ConnectionExt as _, MapState};
use x11rb::{connection::RequestConnection, protocol::xinput::ConnectionExt as _, rust_connection::RustConnection};

pub struct DisplayServer {
    /// A connection beside winit's. It stays open, since a server resets when its only client leaves.
    x11: Option<RustConnection>,
}

impl DisplayServer {
    /// Points `builder` at a server that can show a window.
    pub fn choose(builder: &mut EventLoopBuilder<()>) -> Result<Self> {
        let is_wayland = match check_wayland() {
            Err(cause) if variable("DISPLAY").is_none() => return Err(cause),
            checked => checked.is_ok(),
        };

        ensure!(xkbcommon_dl::xkbcommon_option().is_some(), "a window needs libxkbcommon, which is missing");
        if is_wayland {
            return Ok(Self { x11: None });
        }

        let has_keyboard = xkbcommon_dl::x11::xkbcommon_x11_option().is_some();
        ensure!(has_keyboard, "a window needs libxkbcommon-x11, which is missing");
        check_scale_factor()?;

        // If it cannot be reached, winit says so.
        let x11 = x11rb::connect(None).ok().map(|(connection, _)| connection);
        x11.as_ref().map_or(Ok(()), check_extensions)?;
        builder.with_x11();
        Ok(Self { x11 })
    }

    /// Whether a window is minimised or on another workspace. Wayland simply asks such a window for no frames.
    pub fn is_off_screen(&self, window: &Window) -> bool {
        let handle = window.window_handle().map(|handle| handle.as_raw());
        let (Some(server), Ok(RawWindowHandle::Xlib(handle))) = (&self.x11, handle) else {
            return false;
        };

        let question = server.get_window_attributes(handle.window as u32).ok();
        let answer = question.and_then(|question| question.reply().ok());
        answer.is_some_and(|attributes| attributes.map_state != MapState::VIEWABLE)
    }
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// The variables often outlive their compositor, as in `tmux` or over `ssh`.
fn check_wayland() -> Result<()> {
    let answers = match (variable("WAYLAND_SOCKET"), variable("WAYLAND_DISPLAY")) {
        (Some(descriptor), _) => Path::new("/dev/fd").join(descriptor).exists(),
        (None, Some(name)) => {
            UnixStream::connect(Path::new(&variable("XDG_RUNTIME_DIR").unwrap_or_default()).join(name)).is_ok()
        }
        (None, None) => bail!("there is no display"),
    };
    ensure!(answers, "there is no display (the Wayland compositor does not answer)");

    let library = unsafe { libloading::Library::new("libwayland-client.so.0") };
    ensure!(library.is_ok(), "a window needs libwayland-client, which is missing");
    Ok(())
}

/// The servers of older VNC programs lack these.
fn check_extensions(server: &RustConnection) -> Result<()> {
    let lacking = |name: &str| format!("a window needs the X server's {name} extension, which is missing");
    for name in ["RANDR", "XKEYBOARD", "XInputExtension"] {
        ensure!(server.extension_information(name)?.is_some(), lacking(name));
    }
    ensure!(server.xinput_xi_query_version(2, 3)?.reply().is_ok(), lacking("XInput 2"));
    Ok(())
}

fn check_scale_factor() -> Result<()> {
    let Some(value) = variable("WINIT_X11_SCALE_FACTOR") else { return Ok(()) };
    let value = value.to_string_lossy();

    let is_factor = value
        .parse()
        .is_ok_and(|factor: f64| factor.is_normal() && factor > 0.0);
    ensure!(
        is_factor || value.eq_ignore_ascii_case("randr"),
        "WINIT_X11_SCALE_FACTOR is {value}, and a window needs a number above 0 there"
    );
    Ok(())
}
