//! Following the camera and the clocks through a video.
//!
//! The first frame is fitted like a screenshot. Each later one is aligned from where the camera was heading. If that
//! fails, as after a cut, the frame is fitted afresh.

use super::{
    fit::{Fit, fit_from},
    float_image::FloatImage,
    frames::{Draw, Frames, Progress},
    pose::Pose,
    problem::Problem,
    refine::{
        align::{COARSE, FINE, MEDIUM, Sky, WIDE, align, converge},
        coarse_to_fine::sky_at_first,
        controls,
        subpixel::{self, Target},
    },
    region::Region,
    screenshot::Screenshot,
    search::by_clouds,
    verdict::Verdict,
    video::Video,
};
use anyhow::{Result, bail};
use image::RgbaImage;

/// How many frames are fitted in vain before a video is taken for one of another scene.
const FIRST_TRIES: u32 = 3;
/// A frame that differs less than this from the last is the same one, encoded again.
const REPEAT: f32 = 0.25;
/// The camera is taken to go on as it went for at most this many seconds.
const LONGEST_GUESS: f64 = 0.3;
/// An error that creeps up calls for no finer steps, so those are taken after this many frames anyway.
const MOST_UNREFINED: u32 = 8;
/// The Nature Scene applies its occlusion queries only while its camera rests.
const ONLY_AT_REST: &str = "speed.occlusion_queries";

/// One frame of a video, and ours.
pub struct Tracked {
    /// Seconds into the video.
    pub at: f64,
    /// The whole frame.
    pub picture: RgbaImage,
    /// While the way is lost, it has a doubt, and the last camera that was known.
    pub fit: Fit,
}

/// What is known from the frames so far.
struct Tracker {
    /// The last frame that was followed, and the one before that.
    last: (f64, Fit),
    before: (f64, Pose),
    /// The last frame, small.
    thumbnail: FloatImage,
    sky: Sky,
    /// A running mean of the error.
    usual_error: f64,
    /// How well the patches have lately matched.
    last_score: f32,
    /// The frames since the finer steps were last taken.
    unrefined: u32,
    /// How often the way has been looked for in vain, and when it may be again.
    failures: u32,
    next_try: f64,
}

/// Hands `each` frame over as it is fitted, from the first in which the scene is found.
pub fn follow(
    video: &mut Video,
    problem: &Problem,
    draw: &mut Draw,
    progress: &mut Progress,
    each: &mut dyn FnMut(Tracked) -> Result<()>,
) -> Result<()> {
    let (mut draw, mut progress) = (|request: &_| draw(request), |done, doing: &_| progress(done, doing));
    let frames = &mut Frames::new(problem, &mut draw, &mut progress);

    let first = first_found(frames, video)?;
    let mut tracker = Tracker::new(frames, &first)?;
    each(first)?;
    while let Some((at, picture)) = video.next_frame()? {
        let fit = tracker.next(frames, at, &picture, video.seconds.is_some())?;
        each(Tracked { at, picture, fit })?;
    }
    Ok(())
}

/// A recording may begin a moment before the program shows anything.
fn first_found(frames: &mut Frames, video: &mut Video) -> Result<Tracked> {
    let problem = frames.problem;
    let (mut doubts, mut next_try): (Vec<String>, f64) = (Vec::new(), 0.0);
    while let Some((at, picture)) = video.next_frame()?.filter(|_| doubts.len() < FIRST_TRIES as usize) {
        if at < next_try {
            continue;
        }
        let fit = fit_from(frames, &picture, &problem.start(), problem.search && doubts.is_empty())?;
        match fit.doubt {
            Some(doubt) => doubts.push(format!("at {at:.1} s {doubt}")),
            None => return Ok(Tracked { at, picture, fit }),
        }
        next_try = 2.0 * at + 1.0;
    }
    bail!(
        "it does not seem to show this scene: {}; check the scene's name, --faithful and --assets",
        doubts.join(", and ")
    )
}

impl Tracker {
    fn new(frames: &mut Frames, first: &Tracked) -> Result<Self> {
        let Tracked { at, picture, fit } = first;
        Ok(Self {
            last: (*at, fit.clone()),
            before: (*at, fit.pose),
            thumbnail: Screenshot::following(picture, &fit.layout, frames.problem).shrunk(Verdict::ROWS),
            sky: if sky_at_first(frames, &fit.pose)? == Sky::Still {
                Sky::Still
            } else {
                Sky::Clock
            },
            usual_error: fit.mean_error,
            last_score: 1.0,
            unrefined: 0,
            failures: 0,
            next_try: 0.0,
        })
    }

