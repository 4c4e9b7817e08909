//! The options of `glscape exercise`, and all that it does for one student.

use super::{
    class, record,
    runner::{self, Runner},
};
use crate::{
    cli::{console, context::open_headless, options::SceneOptions, view},
    course::{
        Course,
        exercise::{self, Exercise as Task},
        marking::{Mark, Verdict, submission},
    },
    format::output,
    gl::{Gpu, capabilities::Version, glsl::Library},
    scene::file::usage::WrongUsage,
    viewer::Desktop,
};
use anyhow::{Context, Result, bail, ensure};
use glam::UVec2;
use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

/// List the exercises, or start, open or check one
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape exercise
  glscape exercise alpha_test work             write the starter
  glscape exercise alpha_test work --open      yours beside the target; it follows each save
  glscape exercise alpha_test --hint           the first hint; --hint 2 adds the second
  glscape exercise alpha_test work --check     exit 0 if it is right, 1 if not
  glscape exercise all class --check --class -o marks.csv")]
pub struct Exercise {
    /// The exercise, or `all` with --class; with no folder, its task is printed
    name: Option<String>,
    /// The folder of your answer. The starter is written there, overwriting nothing
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Open a window with your picture, the target and where they differ
    #[arg(long, requires = "folder", conflicts_with = "check")]
    open: bool,
    /// Open it in projector mode, with large text
    #[arg(long, requires = "open")]
    projector: bool,
    /// Mark the answer, under several views, sizes and settings; no display is needed
    #[arg(long, requires = "folder")]
    check: bool,
    /// Print the mark as JSON
    #[arg(long, requires = "check")]
    json: bool,
    /// Mark each folder or ZIP in DIR as one student's, into a CSV table
    #[arg(long, requires = "check", conflicts_with = "json")]
    class: bool,
    /// Write the view that is most wrong as a PNG; with --class, write the table
    #[arg(short, long, value_name = "FILE", requires = "check")]
    output: Option<PathBuf>,
    /// Stop an answer after so long [default: 15, and five times what the solution takes]
    #[arg(long, value_name = "SECONDS", requires = "check", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    time_limit: Option<u64>,
    /// Print the first N hints
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "1")]
    #[arg(requires = "name", conflicts_with_all = ["open", "check"])]
    hint: Option<usize>,
    /// Take the exercises from this course's folder or ZIP
    #[arg(long, value_name = "PATH")]
    course: Option<PathBuf>,
    /// Use nothing above this OpenGL version, such as 3.3
    #[arg(long, value_name = "VERSION", requires = "folder")]
    gl: Option<Version>,
    /// Mark in this process, against the pictures in this folder
    #[arg(long, hide = true, requires = "json")]
    targets: Option<PathBuf>,
    #[arg(from_global)]
    device: Option<String>,
}

impl Exercise {
    pub fn run(self) -> Result<()> {
        let course = Course::at(self.course.as_deref())?;
        let Some(name) = &self.name else { return list(&course) };
        if let Some(folder) = self.folder.as_ref().filter(|_| self.class) {
            return self.mark_class(&course, name, folder);
        }

        ensure!(name != "all", WrongUsage("`all` goes with --check --class".into()));
        let task = exercise::find(&course, name)?;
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
        if !submission::place_in(&task, folder).exists() {
            start(&task, folder)?;
        }

        let mut launch = view::launch(task.request(), &SceneOptions::default(), None)?;
        launch.shaders = Library { folder: Some(folder.into()) };
        launch.ceiling = self.gl;
        launch.projector = self.projector;
        launch.course = task.course.clone();
        launch.exercise = Some(task);
        desktop.show(launch)
    }

