//! Fitting a camera and a time to a screenshot.
//!
//! [`crop`] finds the 3D view in it. `refine` takes a rough pose to the exact one, and `search` finds rough poses when
//! the first guess leads nowhere. `mask` then finds the panels, and `verdict` says whether to believe the result.
//! None of it touches GL: frames come from the caller, so a window can draw them while the fit runs on another thread.

use super::{
    crop,
    easel::{Draw, Easel, Progress},
    mask,
    plate::Plate,
    pose::Pose,
    problem::Problem,
    refine::{
        settle::{roughly, settle},
        shake::shake,
    },
    region::Region,
    screenshot::Screenshot,
    search::candidates::Search,
    sheet,
    verdict::Verdict,
};
use crate::scene::file::camera::Camera;
use anyhow::{Result, ensure};
use glam::{UVec2, Vec3};
use image::RgbaImage;

/// The least width and height of a view that can be fitted.
const SMALLEST: u32 = 64;
/// The rounds of a search, and how many of each round's poses are refined.
const ROUNDS: usize = 3;
const SETTLED_EACH_ROUND: usize = 2;

/// The best that was found.
pub struct Fit {
    /// The camera.
    pub camera: Camera,
    /// The time, in seconds.
    pub time: f64,
    /// The 3D view, in the picture.
    pub crop: Region,
    /// What was left out of the error, in the picture.
    pub masks: Vec<Region>,
    /// The size that our frame is drawn at. It is not the crop's if the desktop had stretched the view.
    pub size: UVec2,
    /// Our frame, at the size of the crop.
    pub ours: RgbaImage,
    /// The mean absolute difference outside the masks, in levels of 255.
    pub mean_error: f64,
    /// Why the camera should not be trusted, or `None` if it was found.
    pub doubt: Option<String>,
    verdict: Verdict,
    pose: Pose,
}

impl Fit {
    /// The options with which `compare` sets up the same pair of pictures.
    pub fn options(&self) -> String {
        let point = |Vec3 { x, y, z }: Vec3| format!("{x},{y},{z}");
        let mut options = format!(
            "--eye={} --target={} --time={} --crop={}",
            point(self.camera.eye),
            point(self.camera.target),
            self.time,
            self.crop
        );
        if self.size != self.crop.size() {
            options += &format!(" --size={}x{}", self.size.x, self.size.y);
        }
        options.extend(self.masks.iter().map(|mask| format!(" --mask={mask}")));
        options
    }

    fn or_better(self, other: Self) -> Self {
        if other.verdict.agreement > self.verdict.agreement { other } else { self }
    }
}

/// Finds the camera and the time of a picture. The same input always gives the same result.
pub fn fit(picture: &RgbaImage, problem: &Problem, draw: &mut Draw, progress: &mut Progress) -> Result<Fit> {
    let mut crops = problem
        .crop
        .map_or_else(|| crop::find(picture, problem.size), |crop| vec![crop]);
    crops.retain(|crop| {
        crop.size().min_element() >= SMALLEST && crop.size().max_element() / 8 <= crop.size().min_element()
    });
    ensure!(
        !crops.is_empty(),
        "a view to be fitted must be {SMALLEST} pixels or more each way, and at most 8 to 1"
    );
    let views: Vec<Screenshot> = crops
        .iter()
        .map(|&crop| Screenshot::new(picture, crop, problem))
        .collect();

    let (mut draw, mut progress) = (|shot: &_| draw(shot), |done, doing: &_| progress(done, doing));
    let easel = &mut Easel::new(problem, &mut draw, &mut progress);
    let start = Pose::looking(problem.camera.eye, problem.camera.forward(), problem.time);
    easel.span = (0.0, if problem.search { 0.2 } else { 0.6 });
    let mut best = attempt(easel, &views[0], &start)?;
    if problem.search && !best.verdict.matches() {
        best = search(easel, &views[0], best)?;
    }

    if best.verdict.matches() {
        return Ok(best);
    }

    // What is still wrong may be the crop, or a false match.
    easel.span = (easel.span.1, 1.0);
    let (view, pose) = best_view(easel, &views, &[best.pose, start])?;
    if view.crop != best.crop {
        best = best.or_better(attempt(easel, view, &pose)?);
    }
    if !best.verdict.matches()
        && let Some(pose) = shake(easel, view, &best.pose)?
    {
        best = best.or_better(attempt(easel, view, &pose)?);
    }
    Ok(best)
}