    /// Fits the next frame. Only if it `may_wait` is the whole map searched for it.
    fn next(&mut self, frames: &mut Frames, at: f64, picture: &RgbaImage, may_wait: bool) -> Result<Fit> {
        // A window that has shrunk no longer holds the crop.
        let mut layout = self.last.1.layout.clone();
        if layout.crop.within(Region::whole(picture)) != layout.crop {
            (layout.crop, layout.masks) = (Region::whole(picture), Vec::new());
        }
        let theirs = Screenshot::following(picture, &layout, frames.problem);

        let thumbnail = theirs.shrunk(Verdict::ROWS);
        if self.failures == 0
            && thumbnail.size() == self.thumbnail.size()
            && thumbnail.capped_error(&self.thumbnail, 255.0) < REPEAT
        {
            return Ok(self.last.1.remeasured(&theirs));
        }
        self.thumbnail = thumbnail;

        frames.span = (1.0, 1.0);
        frames.report(1.0, "following the camera")?;
        let guess = self.guess(at);
        let mut fit = self.step(frames, &theirs, &guess)?;
        let is_smooth = fit.verdict.is_near();
        if !is_smooth && at >= self.next_try {
            fit = self.recover(frames, picture, &theirs, &guess, may_wait)?;
            self.next_try = at + 0.25 * f64::from(1 << self.failures.min(4));
            self.failures += 1;
        }
        if !fit.verdict.is_near() {
            return measure(frames, &theirs, &self.last.1.pose);
        }

        // An error that leaps is that of a slider that has been moved.
        if is_smooth && fit.mean_error > 1.5 * self.usual_error + 1.5 && at >= self.next_try {
            let pose = controls::fit_sliders(frames, &Target::finest(&theirs), &fit.pose, |_| true)?;
            fit = measure(frames, &theirs, &pose)?;
            self.next_try = at + 0.25;
        }

        self.usual_error += 0.2 * (fit.mean_error - self.usual_error);
        self.failures = 0;
        self.before = if is_smooth { (self.last.0, self.last.1.pose) } else { (at, fit.pose) };
        self.last = (at, fit.clone());
        Ok(fit)
    }

    /// Where the camera would be if it went on as it went.
    fn guess(&self, at: f64) -> Pose {
        let ((then, before), (lately, last)) = (self.before, (self.last.0, self.last.1.pose));
        let elapsed = at - lately;
        let share = if elapsed <= LONGEST_GUESS && lately > then {
            (elapsed / (lately - then)).min(1.0)
        } else {
            0.0
        };

        let [x, y, z] = (last.eye - before.eye).to_array();
        let ahead =
            last.moved([x, y, z, last.yaw - before.yaw, last.pitch - before.pitch].map(|part| part * share as f32));
        Pose {
            time: last.time + elapsed,
            cloud_time: last.cloud_time.map(|time| time + elapsed),
            ..ahead
        }
    }

    /// Aligns one frame from a guess. The wider and the finer steps are taken only if the first leaves need of them.
    fn step(&mut self, frames: &mut Frames, theirs: &Screenshot, guess: &Pose) -> Result<Fit> {
        let mut aligned = align(frames, theirs, guess, MEDIUM, self.sky)?;
        if aligned.score < 0.8 * self.last_score {
            let wide = converge(frames, theirs, guess, WIDE, self.sky, 1)?;
            aligned = converge(frames, theirs, &wide.pose, COARSE, self.sky, 3)?;
            aligned = align(frames, theirs, &aligned.pose, MEDIUM, self.sky)?;
        }
        if aligned.moved > 1.0 {
            aligned = converge(frames, theirs, &aligned.pose, MEDIUM, self.sky, 2)?;
        }
        self.last_score = aligned.score.max(0.9 * self.last_score);

        let (mut pose, last) = (aligned.pose, &self.last.1.pose);
        let turn = pose.basis().z_axis.angle_between(last.basis().z_axis);
        let has_moved = turn + pose.eye.distance(last.eye) / aligned.reach > 0.002;
        let parameters = &frames.problem.parameters;
        if let Some(number) = parameters.iter().position(|control| control.key == ONLY_AT_REST) {
            pose.controls[number] = if has_moved { 1.0 } else { 0.0 };
        }

        let fit = measure(frames, theirs, &pose)?;
        self.unrefined += 1;
        let is_good = fit.doubt.is_none() && fit.mean_error < 1.15 * self.usual_error;
        if !fit.verdict.is_near() || (is_good && self.unrefined < MOST_UNREFINED) {
            return Ok(fit);
        }
        self.unrefined = 0;

        // A recorder's frames come a little early or late.
        if pose.cloud_time.is_some() || self.sky == Sky::Still {
            pose = subpixel::refine_time(frames, &Target::frame(theirs, Verdict::ROWS, Verdict::ROWS / 2), &pose)?.1;
        }
        pose = align(frames, theirs, &pose, FINE, self.sky)?.pose;
        let finer = measure(frames, theirs, &pose)?;
        Ok(if finer.mean_error < fit.mean_error { finer } else { fit })
    }

    /// Finds the way again: quickly, if the clocks have run on and the clouds can be seen.
    fn recover(
        &mut self,
        frames: &mut Frames,
        picture: &RgbaImage,
        theirs: &Screenshot,
        guess: &Pose,
        may_wait: bool,
    ) -> Result<Fit> {
        for pose in by_clouds::locate(frames, theirs, guess, Some(guess.clouds_at()))? {
            let pose = by_clouds::at_best_height(frames, theirs, &pose)?;
            let time = guess.time + pose.clouds_at() - guess.clouds_at();
            let fit = self.step(frames, theirs, &Pose { time, ..pose })?;
            if fit.doubt.is_none() {
                return Ok(fit);
            }
        }
        fit_from(frames, picture, guess, may_wait && frames.problem.search && self.failures == 0)
    }
}

fn measure(frames: &mut Frames, theirs: &Screenshot, pose: &Pose) -> Result<Fit> {
    let pose = pose.rounded();
    let view = frames.view(&pose, &frames.problem.camera, theirs.size)?;
    Ok(Fit::new(frames.problem, theirs, &pose, &view, &theirs.masks))
}
