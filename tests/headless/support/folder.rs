//! A temporary folder to run commands in.

use super::{Glscape, read_picture};
use image::RgbImage;
use serde_json::Value;
use std::{fs, path::PathBuf};
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.path(name), text).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The names of what lies in it.
    pub fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        entries
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into())
            .collect()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> RgbImage {
        read_picture(self.path(name))
    }

    /// glscape with no display, and with its temporary files here too.
    pub fn command(&self, line: &str) -> Glscape {
        let here = self.0.path();
        let command = Glscape::new(line.split_whitespace()).inside(here);
        command.environment(&[("TMPDIR", here.to_str().unwrap())])
    }

    /// Runs that, checks how it exits, and returns its standard output and error.
    #[track_caller]
    pub fn run(&self, line: &str, code: i32) -> (String, String) {
        let outcome = self.command(line).run();
        assert_eq!(outcome.code, Some(code), "{line}: {}", outcome.err);
        (outcome.out, outcome.err)
    }

    /// Runs a command that must succeed. Returns its JSON, or null.
    #[track_caller]
    pub fn ok(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line, 0).0).unwrap_or_default()
    }
}
