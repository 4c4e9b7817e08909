//! A shader file, and messages that point into one.

use anyhow::{Error, anyhow};
use std::ops::Range;

/// The most characters of a line that a message shows.
const WIDEST: usize = 120;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ShaderFile {
    pub name: String,
    pub text: String,
    /// Whether the user wrote or edited it.
    pub is_users: bool,
}

impl ShaderFile {
    /// `FILE:LINE: WORDS`, then that line, then carets under the bytes of `span` if there is one.
    pub fn message(&self, number: usize, span: Option<Range<usize>>, words: &str) -> String {
        let heading = format!("{}:{number}: {words}", self.name);
        let Some(line) = self.text.lines().nth(number.wrapping_sub(1)) else { return heading };

        let column = |offset: usize| line.char_indices().take_while(|(at, _)| *at < offset).count();
        let columns = span.map(|span| column(span.start)..column(span.end));

        // A long line is cut down to the part with the carets.
        let start = columns.as_ref().map_or(0, |columns| columns.start);
        let skipped = if start < WIDEST - 20 { 0 } else { start - WIDEST / 2 };
        let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
        let shown: String = line.chars().skip(skipped).take(WIDEST).map(printable).collect();

        let quoted = format!("{heading}\n{number:5} | {}", shown.trim_end());
        let Some(columns) = columns else { return quoted };
        let carets = "^".repeat(columns.len().clamp(1, WIDEST / 2));
        format!("{quoted}\n      | {}{carets}", " ".repeat(start - skipped))
    }

    /// An error that is about a whole line.
    pub fn error(&self, number: usize, cause: &str) -> Error {
        anyhow!(self.message(number, None, &format!("error: {cause}")))
    }
}
