//! `glscape exercise --class`: every student's answers, into one table.

use super::runner::Runner;
use crate::{
    cli::console,
    course::{
        exercise::Exercise,
        marking::{
            Verdict,
            class::{self, Class, Row},
        },
    },
    format::output,
};
use anyhow::{Result, anyhow, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use std::path::Path;

/// Writes the table to `file`, or else prints it. An exercise that cannot be marked here does not stop the others.
pub fn mark(
    exercises: &[Exercise],
    folder: &Path,
    file: Option<&Path>,
    runner: impl Fn(&Exercise) -> Result<Runner>,
) -> Result<()> {
    file.map(output::check_writable).transpose()?;
    let class = Class::open(folder)?;
    for name in class.others.iter().filter(|name| !name.ends_with(".csv")) {
        console::tell(&format!("{name} is not marked: it is no folder or ZIP of one student's own"));
    }

    let style = ProgressStyle::with_template("marking {msg} {wide_bar} {pos} of {len}, {eta} left")?;
    let progress = ProgressBar::new((exercises.len() * class.students.len()) as u64).with_style(style);
    let mut rows: Vec<Row> = Vec::new();
    for exercise in exercises {
        progress.set_message(exercise.name.clone());
        let runner = match runner(exercise) {
            Err(error) if exercises.len() == 1 => return Err(error),
            runner => runner,
        };

        let name = &exercise.name;
        rows.par_extend(class.students.par_iter().with_max_len(1).map(|(student, handed_in)| {
            let mark = match &runner {
                Ok(runner) => runner.mark(handed_in, None),
                Err(error) => Err(anyhow!("{error:#}")),
            };
            progress.inc(1);
            Row { student: student.clone(), exercise: name.clone(), mark }
        }));
    }
    progress.finish_and_clear();

    rows.sort_by(|a, b| a.student.cmp(&b.student));
    match file {
        Some(file) => output::write(file, class::table(&rows).as_bytes())?,
        None => console::print(&class::table(&rows))?,
    }
    console::tell(&format!("{} students: {}", class.students.len(), summary(&rows)));

    let errors: Vec<&anyhow::Error> = rows.iter().filter_map(|row| row.mark.as_ref().err()).collect();
    ensure!(
        errors.is_empty(),
        "{} answers have `error` and no mark, through no fault of theirs: {:#}",
        errors.len(),
        errors[0]
    );
    Ok(())
}

fn summary(rows: &[Row]) -> String {
    let count = |verdict: Verdict| {
        let marks = rows.iter().filter_map(|row| row.mark.as_ref().ok());
        format!("{} {}", marks.filter(|mark| mark.verdict == verdict).count(), verdict.name())
    };
    Verdict::ALL.map(count).join(", ")
}
