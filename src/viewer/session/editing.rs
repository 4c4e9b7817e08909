//! Changes to the running scene. One that fails leaves it as it was.

use super::state::{Session, settle_quality};
use crate::common::Quality;
use crate::scene::{Request, Scene};
use crate::viewer::watch::Watch;
use anyhow::Result;
use std::time::{Duration, Instant};

/// A set-up faster than this can follow a slider as it is dragged.
const QUICK: Duration = Duration::from_millis(60);
/// One slower than this gets the loading screen.
const SLOW: Duration = Duration::from_secs(2);

impl Session {
    /// Hands edits to the renderer, or takes them back if it refuses. A slow set-up waits until `dragging` ends.
    pub fn commit(&mut self, dragging: bool) {
        if !self.edited {
            return;
        }

        let running = self.renderer.scene();
        let rebuilds =
            running.settings.needs_rebuild_for(&self.scene.settings) || !running.has_tables_like(&self.scene);
        if rebuilds && dragging && !self.rebuild_is_quick {
            return;
        }

        let start = Instant::now();
        let loading_screen = self.loading_screen.clone();
        let mut scene = self.scene.clone();
        let staged = scene.follow_changes(&running.settings);

        // Nothing reports while the land is made, so for a large one the loading screen comes at once.
        let is_large = rebuilds && scene.settings.terrain.resolution > 2048;
        let delay = if is_large { Duration::ZERO } else { SLOW };
        let adopt = || staged.and_then(|()| self.adopt(scene));
        match loading_screen.during("the changes", delay, adopt) {
            Ok(()) if rebuilds => {
                self.rebuild_is_quick = start.elapsed() < QUICK;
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
        self.adapts_resolution = asked == Quality::Auto || (self.adapts_resolution && is_as_before);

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
        self.pass_watch.add(scene.pass_files());
        let is_auto = scene.settings.general.quality == Quality::Auto;
        settle_quality(&mut scene.settings, &self.gpu);

        let loaded = scene.clone();
        adjust(self, &mut scene)?;
        self.adopt(scene)?;

        self.adapts_resolution = is_auto && self.scene.settings.general.quality == loaded.settings.general.quality;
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
            for pass in &mut next.passes {
                let [was, now] = [was, now].map(|scene| scene.passes.iter().find(|other| other.name == pass.name));
                if let Some((was, now)) = was.zip(now) {
                    pass.keep_changes(was, now);
                }
            }
            next.keep_edited_heights_of(now);
            Ok(())
        })
    }
}
