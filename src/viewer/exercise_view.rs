//! An exercise in the window: the target that is drawn beside the user's picture, and the verdict on their answer.

use crate::course::exercise::Exercise;
use crate::course::marking::{Mark, Marker};
use crate::course::workbook::Entry;
use crate::gl::{Gpu, glsl::Library};
use crate::scene::{Renderer, Scene};
use anyhow::{Error, Result};
use std::path::PathBuf;

pub struct ExerciseView {
    pub exercise: Exercise,
    /// The answer's file.
    pub file: PathBuf,
    /// Draws the running scene with the built-in shaders.
    pub target: Renderer,
    /// The verdict on the answer as it was last saved; none if that does not compile.
    pub mark: Option<Mark>,
    pub hints: usize,
    marker: Marker,
}

impl ExerciseView {
    /// Sets the target up. The answer has no mark yet.
    pub fn new(gpu: &Gpu, exercise: Exercise, scene: &Scene, answer: &Library) -> Result<Self> {
        let target = Renderer::new(gpu, scene, &Library::default())?;
        let marker = Marker::new(gpu, &exercise)?;
        let file = exercise.answer_in(&answer.folder.clone().unwrap_or_default());
        Ok(Self { exercise, file, target, mark: None, hints: 0, marker })
    }

    /// Sets the scene up with an answer. If that fails, the starter draws until the next save, and the error comes too.
    pub fn renderer_for(&self, gpu: &Gpu, scene: &Scene, answer: &Library) -> Result<(Renderer, Option<Error>)> {
        let error = match Renderer::new(gpu, scene, answer) {
            Ok(renderer) => return Ok((renderer, None)),
            Err(error) => error,
        };

        let folder = tempfile::tempdir()?;
        Entry::at(self.exercise.clone(), folder.path()).start()?;
        let mut renderer = Renderer::new(gpu, scene, &Library { folder: Some(folder.path().into()) })?;
        renderer.shaders = answer.clone();
        Ok((renderer, Some(error)))
    }

    pub fn mark_again(&mut self, answer: &Library) -> Result<Mark> {
        self.mark = None;
        Ok(*self.mark.insert(self.marker.mark(answer)?))
    }
}
