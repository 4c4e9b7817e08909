//! The scene in the window, and every way in which it changes. A change that fails leaves it as it was.

use super::{Launch, flight, messages::Messages, watch::Watch};
use crate::{
    gl::Gpu,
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
    time::{Duration, Instant},
};

/// A set-up faster than this can follow a slider as it is dragged.
const QUICK: Duration = Duration::from_millis(60);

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
    /// Whether time stands still.
    pub paused: bool,
    /// Whether the scene has changes that the renderer has not taken on.
    pub edited: bool,
    /// What the user is being told.
    pub messages: Messages,
    /// The context.
    pub gpu: Gpu,
    /// Counts the times that the renderer has taken on a change.
    pub revision: u64,
    setup_is_quick: bool,
    told: Vec<String>,
    shader_watch: Watch,
    file_watch: Watch,
    /// Whether the scene file has changes that could not be taken on yet.
    file_is_newer: bool,
}

/// Turns `auto` into low on a software renderer, so that a saved scene says what was drawn.
pub fn settle_quality(settings: &mut Settings, gpu: &Gpu) {
    if settings.general.quality == Quality::Auto && gpu.capabilities().software {
        settings.general.quality = Quality::Low;
    }
}

impl Session {
    /// Sets the first scene up.
    pub fn new(gpu: &Gpu, launch: Launch) -> Result<Self> {
        let Launch { request, mut scene, shaders, tell, reference, .. } = launch;
        let (shader_watch, file_watch) = (Watch::new(shaders.folder.as_deref()), Watch::new(request.scene_file()));
        let mut messages = Messages::new(tell);
        let asked = scene.settings.general.quality;
        settle_quality(&mut scene.settings, gpu);
        if scene.settings.general.quality != asked {
            messages.notice("a software renderer starts on low quality; --set quality=high overrides that".into());
        }
        let mut session = Self {
            renderer: Renderer::new(gpu, &scene, &shaders)?,
            loaded: scene.clone(),
            scene,
            request,
            paused: reference.is_some(),
            edited: false,
            messages,
            gpu: gpu.clone(),
            revision: 0,
            setup_is_quick: true,
            told: Vec::new(),
            shader_watch,
            file_watch,
            file_is_newer: false,
        };
        session.tell_notices();
        Ok(session)
    }

    /// Does what the user asked for, and shows its error in place of the last one.
    pub fn attempt(&mut self, action: impl FnOnce(&mut Self) -> Result<()>) {
        self.messages.clear_error();
        if let Err(error) = action(self) {
            self.messages.fail(&error);
        }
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
        match self.adopt(self.scene.clone()) {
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
        settle_quality(&mut scene.settings, &self.gpu);
        self.renderer.update(&scene)?;
        (self.scene, self.edited, self.revision) = (scene, false, self.revision + 1);
        self.tell_notices();
        Ok(())
    }

    /// Runs what `request` asks for, after `adjust` has had its say.
    pub fn load(&mut self, request: Request, adjust: impl FnOnce(&Self, &mut Scene) -> Result<()>) -> Result<()> {
        let watch = Watch::new(request.scene_file());
        let mut scene = request.load()?;
        settle_quality(&mut scene.settings, &self.gpu);
        let loaded = scene.clone();
        adjust(self, &mut scene)?;
        self.adopt(scene)?;
        (self.request, self.loaded, self.file_watch, self.file_is_newer) = (request, loaded, watch, false);
        Ok(())
    }

    /// Loads the scene again as `request` has it. What the user has changed since stays, unless this changes it too.
    pub fn vary(&mut self, request: Request) -> Result<()> {
        self.load(request, |Self { scene: now, loaded: was, .. }, next| {
            // A view is an eye and a target together.
            let subject = |key: &str| -> String { key.replace("camera.target", "camera.eye") };
            let varied: Vec<String> = was
                .settings
                .changes_to(&next.settings)
                .iter()
                .map(|(key, _)| subject(key))
                .collect();
            for (key, value) in was.settings.changes_to(&now.settings) {
                if !varied.contains(&subject(&key)) {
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

    /// Goes to another scene, from its own view. Of the command line, what suits any scene carries over.
    pub fn switch(&mut self, scene: &Path) -> Result<()> {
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
        self.load(if suits { with_assets } else { request }, |_, _| Ok(()))
    }

    /// Goes forward or back through a lesson's steps, as far as there are any.
    pub fn step_by(&mut self, steps: isize) {
        let step = self.request.step.unwrap_or(0).saturating_add_signed(steps);
        if steps != 0 && (1..=self.scene.steps.len()).contains(&step) {
            self.attempt(|session| session.vary(Request { step: Some(step), ..session.request.clone() }));
        }
    }

    /// Puts the camera back where the scene had it.
    pub fn reset_view(&mut self) {
        let camera = &mut self.scene.settings.camera;
        let home = &self.loaded.settings.camera;
        (camera.eye, camera.target, camera.fov) = (home.eye, home.target, home.fov);
    }

    /// Lifts the camera to its clearance, if the scene has a terrain.
    pub fn keep_camera_clear(&mut self) {
        if self.scene.settings.terrain.enabled {
            flight::keep_clear(&mut self.scene.settings.camera, self.renderer.land());
        }
    }

    /// Writes a scene file that draws this frame. It overwrites nothing.
    pub fn save(&mut self, name: &Path) -> Result<()> {
        let is_toml = name
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        let written: PathBuf =
            self.scene
                .save(&if is_toml { name.into() } else { name.with_added_extension("toml") })?;
        self.messages.notice(format!("saved {}", written.display()));
        Ok(())
    }

    /// Takes on shaders and a scene file that have been saved, and says whether there were any.
    pub fn follow_files(&mut self) -> bool {
        let shaders = self.shader_watch.has_changed();
        let file = self.file_watch.has_changed();
        self.file_is_newer |= file;
        if shaders || file {
            self.attempt(|session| {
                if shaders {
                    session.renderer.reload(&session.renderer.scene().clone())?;
                    session.revision += 1;
                    session.messages.notice("reloaded the shaders".into());
                }
                // It may be a broken shader that held the file up, so it gets another try after each.
                if session.file_is_newer {
                    session.vary(session.request.clone())?;
                    session.messages.notice(format!("reloaded {}", session.scene.name));
                }
                Ok(())
            });
        }
        shaders || file
    }

    /// Lifts the camera if new ground has risen over it.
    pub fn unbury_camera(&mut self) {
        let camera = &self.scene.settings.camera;
        if flight::ground_under(camera, self.renderer.land()).is_some_and(|ground| ground > camera.eye.y) {
            self.keep_camera_clear();
        }
    }

    fn tell_notices(&mut self) {
        let notices: Vec<String> = self.renderer.notices().collect();
        for notice in notices.iter().filter(|notice| !self.told.contains(notice)) {
            self.messages.notice(notice.clone());
        }
        self.told = notices;
    }
}
