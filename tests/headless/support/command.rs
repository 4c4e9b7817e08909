//! Running the binary.

use super::read_picture;
use image::RgbImage;
use std::{
    ffi::OsStr,
    path::Path,
    process::{Command, Output},
};

/// One run of `glscape`, without a display.
pub struct Glscape(pub Command);

/// What a run printed, and its exit code.
#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Glscape {
    pub fn new(arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glscape"));
        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .args(arguments);
        Self(command)
    }

    /// Adds arguments that have no spaces in them.
    pub fn words(mut self, words: &str) -> Self {
        self.0.args(words.split_whitespace());
        self
    }

    pub fn argument(mut self, argument: impl AsRef<OsStr>) -> Self {
        self.0.arg(argument);
        self
    }

    pub fn environment(mut self, variables: &[(&str, &str)]) -> Self {
        self.0.envs(variables.iter().copied());
        self
    }

    pub fn inside(mut self, folder: &Path) -> Self {
        self.0.current_dir(folder);
        self
    }

    pub fn run(mut self) -> Outcome {
        let Output { status, stdout, stderr } = self.0.output().unwrap();
        let text = |bytes: &[u8]| -> String { String::from_utf8_lossy(bytes).into() };
        Outcome { code: status.code(), out: text(&stdout), err: text(&stderr) }
    }

    #[track_caller]
    pub fn succeed(self) -> Outcome {
        let line = format!("{:?}", self.0);
        let outcome = self.run();
        assert_eq!(outcome.code, Some(0), "{line}\n{}", outcome.err);
        outcome
    }

    /// Expects this exit code, nothing on standard output, and a message with all of `words` in it.
    #[track_caller]
    pub fn fail(self, code: i32, words: &[&str]) {
        let line = format!("{:?}", self.0);
        let outcome = self.run();
        let said_it = words.iter().all(|word| outcome.err.contains(word)) && outcome.out.is_empty();
        assert!(outcome.code == Some(code) && said_it, "{line}\nexpected {code} and {words:?}, found {outcome:?}");
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.words("--json").succeed().out).unwrap()
    }

    /// The picture that the command writes, and its notices.
    #[track_caller]
    pub fn picture_and_notices(self) -> (RgbImage, String) {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("out.png");
        let outcome = self.words("-o").argument(&file).succeed();
        (read_picture(file), outcome.err)
    }

    #[track_caller]
    pub fn picture(self) -> RgbImage {
        self.picture_and_notices().0
    }

    /// The pictures of `render --frames`, one a second.
    #[track_caller]
    pub fn sequence(self, frames: usize) -> Vec<RgbImage> {
        let folder = tempfile::tempdir().unwrap();
        self.words(&format!("--frames {frames} --fps 1 -o"))
            .argument(folder.path().join("out.png"))
            .succeed();
        assert_eq!(folder.path().read_dir().unwrap().count(), frames);
        let open = |frame: usize| read_picture(folder.path().join(format!("out-{frame:04}.png")));
        (0..frames).map(open).collect()
    }
}
