//! The scene in the window, and every way in which it changes. A change that fails leaves it as it was.

use super::{flight, launch::Launch, messages::Messages, practice::Practice, watch::Watch, window::curtain::Curtain};
use crate::{
    course::{knobs::Knobs, lesson::Lesson},
    gl::Gpu,
    land::field::Land,
    scene::{
        Scene,
        file::{request::Request, settings::Settings},
        frame::renderer::Renderer,
    },
    stage::quality::Quality,
};
use anyhow::Result;
use std::{
    path::{Path, PathBuf},
    rc::Rc,
    time::{Duration, Instant},
};

/// A set-up faster than this can follow a slider as it is dragged.
const QUICK: Duration = Duration::from_millis(60);
/// A scene that loads faster than this gets no loading card.
const CURTAIN_DELAY: Duration = Duration::from_millis(200);

/// The settings that change by merely looking round. Losing them is not worth a question.
const FLEETING: [&str; 6] = ["camera.eye", "camera.target", "frame.time", "frame.width", "frame.height", "debug."];

/// A way of leaving the running scene.
pub enum Leaving {
    /// By closing the window.
    Quit,
    /// For another scene.
    For(Box<Request>),
}

/// A running scene.
pub struct Session {
    /// The scene with the camera and the time as they are now. The panel edits it, and [`Self::commit`] follows.
    pub scene: Scene,
    /// Draws the scene as it was last committed.
    pub renderer: Renderer,
    /// How the scene was asked for.
    pub request: Request,
    /// The scene as the request gave it.
    pub loaded: Scene,
    /// The lesson that the scene belongs to.
    pub lesson: Option<Rc<Lesson>>,
    /// Whether the step before the chosen one is showing.
    pub before: bool,
    /// The exercise being worked on.
    pub practice: Option<Practice>,
    /// The uniforms that the user has added to the shaders.
    pub knobs: Knobs,
    /// Whether the quality was asked for as `auto`, so that a moving camera may get fewer pixels.
    pub keeps_pace: bool,
    /// Whether time stands still.
    pub paused: bool,
    /// Whether the scene has changes that the renderer has not taken on.
    pub edited: bool,
    /// What the user wants to do once they have said what becomes of their changes.
    pub leaving: Option<Leaving>,
    /// Whether the window is to close.
    pub finished: bool,
    /// What the user is being told.
    pub messages: Messages,
    /// The context.
    pub gpu: Gpu,
    /// Counts the changes to what the renderer draws.
    pub revision: u64,
    /// Counts the scenes that have been gone to.
    pub arrivals: u64,
    /// The scene as it was last saved, if it has been since it was loaded.
    saved: Option<Scene>,
    curtain: Rc<Curtain>,
    setup_is_quick: bool,
    told: Vec<String>,
    shader_watch: Watch,
    file_watch: Watch,
    /// Whether the scene file has changes that could not be taken on yet.
    file_is_newer: bool,
}

/// Turns `auto` into low on a software renderer, so that a saved scene says what was drawn.
fn settle_quality(settings: &mut Settings, gpu: &Gpu) {
    if settings.general.quality == Quality::Auto && gpu.capabilities().software {
        settings.general.quality = Quality::Low;
    }
}

/// A lesson's scene loses its steps, and so its lesson, to a heightmap of the user's.
fn lesson_of(scene: &Scene) -> Option<Rc<Lesson>> {
    Lesson::of_scene(&scene.name)
        .filter(|_| !scene.steps.is_empty())
        .map(Rc::new)
}

/// A scene's name without its folders.
pub fn short_name(scene: &Path) -> String {
    scene.file_name().unwrap_or_default().to_string_lossy().into()
}

