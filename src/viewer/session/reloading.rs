//! Hot reloading of shaders, the scene file and a lesson's page.

use super::state::Session;
use crate::viewer::lesson_view::LessonView;
use anyhow::Result;

impl Session {
    /// Takes on the files that have been saved, and says whether there is anything new to show.
    pub fn follow_files(&mut self) -> bool {
        let editor = self.editor.check().inspect_err(|error| self.messages.fail(error));
        editor.is_err() | self.follow_page() | self.follow_scene()
    }

    fn follow_page(&mut self) -> bool {
        let Some(lesson_view) = &mut self.lesson_view else { return false };
        if !lesson_view.page_watch.has_changed() {
            return false;
        }

        let name = lesson_view.lesson.name.clone();
        self.attempt(|session| {
            session.lesson_view = Some(LessonView::new(&session.gpu, &session.course, &name)?);
            session.messages.notice(format!("reloaded the page of {name}"));
            Ok(())
        });
        true
    }

    fn follow_scene(&mut self) -> bool {
        let shaders = self.shader_watch.has_changed() | self.pass_watch.has_changed();
        let file = self.file_watch.has_changed();
        self.file_is_newer |= file;
        if !shaders && !file {
            return false;
        }

        self.attempt(|session| {
            if shaders {
                session.reload_shaders()?;
            }
            // It may be a broken shader that held the file up, so it gets another try after each.
            if session.file_is_newer {
                session.vary(session.request.clone())?;
                session.messages.notice(format!("reloaded {}", session.scene.name));
            }
            Ok(())
        });
        true
    }

    fn reload_shaders(&mut self) -> Result<()> {
        self.pass_watch.add(self.scene.pass_files());
        let verdict = self.take_shaders()?;
        self.messages.notice(verdict.unwrap_or("reloaded the shaders".into()));
        Ok(())
    }

    /// Sets the scene up with the shaders as they are saved now. In an exercise, it gives the verdict.
    pub(super) fn take_shaders(&mut self) -> Result<Option<String>> {
        let verdict = self.mark_answer()?;
        self.renderer.reload(&self.renderer.scene().clone())?;
        self.revision += 1;

        self.tell_notices();
        Ok(verdict)
    }
}