    fn check(&self, task: &Task, folder: &Path) -> Result<()> {
        let sheet = self.output.as_deref();
        let is_png = |path: &Path| {
            path.extension()
                .is_some_and(|ending| ending.eq_ignore_ascii_case("png"))
        };
        ensure!(sheet.is_none_or(is_png), WrongUsage("-o takes a .png file, or with --class a .csv one".into()));
        sheet.map(output::check_writable).transpose()?;

        let outcome: Result<Mark> = match &self.targets {
            Some(targets) => runner::draw_answer(task, folder, targets, self.gl, sheet),
            None => open_headless(UVec2::ONE, 0, self.gl)
                .and_then(|headless| self.runner(&headless.gpu, task))
                .and_then(|runner| runner.mark(folder, sheet)),
        };
        if self.json {
            console::print(&record::write(&task.name, &outcome))?;
        }

        let mark = outcome?;
        mark.warnings.iter().for_each(|warning| console::tell(warning));

        let place = Some(submission::place_in(task, folder)).filter(|place| place.exists());
        let verdict = format!("{}: {mark}", place.as_deref().unwrap_or(folder).display());
        match (mark.verdict, sheet) {
            (Verdict::Passed, _) if self.json => Ok(()),
            (Verdict::Passed, _) => console::print(&verdict),
            (Verdict::Failed, Some(sheet)) => bail!("{verdict}\n{} shows it", sheet.display()),
            (Verdict::Failed, None) => bail!("{verdict}\n--open shows it, and so does -o difference.png"),
            (Verdict::TooSlow, _) => bail!("{verdict}"),
            (Verdict::Broken | Verdict::Missing, _) => bail!("{mark}"),
        }
    }

    fn mark_class(&self, course: &Course, name: &str, folder: &Path) -> Result<()> {
        let tasks = if name == "all" {
            exercise::all(course)?
        } else {
            vec![exercise::find(course, name)?]
        };
        if tasks.iter().any(|task| task.picture_tolerance.is_some()) {
            console::tell("this is the students' copy, which checks loosely; give real marks with the course's folder");
        }

        let headless = open_headless(UVec2::ONE, 0, self.gl)?;
        class::mark(&tasks, folder, self.output.as_deref(), |task| self.runner(&headless.gpu, task))
    }

    fn runner(&self, gpu: &Gpu, task: &Task) -> Result<Runner> {
        let values: [(&str, Option<OsString>); 3] = [
            ("--course=", self.course.clone().map(Into::into)),
            ("--gl=", self.gl.map(|version| version.to_string().into())),
            ("--device=", self.device.clone().map(Into::into)),
        ];
        let option = |(name, value): (&str, Option<OsString>)| Some([name.into(), value?].join("".as_ref()));

        let options = values.into_iter().filter_map(option).collect();
        Runner::new(gpu, task, options, self.time_limit.map(Duration::from_secs))
    }
}

fn list(course: &Course) -> Result<()> {
    let line = |task: &Task| format!("{:<19} {:<20} {}\n", task.name, task.lesson, task.title);
    console::print(&exercise::all(course)?.iter().map(line).collect::<String>())
}

fn hints(task: &Task, count: usize) -> Result<()> {
    let all = task.hints.len();
    ensure!(all > 0, "exercise {} has no hints", task.name);

    let lines = task
        .hints
        .iter()
        .zip(1..)
        .map(|(hint, number)| format!("Hint {number} of {all}: {hint}\n"));
    console::print(&lines.take(count.max(1)).collect::<String>())
}

/// Writes the starter, unless there is a file of its name.
fn start(task: &Task, folder: &Path) -> Result<()> {
    let file = submission::place_in(task, folder);
    if file.symlink_metadata().is_ok() {
        console::tell(&format!("kept {}, which is there already", file.display()));
    } else {
        ensure!(!folder.is_file(), "{}: it is a file, not a folder", folder.display());
        let starter = task.starter()?;
        let parent = file.parent().unwrap_or(folder);
        fs::create_dir_all(parent).with_context(|| format!("cannot make {}", parent.display()))?;
        output::write(&file, starter.as_bytes())?;
    }

    if submission::is_old(task, folder) {
        console::tell(
            "it began as an earlier release's starter, whose names its own task has; the text below has today's",
        );
    }

    let course = task.course.path().map(|path| format!(" --course {}", path.display()));
    let command = format!("glscape exercise {} {}{}", task.name, folder.display(), course.unwrap_or_default());
    console::print(&format!(
        "{}\n\n{}\n\nEdit {}, at YOUR TURN.\n  {command} --open     yours beside the target\n  \
        {command} --hint     a hint\n  {command} --check    mark it",
        task.title,
        task.task,
        file.display()
    ))
}
