//! `glscape shaders`: a copy of the built-in shaders to edit.

use super::console;
use crate::{format::output, gl::glsl};
use anyhow::{Context, Result};
use include_dir::{Dir, File};
use std::{fs, path::PathBuf};

/// Write the built-in shaders to a folder for --glsl, overwriting nothing
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:
  glscape shaders my-shaders
  glscape nature --glsl my-shaders     then edit and save any of them")]
pub struct Shaders {
    /// The folder; it is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Shaders {
    /// Writes those that are missing, and names those that it kept with changes.
    pub fn run(self) -> Result<()> {
        let mut written: usize = 0;
        let mut kept: usize = 0;
        for file in files(&glsl::BUILT_IN) {
            let path = self.folder.join(file.path());
            if path.symlink_metadata().is_ok() {
                kept += 1;
                if !fs::read(&path).is_ok_and(|bytes| bytes == file.contents()) {
                    console::print(&format!("kept {}, which differs from the built-in one", path.display()))?;
                }
                continue;
            }
            let folder = path.parent().unwrap_or(&self.folder);
            fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;
            output::write_new(&path, file.contents())?;
            written += 1;
        }
        console::print(&format!("{}: wrote {written} shaders, kept {kept} that were there", self.folder.display()))
    }
}

fn files<'a>(folder: &Dir<'a>) -> Vec<&'a File<'a>> {
    folder.files().chain(folder.dirs().flat_map(files)).collect()
}
