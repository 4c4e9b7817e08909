//! The students' copy of a course: a ZIP with pictures in place of its solutions.

use super::{
    Course,
    exercise::{self, Exercise, Hole, lines},
    folder::MANIFEST,
    marking::{Answer, Marker, targets},
};
use crate::{
    format::{host::Temporary, output, text},
    gl::Gpu,
};
use anyhow::{Context, Result, bail};
use glam::UVec2;
use image::RgbaImage;
use std::{
    collections::BTreeMap,
    io::{Cursor, Write},
};
use toml_edit::{Array, DocumentMut, Item, Table, value};
use zip::{ZipWriter, write::SimpleFileOptions};

/// How far a student's driver may be off the teacher's, in levels of 255.
const LOOSEST: f64 = 2.0;
const LARGE_SIZE: UVec2 = UVec2::new(600, 400);

/// The files of a students' copy, by their names in it.
pub struct Pack {
    files: BTreeMap<String, Vec<u8>>,
    /// The names of the course's files that are left out.
    pub left_out: Vec<String>,
    /// The lessons as the students get them, with starters for shaders. The targets must be drawn among those.
    unsolved: (Course, Temporary),
}

impl Pack {
    /// All but the pictures.
    pub fn new(course: &Course) -> Result<Self> {
        let exercises = exercise::all(course)?;
        check_secrets(&exercises)?;

        let (kept, left_out) = sort_out(course)?;
        let mut files: BTreeMap<String, Vec<u8>> = BTreeMap::new();
        for name in kept {
            files.insert(name.clone(), course.bytes(&name)?.into());
        }
        for exercise in &exercises {
            if let Some(name) = exercise.own_shader() {
                files.insert(name, exercise.with_hole(&exercise.starter)?.into());
            }
        }

        let folder = Temporary::folder()?;
        files.iter().try_for_each(|(name, bytes)| folder.write(name, bytes))?;
        Ok(Self { files, left_out, unsolved: (Course::open(folder.path())?, folder) })
    }

    /// Draws an exercise's targets, and takes its solution out.
    pub fn add(&mut self, gpu: &Gpu, exercise: &Exercise) -> Result<()> {
        let mut exercise = exercise.clone();
        let is_own = exercise.own_shader().is_some();
        if is_own {
            exercise.solution = Some(exercise.model_answer()?);
            exercise.hole = Hole::Lines(lines::MARKS.map(String::from).into());
        }
        exercise.course = self.unsolved.0.clone();

        let mut marker = Marker::new(gpu, &exercise)?;
        let mut pictures: Vec<(String, RgbaImage)> = (0..).map(targets::file_of).zip(marker.targets.clone()).collect();
        if !is_built_in(&mut marker, &exercise)? {
            let solution = Answer::of_text(&exercise, &exercise.solved()?)?;
            marker.load(&solution)?;
            pictures.push((targets::LARGE.into(), marker.draw(&solution, 0, LARGE_SIZE)?.picture));
        }
        for (file, picture) in pictures {
            let name = format!("{}/{file}", targets::folder_of(&exercise));
            self.files.insert(name, output::png_bytes(&picture)?);
        }

        let tolerance = tolerance(&mut marker, &exercise)?;
        self.edit_table(&exercise, |table| {
            table.remove("solution");
            table["tolerance"] = value((tolerance * 100.0).ceil() / 100.0);
            if is_own {
                table["hole"] = value(Array::from_iter(lines::MARKS));
            }
        })
    }

