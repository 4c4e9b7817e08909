//! Working on an exercise: marking each save, starting over, and the editor.

use super::state::Session;
use crate::course::workbook::Entry;
use anyhow::{Error, Result};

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
        let (copy, file) = (entry.reset()?, entry.file());
        self.messages.notice(match copy {
            Some(copy) => format!("put the starter back; your work is kept as {}", copy.display()),
            None => "it is the starter already".into(),
        });

        if let Some(exercise_view) = &mut self.exercise_view {
            exercise_view.file = file;
        }
        Ok(())
    }

    /// Marks the answer as it is saved now, if an exercise is open, and gives the verdict.
    pub(super) fn mark_answer(&mut self) -> Result<Option<String>> {
        let Some(exercise_view) = &mut self.exercise_view else { return Ok(None) };
        let mark = exercise_view.mark_again(&self.renderer.shaders);
        let mark = mark.map(|mark| (mark.passed, mark.verdict()));

        let passed = matches!(mark, Ok((true, _)));
        if let Some(Err(error)) = self.entry().map(|entry| entry.note(passed)) {
            self.messages.notice(format!("your progress is not kept: {error:#}"));
        }
        Ok(Some(mark?.1))
    }

    /// Marks the answer to an exercise that has just been opened, or shows the `error` that it has.
    pub(super) fn mark_on_arrival(&mut self, error: Option<Error>) {
        let marked = self.mark_answer();
        if let Some(error) = error.or(marked.err()) {
            self.messages.fail(&error);
        }
    }

    fn entry(&mut self) -> Option<&mut Entry> {
        let index = self.exercise_index()?;
        self.workbook.entries.get_mut(index)
    }
}
