//! `glscape exercise`: a shader with a hole in it, and a check of the answer.

use super::{console, context::open_headless, options::SceneOptions, view};
use crate::{
    course::{
        exercise::{self, Exercise as Task},
        marking::{Mark, Marker},
    },
    format::output,
    gl::{capabilities::Version, glsl::Library},
    viewer::Desktop,
};
use anyhow::{Context, Result, bail, ensure};
use glam::UVec2;
use serde_json::json;
use std::{
    fs,
    path::{Path, PathBuf},
};

/// List the exercises, or start, open or check one
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape exercise
  glscape exercise alpha_test work             write the starter
  glscape exercise alpha_test work --open      yours beside the target; it follows each save
  glscape exercise alpha_test --hint           the first hint; --hint 2 adds the second
  glscape exercise alpha_test work --check     exit 0 if it is right, 1 if not")]
pub struct Exercise {
    /// The exercise; with no folder, its task is printed
    name: Option<String>,
    /// The folder of your answer. The starter is written there, overwriting nothing
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Open a window with your picture, the target and where they differ
    #[arg(long, requires = "folder", conflicts_with = "check")]
    open: bool,
    /// Mark the answer, from several views and times; no display is needed
    #[arg(long, requires = "folder")]
    check: bool,
    /// Print the mark as JSON
    #[arg(long, requires = "check")]
    json: bool,
    /// Print the first N hints
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "1")]
    #[arg(requires = "name", conflicts_with_all = ["open", "check"])]
    hint: Option<usize>,
    /// Use nothing above this OpenGL version, such as 3.3
    #[arg(long, value_name = "VERSION", requires = "folder")]
    gl: Option<Version>,
}

impl Exercise {
    pub fn run(self) -> Result<()> {
        let Some(name) = &self.name else { return list() };
        let task = exercise::find(name)?;

        match (&self.folder, self.hint) {
            (_, Some(count)) => hints(&task, count),
            (None, None) => console::print(&format!("{}\n\n{}\n\nIt is in {}.", task.title, task.task, task.file)),
            (Some(folder), None) if self.check => self.check(&task, folder),
            (Some(folder), None) if self.open => self.open(task, folder),
            (Some(folder), None) => start(&task, folder),
        }
    }

    fn open(&self, task: Task, folder: &Path) -> Result<()> {
        let desktop = Desktop::connect().context("cannot open a window, but --check needs none")?;
        if !task.answer_in(folder).exists() {
            start(&task, folder)?;
        }

        let mut launch = view::launch(task.request(), &SceneOptions::default(), None)?;
        launch.shaders = Library { folder: Some(folder.into()) };
        launch.ceiling = self.gl;
        launch.exercise = Some(task);
        desktop.show(launch)
    }

    fn check(&self, task: &Task, folder: &Path) -> Result<()> {
        let answer = Library { folder: Some(folder.into()) };
        let mark: Result<Mark> =
            open_headless(UVec2::ONE, 0, self.gl).and_then(|headless| Marker::new(&headless.gpu, task)?.mark(&answer));

        // A lecturer's loop gets a record for an answer that does not compile too.
        if self.json {
            let record = json!({
                "exercise": task.name,
                "passed": mark.as_ref().is_ok_and(|mark| mark.passed),
                "mean_error": mark.as_ref().ok().map(|mark| mark.mean_error),
                "error": mark.as_ref().err().map(|error| format!("{error:#}")),
            });
            console::print(&format!("{record:#}"))?;
        }

        let mark = mark?;
        let verdict = format!("{}: {}", task.answer_in(folder).display(), mark.verdict());
        if !mark.passed {
            bail!("{verdict}; --open shows where");
        }
        if self.json { Ok(()) } else { console::print(&verdict) }
    }
}

fn list() -> Result<()> {
    let line = |task: &Task| format!("{:<20}{:<21}{}\n", task.name, task.lesson, task.title);
    console::print(&exercise::all()?.iter().map(line).collect::<String>())
}

fn hints(task: &Task, count: usize) -> Result<()> {
    let all = task.hints.len();
    let lines = task
        .hints
        .iter()
        .zip(1..)
        .map(|(hint, number)| format!("Hint {number} of {all}: {hint}\n"));
    console::print(&lines.take(count.max(1)).collect::<String>())
}

/// Writes the starter, unless there is a file of its name.
fn start(task: &Task, folder: &Path) -> Result<()> {
    let file = task.answer_in(folder);
    if file.symlink_metadata().is_ok() {
        // Exercises of one lesson share a shader, and so do the files of `glscape shaders`.
        let text = String::from_utf8_lossy(&fs::read(&file).unwrap_or_default()).into_owned();
        if text.contains(&format!("// Exercise {}:", task.name)) || !text.contains("// Exercise ") {
            console::tell(&format!("kept {}, which is there already", file.display()));
        } else {
            console::tell(&format!("kept {}, which is another exercise's; give each a folder", file.display()));
            return Ok(());
        }
    } else {
        ensure!(!folder.is_file(), "{}: it is a file, not a folder", folder.display());
        let parent = file.parent().unwrap_or(folder);
        fs::create_dir_all(parent).with_context(|| format!("cannot make {}", parent.display()))?;
        output::write(&file, task.starter()?.as_bytes())?;
    }

    if task.has_old_answer_in(folder) {
        console::tell(
            "it began as an earlier release's starter, whose names its own task has; the text below has today's",
        );
    }

    let command = format!("glscape exercise {} {}", task.name, folder.display());
    console::print(&format!(
        "{}\n\n{}\n\nEdit {}, at YOUR TURN.\n  {command} --open     yours beside the target\n  \
        {command} --hint     a hint\n  {command} --check    mark it",
        task.title,
        task.task,
        file.display()
    ))
}
