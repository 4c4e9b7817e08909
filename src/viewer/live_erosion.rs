//! Erosion that can be watched: a short shower between frames, with undo.

use super::session::Session;
use crate::fallback::erosion::Erosion;
use crate::land::erosion::{self, Rain};
use crate::scene::{Scene, file::heights::Heights};
use anyhow::Result;
use std::rc::Rc;
use std::time::{Duration, Instant, SystemTime};

/// A run is spread over this time, so that a fast machine shows it too and a slow one draws few frames for it.
const RUN_TIME: Duration = Duration::from_secs(2);
/// The least and the most time for rain between two frames.
const SHOWER_TIME: [Duration; 2] = [Duration::from_millis(30), Duration::from_millis(400)];
const HISTORY: usize = 16;

/// The rain that is falling.
struct Run {
    erosion: Erosion,
    fallen: u64,
    total: u64,
    began: Instant,
    /// How long the next shower may last: as long as the last took to show, so that showing is not all the work.
    shower_time: Duration,
}

pub struct LiveErosion {
    pub rain: Rain,
    /// The length of the next run, as a multiple of what `glscape erode` does.
    pub amount: f32,
    run: Option<Run>,
    /// The scene before each run. Only its heights are wanted.
    history: Vec<Scene>,
    /// The heights that the history leads up to.
    latest: Option<Rc<Heights>>,
    /// Which of the session's scenes they belong to.
    arrival: u64,
    /// Whether they are waiting for the terrain's settings to suit them again.
    is_set_aside: bool,
    /// When their file had last been written, as far as the user knows.
    modified: Option<SystemTime>,
}

impl Default for LiveErosion {
    fn default() -> Self {
        Self {
            rain: Rain::default(),
            amount: 1.0,
            run: None,
            history: Vec::new(),
            latest: None,
            arrival: 0,
            is_set_aside: false,
            modified: None,
        }
    }
}

impl LiveErosion {
    /// How far the run has come, from 0 to 1, and on which back end, if there is one.
    pub fn progress(&self) -> Option<(f32, &'static str)> {
        self.run
            .as_ref()
            .map(|run| (run.fallen as f32 / run.total as f32, run.erosion.backend()))
    }

    pub fn can_undo(&self) -> bool {
        !self.history.is_empty() && !self.is_set_aside
    }

    /// Begins a run. A software renderer's compute shaders are slower than the CPU's own droplets, so it uses
    /// them only where the user is editing shaders.
    pub fn start(&mut self, session: &Session) -> Result<()> {
        if std::mem::take(&mut self.is_set_aside) {
            self.history.clear();
        }

        let scene = session.renderer.scene();
        let heights = scene.heights()?;
        let shaders = &session.renderer.shaders;
        let gpu = Some(&session.gpu).filter(|gpu| !gpu.capabilities().software || shaders.folder.is_some());
        // A second run should not fall on the very same spots.
        let rain = Rain { seed: self.rain.seed + self.history.len() as u32, ..self.rain };
        let total = (erosion::default_drops(&heights.height_map) as f64 * f64::from(self.amount)).ceil() as u64;
        self.run = Some(Run {
            erosion: Erosion::new(gpu, shaders, &heights.height_map, rain)?,
            fallen: 0,
            total,
            began: Instant::now(),
            shower_time: SHOWER_TIME[0],
        });
        if self.history.len() == HISTORY {
            // The oldest stays, so that the land as it came can always be had back.
            self.history.remove(1);
        }
        self.history.push(scene.clone());
        (self.arrival, self.modified) = (session.arrivals, scene.heightmap_modified());
        self.latest = Some(heights);
        Ok(())
    }

    /// Ends the run, keeping what it has done.
    pub fn stop(&mut self) {
        self.run = None;
    }

    /// Goes back to the heights before the last run, keeping every setting.
    pub fn undo(&mut self, session: &mut Session) -> Result<()> {
        self.stop();
        let Some(mut scene) = self.history.last().cloned() else { return Ok(()) };
        (scene.settings, scene.models) = (session.scene.settings.clone(), session.scene.models.clone());
        scene.passes.clone_from(&session.scene.passes);
        self.show(session, scene)?;
        self.history.pop();
        Ok(())
    }

    /// Lets one frame's rain fall. An error ends the run.
    pub fn advance(&mut self, session: &mut Session) -> Result<()> {
        self.follow_land(session)?;
        let Some(mut run) = self.run.take_if(|_| !session.edited) else { return Ok(()) };
        let start = Instant::now();
        let enough = (run.total as f64 * run.began.elapsed().div_duration_f64(RUN_TIME)) as u64;
        loop {
            let drops = run.erosion.batch().min(run.total - run.fallen);
            run.erosion.rain(drops);
            run.fallen += drops;
            if run.fallen >= enough.min(run.total) || start.elapsed() > run.shower_time {
                break;
            }
        }
        let mut scene = session.scene.clone();
        let showing = Instant::now();
        scene.edit_heights(run.erosion.heights())?;
        self.show(session, scene)?;
        run.shower_time = showing.elapsed().clamp(SHOWER_TIME[0], SHOWER_TIME[1]);
        if run.fallen < run.total {
            self.run = Some(run);
        } else {
            session
                .messages
                .notice(format!("eroded with {} drops on the {}", run.total, run.erosion.backend()));
        }
        Ok(())
    }

    /// Eroded land outlasts a change to its file, and waits out a change to its settings.
    fn follow_land(&mut self, session: &mut Session) -> Result<()> {
        let Some(latest) = self.latest.clone() else { return Ok(()) };
        let scene = session.renderer.scene();
        let modified = scene.heightmap_modified();

        if scene.heights().is_ok_and(|now| Rc::ptr_eq(&now, &latest)) {
            if std::mem::replace(&mut self.modified, modified) != modified {
                let notice = "the heightmap's file has changed, but the eroded land stays; Undo goes back to the file";
                session.messages.notice(notice.into());
            }
            return Ok(());
        }

        self.run = None;
        if !latest.edited || self.arrival != session.arrivals {
            (self.history, self.latest, self.is_set_aside) = (Vec::new(), None, false);
        } else if scene.suits(&latest) && !session.edited {
            let scene = session.scene.clone();
            scene.heights.replace(Some(latest));
            self.is_set_aside = false;
            self.show(session, scene)?;
        } else if !std::mem::replace(&mut self.is_set_aside, true) {
            let notice =
                "the eroded land is set aside, as the terrain's settings have changed; change them back to get it";
            session.messages.notice(notice.into());
        }
        Ok(())
    }

    fn show(&mut self, session: &mut Session, scene: Scene) -> Result<()> {
        session.adopt(scene)?;
        session.unbury_camera();
        self.latest = Some(session.scene.heights()?);
        Ok(())
    }
}