impl Session {
    /// Sets the first scene up.
    pub fn new(gpu: &Gpu, launch: Launch, curtain: Rc<Curtain>) -> Result<Self> {
        let Launch { request, mut scene, shaders, tell, reference, exercise, notices, .. } = launch;
        let shader_watch = Watch::new(shaders.folder.as_deref());
        let file_watch = Watch::new(request.scene_file());

        let mut messages = Messages::new(tell);
        let asked = scene.settings.general.quality;
        settle_quality(&mut scene.settings, gpu);
        if scene.settings.general.quality != asked {
            messages.notice("a software renderer starts on low quality; --set quality=high overrides that".into());
        }

        let (renderer, practice) = curtain.during(&short_name(&request.scene), Duration::ZERO, || {
            let renderer = Renderer::new(gpu, &scene, &shaders)?;
            let practice = exercise
                .map(|exercise| Practice::new(gpu, exercise, &scene, &shaders))
                .transpose()?;
            anyhow::Ok((renderer, practice))
        })?;

        let knobs = Knobs::find(&shaders);
        let buried = scene.settings.terrain.enabled.then(|| {
            scene
                .settings
                .camera
                .buried_notice(renderer.land_under(&scene.settings.camera))
        });
        for notice in notices
            .into_iter()
            .chain(buried.flatten())
            .chain(knobs.notices.clone())
        {
            messages.notice(notice);
        }

        let mut session = Self {
            lesson: lesson_of(&scene).filter(|_| practice.is_none()),
            loaded: scene.clone(),
            scene,
            renderer,
            request,
            before: false,
            practice,
            knobs,
            keeps_pace: asked == Quality::Auto,
            paused: reference.is_some(),
            edited: false,
            leaving: None,
            finished: false,
            messages,
            gpu: gpu.clone(),
            revision: 0,
            arrivals: 0,
            saved: None,
            curtain,
            setup_is_quick: true,
            told: Vec::new(),
            shader_watch,
            file_watch,
            file_is_newer: false,
        };
        session.tell_notices();
        Ok(session)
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

    /// Does slow work behind the loading card. A file that is being read reports nothing, so for one it comes at once.
    pub fn loading<T>(&mut self, what: &Path, work: impl FnOnce(&mut Self) -> T) -> T {
        let is_large = what.metadata().is_ok_and(|about| about.len() > 1 << 20);
        let delay = if is_large { Duration::ZERO } else { CURTAIN_DELAY };
        Rc::clone(&self.curtain).during(&short_name(what), delay, || work(self))
    }

    /// Hands edits to the renderer, or takes them back if it refuses. A slow set-up waits until `dragging` ends.
    pub fn commit(&mut self, dragging: bool) {
        if !self.edited {
            return;
        }

        let running = self.renderer.scene();
        let sets_up = running.settings.needs_setup_for(&self.scene.settings) || running.models != self.scene.models;
        if sets_up && dragging && !self.setup_is_quick {
            return;
        }

        let start = Instant::now();
        let mut scene = self.scene.clone();
        let staged = scene.follow_changes(&running.settings);
        match staged.and_then(|()| self.adopt(scene)) {
            Ok(()) if sets_up => {
                self.setup_is_quick = start.elapsed() < QUICK;
                self.messages.clear_error();
                self.unbury_camera();
            }
            Ok(()) => {}
            Err(error) => {
                self.messages.fail(&error);
                let refused = std::mem::replace(&mut self.scene, self.renderer.scene().clone());
                self.scene.settings.camera = refused.settings.camera;
                self.scene.settings.frame.time = refused.settings.frame.time;
                self.edited = false;
            }
        }
    }

    /// Runs another scene, or a changed copy of this one.
    pub fn adopt(&mut self, mut scene: Scene) -> Result<()> {
        let asked = scene.settings.general.quality;
        let is_as_before = asked == self.renderer.scene().settings.general.quality;
        settle_quality(&mut scene.settings, &self.gpu);
        self.renderer.update(&scene)?;
        self.keeps_pace = asked == Quality::Auto || (self.keeps_pace && is_as_before);

        self.scene = scene;
        self.edited = false;
        self.revision += 1;
        self.tell_notices();
        Ok(())
    }

    /// Runs what `request` asks for, after `adjust` has had its say.
    pub fn load(&mut self, request: Request, adjust: impl FnOnce(&Self, &mut Scene) -> Result<()>) -> Result<()> {
        let watch = Watch::new(request.scene_file());
        let mut scene = request.load()?;
        let is_auto = scene.settings.general.quality == Quality::Auto;
        settle_quality(&mut scene.settings, &self.gpu);

        let loaded = scene.clone();
        adjust(self, &mut scene)?;
        self.adopt(scene)?;

        self.keeps_pace = is_auto && self.scene.settings.general.quality == loaded.settings.general.quality;
        self.request = request;
        self.loaded = loaded;
        self.file_watch = watch;
        self.file_is_newer = false;
        Ok(())
    }

    /// Loads the scene again as `request` has it. What the user has changed since stays, unless this changes it too.
    pub fn vary(&mut self, request: Request) -> Result<()> {
        self.vary_keeping(request, |_| true)
    }

    /// The same, but of the user's changes to settings only those to the `kept` keys stay.
    pub fn vary_keeping(&mut self, request: Request, kept: impl Fn(&str) -> bool) -> Result<()> {
        self.load(request, |Self { scene: now, loaded: was, .. }, next| {
            // A view is an eye and a target together.
            let subject = |key: &str| key.replace("camera.target", "camera.eye");
            let varied: Vec<String> = was
                .settings
                .changes_to(&next.settings)
                .iter()
                .map(|(key, _)| subject(key))
                .collect();

            for (key, value) in was.settings.changes_to(&now.settings) {
                if kept(&key) && !varied.contains(&subject(&key)) {
                    next.set(&key, &value)?;
                }
            }
            if next.models == was.models {
                next.models = now.models.clone();
            }
            next.keep_edited_heights_of(now);
            Ok(())
        })
    }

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

    /// Leaves the scene, whatever is lost.
    pub fn leave_now(&mut self, leaving: Leaving) -> Result<()> {
        let Leaving::For(request) = leaving else {
            self.finished = true;
            return Ok(());
        };

        self.loading(&request.scene.clone(), |session| session.load(*request, |_, _| Ok(())))?;
        self.lesson = lesson_of(&self.scene);
        self.before = false;
        self.practice = None;
        self.saved = None;
        self.arrivals += 1;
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
            changes.iter().any(|(key, _)| matters(key)) || kept.models != self.scene.models || other_land
        };

        let is_play = self.lesson.is_some() || self.practice.is_some();
        !is_play && differs_from(&self.loaded) && self.saved.as_ref().is_none_or(differs_from)
    }

