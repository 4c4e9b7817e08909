//! Exercises. Each cuts a hole into one of the real shaders; the real shader is its solution.

use super::excerpt;
use crate::{
    gl::glsl::Library,
    legacy::{folder::Folder, release::Release},
    scene::file::{built_in::LESSONS, request::Request, usage::WrongUsage},
    setting::{self, assets::ASSETS},
};
use anyhow::{Context, Result};
use std::{
    ops::Range,
    path::{Path, PathBuf},
};
use toml_edit::{DocumentMut, Item, Table};

/// How wide the comment with the task may be.
const COLUMNS: usize = 100;

/// One `[[exercise]]` of a file in `assets/exercises/`.
#[derive(Clone, Debug)]
pub struct Exercise {
    /// What the command line calls it.
    pub name: String,
    /// What it is about.
    pub title: String,
    /// What to do.
    pub task: String,
    /// Help, from a nudge to nearly the answer.
    pub hints: Vec<String>,
    /// The lesson that it belongs to, and whose scene it is drawn in.
    pub lesson: &'static str,
    /// Its shader, from the folder of shaders.
    pub file: String,
    /// Keys and values that the lesson's scene is changed by.
    changes: Vec<(String, String)>,
    /// A function's name, for all its body; or text from the first and the last line of the hole, where none
    /// stands for the end of the file.
    hole: Vec<String>,
    /// What stands in the hole, so that the starter compiles.
    starter: String,
}

/// Every exercise, in the order of the lessons.
pub fn all() -> Result<Vec<Exercise>> {
    let mut exercises: Vec<Exercise> = Vec::new();
    for lesson in LESSONS {
        let name = format!("exercises/{lesson}.toml");
        let Some(text) = ASSETS.get_file(&name).and_then(|file| file.contents_utf8()) else {
            continue;
        };

        let document: DocumentMut = text.parse().context(name.clone())?;
        for table in document
            .get("exercise")
            .and_then(Item::as_array_of_tables)
            .into_iter()
            .flatten()
        {
            exercises.push(Exercise::read(table, lesson).context(name.clone())?);
        }
    }
    Ok(exercises)
}

/// The exercise with this name. An unknown name gets the nearest known ones.
pub fn find(wanted: &str) -> Result<Exercise> {
    let exercises = all()?;
    if let Some(found) = exercises
        .iter()
        .find(|exercise| exercise.name == wanted.replace('-', "_"))
    {
        return Ok(found.clone());
    }

    let hint = setting::suggestion(wanted, exercises.iter().map(|exercise| &exercise.name));
    let hint = if hint.is_empty() { "; `glscape exercise` lists them" } else { &hint };
    Err(WrongUsage(format!("unknown exercise {wanted}{hint}")).into())
}

impl Exercise {
    fn read(table: &Table, lesson: &'static str) -> Result<Self> {
        let text = |key: &str| {
            table
                .get(key)
                .and_then(Item::as_str)
                .with_context(|| format!("no {key}"))
        };
        let texts = |key: &str| -> Vec<String> {
            let items = table.get(key).and_then(Item::as_array).into_iter().flatten();
            items.filter_map(|item| Some(item.as_str()?.into())).collect()
        };
        let change = |change: &String| change.split_once('=').map(|(key, value)| (key.into(), value.into()));

        Ok(Self {
            name: text("name")?.into(),
            title: text("title")?.into(),
            task: text("task")?.split_whitespace().collect::<Vec<&str>>().join(" "),
            hints: texts("hints"),
            lesson,
            file: text("file")?.into(),
            changes: texts("set")
                .iter()
                .map(change)
                .collect::<Option<_>>()
                .context("expected KEY=VALUE")?,
            hole: texts("hole"),
            starter: text("starter")?.into(),
        })
    }

    /// The scene that it is drawn in.
    pub fn request(&self) -> Request {
        Request {
            scene: format!("lesson-{}", self.lesson).into(),
            changes: self.changes.clone(),
            ..Request::default()
        }
    }

    /// The file of an answer in `folder`. One that began as an earlier release's starter may be elsewhere than `file`.
    pub fn answer_in(&self, folder: &Path) -> PathBuf {
        let found = Folder::scan(Some(folder));
        folder.join(
            found
                .answer(&self.name, &self.file)
                .map_or(&*self.file, |answer| answer.name),
        )
    }

    pub fn has_old_answer_in(&self, folder: &Path) -> bool {
        let found = Folder::scan(Some(folder));
        found
            .answer(&self.name, &self.file)
            .is_some_and(|answer| answer.releases[0] != Release::TODAY)
    }

    /// The first line of its starter.
    fn banner(&self) -> String {
        format!("// Exercise {}: {}", self.name, self.title)
    }

    /// The shader with its hole, and the task in a comment there.
    pub fn starter(&self) -> Result<String> {
        self.filled_with(&self.starter)
    }

    /// The same with other code in the hole.
    pub fn filled_with(&self, code: &str) -> Result<String> {
        let solution = Library::default().read(&self.file)?;
        let lines: Vec<&str> = solution.lines().collect();
        let hole = self
            .find_hole(&lines)
            .with_context(|| format!("exercise {}: {}", self.name, self.file))?;
        let indent = excerpt::indent(lines[hole.start]);

        let mut text = format!("{}\n// Look for YOUR TURN below.\n\n", self.banner());
        text.extend(lines[..hole.start].iter().map(|line| format!("{line}\n")));
        for line in wrapped(&format!("YOUR TURN. {}", self.task), COLUMNS - indent.len() - 3) {
            text += &format!("{indent}// {line}\n");
        }
        text.extend(code.lines().map(|line| format!("{indent}{line}\n")));
        text += &format!("{indent}// END OF YOUR TURN\n");
        text.extend(lines[hole.end..].iter().map(|line| format!("{line}\n")));
        Ok(text)
    }

    fn find_hole(&self, lines: &[&str]) -> Result<Range<usize>> {
        let first = self.hole.first().context("it has no hole")?;
        if let Some(function) = excerpt::function(lines, first) {
            let head = lines[function.clone()]
                .iter()
                .position(|line| line.ends_with('{'))
                .context("it has no body")?;
            return Ok(function.start + head + 1..function.end - 1);
        }

        let start = excerpt::line_with(lines, first)?;
        let last = self.hole.last().unwrap_or(first);
        if last.is_empty() {
            return Ok(start..lines.len());
        }

        let length = lines[start..].iter().position(|line| line.contains(last));
        Ok(start..start + length.with_context(|| format!("no line has `{last}`"))? + 1)
    }
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}
