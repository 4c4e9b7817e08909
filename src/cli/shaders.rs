//! `glscape shaders`: a copy of the built-in shaders to edit.

use super::console;
use crate::{
    common::Recipe,
    format::output,
    gl::{
        flat,
        glsl::{self, Library},
    },
    scene::list,
};
use anyhow::{Context, Result};
use include_dir::{Dir, File};
use std::{
    fs,
    path::{Path, PathBuf},
};

/// Write the built-in shaders to a folder for --glsl, overwriting nothing
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape shaders my-shaders
  glscape nature --glsl my-shaders     then edit and save any of them
  glscape shaders programs --flat      a folder for each program, to take elsewhere")]
pub struct Shaders {
    /// The folder; it is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write each program's stages whole, with includes and defines resolved, for use in another program
    #[arg(long)]
    flat: bool,
}

/// A file's name below the folder, and its bytes.
type Shader = (PathBuf, Vec<u8>);

impl Shaders {
    /// Writes those that are missing, and names those that it kept with changes.
    pub fn run(self) -> Result<()> {
        let shaders = if self.flat { flat_programs()? } else { sources() };
        let found = Library { folder: Some(self.folder.clone()) }.scan();
        let mut written = 0;
        for (name, bytes) in &shaders {
            let path = self.folder.join(name);
            if path.symlink_metadata().is_ok() {
                if !fs::read(&path).is_ok_and(|kept| kept == *bytes) {
                    let is_unedited = name
                        .to_str()
                        .and_then(|name| found.files.get(name))
                        .is_some_and(|file| !file.is_edited);
                    let remark = if is_unedited {
                        "is an unedited copy, and is passed over"
                    } else {
                        "differs from the built-in one"
                    };
                    console::print(&format!("kept {}, which {remark}", path.display()))?;
                }
                continue;
            }

            let folder = path.parent().unwrap_or(&self.folder);
            fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;
            output::write_new(&path, bytes)?;
            written += 1;
        }

        let kept = shaders.len() - written;
        console::print(&format!("{}: wrote {written} shaders, kept {kept} that were there", self.folder.display()))
    }
}

fn sources() -> Vec<Shader> {
    let shader = |file: &File| (file.path().to_owned(), file.contents().to_vec());
    files(&glsl::BUILT_IN).into_iter().map(shader).collect()
}

fn flat_programs() -> Result<Vec<Shader>> {
    let mut shaders = Vec::new();
    for Recipe(program, files, defines) in list::programs() {
        let defines: Vec<String> = defines.iter().map(|&define| define.into()).collect();
        for file in *files {
            let text = flat::flatten(&Library::default().stage(file, &defines)?)?;
            let name = Path::new(file).file_name().unwrap_or_default();
            shaders.push((Path::new(program).join(name), text.into_bytes()));
        }
    }
    Ok(shaders)
}

fn files<'a>(folder: &Dir<'a>) -> Vec<&'a File<'a>> {
    folder.files().chain(folder.dirs().flat_map(files)).collect()
}
