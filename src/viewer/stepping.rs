//! Going through the steps of a scene, and on through all the lessons.

use super::session::{Leaving, Session};
use crate::course::experiment::Experiment;
use crate::scene::Request;
use anyhow::Result;

impl Session {
    /// The chosen step, counted from 1; 0 is the finished scene, which a lesson opens with.
    pub fn step(&self) -> usize {
        self.request.step.unwrap_or(0) + usize::from(self.before)
    }

    /// Whether there is anywhere to go, one step back (-1) or on (1).
    pub fn can_step(&self, direction: isize) -> bool {
        self.step_within(direction).is_some() || self.neighbour(direction).is_some()
    }

    /// Goes one step back or on, and past a lesson's end into the next.
    pub fn step_by(&mut self, direction: isize) -> Result<()> {
        if let Some(step) = self.step_within(direction) {
            return self.go_to_step(step);
        }

        let Some(next) = self.neighbour(direction) else { return Ok(()) };
        let last_step = next.load()?.steps.len();
        let request = Request {
            step: (direction < 0 && last_step > 0).then_some(last_step),
            ..self.request_for(&next.scene)
        };
        self.leave(Leaving::For(request.into()))
    }

    /// The same as a clicker goes: a lesson's diagram comes between its opening and its first step.
    pub fn slide_by(&mut self, direction: isize) -> Result<()> {
        let (step, was_shown) = (self.step(), self.hide_diagram());
        let has_diagram = self.lesson_view.as_ref().is_some_and(|view| view.diagram.is_some());

        match (step, direction, was_shown) {
            (0, 1, false) if has_diagram => self.show_diagram(),
            (0, -1, true) | (1.., _, true) => {}
            (1, -1, false) if has_diagram => {
                self.go_to_step(0)?;
                self.show_diagram();
            }
            _ => self.step_by(direction)?,
        }
        Ok(())
    }

    pub fn show_diagram(&mut self) {
        self.lesson_view
            .iter_mut()
            .for_each(|view| view.diagram_is_large = true);
    }

    /// Goes back from the diagram to the picture, and says whether the diagram was showing.
    pub fn hide_diagram(&mut self) -> bool {
        self.lesson_view
            .as_mut()
            .is_some_and(|view| std::mem::take(&mut view.diagram_is_large))
    }

    /// Goes to a step. A lesson's text is about the step as it was written, so of the user's changes only the view stays.
    pub fn go_to_step(&mut self, step: usize) -> Result<()> {
        let request = Request { step: (step > 0).then_some(step), ..self.request.clone() };
        let is_lesson = self.lesson_view.is_some();
        self.vary_keeping(request, |key| !is_lesson || key.starts_with("camera.") || key == "frame.time")?;
        self.tracer.inquiry.experiments.clear();
        self.hide_diagram();
        self.before = false;
        Ok(())
    }

    /// Flips between the chosen step and the one before it.
    pub fn flip_step(&mut self) -> Result<()> {
        if self.step() < 2 || self.exercise_view.is_some() {
            return Ok(());
        }

        let shown = self.step() - usize::from(!self.before);
        self.vary(Request { step: Some(shown), ..self.request.clone() })?;
        self.before = !self.before;
        Ok(())
    }

    /// Shows one of a lesson's experiments.
    pub fn try_out(&mut self, experiment: &Experiment) -> Result<()> {
        let request = Request { step: experiment.step.or(self.request.step), ..self.request.clone() };
        self.load(request, |_, scene| experiment.change(scene))?;
        self.tracer.inquiry.experiments.clone_from(&experiment.calls);
        self.hide_diagram();
        self.before = false;
        Ok(())
    }

    fn step_within(&self, direction: isize) -> Option<usize> {
        let first = if self.lesson_view.is_some() { 0 } else { 1 };
        let step = self.step().checked_add_signed(direction)?;
        (self.exercise_view.is_none() && (first..=self.scene.steps.len()).contains(&step)).then_some(step)
    }

    /// The scene of the lesson before or after this one.
    fn neighbour(&self, direction: isize) -> Option<Request> {
        let index = self.lesson()?.index.checked_add_signed(direction)?;
        Some(self.course.request(self.course.lessons().get(index)?))
    }
}
