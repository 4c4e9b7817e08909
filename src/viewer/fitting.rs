//! Fitting the camera to a picture, or following a video, without holding the window up. The search runs on a thread of
//! its own, and the window draws the frames that it asks for between its own.

use super::{comparison::Comparison, reference::Reference, session::Session};
use crate::{
    compare::{
        fit::{self, Fit},
        renderer::{FitRenderer, Frame, FrameRequest},
        track::{self, Tracked},
    },
    scene::{file::settings::Settings, frame::renderer::Renderer},
};
use anyhow::{Context, Result, bail};
use image::RgbaImage;
use std::{
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::{Duration, Instant},
};

/// How long each frame of the window serves the search.
const TURN: Duration = Duration::from_millis(200);

/// What the search tells the window.
enum Message {
    Draw(FrameRequest),
    Progress(f32, String),
    Tracked(Box<Tracked>),
    /// The fit of a picture, or the end of a video.
    Done(Box<Result<Option<Fit>>>),
}

/// A search that is running. Dropping it cancels that.
pub struct Fitting {
    messages: Receiver<Message>,
    frames: Sender<Result<Frame>>,
    renderer: FitRenderer,
    progress: (f32, String),
    /// The length of a video file, in seconds.
    seconds: Option<f64>,
    /// The settings that it began with, and the keys of those that it has changed.
    before: Settings,
    changed: Vec<String>,
}

impl Fitting {
    /// Begins from the session's present view and time.
    pub fn begin(session: &Session, reference: &mut Reference) -> Result<Self> {
        let Session { gpu, scene, renderer, request, loaded, .. } = session;
        let mut problem = reference.problem(scene, request.faithful, renderer.land())?;
        problem.home = Some(loaded.settings.camera.clone()).filter(|home| *home != problem.camera);

        // The fit changes settings at will, so it gets a renderer of its own.
        let renderer = Renderer::new(gpu, scene, &renderer.shaders)?;
        session.user_uniforms.send(&renderer);

        let (picture, video) = (reference.picture.clone(), reference.video.take());
        let seconds = video.as_ref().and_then(|video| video.seconds);
        let (say, messages) = mpsc::channel();
        let (frames, drawn) = mpsc::channel();
        thread::spawn(move || {
            let mut draw = |request: &FrameRequest| {
                _ = say.send(Message::Draw(request.clone()));
                drawn.recv().context("the fit was cancelled")?
            };
            let mut report = |done: f32, doing: &str| say.send(Message::Progress(done, doing.into())).is_ok();
            let mut each = |frame: Tracked| {
                say.send(Message::Tracked(frame.into()))
                    .ok()
                    .context("the fit was cancelled")
            };
            let outcome = match video {
                Some(mut video) => {
                    track::follow(&mut video, &problem, &mut draw, &mut report, &mut each).map(|()| None)
                }
                None => fit::fit(&picture, &problem, &mut draw, &mut report).map(Some),
            };
            _ = say.send(Message::Done(outcome.into()));
        });

        Ok(Self {
            messages,
            frames,
            renderer: FitRenderer::new(gpu, renderer),
            progress: (0.0, "starting".into()),
            seconds,
            before: scene.settings.clone(),
            changed: Vec::new(),
        })
    }

    /// How far it has come, from 0 to 1, and what it is doing.
    pub fn progress(&self) -> (f32, &str) {
        (self.progress.0, &self.progress.1)
    }

    /// Serves the search for a moment, shows what it finds, and says whether it has ended.
    pub fn advance(&mut self, session: &mut Session, comparison: &mut Comparison) -> Result<bool> {
        let end = Instant::now() + TURN;
        while let Some(left) = end.checked_duration_since(Instant::now()) {
            match self.messages.recv_timeout(left) {
                Ok(Message::Draw(request)) => _ = self.frames.send(self.renderer.draw(&request)),
                // While a video is followed, the bar tells of that.
                Ok(Message::Progress(done, doing)) if self.changed.is_empty() => self.progress = (done, doing),
                Ok(Message::Progress(..)) | Err(RecvTimeoutError::Timeout) => {}
                Ok(Message::Tracked(frame)) => {
                    let Tracked { at, picture, fit } = *frame;
                    let doing = if fit.doubt.is_none() { "following" } else { "not sure" };
                    let done = self.seconds.map_or(1.0, |seconds| at / seconds) as f32;
                    self.progress = (done, format!("{doing}; mean error {:.2}", fit.mean_error));
                    return self.show(&fit, Some(picture), session, comparison).map(|()| false);
                }
                Ok(Message::Done(outcome)) => return self.finish((*outcome)?, session, comparison).map(|()| true),
                Err(RecvTimeoutError::Disconnected) => bail!("the fit ended without an answer"),
            }
        }
        Ok(false)
    }

    fn finish(&mut self, fit: Option<Fit>, session: &mut Session, comparison: &mut Comparison) -> Result<()> {
        let notice = match fit {
            None => "the video has ended".into(),
            // A wrong camera would only lose the user the place that they had flown to.
            Some(ref fit @ Fit { doubt: Some(ref doubt), .. }) => {
                bail!("{doubt}; the view stays as it was, and the nearest was {}", fit.options())
            }
            Some(fit) => {
                self.show(&fit, None, session, comparison)?;
                format!("fitted, with a mean error of {:.2}: {}", fit.mean_error, fit.options())
            }
        };
        session.messages.notice(notice);
        Ok(())
    }

    /// Makes the window show a fit, beside a new `picture` or the old one.
    fn show(
        &mut self,
        fit: &Fit,
        picture: Option<RgbaImage>,
        session: &mut Session,
        comparison: &mut Comparison,
    ) -> Result<()> {
        comparison.change_reference(&session.gpu, picture, fit.layout.clone())?;

        for key in self.changed.drain(..) {
            session
                .scene
                .set(&key, &self.before.field(&key)?.value(None).to_string())?;
        }
        for (key, value) in fit.changes() {
            session.scene.set(&key, &value)?;
            self.changed.push(key);
        }
        session.paused = true;
        session.adopt(session.scene.clone())
    }
}
