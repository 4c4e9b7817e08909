//! `glscape course`: a course of the lecturer's own.

use super::{console, context::open_headless};
use crate::course::{Course as Folder, check, copy};
use anyhow::{Result, ensure};
use glam::UVec2;
use std::path::{Path, PathBuf};

/// Make a course of your own, or check it
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape course new my-course
  glscape course check my-course
  glscape lesson --course my-course")]
pub struct Course {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand, Debug)]
enum Action {
    /// Write the built-in course as a folder to edit, overwriting nothing
    New {
        /// The folder to write
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Check every lesson and exercise; exit 0 if all are whole
    Check {
        /// The course's folder or ZIP
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

impl Course {
    pub fn run(self) -> Result<()> {
        match &self.action {
            Action::New { folder } => new(folder),
            Action::Check { folder } => check(folder),
        }
    }
}

fn new(folder: &Path) -> Result<()> {
    let (written, kept) = copy::write(folder)?;
    if kept > 0 {
        console::tell(&format!("kept {kept} files that are there already"));
    }

    console::print(&format!(
        "Wrote {written} files to {0}. Begin with {1}, which lists the lessons.\n  \
        glscape lesson --course {0}    list them\n  \
        glscape course check {0}       check your changes",
        folder.display(),
        folder.join("course.toml").display()
    ))
}

fn check(folder: &Path) -> Result<()> {
    let course = Folder::open(folder)?;
    check::notices(&course)?
        .iter()
        .for_each(|notice| console::tell(notice));

    let headless = open_headless(UVec2::ONE, 0, None)?;
    let mut faults: Vec<String> = Vec::new();
    for lesson in course.lessons() {
        let found = check::faults(&headless.gpu, &course, lesson);
        console::print(&format!("{:<7} lesson {lesson}", if found.is_empty() { "ok" } else { "FAULTY" }))?;
        faults.extend(found);
    }

    faults.iter().for_each(|fault| console::tell(fault));
    let plural = if faults.len() == 1 { "" } else { "s" };
    ensure!(faults.is_empty(), "{}: {} fault{plural}", folder.display(), faults.len());
    console::print(&format!("{}: no faults", folder.display()))
}
