//! Doing what keys and buttons ask for.

use super::state::App;
use crate::{
    compare::{region::Region, screenshot::Layout},
    scene::Request,
    viewer::{
        action::Action,
        comparison::Comparison,
        dialog::Purpose,
        fitting::Fitting,
        recording::Recording,
        reference::Reference,
        session::{Leaving, Session},
        widgets,
        window::screen::Screen,
    },
};
use anyhow::Result;
use glam::Vec3;
use imgui::Ui;
use std::path::Path;

impl App {
    pub fn open(&mut self, path: &Path) {
        self.session.attempt(|session| {
            if let Some(picture) = session.open(path)? {
                let own_size = self
                    .comparison
                    .as_mut()
                    .and_then(Comparison::reference)
                    .map(|old| old.own_size);
                let mut reference = Reference {
                    layout: Layout::unscaled(Region::whole(&picture), Vec::new()),
                    picture,
                    crop: None,
                    masks: None,
                    own_size: own_size.unwrap_or(session.loaded.settings.size()),
                    asked: Request::default(),
                    video: None,
                };

                // A title bar and borders would put the two pictures out of line.
                let problem = reference.problem(&session.scene, session.request.faithful, session.renderer.land())?;
                reference.layout = Layout::guessed(&reference.picture, &problem);

                self.comparison = Some(Comparison::with_picture(&session.gpu, reference, false)?);
                self.fitting = None;
                self.kept = None;
                session.close_exercise();
                session.paused = true;
            }
            Ok(())
        });
    }

    /// Closes the window, once any recording is written and the user has said what becomes of their changes.
    pub fn quit(&mut self) {
        self.session.attempt(|session| {
            if self.recording.is_some() {
                record(&mut self.recording, session)?;
            }
            session.leave(Leaving::Quit)
        });
    }

    pub(super) fn act(&mut self, ui: &Ui, screen: &Screen, action: Action) {
        match action {
            Action::Pause => self.session.paused ^= true,
            Action::ResetView => self.session.reset_view(),
            Action::Step(direction) => self.session.attempt(|session| session.step_by(direction)),
            Action::Slide(direction) => self.session.attempt(|session| session.slide_by(direction)),
            Action::Projector => self.panel.projecting ^= true,
            Action::Before => self.session.attempt(Session::flip_step),
            Action::Screenshot => self.wants_screenshot = true,
            Action::Save => self.wants_saving = Some(self.panel.name_to_save()),
            Action::SaveAs(name) => self.wants_saving = Some(name),
            Action::Open(path) => self.open(&path),
            Action::BrowseToOpen => self.dialogs.browse(Purpose::Open),
            Action::BrowseToSave => self.dialogs.browse(Purpose::Save),
            Action::Record => self.session.attempt(|session| record(&mut self.recording, session)),
            Action::CopyView => copy_view(ui, &mut self.session),
            Action::Keys => self.dialogs.keys ^= true,
            Action::Panel => self.panel.visible ^= true,
            Action::Search => self.panel.begin_search(),
            Action::Magnifier => self.panel.magnifying ^= true,
            Action::Samples => {
                self.session.tracer.inquiry.samples ^= true;
                self.panel.magnifying = self.session.tracer.inquiry.samples;
            }
            Action::Calls => self.panel.toggle_calls(),
            Action::FullScreen => screen.set_full(!screen.is_full()),
            Action::Back => self.back(ui, screen),
            Action::Fit => self.fit(),
            Action::EndComparison => self.comparison = None,
        }
    }

    /// Begins a fit, or cancels the one that is running.
    fn fit(&mut self) {
        if self.fitting.take().is_some() {
            return self.session.messages.notice("cancelled the fit".into());
        }

        let Some(reference) = self.comparison.as_mut().and_then(Comparison::reference) else {
            return;
        };
        self.session.attempt(|session| {
            session.paused = true;
            self.fitting = Some(Fitting::begin(session, reference)?);
            Ok(())
        });
    }

    /// Closes whatever was opened last. Only with nothing left does it quit.
    fn back(&mut self, ui: &Ui, screen: &Screen) {
        let closed = widgets::close_menus(ui)
            || self.session.leaving.take().is_some()
            || self.dialogs.close()
            || self.panel.end_search()
            || self.session.hide_diagram();
        if closed {
            return;
        }

        if self.fitting.is_some() {
            self.fit();
        } else if self.recording.is_some() {
            self.act(ui, screen, Action::Record);
        } else if self.panel.projecting {
            self.panel.projecting = false;
        } else if screen.is_full() {
            screen.set_full(false);
        } else {
            self.quit();
        }
    }
}

fn record(recording: &mut Option<Recording>, session: &mut Session) -> Result<()> {
    let settings = &session.scene.settings;
    let Some(finished) = recording.take() else {
        *recording = Some(Recording::begin(&settings.camera, settings.frame.time));
        return Ok(());
    };

    let file = finished.save()?;
    let (file, scene) = (file.display(), &session.scene.name);
    session
        .messages
        .notice(format!("recorded {file}; replay it with glscape render {scene} --path {file} -o flight.gif"));
    Ok(())
}

fn copy_view(ui: &Ui, session: &mut Session) {
    let settings = &session.scene.settings;
    let list = |point: Vec3| format!("{},{},{}", point.x, point.y, point.z);
    let (eye, target) = (list(settings.camera.eye), list(settings.camera.target));
    let options = format!("--eye {eye} --target {target} --fov {} --time {}", settings.camera.fov, settings.frame.time);

    ui.set_clipboard_text(&options);
    session.messages.notice(format!("copied {options}"));
}