    pub fn zip(&self) -> Result<Vec<u8>> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in &self.files {
            zip.start_file(name, SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    }

    fn edit_table(&mut self, exercise: &Exercise, edit: impl FnOnce(&mut Table)) -> Result<()> {
        let name = exercise::file_of(&exercise.lesson);
        let bytes = self.files.get(&name).with_context(|| format!("{name} is gone"))?;
        let mut document: DocumentMut = text::decode(bytes)?.parse()?;

        let is_its = |table: &&mut Table| table.get("name").and_then(Item::as_str) == Some(&exercise.name);
        let tables = document["exercise"].as_array_of_tables_mut();
        let table = tables.and_then(|tables| tables.iter_mut().find(is_its));
        edit(table.with_context(|| format!("{name} has changed meanwhile"))?);

        self.files.insert(name, without_comments(document).into());
        Ok(())
    }
}

/// Whether the program's own shaders and calls draw the targets, so that the window can show them from anywhere.
fn is_built_in(marker: &mut Marker, exercise: &Exercise) -> Result<bool> {
    Ok(exercise.own_shader().is_none() && marker.mark(&Answer::built_in(exercise)?).passed())
}

/// The names of the files that the lessons need, and of the others, any of which could be a solution.
fn sort_out(course: &Course) -> Result<(Vec<String>, Vec<String>)> {
    let files = course.files()?;
    let files_of = |lesson: &str| ["md", "toml", "png"].map(|ending| format!("lessons/{lesson}.{ending}"));

    let mut needed: Vec<String> = vec![MANIFEST.into()];
    let mut texts = String::new();
    for lesson in course.lessons() {
        let [page, scene, _] = &files_of(lesson);
        texts += &(course.text(page)? + &course.text(scene)?);
        needed.extend(files_of(lesson).into_iter().chain([exercise::file_of(lesson)]));
    }

    // A lesson that is not listed may be next week's, or the examination's.
    let mut unlisted: Vec<String> = Vec::new();
    for lesson in files
        .iter()
        .filter_map(|name| name.strip_prefix("lessons/")?.strip_suffix(".md"))
    {
        if course.lessons().iter().all(|listed| listed != lesson) {
            let exercises = exercise::of_lesson(course, lesson)?;
            unlisted.extend(
                exercises
                    .iter()
                    .filter_map(Exercise::own_shader)
                    .chain(files_of(lesson)),
            );
        }
    }

    let is_kept = |name: &String| {
        let folder = name.split('/').next().unwrap_or_default();
        let is_used = folder == "lessons" || (folder != "exercises" && texts.contains(&format!("../{folder}")));
        let is_backup = ["~", ".bak", ".orig", ".swp"].iter().any(|end| name.ends_with(end));
        let is_private = is_backup || name.to_lowercase().contains("solution") || unlisted.contains(name);
        needed.contains(name) || (is_used && !is_private)
    };
    Ok(files.iter().cloned().partition(is_kept))
}

/// A teacher's comments may hold other solutions.
fn without_comments(mut document: DocumentMut) -> String {
    fn clear(table: &mut Table) {
        table.decor_mut().clear();
        table.fmt();
        for (_, item) in table.iter_mut() {
            item.as_array_mut().into_iter().for_each(Array::fmt);
            item.as_table_mut().into_iter().for_each(clear);
            item.as_array_of_tables_mut()
                .into_iter()
                .flat_map(|tables| tables.iter_mut())
                .for_each(clear);
        }
    }

    clear(document.as_table_mut());
    document.set_trailing("");
    document.to_string()
}

/// As loose as it can be while the starter clearly fails.
fn tolerance(marker: &mut Marker, exercise: &Exercise) -> Result<f64> {
    let starter = Answer::of_text(exercise, &exercise.starter()?)?;
    marker.load(&starter)?;

    let mut largest: f64 = 0.0;
    for (index, view) in exercise.views.iter().enumerate() {
        let drawn = marker.draw(&starter, index, view.size)?;
        largest = largest.max(marker.coarse_error(&drawn.picture, index));
        if largest > 2.0 * LOOSEST {
            break;
        }
    }

    // A starter may be wrong in its state alone, which is checked without pictures.
    let is_state_alone = largest == 0.0 && matches!(exercise.hole, Hole::Calls(_));
    Ok(if is_state_alone { LOOSEST } else { LOOSEST.min(largest / 2.0) })
}

fn check_secrets(exercises: &[Exercise]) -> Result<()> {
    for (index, exercise) in exercises.iter().enumerate() {
        if exercise.picture_tolerance.is_some() {
            bail!("exercise {} has a `tolerance`, so this is a students' copy already", exercise.name);
        }

        let Some(shader) = exercise.own_shader() else { continue };
        if let Some(other) = exercises[..index].iter().find(|other| other.file == exercise.file) {
            bail!(
                "{shader}: exercises {} and {} both cut it, so each starter gives the other away; give one a shader \
                of its own",
                other.name,
                exercise.name
            );
        }
    }
    Ok(())
}
