//! The scene in the window.

use crate::common::Quality;
use crate::course::exercise::{self, Exercise};
use crate::course::workbook::{Entry, USUAL_FOLDER, Workbook};
use crate::course::{Course, lesson::Lesson, user_uniforms::UserUniforms};
use crate::gl::{Gpu, glsl::Library};
use crate::land::Land;
use crate::scene::{Renderer, Request, Scene, Settings};
use crate::viewer::{
    editor::Editor, exercise_view::ExerciseView, launch::Launch, lesson_view::LessonView, messages::Messages,
    tracer::Tracer, watch::Watch, window::loading_screen::LoadingScreen,
};
use anyhow::Result;
use std::{
    path::{Path, PathBuf},
    rc::Rc,
    time::Duration,
};

/// A scene that loads faster than this gets no loading screen.
const LOADING_SCREEN_DELAY: Duration = Duration::from_millis(200);

pub enum Leaving {
    Quit,
    For(Box<Request>),
    /// For this entry of the workbook.
    ToExercise(usize),
}

pub struct Session {
    /// The scene with the camera and the time as they are now. The panel edits it, and [`Self::commit`] follows.
    pub scene: Scene,
    /// Draws the scene as it was last committed.
    pub renderer: Renderer,
    pub request: Request,
    /// The scene as the request gave it.
    pub loaded: Scene,
    pub course: Course,
    /// The scene of each of its lessons, and what the menu calls it.
    pub contents: Vec<(PathBuf, String)>,
    pub workbook: Workbook,
    pub lesson_view: Option<LessonView>,
    /// Whether the step before the chosen one is showing.
    pub before: bool,
    pub exercise_view: Option<ExerciseView>,
    /// The uniforms that the user has added to the shaders.
    pub user_uniforms: UserUniforms,
    /// Whether the quality was asked for as `auto`, so that a moving camera may get fewer pixels.
    pub adapts_resolution: bool,
    pub paused: bool,
    /// Whether the scene has changes that the renderer has not taken on.
    pub edited: bool,
    /// What the user wants to do once they have said what becomes of their changes.
    pub leaving: Option<Leaving>,
    pub finished: bool,
    pub messages: Messages,
    pub gpu: Gpu,
    /// The list of GL calls, and the experiments on them.
    pub tracer: Tracer,
    /// Counts the changes to what the renderer draws.
    pub revision: u64,
    /// Counts the scenes that have been gone to.
    pub arrivals: u64,
    /// The scene as it was last saved, if it has been since it was loaded.
    pub(super) saved: Option<Scene>,
    pub(super) loading_screen: Rc<LoadingScreen>,
    /// The shaders of all but exercises.
    pub(super) own_shaders: Library,
    pub(super) editor: Editor,
    pub(super) rebuild_is_quick: bool,
    pub(super) told: Vec<String>,
    pub(super) shader_watch: Watch,
    pub(super) file_watch: Watch,
    /// The shaders, textures and models of the passes.
    pub(super) pass_watch: Watch,
    /// Whether the scene file has changes that could not be taken on yet.
    pub(super) file_is_newer: bool,
}

/// Turns `auto` into low on a software renderer, so that a saved scene says what was drawn.
pub(super) fn settle_quality(settings: &mut Settings, gpu: &Gpu) {
    if settings.general.quality == Quality::Auto && gpu.capabilities().software {
        settings.general.quality = Quality::Low;
    }
}

/// A scene's renderer, and for an exercise its view. Then `shaders` is the student's folder, and the starter draws
/// until the answer has been marked.
pub(super) fn set_up(
    gpu: &Gpu,
    scene: &Scene,
    shaders: &Library,
    exercise: Option<Exercise>,
) -> Result<(Renderer, Option<ExerciseView>)> {
    let Some((exercise, folder)) = exercise.zip(shaders.folder.as_deref()) else {
        return Ok((Renderer::new(gpu, scene, shaders)?, None));
    };
    let exercise_view = ExerciseView::new(gpu, exercise, scene, folder)?;
    Ok((Renderer::new(gpu, scene, &exercise_view.answer.shaders())?, Some(exercise_view)))
}

/// The course's exercises, with the one that is `open` where it was opened. A fault in them leaves the lessons whole.
pub(super) fn workbook_of(
    course: &Course,
    work: Option<&Path>,
    open: Option<Entry>,
    messages: &mut Messages,
) -> Workbook {
    let exercises = exercise::all(course).inspect_err(|error| messages.fail(error));
    let round = open.as_ref().map(Entry::work_folder);

    let mut workbook = Workbook::new(exercises.unwrap_or_default(), work.or(round).unwrap_or(USUAL_FOLDER.as_ref()));
    open.into_iter().for_each(|entry| workbook.put(entry));
    workbook
}

