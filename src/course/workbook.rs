//! A student's work on a course: where each answer lies, and which exercises are done.

use super::{exercise::Exercise, marking::submission};
use crate::format::output;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// Where the window keeps answers unless it is told otherwise.
pub const USUAL_FOLDER: &str = "glscape-work";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    New,
    Started,
    /// The answer passed when it was last marked, and has not changed since.
    Done,
}

/// An exercise, and the student's answer to it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub exercise: Exercise,
    pub folder: PathBuf,
    pub progress: Progress,
}

impl Entry {
    /// The exercise with its answer in `folder` itself.
    pub fn at(exercise: Exercise, folder: &Path) -> Self {
        let mut entry = Self { exercise, folder: folder.into(), progress: Progress::New };
        entry.progress = match (entry.checksum(), fs::read_to_string(entry.record())) {
            (None, _) => Progress::New,
            (Some(now), Ok(passed)) if now == passed => Progress::Done,
            _ => Progress::Started,
        };
        entry
    }

    /// The exercise with its answer in a folder of its own below `work`, unless it was started in `work` itself.
    pub fn below(exercise: Exercise, work: &Path) -> Self {
        let own_folder = work.join(&exercise.name);
        let text = fs::read(work.join(&exercise.file)).unwrap_or_default();
        let is_in_work = String::from_utf8_lossy(&text).contains(&exercise.banner());
        Self::at(exercise, if is_in_work && !own_folder.exists() { work } else { &own_folder })
    }

    pub fn file(&self) -> PathBuf {
        submission::place_in(&self.exercise, &self.folder)
    }

    /// The folder that the other exercises go below.
    pub fn work_folder(&self) -> &Path {
        let has_its_own = self.folder.ends_with(&self.exercise.name);
        self.folder.parent().filter(|_| has_its_own).unwrap_or(&self.folder)
    }

    /// Writes the starter, unless there is an answer.
    pub fn start(&mut self) -> Result<()> {
        let file = self.file();
        if file.symlink_metadata().is_err() {
            let parent = file.parent().unwrap_or(&self.folder);
            fs::create_dir_all(parent).with_context(|| format!("cannot make {}", parent.display()))?;
            output::write(&file, self.exercise.starter()?.as_bytes())?;
        }
        self.progress = Progress::Started;
        Ok(())
    }

    /// Puts the starter back. Any work is first copied to a new file, whose name is returned.
    pub fn reset(&mut self) -> Result<Option<PathBuf>> {
        let (file, starter) = (self.file(), self.exercise.starter()?);
        let mut copy: Option<PathBuf> = None;

        if file.exists() {
            let work = fs::read(&file).with_context(|| file.display().to_string())?;
            if work != starter.as_bytes() {
                copy = Some(output::write_new(&file.with_added_extension("bak"), &work)?);
                fs::remove_file(&file).with_context(|| format!("cannot replace {}", file.display()))?;
            }
        }
        self.start()?;
        Ok(copy)
    }

    /// Notes whether the answer, as it is now, has passed.
    pub fn note(&mut self, passed: bool) -> Result<()> {
        self.progress = if passed { Progress::Done } else { Progress::Started };
        let checksum = self.checksum().filter(|_| passed);

        match checksum {
            _ if checksum == fs::read_to_string(self.record()).ok() => Ok(()),
            Some(checksum) => output::write(&self.record(), checksum.as_bytes()),
            None => fs::remove_file(self.record()).with_context(|| self.record().display().to_string()),
        }
    }

    /// The hidden file that holds the checksum of the answer that passed.
    fn record(&self) -> PathBuf {
        self.folder.join(format!(".done-{}", self.exercise.name))
    }

    fn checksum(&self) -> Option<String> {
        let mut crc = flate2::Crc::new();
        crc.update(&fs::read(self.file()).ok()?);
        Some(format!("{:08x}", crc.sum()))
    }
}

/// Every exercise of a course, in order.
#[derive(Debug, Default)]
pub struct Workbook {
    /// The folder that new answers go below.
    pub folder: PathBuf,
    pub entries: Vec<Entry>,
}

impl Workbook {
    pub fn new(exercises: Vec<Exercise>, work: &Path) -> Self {
        let entries = exercises.into_iter().map(|exercise| Entry::below(exercise, work));
        Self { folder: work.into(), entries: entries.collect() }
    }

    /// Takes an entry in place of the one for its exercise.
    pub fn put(&mut self, entry: Entry) {
        match self.index_of(&entry.exercise) {
            Some(index) => self.entries[index] = entry,
            None => self.entries.push(entry),
        }
    }

    pub fn index_of(&self, exercise: &Exercise) -> Option<usize> {
        self.entries
            .iter()
            .position(|entry| entry.exercise.name == exercise.name)
    }

    /// The exercise after this one; after the last, the first that is still to do.
    pub fn after(&self, index: usize) -> Option<usize> {
        let is_open = |&other: &usize| other > index || self.entries[other].progress != Progress::Done;
        (index + 1..self.entries.len()).chain(0..index).find(is_open)
    }

    pub fn done(&self) -> usize {
        let entries = self.entries.iter();
        entries.filter(|entry| entry.progress == Progress::Done).count()
    }
}
