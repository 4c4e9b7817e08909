//! What is left to try when the graphics driver cannot give a window that is new enough.

use crate::viewer::UnusableDriver;

/// Starts the program again on Mesa's software renderer. It returns only if that cannot help.
///
/// A process keeps the driver that it loaded first, so only a new one can have another.
#[cfg(all(unix, not(target_vendor = "apple")))]
pub fn go_on_in_software(cause: &UnusableDriver) {
    use super::{console, device};
    use std::{env, os::unix::process::CommandExt, process::Command};

    let is_in_software = env::var("LIBGL_ALWAYS_SOFTWARE").is_ok_and(|value| ["1", "true"].contains(&value.as_str()));
    let is_indirect = env::var_os("LIBGL_ALWAYS_INDIRECT").is_some();
    let Some(program) = env::current_exe().ok().filter(|_| is_indirect || !is_in_software) else {
        return;
    };

    // The rest of the message advises just this.
    let cause = cause.to_string();
    let cause = cause.split(';').next().unwrap_or_default();
    console::tell(&format!("{cause}; going on with Mesa's software renderer, which draws on the CPU"));

    let mut command = Command::new(program);
    command.args(env::args_os().skip(1)).envs(device::SOFTWARE_VARIABLES);
    _ = command.env_remove("LIBGL_ALWAYS_INDIRECT").exec();
}

/// Windows loads an `opengl32.dll` that lies beside the program by itself, and every Mac has OpenGL 3.3.
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub fn go_on_in_software(_: &UnusableDriver) {}
