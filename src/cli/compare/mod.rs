//! `glscape compare`: our frames against a picture, a folder of them, a video or another program's window.

mod arguments;
mod figures;
mod fitter;
mod folder;
mod motion;
mod picture;

pub use arguments::Compare;

use crate::{compare::video, scene::file::usage::WrongUsage};
use anyhow::{Result, bail};

impl Compare {
    pub fn run(self) -> Result<()> {
        let Some(with) = self.with.clone() else { return motion::run(&self) };
        let needs_fit = with.is_dir() || video::is_video(&with);
        if needs_fit && !self.fit {
            bail!(WrongUsage(format!("{}: a folder or a video has many cameras, so it needs --fit", with.display())));
        }

        match needs_fit {
            true if with.is_dir() => folder::run(&self, &with),
            true => motion::run(&self),
            false => picture::run(self, &with),
        }
    }
}
