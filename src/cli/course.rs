//! `glscape course`: a course of the lecturer's own.

use super::{console, context::open_headless};
use crate::course::{Course as Folder, check, copy, exercise, pack::Pack};
use crate::{format::output, scene::file::usage::WrongUsage};
use anyhow::{Result, ensure};
use glam::UVec2;
use indicatif::{ProgressBar, ProgressIterator, ProgressStyle};
use std::path::{Path, PathBuf};

/// Make a course of your own, check it, or pack it for the students
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape course new my-course
  glscape course check my-course
  glscape lesson --course my-course
  glscape course pack my-course -o students.zip")]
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
    /// Write the students' copy, which has pictures in place of solutions
    Pack {
        /// The course's folder or ZIP
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The ZIP to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
}

impl Course {
    pub fn run(self) -> Result<()> {
        match &self.action {
            Action::New { folder } => new(folder),
            Action::Check { folder } => check(folder),
            Action::Pack { folder, output } => pack(folder, output),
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

    let exercises = exercise::all(&course).unwrap_or_else(|error| {
        faults.push(format!("{error:#}"));
        Vec::new()
    });
    for task in exercises {
        let fault = check::exercise(&headless.gpu, &task).err();
        console::print(&format!("{:<7} exercise {}", if fault.is_none() { "ok" } else { "FAULTY" }, task.name))?;

        let file = course.source(&exercise::file_of(&task.lesson))?;
        faults.extend(fault.map(|fault| format!("{file}: {fault:#}")));
    }

    faults.iter().for_each(|fault| console::tell(fault));
    let plural = if faults.len() == 1 { "" } else { "s" };
    ensure!(faults.is_empty(), "{}: {} fault{plural}", folder.display(), faults.len());
    console::print(&format!("{}: no faults", folder.display()))
}

fn pack(folder: &Path, file: &Path) -> Result<()> {
    let is_zip = file
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("zip"));
    ensure!(is_zip, WrongUsage(format!("{}: the students' copy is a .zip file", file.display())));
    output::check_writable(file)?;

    let course = Folder::open(folder)?;
    let (exercises, mut pack) = (exercise::all(&course)?, Pack::new(&course)?);
    if !pack.left_out.is_empty() {
        console::tell(&format!("left out, as they could hold solutions: {}", pack.left_out.join(", ")));
    }

    let headless = open_headless(UVec2::ONE, 0, None)?;
    let style = ProgressStyle::with_template("drawing {wide_bar} {pos} of {len} exercises")?;
    let progress = ProgressBar::new(exercises.len() as u64).with_style(style);
    for task in exercises.iter().progress_with(progress) {
        pack.add(&headless.gpu, task)?;
    }

    output::write(file, &pack.zip()?)?;
    console::print(&format!("Wrote {0}. Students begin with\n  glscape lesson --course {0}", file.display()))
}
