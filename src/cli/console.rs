//! Printing that survives a closed pipe.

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
    _ = writeln!(io::stderr(), "glscape: {message}");
}

/// A JSON value as people read it: text without its quotes.
pub fn word(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}
