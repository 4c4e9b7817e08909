//! Reads a course's exercises from its `exercises/LESSON.toml`. `docs/exercises.md` has the keys.

use super::{
    calls::CallHole,
    definition::{Exercise, Hole},
    views::View,
};
use crate::{
    course::Course,
    scene::file::{parse, usage::WrongUsage},
    setting::suggestion,
};
use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::UVec2;
use std::path::{Component, Path};
use toml_edit::{Document, Item, Table, Value};

const KEYS: [&str; 15] = [
    "name",
    "title",
    "task",
    "hints",
    "starter",
    "solution",
    "set",
    "view",
    "tolerance",
    "file",
    "hole",
    "made_by",
    "calls",
    "without",
    "values",
];
const VIEW_KEYS: [&str; 4] = ["when", "set", "size", "time"];
const MOST_VIEWS: usize = 32;
const LONGEST_SIDE: f64 = 1024.0;

/// Every exercise, in the order of the lessons.
pub fn all(course: &Course) -> Result<Vec<Exercise>> {
    let mut exercises: Vec<Exercise> = Vec::new();
    for lesson in course.lessons() {
        for exercise in of_lesson(course, lesson)? {
            if let Some(twin) = exercises.iter().find(|other| other.name == exercise.name) {
                let file = course.source(&file_of(lesson))?;
                bail!("{file}: lesson {} has an exercise called {} already", twin.lesson, twin.name);
            }
            exercises.push(exercise);
        }
    }
    Ok(exercises)
}

/// The exercise with this name. An unknown name gets the nearest known ones.
pub fn find(course: &Course, wanted: &str) -> Result<Exercise> {
    let exercises = all(course)?;
    let is_wanted = |exercise: &&Exercise| exercise.name.replace('-', "_") == wanted.replace('-', "_");
    if let Some(found) = exercises.iter().find(is_wanted) {
        return Ok(found.clone());
    }

    let hint = suggestion(wanted, exercises.iter().map(|exercise| &exercise.name));
    let hint = if hint.is_empty() { "; `glscape exercise` lists them" } else { &hint };
    Err(WrongUsage(format!("unknown exercise {wanted}{hint}")).into())
}

/// The name in a course of the file with a lesson's exercises.
pub fn file_of(lesson: &str) -> String {
    format!("exercises/{lesson}.toml")
}

pub fn of_lesson(course: &Course, lesson: &str) -> Result<Vec<Exercise>> {
    let file = file_of(lesson);
    if !course.has(&file) {
        return Ok(Vec::new());
    }

    let (name, text) = (course.source(&file)?.to_string(), course.text(&file)?);
    let document = Document::parse(text.as_str())
        .map_err(|error| anyhow!("{}: {}", parse::origin(&text, &name, error.span()), error.message()))?;
    let root = Fields { table: document.as_table(), name: &name, text: &text };
    root.allow(&["exercise"])?;

    let exercises = root.tables("exercise")?.into_iter();
    exercises.map(|fields| exercise(&fields, course, lesson)).collect()
}

fn exercise(fields: &Fields, course: &Course, lesson: &str) -> Result<Exercise> {
    fields.allow(&KEYS)?;
    let name = fields.required("name")?;
    let is_plain = name.starts_with(char::is_alphanumeric)
        && name
            .chars()
            .all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
    ensure!(
        is_plain && name != "all",
        "{}: use letters, digits, _ and -, but not the word all",
        fields.at("name")
    );

    let own_views = fields.tables("view")?;
    ensure!(own_views.len() <= MOST_VIEWS, "{}: the limit is {MOST_VIEWS}", fields.at("view"));
    let mut views = View::common();
    for fields in &own_views {
        views.push(view(fields)?);
    }

    let picture_tolerance = fields.number("tolerance")?;
    let (file, hole, starter) = if fields.table.contains_key("calls") {
        fields.refuse(&["file", "hole"], "an exercise on GL calls")?;
        let hole = call_hole(fields)?;
        let starter = fields.text("starter")?.unwrap_or_else(|| hole.starter());
        if picture_tolerance.is_none() {
            fields.required("solution")?;
        }
        (format!("{name}.c"), Hole::Calls(hole), starter)
    } else {
        fields.refuse(&["made_by", "without", "values"], "an exercise without `calls`")?;
        let ends = fields.texts("hole")?;
        ensure!((1..=2).contains(&ends.len()), "{}: expected one or two pieces of text", fields.at("hole"));
        (shader_file(fields)?, Hole::Lines(ends), fields.required("starter")?)
    };

    Ok(Exercise {
        name,
        title: one_line(&fields.required("title")?),
        task: one_line(&fields.required("task")?),
        hints: fields.texts("hints")?,
        course: course.clone(),
        lesson: lesson.into(),
        file,
        hole,
        changes: fields.changes()?,
        views,
        starter,
        solution: fields.text("solution")?,
        picture_tolerance,
    })
}