/// A lesson whose page cannot be read is listed by its name, and says why when it is chosen.
pub(super) fn contents_of(course: &Course) -> Vec<(PathBuf, String)> {
    let heading = |name: &str| Lesson::read(course, name).map_or(name.into(), |lesson| lesson.heading());
    let entry = |name: &String| (course.request(name).scene, heading(name));
    course.lessons().iter().map(entry).collect()
}

pub fn short_name(scene: &Path) -> String {
    scene.file_name().unwrap_or_default().to_string_lossy().into()
}

impl Session {
    pub fn new(gpu: &Gpu, launch: Launch, loading_screen: Rc<LoadingScreen>) -> Result<Self> {
        let Launch {
            request,
            mut scene,
            shaders,
            tell,
            exercise,
            notices,
            experiments,
            course,
            work,
            ..
        } = launch;
        let shader_watch = Watch::new(shaders.folder.as_deref());
        let file_watch = Watch::new(request.scene_file());
        let mut pass_watch = Watch::default();
        pass_watch.add(scene.pass_files());

        let mut messages = Messages::new(tell);
        let asked = scene.settings.general.quality;
        settle_quality(&mut scene.settings, gpu);
        if scene.settings.general.quality != asked {
            messages.notice("a software renderer starts on low quality; --set quality=high overrides that".into());
        }

        let open = exercise.clone().zip(shaders.folder.as_deref());
        let open = open.map(|(exercise, folder)| Entry::at(exercise, folder));
        let workbook = workbook_of(&course, work.as_deref(), open, &mut messages);

        let (lesson_view, own_shaders) = match exercise {
            Some(_) => (None, Library::default()),
            None => (LessonView::of(gpu, &course, &request)?, shaders.clone()),
        };
        let (renderer, exercise_view) = loading_screen
            .during(&short_name(&request.scene), Duration::ZERO, || set_up(gpu, &scene, &shaders, exercise))?;

        let buried = scene.settings.terrain.enabled.then(|| {
            scene
                .settings
                .camera
                .buried_notice(renderer.land_under(&scene.settings.camera))
        });
        for notice in notices.into_iter().chain(buried.flatten()) {
            messages.notice(notice);
        }

        let mut session = Self {
            lesson_view,
            workbook,
            own_shaders,
            editor: Editor::default(),
            contents: contents_of(&course),
            course,
            loaded: scene.clone(),
            scene,
            renderer,
            request,
            before: false,
            exercise_view,
            user_uniforms: UserUniforms::default(),
            adapts_resolution: asked == Quality::Auto,
            paused: false,
            edited: false,
            leaving: None,
            finished: false,
            messages,
            gpu: gpu.clone(),
            tracer: Tracer::new(experiments),
            revision: 0,
            arrivals: 0,
            saved: None,
            loading_screen,
            rebuild_is_quick: true,
            told: Vec::new(),
            shader_watch,
            file_watch,
            pass_watch,
            file_is_newer: false,
        };
        session.tell_notices();
        session.mark_on_arrival();
        Ok(session)
    }

    pub fn lesson(&self) -> Option<Rc<Lesson>> {
        Some(self.lesson_view.as_ref()?.lesson.clone())
    }

    /// The ground, if the scene draws it.
    pub fn land(&self) -> Option<&Land> {
        self.scene.settings.terrain.enabled.then(|| self.renderer.land())
    }

    /// Does what the user asked for, and shows its error in place of the last one.
    pub fn attempt(&mut self, action: impl FnOnce(&mut Self) -> Result<()>) {
        self.messages.clear_error();
        if let Err(error) = action(self) {
            self.messages.fail(&error);
        }
    }

    /// Does slow work behind the loading screen. A file that is being read reports nothing, so for one it comes at once.
    pub fn loading<T>(&mut self, what: &Path, work: impl FnOnce(&mut Self) -> T) -> T {
        let is_large = what.metadata().is_ok_and(|about| about.len() > 1 << 20);
        let delay = if is_large { Duration::ZERO } else { LOADING_SCREEN_DELAY };
        Rc::clone(&self.loading_screen).during(&short_name(what), delay, || work(self))
    }

    pub(super) fn tell_notices(&mut self) {
        let notices: Vec<String> = self.renderer.notices().collect();
        for notice in notices.iter().filter(|notice| !self.told.contains(notice)) {
            self.messages.notice(notice.clone());
        }
        self.told = notices;
    }
}
