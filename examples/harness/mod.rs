//! What every example needs and none is about: a window or a PNG, a camera, and linking shaders.
//!
//! An example implements [`Example`] and calls [`run`]. It always draws into framebuffer 0, which
//! has a depth buffer and, where the driver offers them, four samples a pixel.

#![allow(dead_code, reason = "no example uses all of the harness")]

mod context;
mod example;
#[cfg(test)]
mod golden;
mod picture;
mod program;
mod window;

#[allow(unused_imports, reason = "few examples need the loader")]
pub use example::{Example, Frame, Loader, Result};
pub use program::Program;
use std::{ffi::OsString, path::Path, process::ExitCode};

/// The size of the picture, and of the window at first.
const SIZE: (u32, u32) = (1280, 720);

/// Shows the example in a window, or writes its first frame with `-o OUT.png`.
pub fn run<E: Example>() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [] => window::show::<E>(SIZE),
        [flag, path] if flag == "-o" => picture::write::<E>(Path::new(path), SIZE),
        _ => {
            eprintln!("usage: {} [-o OUT.png]", env!("CARGO_CRATE_NAME"));
            return ExitCode::from(2);
        }
    };

    if let Err(cause) = outcome {
        eprintln!("error: {cause}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
