//! What another program writes to its standard error.

use std::io::{self, Read};
use std::process::Child;
use std::thread::{self, JoinHandle};

/// The most bytes that are kept.
const LONGEST: u64 = 1 << 16;

/// A thread reads them as they come, since a full pipe would stop the program. A file would lose them on a full disk.
pub struct Complaints {
    reader: Option<JoinHandle<Vec<u8>>>,
    text: String,
}

impl Complaints {
    /// Listens to a program whose standard error is piped.
    pub fn of(program: &mut Child) -> Self {
        let reader = program.stderr.take().map(|mut pipe| {
            thread::spawn(move || {
                let mut bytes: Vec<u8> = Vec::new();
                _ = pipe.by_ref().take(LONGEST).read_to_end(&mut bytes);
                _ = io::copy(&mut pipe, &mut io::sink());
                bytes
            })
        });
        Self { reader, text: String::new() }
    }

    /// Waits for the program to end.
    pub fn text(&mut self) -> &str {
        if let Some(reader) = self.reader.take() {
            self.text = String::from_utf8_lossy(&reader.join().unwrap_or_default())
                .trim()
                .into();
        }
        &self.text
    }
}
