//! An answer, copied into a folder that holds nothing else. The compiler never sees the student's own folder, so
//! neither their other starters nor anything outside can count.

use super::{
    mark::{Mark, Verdict},
    submission::{self, Found},
};
use crate::{
    course::exercise::{Exercise, Hole, calls::Calls},
    format::{host::Temporary, shader},
    gl::glsl::Library,
    legacy::release::Release,
};
use anyhow::{Result, bail};
use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

/// The most files of their own that an answer may include.
const MOST_FILES: usize = 64;

pub struct Answer {
    /// Where the student has it.
    pub origin: PathBuf,
    /// Its name in the copy. One that began as an earlier release's starter has the name that it had there.
    pub file: String,
    pub file_today: String,
    /// For an exercise on GL calls.
    pub calls: Option<Calls>,
    copy: Temporary,
}

impl Answer {
    /// The answer in a student's folder or ZIP. If there is none to draw, the error is a [`Mark`].
    pub fn collect(exercise: &Exercise, handed_in: &Path) -> Result<Self> {
        let scratch = Temporary::folder()?;
        let found = submission::find(exercise, handed_in, scratch.path())?;
        let text = found.read(&found.path)?;

        let mut answer = Self::new(exercise, &found.name, &text)?;
        answer.origin.clone_from(&found.shown);
        if answer.calls.is_none() {
            answer.copy_includes(exercise, &found, &text)?;
            answer.check_release(exercise)?;
        }
        Ok(answer)
    }

    /// An answer of the teacher's.
    pub fn of_text(exercise: &Exercise, text: &str) -> Result<Self> {
        Self::new(exercise, &exercise.file, text)
    }

    /// The program's own shaders and calls, as an answer.
    pub fn built_in(exercise: &Exercise) -> Result<Self> {
        Ok(Self {
            origin: exercise.file.clone().into(),
            file: exercise.file.clone(),
            file_today: exercise.file.clone(),
            calls: None,
            copy: Temporary::folder()?,
        })
    }

    pub fn shaders(&self) -> Library {
        Library { folder: self.calls.is_none().then(|| self.copy.path().into()) }
    }

    fn new(exercise: &Exercise, file: &str, text: &str) -> Result<Self> {
        let calls = match &exercise.hole {
            Hole::Calls(hole) => Some(Calls { hole: hole.clone(), file: file.into(), text: text.into() }),
            Hole::Lines(_) => None,
        };
        let answer = Self { file: file.into(), calls, ..Self::built_in(exercise)? };
        answer.copy.write(file, text.as_bytes())?;
        Ok(answer)
    }

    /// Copies the files of their own that the answer includes, and refuses any include that could be a solution.
    fn copy_includes(&self, exercise: &Exercise, found: &Found, text: &str) -> Result<()> {
        let given = shader::includes(&exercise.starter()?);
        let solutions = submission::names(exercise);
        let is_solution = |name: &str| solutions.iter().any(|solution| solution.eq_ignore_ascii_case(name));

        let mut copied: BTreeSet<String> = BTreeSet::new();
        let mut pending: Vec<(String, String)> = vec![(self.file.clone(), text.into())];
        while let Some((includer, text)) = pending.pop() {
            for included in shader::includes(&text)
                .into_iter()
                .filter(|name| !given.contains(name))
            {
                let refuse =
                    |why: &str| Mark::new(Verdict::Broken, format!("{includer}: #include \"{included}\": {why}"));
                let names = shader::include_paths(&includer, &included);
                let inside = names.iter().filter(|name| is_inside(name));

                let built_in = inside.clone().find(|name| Release::owner_of(name).is_some());
                let own = inside.clone().find_map(|name| Some((name, found.neighbour(name)?)));
                match (built_in, own) {
                    _ if inside.clone().any(|name| is_solution(name)) => {
                        bail!(refuse("that is the exercise's own file"))
                    }
                    (Some(name), _) if name.ends_with(".glsl") => {}
                    (Some(_), _) => bail!(refuse("an answer cannot include a whole built-in stage")),
                    (None, None) => bail!(refuse("there is no such file in the answer's own folder")),
                    (None, Some((name, _))) if copied.contains(name) => {}
                    _ if copied.len() == MOST_FILES => bail!(refuse(&format!("the limit is {MOST_FILES} files"))),
                    (None, Some((name, path))) => {
                        let text = found.read(&path)?;
                        self.copy.write(name, text.as_bytes())?;
                        copied.insert(name.clone());
                        pending.push((name.clone(), text));
                    }
                }
            }
        }
        Ok(())
    }

    /// A file may have the name that the exercise has in one release, and the text of another.
    fn check_release(&self, exercise: &Exercise) -> Result<()> {
        let is_built_in = Release::owner_of(&self.file).is_some();
        if is_built_in && self.shaders().scan().answer(&exercise.name, &exercise.file).is_none() {
            let why = "it is of a release that had this exercise in another file";
            bail!(Mark::new(Verdict::Missing, format!("{}: {why}", self.origin.display())));
        }
        Ok(())
    }
}

fn is_inside(name: &str) -> bool {
    let is_name = |part: &str| !["", ".", ".."].contains(&part) && !part.contains(['\\', ':']);
    name.split('/').all(is_name)
}
