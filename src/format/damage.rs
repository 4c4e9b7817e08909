//! Decoders' complaints, in words for the user.

use anyhow::{Error, anyhow};
use std::io::{self, ErrorKind};

pub fn damaged(error: impl Into<Error>) -> Error {
    let error: Error = error.into();
    let ended_early = |cause: &io::Error| cause.kind() == ErrorKind::UnexpectedEof;
    if error
        .chain()
        .filter_map(|cause| cause.downcast_ref())
        .any(ended_early)
    {
        return anyhow!("the file is truncated");
    }

    let complaint = one_line(&error.to_string());
    anyhow!("the file is truncated, damaged or of an unsupported variety ({complaint})")
}

/// Another program's or library's words, short and without line breaks.
pub fn one_line(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ").chars().take(300).collect()
}
