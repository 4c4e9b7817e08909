//! `glscape lesson`: a small scene for each technique, with steps.

use super::{console, experiments::ExperimentOptions, options::SceneOptions, view};
use crate::course::{Course, lesson};
use anyhow::Result;
use std::path::Path;

/// List the lessons, or open one in a window
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  glscape lesson
  glscape lesson water_mirror --step 3
  glscape lesson 1 --course my-course
  glscape render lesson-water_mirror -o water.png")]
pub struct Lesson {
    /// The lesson's name or number
    name: Option<String>,
    #[command(flatten)]
    experiments: ExperimentOptions,
    #[command(flatten)]
    options: SceneOptions,
    #[command(flatten)]
    window: view::WindowOptions,
}

impl Lesson {
    pub fn run(self) -> Result<()> {
        let course = self.options.course()?;
        let name = match &self.name {
            Some(name) => name,
            None if self.window != view::WindowOptions::default() => &course.lessons()[0],
            None => return console::print(&listing(&course)?),
        };

        let scene = format!("lesson-{}", course.find_lesson(name)?);
        view::open(Path::new(&scene), &self.options, &self.experiments, self.window)
    }
}

fn listing(course: &Course) -> Result<String> {
    let mut text = format!("{}\n\n", course.title());
    for (name, number) in course.lessons().iter().zip(1..) {
        let lesson = lesson::Lesson::read(course, name)?;
        text += &format!("{number:>2}  {name:<20} {}\n", lesson.title);

        for (step, number) in lesson.steps.iter().zip(1..) {
            text += &format!("      step {number}: {}\n", step.title);
        }
    }

    let option = course
        .path()
        .map_or(String::new(), |path| format!(" --course {}", path.display()));
    Ok(text + &format!("\nOpen one with `glscape lesson NAME{option}`, and add `--step N` to see it at a step."))
}
