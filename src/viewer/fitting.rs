//! Fitting the camera to a picture without holding the window up. The search runs on a thread of its own, and the
//! window draws the frames that it asks for between its own.

use super::{
    comparison::{self, Comparison},
    session::Session,
};
use crate::compare::{
    fit::{self, Fit},
    problem::Problem,
    sheet,
    studio::{Frame, Shot, Studio},
};
use anyhow::{Context, Result, bail};
use image::RgbaImage;
use std::{
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::{Duration, Instant},
};

/// How long each frame of the window serves the search.
const TURN: Duration = Duration::from_millis(120);

/// What the search tells the window.
enum Word {
    Draw(Shot),
    Progress(f32, String),
    Done(Box<Result<Fit>>),
}

/// A search that is running. Dropping it cancels that.
pub struct Fitting {
    words: Receiver<Word>,
    frames: Sender<Result<Frame>>,
    studio: Studio,
    progress: (f32, String),
}

impl Fitting {
    /// Begins from the session's present view and time.
    pub fn begin(session: &Session, picture: RgbaImage) -> Self {
        // The window's size has taken the place of the scene's own, which tells the 3D view from its borders.
        let mut scene = session.scene.clone();
        (scene.settings.frame.width, scene.settings.frame.height) = session.loaded.settings.size().into();
        let problem = Problem::new(&scene, session.renderer.land());

        let (say, words) = mpsc::channel();
        let (frames, drawn) = mpsc::channel();
        thread::spawn(move || {
            let mut draw = |shot: &Shot| {
                _ = say.send(Word::Draw(shot.clone()));
                drawn.recv().context("the fit was cancelled")?
            };
            let mut report = |done: f32, doing: &str| say.send(Word::Progress(done, doing.into())).is_ok();
            _ = say.send(Word::Done(fit::fit(&picture, &problem, &mut draw, &mut report).into()));
        });

        Self {
            words,
            frames,
            studio: Studio::new(scene.settings.samples()),
            progress: (0.0, "starting".into()),
        }
    }

    /// How far it has come, from 0 to 1, and what it is doing.
    pub fn progress(&self) -> (f32, &str) {
        (self.progress.0, &self.progress.1)
    }

    /// Serves the search for a moment. Once it has ended, this shows what it found and says so.
    pub fn advance(&mut self, session: &mut Session, comparison: &mut Comparison) -> Result<bool> {
        let end = Instant::now() + TURN;
        while let Some(left) = end.checked_duration_since(Instant::now()) {
            match self.words.recv_timeout(left) {
                Ok(Word::Draw(shot)) => {
                    _ = self
                        .frames
                        .send(self.studio.draw(&session.gpu, &mut session.renderer, &shot));
                }
                Ok(Word::Progress(done, doing)) => self.progress = (done, doing),
                Ok(Word::Done(fit)) => return show(&(*fit)?, session, comparison).map(|()| true),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => bail!("the fit ended without an answer"),
            }
        }
        Ok(false)
    }
}

fn show(fit: &Fit, session: &mut Session, comparison: &mut Comparison) -> Result<()> {
    // A wrong camera would only lose the user the place that they had flown to.
    if let Some(doubt) = &fit.doubt {
        bail!("{doubt}; the view stays as it was, and the nearest was {}", fit.options());
    }

    let Some(mut picture) = comparison.whole_picture().cloned() else { return Ok(()) };
    comparison::leave_out(&mut picture, &fit.masks);
    comparison.narrow_to(&session.gpu, sheet::stretched(&fit.crop.cut(&picture), fit.size))?;

    session.scene.settings.camera = fit.camera.clone();
    session.scene.settings.frame.time = fit.time;
    session.paused = true;
    session.revision += 1;
    session
        .messages
        .notice(format!("fitted, with a mean error of {:.2}: {}", fit.mean_error, fit.options()));
    Ok(())
}
