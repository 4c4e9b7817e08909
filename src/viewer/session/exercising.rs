//! Working on an exercise: marking each save, starting over, and the editor.

use super::state::Session;
use crate::course::{marking::Mark, workbook::Entry};
use anyhow::Result;

impl Session {
    /// The place in the workbook of the exercise that is open.
    pub fn exercise_index(&self) -> Option<usize> {
        self.workbook.index_of(&self.exercise_view.as_ref()?.exercise)
    }

    pub fn edit_answer(&mut self) -> Result<()> {
        let Some(file) = self.entry().map(|entry| entry.file()) else { return Ok(()) };
        let editor = self.editor.open(&file)?;
        self.messages
            .notice(format!("opening {} with {editor}", file.display()));
        Ok(())
    }

    /// Puts the starter back, and says where the answer is kept. It is reloaded like any other save.
    pub fn reset_answer(&mut self) -> Result<()> {
        let Some(entry) = self.entry() else { return Ok(()) };
        let copy = entry.reset()?;
        self.messages.notice(match copy {
            Some(copy) => format!("put the starter back; your work is kept as {}", copy.display()),
            None => "it is the starter already".into(),
        });
        Ok(())
    }

    /// Puts the scene, the camera and the time as one of the exercise's views has them.
    pub fn show_view(&mut self, view: usize) -> Result<()> {
        let Some(exercise_view) = &mut self.exercise_view else { return Ok(()) };
        let scene = exercise_view.exercise.views[view].of(&self.loaded)?;
        exercise_view.view = view;

        self.paused = true;
        self.adopt(scene)
    }

    /// Goes on with the scene alone, drawn by the shaders in the student's folder.
    pub fn close_exercise(&mut self) {
        if let Some(exercise_view) = self.exercise_view.take() {
            self.renderer.shaders.folder = Some(exercise_view.folder);
        }
    }

    /// Marks the answer as it is saved now and hands it to the renderer, if an exercise is open. Gives the verdict.
    pub(super) fn mark_answer(&mut self) -> Result<Option<String>> {
        let Some(exercise_view) = &mut self.exercise_view else { return Ok(None) };
        let mark = exercise_view.mark_again().cloned();
        self.renderer.shaders = exercise_view.answer.shaders();

        let passed = mark.as_ref().is_ok_and(Mark::passed);
        if let Some(Err(error)) = self.entry().map(|entry| entry.note(passed)) {
            self.messages.notice(format!("your progress is not kept: {error:#}"));
        }
        Ok(Some(mark?.message))
    }

    /// Marks the answer to an exercise that has just been opened, or shows its error.
    pub(super) fn mark_on_arrival(&mut self) {
        let Some(exercise_view) = &self.exercise_view else { return };
        let shown = if exercise_view.has_still_target() { self.show_view(0) } else { Ok(()) };

        if let Err(error) = shown.and_then(|()| self.take_shaders()) {
            self.messages.fail(&error);
        }
    }

    fn entry(&mut self) -> Option<&mut Entry> {
        let index = self.exercise_index()?;
        self.workbook.entries.get_mut(index)
    }
}
