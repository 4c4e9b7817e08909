//! A temporary folder to run commands in.

use super::read_picture;
use image::RgbImage;
use serde_json::Value;
use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};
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
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glscape"));
        command
            .args(line.split_whitespace())
            .current_dir(&self.0)
            .env("TMPDIR", self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// Runs that, checks how it exits, and returns its standard output and error.
    #[track_caller]
    pub fn run(&self, line: &str, code: i32) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let [printed, told] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(status.code(), Some(code), "{line}: {told}");
        (printed, told)
    }

    /// Runs a command that must succeed. Returns its JSON, or null.
    #[track_caller]
    pub fn ok(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line, 0).0).unwrap_or_default()
    }
}
