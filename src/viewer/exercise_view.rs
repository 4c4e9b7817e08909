//! An exercise in the window: the target that is drawn beside the user's picture, and the verdict on their answer.

use crate::course::exercise::Exercise;
use crate::course::marking::{Mark, Marker};
use crate::gl::{Gpu, glsl::Library};
use crate::scene::{Renderer, Scene};
use anyhow::Result;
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
    /// Sets the target up, and marks the answer as it is.
    pub fn new(gpu: &Gpu, exercise: Exercise, scene: &Scene, answer: &Library) -> Result<Self> {
        let target = Renderer::new(gpu, scene, &Library::default())?;
        let mut marker = Marker::new(gpu, &exercise)?;
        let mark = Some(marker.mark(answer)?);
        let file = exercise.answer_in(&answer.folder.clone().unwrap_or_default());
        Ok(Self { exercise, file, target, mark, hints: 0, marker })
    }

    pub fn mark_again(&mut self, answer: &Library) -> Result<Mark> {
        self.mark = None;
        Ok(*self.mark.insert(self.marker.mark(answer)?))
    }
}
