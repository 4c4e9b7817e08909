//! The files built into the binary. Settings name them as `builtin:textures/lawn.jpg`.

use super::field::File;
use crate::format::Source;
use include_dir::{Dir, include_dir};

/// Everything in `assets/`.
pub static ASSETS: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/assets");

pub const PREFIX: &str = "builtin:";

pub fn built_in(name: &str) -> File {
    Some(Source::Embedded { name: name.into(), root: &ASSETS })
}

pub fn names() -> Vec<&'static str> {
    let mut names: Vec<&'static str> = Vec::new();
    let mut folders = vec![&ASSETS];
    while let Some(folder) = folders.pop() {
        names.extend(folder.entries().iter().filter_map(|entry| entry.path().to_str()));
        folders.extend(folder.dirs());
    }
    names
}