/// The starter is written under this name, so it must not lead out of a student's folder.
fn shader_file(fields: &Fields) -> Result<String> {
    let file = fields.required("file")?;
    let is_name = |part: Component| matches!(part, Component::Normal(_));
    let stays_inside = !file.is_empty() && !file.contains(['\\', ':']) && Path::new(&file).components().all(is_name);
    ensure!(stays_inside, "{}: expected a name such as skybox/sky.frag, without `..`", fields.at("file"));
    Ok(file)
}

fn call_hole(fields: &Fields) -> Result<CallHole> {
    let mut values: Vec<(String, String)> = Vec::new();
    if let Some(item) = fields.table.get("values") {
        let expected = || format!("{}: expected a table such as {{ patches = \"count / 4\" }}", fields.at("values"));
        for (name, sum) in item.as_table_like().with_context(expected)?.iter() {
            values.push((name.into(), sum.as_str().with_context(expected)?.into()));
        }
    }

    CallHole::new(fields.required("made_by")?, &fields.texts("calls")?, fields.texts("without")?, values)
        .with_context(|| fields.at("calls"))
}

fn view(fields: &Fields) -> Result<View> {
    fields.allow(&VIEW_KEYS)?;
    let mut view = View::new(&one_line(&fields.required("when")?));
    view.changes = fields.changes()?;
    view.time = fields.number("time")?.unwrap_or(view.time);

    if let Some(item) = fields.table.get("size") {
        let side = |value: &Value| number(value).filter(|side| (1.0..=LONGEST_SIDE).contains(side));
        let sides: Option<Vec<f64>> = item.as_array().and_then(|sides| sides.iter().map(side).collect());
        let Some(&[width, height]) = sides.as_deref() else {
            bail!("{}: expected a width and a height from 1 to {LONGEST_SIDE}", fields.at("size"));
        };
        view.size = UVec2::new(width as u32, height as u32);
    }
    Ok(view)
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

fn number(value: &Value) -> Option<f64> {
    let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
    number.filter(|number| number.is_finite())
}

/// A table, with its file's name and text for messages.
struct Fields<'a> {
    table: &'a Table,
    name: &'a str,
    text: &'a str,
}

impl Fields<'_> {
    /// The file, the line and the key.
    fn at(&self, key: &str) -> String {
        let span = self.table.get(key).map_or(self.table.span(), Item::span);
        format!("{}: {key}", parse::origin(self.text, self.name, span))
    }

    fn allow(&self, keys: &[&str]) -> Result<()> {
        match self.table.iter().find(|(key, _)| !keys.contains(key)) {
            Some((key, _)) => bail!("{}: unknown key{}", self.at(key), suggestion(key, keys)),
            None => Ok(()),
        }
    }

    fn refuse(&self, keys: &[&str], kind: &str) -> Result<()> {
        match keys.iter().find(|key| self.table.contains_key(key)) {
            Some(key) => bail!("{}: {kind} has no such key", self.at(key)),
            None => Ok(()),
        }
    }

    /// A key's value if it has one, which `read` must make sense of.
    fn read<T>(&self, key: &str, expected: &str, read: impl Fn(&Item) -> Option<T>) -> Result<Option<T>> {
        let read = |item: &Item| read(item).with_context(|| format!("{}: expected {expected}", self.at(key)));
        self.table.get(key).map(read).transpose()
    }

    fn text(&self, key: &str) -> Result<Option<String>> {
        self.read(key, "text in quotes", |item| item.as_str().map(String::from))
    }

    fn required(&self, key: &str) -> Result<String> {
        self.text(key)?
            .with_context(|| format!("{} is missing", self.at(key)))
    }

    fn number(&self, key: &str) -> Result<Option<f64>> {
        self.read(key, "a number", |item| number(item.as_value()?))
    }

    fn texts(&self, key: &str) -> Result<Vec<String>> {
        let texts = |item: &Item| {
            item.as_array()?
                .iter()
                .map(|text| Some(text.as_str()?.into()))
                .collect()
        };
        Ok(self
            .read(key, "a list of texts in quotes", texts)?
            .unwrap_or_default())
    }

    fn changes(&self) -> Result<Vec<(String, String)>> {
        let change = |text: &String| {
            let (key, value) = text.split_once('=')?;
            Some((key.trim().into(), value.trim().into()))
        };
        let changes: Option<Vec<(String, String)>> = self.texts("set")?.iter().map(change).collect();
        changes.with_context(|| format!("{}: expected \"KEY=VALUE\"", self.at("set")))
    }

    fn tables(&self, key: &str) -> Result<Vec<Fields<'_>>> {
        let Some(item) = self.table.get(key) else { return Ok(Vec::new()) };
        let tables = item
            .as_array_of_tables()
            .with_context(|| format!("{}: it is a list, so write its heading in double brackets", self.at(key)))?;
        Ok(tables.iter().map(|table| Fields { table, ..*self }).collect())
    }
}
