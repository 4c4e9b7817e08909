//! One exercise: its task, its starter and its solution.

use super::{calls::CallHole, lines, views::View};
use crate::{
    course::Course,
    gl::glsl::Library,
    scene::file::{request::Request, scene::Scene},
};
use anyhow::{Context, Result};

/// One `[[exercise]]` of a course.
#[derive(Clone, Debug)]
pub struct Exercise {
    /// What the command line calls it.
    pub name: String,
    pub title: String,
    pub task: String,
    /// From a nudge to nearly the answer.
    pub hints: Vec<String>,
    pub course: Course,
    /// The lesson in whose scene it is drawn.
    pub lesson: String,
    /// The answer's file, from the student's folder.
    pub file: String,
    pub hole: Hole,
    /// Keys and values that the lesson's scene is changed by.
    pub changes: Vec<(String, String)>,
    /// What an answer is drawn in.
    pub views: Vec<View>,
    /// What stands in the hole at first, so that the starter runs.
    pub starter: String,
    /// What belongs there, unless that is the lines which were cut out.
    pub solution: Option<String>,
    /// Only in a students' copy, which has pictures in place of solutions: how far an answer may be off them.
    pub picture_tolerance: Option<f64>,
}

/// What is cut out.
#[derive(Clone, Debug)]
pub enum Hole {
    /// A function's name, for its body; or text from the first and the last line of a shader.
    Lines(Vec<String>),
    Calls(CallHole),
}

impl Exercise {
    /// The request for the scene that it is drawn in.
    pub fn request(&self) -> Request {
        Request { changes: self.changes.clone(), ..self.course.request(&self.lesson) }
    }

    /// That scene as each view has it.
    pub fn scenes(&self) -> Result<Vec<Scene>> {
        // A fault in the course is no wrong usage, so its type is dropped.
        let plain = |error: anyhow::Error| anyhow::anyhow!("exercise {}: {error:#}", self.name);
        let mut scene = self.request().load().map_err(plain)?;

        // Drivers differ in these, and another may have drawn the pictures of a students' copy.
        scene.settings.frame.anisotropy = 1.0;
        scene.settings.frame.dither_coverage = false;

        // The copies share the heights.
        scene.heights().map_err(plain)?;
        self.views.iter().map(|view| view.of(&scene).map_err(plain)).collect()
    }

    /// The name in the course of its shader, if that is the course's own and not a built-in one.
    pub fn own_shader(&self) -> Option<String> {
        let name = format!("lessons/{}", self.file);
        (matches!(self.hole, Hole::Lines(_)) && self.course.has(&name)).then_some(name)
    }

    /// How the first line of its starter begins.
    pub fn banner(&self) -> String {
        format!("// Exercise {}:", self.name)
    }

    /// The file that a student begins with.
    pub fn starter(&self) -> Result<String> {
        self.filled_with(&self.starter)
    }

    /// The file that draws the target.
    pub fn solved(&self) -> Result<String> {
        match &self.solution {
            Some(code) => self.filled_with(code),
            None => self.shader(),
        }
    }

    /// The starter with other code in the hole.
    pub fn filled_with(&self, code: &str) -> Result<String> {
        let guide = match &self.hole {
            Hole::Lines(_) => "// Look for YOUR TURN below.\n".into(),
            Hole::Calls(hole) => lines::comment(&hole.guide(), ""),
        };
        Ok(format!("{} {}\n{guide}\n{}", self.banner(), self.title, self.with_hole(code)?))
    }

    /// The same without its heading.
    pub fn with_hole(&self, code: &str) -> Result<String> {
        let Hole::Lines(ends) = &self.hole else { return Ok(lines::turn(&self.task, code, "")) };
        lines::replace(&self.shader()?, ends, &self.task, code)
            .with_context(|| format!("exercise {}: {}", self.name, self.file))
    }

    /// The code that the solution has in the hole.
    pub fn model_answer(&self) -> Result<String> {
        match (&self.solution, &self.hole) {
            (None, Hole::Lines(ends)) => lines::cut_out(&self.shader()?, ends),
            (solution, _) => solution.clone().context("it has no solution"),
        }
    }

    /// The shader that the hole is cut into.
    pub fn shader(&self) -> Result<String> {
        match self.own_shader() {
            Some(name) => self.course.text(&name),
            None => Library::default()
                .read(&self.file)
                .with_context(|| format!("exercise {}: the course has no lessons/{}", self.name, self.file)),
        }
    }
}