    /// Puts the camera back where the scene had it.
    pub fn reset_view(&mut self) {
        let (camera, home) = (&mut self.scene.settings.camera, &self.loaded.settings.camera);
        (camera.eye, camera.target, camera.fov) = (home.eye, home.target, home.fov);
    }

    /// Lifts the camera to its clearance, if the scene has a terrain.
    pub fn keep_camera_clear(&mut self) {
        if self.scene.settings.terrain.enabled {
            let land = self.renderer.land_under(&self.scene.settings.camera);
            flight::keep_clear(&mut self.scene.settings.camera, land);
        }
    }

    /// Lifts the camera if new ground has risen over it.
    pub fn unbury_camera(&mut self) {
        let camera = &self.scene.settings.camera;
        if camera
            .ground_under(self.renderer.land_under(camera))
            .is_some_and(|ground| ground > camera.eye.y)
        {
            self.keep_camera_clear();
        }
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
            .practice
            .as_mut()
            .map(|practice| practice.mark_again(&self.renderer.shaders));
        self.renderer.reload(&self.renderer.scene().clone())?;
        self.knobs = Knobs::find(&self.renderer.shaders).set_as(&self.knobs);
        self.revision += 1;

        self.messages.notice(match mark.transpose()? {
            Some(mark) => mark.verdict(),
            None => "reloaded the shaders".into(),
        });
        for notice in &self.knobs.notices {
            self.messages.notice(notice.clone());
        }
        Ok(())
    }

    fn tell_notices(&mut self) {
        let notices: Vec<String> = self.renderer.notices().collect();
        for notice in notices.iter().filter(|notice| !self.told.contains(notice)) {
            self.messages.notice(notice.clone());
        }
        self.told = notices;
    }
}
