//! Printing that survives a closed pipe.

use super::progress;
use anyhow::Result;
use serde_json::Value;
use std::io::{self, ErrorKind, Write};

/// Prints a result, and a line end, to standard output.
pub fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{}", text.trim_end_matches('\n')) {
        // A reader such as `head` has seen all it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}

/// Prints a notice or an error to standard error.
pub fn tell(message: &str) {
    progress::hidden_for(|| _ = writeln!(io::stderr(), "glscape: {message}"));
}

/// Tells of the error that ends the program.
pub fn tell_failure(message: &str) {
    tell(message);
    #[cfg(windows)]
    show_if_console_closes(message);
}

/// A program that was started by a double click has its console to itself, and that closes before it can be read.
#[cfg(windows)]
fn show_if_console_closes(message: &str) {
    use std::io::IsTerminal;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetConsoleProcessList(processes: *mut u32, room: u32) -> u32;
    }
    #[link(name = "user32")]
    unsafe extern "system" {
        fn MessageBoxW(owner: isize, text: *const u16, title: *const u16, style: u32) -> i32;
    }
    const MB_ICONERROR: u32 = 0x10;

    // A program that reads our messages must not be kept waiting for a click.
    let is_alone = unsafe { GetConsoleProcessList([0; 2].as_mut_ptr(), 2) } == 1;
    if is_alone && io::stderr().is_terminal() {
        let wide = |text: &str| -> Vec<u16> { text.encode_utf16().chain([0]).collect() };
        unsafe { MessageBoxW(0, wide(message).as_ptr(), wide("glscape").as_ptr(), MB_ICONERROR) };
    }
}

/// A JSON value as people read it: text without its quotes.
pub fn word(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}