/// The view that aligns best from any of some poses. It has to be clearly better to beat a likelier one.
fn best_view<'a>(easel: &mut Easel, views: &'a [Screenshot], poses: &[Pose]) -> Result<(&'a Screenshot, Pose)> {
    let mut best = (0.0, &views[0], poses[0]);
    if views.len() > 1 {
        for (view, pose) in views
            .iter()
            .flat_map(|view| poses.iter().map(move |pose| (view, pose)))
        {
            let aligned = roughly(easel, view, pose)?;
            if aligned.score > 1.03 * best.0 {
                best = (aligned.score, view, aligned.pose);
            }
        }
    }
    Ok((best.1, best.2))
}

fn search(easel: &mut Easel, theirs: &Screenshot, mut best: Fit) -> Result<Fit> {
    easel.span = (0.2, 0.2);
    let Some(mut search) = Search::new(easel, theirs, &best.pose)? else { return Ok(best) };
    for round in 0..ROUNDS {
        let share = |part: f32| 0.2 + 0.7 * (round as f32 + part) / ROUNDS as f32;
        easel.span = (share(0.0), share(0.7));
        let poses = search.round(easel)?;

        easel.span = (share(0.7), share(1.0));
        for pose in poses.iter().take(SETTLED_EACH_ROUND) {
            best = best.or_better(attempt(easel, theirs, pose)?);
            if best.verdict.matches() {
                return Ok(best);
            }
        }
    }
    Ok(best)
}

/// Refines one rough pose, and measures the outcome.
fn attempt(easel: &mut Easel, theirs: &Screenshot, rough: &Pose) -> Result<Fit> {
    let problem = easel.problem;
    let mut pose = settle(easel, theirs, rough)?;

    // Milliseconds will do, and adding 0 turns -0 into 0.
    pose.time = (pose.time * 1000.0).round() / 1000.0 + 0.0;

    // Where the view may have been stretched, draw it both ways.
    let (crop, target) = (theirs.crop, Plate::new(&theirs.picture));
    let view = easel.view(&pose, &problem.camera, theirs.plate.size())?;
    let mut size = crop.size();
    let mut ours = easel.picture(&pose, size)?;
    if theirs.plate.size() == problem.size && size != problem.size {
        let stretched = sheet::stretched(&easel.picture(&pose, problem.size)?, size);
        if Plate::new(&stretched).capped_gap(&target, 30.0) < Plate::new(&ours).capped_gap(&target, 30.0) {
            (ours, size) = (stretched, problem.size);
        }
    }

    let masks = if problem.masks.is_some() {
        theirs.masks.clone()
    } else {
        mask::find(&Plate::new(&ours), &target)
    };
    let mean_error = sheet::mean_error_outside(&ours, &theirs.picture, &masks);
    let verdict = Verdict::new(&view, theirs, &masks);

    let in_picture = |mask: &Region| Region { x: crop.x + mask.x, y: crop.y + mask.y, ..*mask };
    Ok(Fit {
        camera: pose.camera(&problem.camera),
        time: pose.time,
        crop,
        masks: masks
            .iter()
            .filter(|mask| mask.size().min_element() > 0)
            .map(in_picture)
            .collect(),
        size,
        ours,
        mean_error,
        doubt: verdict.doubt(mean_error),
        verdict,
        pose,
    })
}
