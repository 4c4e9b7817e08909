//! Marks each answer in a process of its own, so that one which never ends, or crashes the driver, harms no other.

use super::record;
use crate::{
    cli::context::open_headless,
    compare::sheet::Difference,
    course::{
        exercise::Exercise,
        marking::{Answer, Mark, Marker, Verdict, targets},
    },
    format::{Source, host::Temporary, output},
    gl::{Gpu, capabilities::Version},
};
use anyhow::{Context, Result, bail};
use glam::UVec2;
use image::{RgbaImage, imageops};
use std::{
    ffi::OsString,
    fs::{self, File},
    io::{self, Read},
    path::Path,
    process::{Child, Command, ExitStatus, Stdio},
    thread,
    time::{Duration, Instant},
};

/// An answer may take so long, and so many times as long as the solution did on top of that.
const GRACE: Duration = Duration::from_secs(15);
const SLOWDOWN: u32 = 5;

/// An exercise with its targets drawn.
pub struct Runner {
    pub name: String,
    targets: Temporary,
    time_limit: Duration,
    /// Those that choose the course and the driver.
    options: Vec<OsString>,
}

impl Runner {
    pub fn new(gpu: &Gpu, exercise: &Exercise, options: Vec<OsString>, time_limit: Option<Duration>) -> Result<Self> {
        let start = Instant::now();
        let marker = Marker::new(gpu, exercise)?;
        let time_limit = time_limit.unwrap_or(GRACE + SLOWDOWN * start.elapsed());

        let folder = Temporary::folder()?;
        for (view, picture) in marker.targets.iter().enumerate() {
            folder.write(&targets::file_of(view), &output::png_bytes(picture)?)?;
        }
        Ok(Self { name: exercise.name.clone(), targets: folder, time_limit, options })
    }

    /// The mark of a student's folder or ZIP. A view that is wrong is written to `sheet`.
    pub fn mark(&self, handed_in: &Path, sheet: Option<&Path>) -> Result<Mark> {
        // What the process leaves behind when it is killed goes with this folder.
        let scratch = Temporary::folder()?;
        let (printed, complaints) = (scratch.path().join("record"), scratch.path().join("messages"));

        let mut command = Command::new(std::env::current_exe().context("cannot find this program's own file")?);
        command.args(["exercise", "--check", "--json"]).args(&self.options);
        command.arg("--targets").arg(self.targets.path());
        command.args(sheet.map(|path| [OsString::from("--output="), path.into()].join("".as_ref())));
        command.args(["--", &self.name]).arg(handed_in);
        command.envs(["TMPDIR", "TMP"].map(|name| (name, scratch.path())));
        command.stdin(Stdio::piped());
        command
            .stdout(File::create(&printed)?)
            .stderr(File::create(&complaints)?);

        let mut child = command
            .spawn()
            .context("cannot start the process that draws the answer")?;
        let Some(status) = wait(&mut child, self.time_limit)? else {
            let seconds = self.time_limit.as_secs_f32();
            let message = format!("it was stopped after {seconds:.0} s; look for a loop that never ends");
            return Ok(Mark::new(Verdict::TooSlow, message));
        };

        match record::read(&fs::read_to_string(printed).unwrap_or_default()) {
            Some(outcome) => outcome,
            None if is_crash(status) => Ok(Mark::new(Verdict::Broken, format!("it crashes the driver ({status})"))),
            None => {
                let said = fs::read_to_string(complaints).unwrap_or_default();
                bail!("the process that draws the answer ended with {status}: {}", said.trim())
            }
        }
    }
}

/// None if the time ran out, and the child was killed.
fn wait(child: &mut Child, limit: Duration) -> Result<Option<ExitStatus>> {
    let start = Instant::now();
    while start.elapsed() < limit {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        thread::sleep(Duration::from_millis(10));
    }

    child.kill()?;
    child.wait()?;
    Ok(None)
}

/// Whether a process died of a fault of its own, and was not ended by a person or for lack of memory.
#[cfg(unix)]
fn is_crash(status: ExitStatus) -> bool {
    let faults = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGABRT, libc::SIGTRAP];
    std::os::unix::process::ExitStatusExt::signal(&status).is_some_and(|signal| faults.contains(&signal))
}

/// Windows ends a process with the number of its exception, whose top bits are set.
#[cfg(not(unix))]
fn is_crash(status: ExitStatus) -> bool {
    status.code().is_some_and(|code| code < 0)
}

/// What the runner's child does.
pub fn draw_answer(
    exercise: &Exercise,
    handed_in: &Path,
    targets: &Path,
    ceiling: Option<Version>,
    sheet: Option<&Path>,
) -> Result<Mark> {
    // The pipe closes if the runner dies, and then nobody would stop an endless loop.
    thread::spawn(|| {
        _ = io::stdin().read(&mut [0]);
        std::process::abort();
    });

    let answer = match Answer::collect(exercise, handed_in) {
        Ok(answer) => answer,
        Err(error) => return error.downcast(),
    };

    let headless = open_headless(UVec2::ONE, 0, ceiling)?;
    let targets = targets::read(&Source::File(targets.into()), exercise)?;
    let mut marker = Marker::with_targets(&headless.gpu, exercise, targets)?;
    let mark = marker.mark(&answer);

    if let Some((path, (view, picture))) = sheet.zip(mark.worst.as_ref()) {
        let when = &exercise.views[*view].when;
        output::write(path, &output::png_bytes(&side_by_side(picture, &marker.targets[*view], when)?)?)?;
    }
    Ok(mark)
}

fn side_by_side(answer: &RgbaImage, target: &RgbaImage, when: &str) -> Result<RgbaImage> {
    let zoom = (640 / answer.width()).clamp(1, 5);
    let enlarged = |picture: &RgbaImage| {
        imageops::resize(picture, zoom * picture.width(), zoom * picture.height(), imageops::FilterType::Nearest)
    };

    let (answer, target) = (enlarged(answer), enlarged(target));
    let difference = Difference::between(&answer, &target, &[])?;
    Ok(difference.sheet((&format!("yours, {when}"), &answer), ("the target", &target)))
}
