//! Hot reloading of shaders and of the scene file.

use super::state::Session;
use crate::course::user_uniforms::UserUniforms;
use anyhow::Result;

impl Session {
    /// Takes on shaders and a scene file that have been saved, and says whether there were any.
    pub fn follow_files(&mut self) -> bool {
        let (shaders, file) = (self.shader_watch.has_changed(), self.file_watch.has_changed());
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
        let mark = self
            .exercise_view
            .as_mut()
            .map(|exercise_view| exercise_view.mark_again(&self.renderer.shaders));
        self.renderer.reload(&self.renderer.scene().clone())?;
        self.user_uniforms = UserUniforms::find(&self.renderer.shaders).set_as(&self.user_uniforms);
        self.revision += 1;

        self.messages.notice(match mark.transpose()? {
            Some(mark) => mark.verdict(),
            None => "reloaded the shaders".into(),
        });
        self.tell_notices();
        for notice in &self.user_uniforms.notices {
            self.messages.notice(notice.clone());
        }
        Ok(())
    }
}
