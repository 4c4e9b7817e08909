//! Going to another scene or closing the window, and saving what would be lost.

use super::state::{Leaving, Session, contents_of, set_up, settle_quality, workbook_of};
use crate::course::{Course, exercise::Exercise, user_uniforms::UserUniforms};
use crate::gl::glsl::Library;
use crate::scene::{Request, Scene};
use crate::viewer::{lesson_view::LessonView, tracer::Tracer, watch::Watch};
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The settings that change by merely looking round. Losing them is not worth a question.
const FLEETING: [&str; 7] = [
    "camera.eye",
    "camera.target",
    "frame.time",
    "sky.dome.time_offset",
    "frame.width",
    "frame.height",
    "debug.",
];

impl Session {
    /// The request for another scene. Of the command line, what suits any scene carries over.
    pub fn request_for(&self, scene: &Path) -> Request {
        let suits_any = |(key, _): &&(String, String)| key == "quality" || key.starts_with("frame.samples");
        let request = Request {
            scene: scene.into(),
            faithful: self.request.faithful,
            changes: self.request.changes.iter().filter(suits_any).cloned().collect(),
            ..Request::default()
        };

        // One sample's data may be of no use to the next scene.
        let with_assets = Request { assets: self.request.assets.clone(), ..request.clone() };
        let suits = with_assets.assets.is_some() && with_assets.load().is_ok();
        if suits { with_assets } else { request }
    }

    /// Leaves the scene, unless the user must first be asked about their changes.
    pub fn leave(&mut self, leaving: Leaving) -> Result<()> {
        if self.has_unsaved_changes() {
            self.leaving = Some(leaving);
            return Ok(());
        }
        self.leave_now(leaving)
    }

    pub fn leave_now(&mut self, leaving: Leaving) -> Result<()> {
        let (request, shaders, exercise) = match leaving {
            Leaving::Quit => {
                self.finished = true;
                return Ok(());
            }
            Leaving::For(request) => (*request, self.own_shaders.clone(), None),
            Leaving::ToExercise(index) => {
                let entry = &mut self.workbook.entries[index];
                entry.start()?;
                let answer = Library { folder: Some(entry.folder.clone()) };
                (entry.exercise.request(), answer, Some(entry.exercise.clone()))
            }
        };
        self.loading(&request.scene.clone(), |session| session.arrive(request, &shaders, exercise))
    }

    /// Takes lessons and exercises from another course, and goes to its first lesson.
    pub fn open_course(&mut self, course: Course) -> Result<()> {
        let first = self.request_for(&course.request(&course.lessons()[0]).scene);
        let old = std::mem::replace(&mut self.course, course);
        self.leave(Leaving::For(first.into()))
            .inspect_err(|_| self.course = old)?;

        self.contents = contents_of(&self.course);
        self.workbook = workbook_of(&self.course, Some(&self.workbook.folder), None, &mut self.messages);
        Ok(())
    }

    fn arrive(&mut self, request: Request, shaders: &Library, exercise: Option<Exercise>) -> Result<()> {
        let lesson_view = match exercise {
            Some(_) => None,
            None => LessonView::of(&self.gpu, &self.course, &request)?,
        };

        // Each exercise has a folder of shaders to itself.
        let mut exercise_view = None;
        if exercise.is_some() || self.exercise_view.is_some() || shaders.folder != self.renderer.shaders.folder {
            let mut scene = request.load()?;
            settle_quality(&mut scene.settings, &self.gpu);
            (self.renderer, exercise_view) = set_up(&self.gpu, &scene, shaders, exercise)?;
            self.shader_watch = Watch::new(shaders.folder.as_deref());
            self.user_uniforms = UserUniforms::default();
        }
        self.load(request, |_, _| Ok(()))?;

        self.lesson_view = lesson_view;
        self.before = false;
        self.exercise_view = exercise_view;
        self.saved = None;
        self.tracer = Tracer::default();
        self.arrivals += 1;
        self.mark_on_arrival();
        Ok(())
    }

    /// Whether the user has made something that is in no file. A lesson's controls are there to be played with.
    pub fn has_unsaved_changes(&self) -> bool {
        let eroded = self.scene.heights().ok().filter(|heights| heights.edited);
        let differs_from = |kept: &Scene| {
            let changes = kept.settings.changes_to(&self.scene.settings);
            let matters = |key: &str| !FLEETING.iter().any(|fleeting| key.starts_with(fleeting));
            let other_land = eroded
                .as_ref()
                .is_some_and(|now| !kept.heights().is_ok_and(|then| Rc::ptr_eq(now, &then)));
            changes.iter().any(|(key, _)| matters(key))
                || kept.models != self.scene.models
                || kept.passes != self.scene.passes
                || other_land
        };

        let is_play = self.lesson_view.is_some() || self.exercise_view.is_some();
        !is_play && differs_from(&self.loaded) && self.saved.as_ref().is_none_or(differs_from)
    }

    /// Writes a scene file that draws this frame, and says which. It overwrites nothing.
    pub fn save(&mut self, name: &Path) -> Result<PathBuf> {
        let is_toml = name
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        let written = self
            .scene
            .save(&if is_toml { name.into() } else { name.with_added_extension("toml") })?;

        self.saved = Some(self.scene.clone());
        self.messages.notice(format!("saved {}", written.display()));
        Ok(written)
    }
}
