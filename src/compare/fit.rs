//! Fitting a camera, the clocks and the original's controls to a screenshot.
//!
//! [`crop`] finds the 3D view in it, and `panels` the original's panels. `search` finds rough poses, and `refine` takes
//! one to the exact pose. `mask` then finds what else lies over the view, and `verdict` says whether to believe the
//! result. None of it touches GL: frames come from the caller, so a window can draw them while the fit runs on another
//! thread.

use super::{
    crop,
    float_image::FloatImage,
    frames::{Draw, Frames, Progress, View},
    mask, panels,
    pose::Pose,
    problem::Problem,
    refine::{
        align::Sky,
        coarse_to_fine::{coarsely, finely, roughly, sky_at_first},
        restarts::restart,
    },
    region::Region,
    screenshot::{Layout, Screenshot},
    search::{by_clouds, candidates::Search},
    sheet,
    verdict::Verdict,
};
use crate::scene::file::camera::Camera;
use anyhow::{Result, ensure};
use glam::Vec3;
use image::RgbaImage;

/// The least width and height of a view that can be fitted.
const SMALLEST: u32 = 64;
/// How many of the poses that suit the clouds are tried on the ground.
const MOST_LOCATED: usize = 5;
/// The rounds of a search, and how many of each round's poses are refined.
const ROUNDS: usize = 3;
const REFINED_EACH_ROUND: usize = 2;

/// The best that was found.
#[derive(Clone)]
pub struct Fit {
    /// The camera.
    pub camera: Camera,
    /// The time, in seconds.
    pub time: f64,
    /// The other keys that were fitted, with their values as `--set` takes them.
    pub settings: Vec<(String, String)>,
    /// Where the picture has its view.
    pub layout: Layout,
    /// Our frame, at the size of the crop.
    pub ours: RgbaImage,
    /// The mean absolute difference outside the masks, in levels of 255.
    pub mean_error: f64,
    /// Why the camera should not be trusted, or `None` if it was found.
    pub doubt: Option<String>,
    pub(super) verdict: Verdict,
    pub(super) pose: Pose,
}

impl Fit {
    /// All the keys and values that make the scene show our frame.
    pub fn changes(&self) -> Vec<(String, String)> {
        let (eye, target) = (listed(self.camera.eye), listed(self.camera.target));
        let view = [("camera.eye", eye), ("camera.target", target), ("frame.time", self.time.to_string())];
        view.into_iter()
            .map(|(key, value)| (key.into(), value))
            .chain(self.settings.clone())
            .collect()
    }

    /// The options with which `compare` sets up the same pair of pictures.
    pub fn options(&self) -> String {
        let Layout { crop, size, masks } = &self.layout;
        let (eye, target) = (listed(self.camera.eye), listed(self.camera.target));
        let mut options = format!("--eye={eye} --target={target} --time={}", self.time);
        options.extend(
            self.settings
                .iter()
                .map(|(key, value)| format!(" --set={key}={value}")),
        );
        options += &format!(" --crop={crop}");
        if *size != crop.size() {
            options += &format!(" --size={}x{}", size.x, size.y);
        }
        options.extend(masks.iter().map(|mask| format!(" --mask={mask}")));
        options
    }

    /// Measures our frame from a pose, which `view` shows, against theirs with these masks.
    pub(super) fn new(problem: &Problem, theirs: &Screenshot, pose: &Pose, view: &View, masks: &[Region]) -> Self {
        let ours = sheet::stretched(&view.picture, theirs.crop.size());
        let mean_error = sheet::mean_error_outside(&ours, &theirs.picture, masks);
        let verdict = Verdict::new(view, theirs, masks);

        let in_picture = masks
            .iter()
            .filter(|mask| !mask.is_empty())
            .map(|mask| mask.shifted(theirs.crop.start()));
        Self {
            camera: pose.camera(&problem.camera),
            time: pose.time,
            settings: problem.changes(pose),
            layout: Layout { crop: theirs.crop, size: theirs.size, masks: in_picture.collect() },
            ours,
            mean_error,
            doubt: verdict.doubt(mean_error),
            verdict,
            pose: *pose,
        }
    }

    /// The same, measured against another picture of the same view.
    pub(super) fn remeasured(&self, theirs: &Screenshot) -> Self {
        Self {
            mean_error: sheet::mean_error_outside(&self.ours, &theirs.picture, &theirs.masks),
            ..self.clone()
        }
    }

    fn or_better(self, other: Self) -> Self {
        // A frame of sky alone agrees in much of its detail, so among misses the error says more.
        let rank = |fit: &Self| (!fit.verdict.matches(), fit.mean_error);
        if rank(&other) < rank(&self) { other } else { self }
    }
}

fn listed(Vec3 { x, y, z }: Vec3) -> String {
    format!("{x},{y},{z}")
}

/// Finds the camera and the time of a picture. The same input always gives the same result.
pub fn fit(picture: &RgbaImage, problem: &Problem, draw: &mut Draw, progress: &mut Progress) -> Result<Fit> {
    let (mut draw, mut progress) = (|request: &_| draw(request), |done, doing: &_| progress(done, doing));
    fit_from(&mut Frames::new(problem, &mut draw, &mut progress), picture, &problem.start(), problem.search)
}

/// The same from a first guess. If that and the clouds lead nowhere, it `may_search` the whole map.
pub(super) fn fit_from(frames: &mut Frames, picture: &RgbaImage, start: &Pose, may_search: bool) -> Result<Fit> {
    let views = views_of(picture, frames.problem)?;
    let theirs = &views[0];

    frames.span = (0.0, 0.2);
    let located = by_clouds::locate(frames, theirs, start, None)?;
    let is_located = !located.is_empty();
    frames.span = if is_located { (0.2, 0.9) } else { (0.0, if may_search { 0.2 } else { 0.6 }) };

    let sky = sky_at_first(frames, start)?;
    let home = frames
        .problem
        .home
        .as_ref()
        .map(|camera| frames.problem.start_from(camera));
    let guesses = [start].into_iter().chain(&home).map(|pose| (pose, sky));
    let mut best: Option<Fit> = None;
    for (pose, sky) in located
        .iter()
        .take(MOST_LOCATED)
        .map(|pose| (pose, Sky::Clock))
        .chain(guesses)
    {
        let pose = if sky == Sky::Clock {
            by_clouds::at_best_height(frames, theirs, pose)?
        } else {
            *pose
        };
        let fit = attempt(frames, picture, theirs, &pose, sky)?;
        let is_near = fit.verdict.is_near();
        best = best.into_iter().chain([fit]).reduce(Fit::or_better);
        if is_near {
            break;
        }
    }

    let mut best = best.expect("there is a first guess");
    if may_search && !best.verdict.matches() && !(is_located && best.verdict.is_near()) {
        best = search(frames, picture, theirs, best)?;
    }
    if best.verdict.matches() {
        return Ok(best);
    }

    // What is still wrong may be the crop, or a false match.
    frames.span = (frames.span.1, 1.0);
    let (view, pose) = best_view(frames, &views, &[best.pose, *start])?;
    if view.crop != theirs.crop {
        best = best.or_better(attempt(frames, picture, view, &pose, sky)?);
    }
    if !best.verdict.matches()
        && !best.verdict.is_hopeless()
        && let Some(pose) = restart(frames, view, &best.pose)?
    {
        best = best.or_better(attempt(frames, picture, view, &pose, sky)?);
    }
    Ok(best)
}

/// The views that a picture may have, the likeliest first.
fn views_of(picture: &RgbaImage, problem: &Problem) -> Result<Vec<Screenshot>> {
    let mut crops = problem
        .crop
        .map_or_else(|| crop::find(picture, problem), |crop| vec![crop]);
    crops.retain(|&crop| can_be_fitted(crop));
    ensure!(
        !crops.is_empty(),
        "a view to be fitted must be {SMALLEST} pixels or more each way, and at most 8 to 1"
    );
    Ok(crops
        .into_iter()
        .map(|crop| Screenshot::new(picture, crop, problem))
        .collect())
}

fn can_be_fitted(crop: Region) -> bool {
    crop.size().min_element() >= SMALLEST.max(crop.size().max_element() / 8)
}

/// The view that aligns best from any of some poses. It has to be clearly better to beat a likelier one.
fn best_view<'a>(frames: &mut Frames, views: &'a [Screenshot], poses: &[Pose]) -> Result<(&'a Screenshot, Pose)> {
    let mut best = (0.0, &views[0], poses[0]);
    if views.len() > 1 {
        for (view, pose) in views
            .iter()
            .flat_map(|view| poses.iter().map(move |pose| (view, pose)))
        {
            let aligned = roughly(frames, view, pose)?;
            if aligned.score > 1.03 * best.0 {
                best = (aligned.score, view, aligned.pose);
            }
        }
    }
    Ok((best.1, best.2))
}

fn search(frames: &mut Frames, picture: &RgbaImage, theirs: &Screenshot, mut best: Fit) -> Result<Fit> {
    frames.span = (0.2, 0.2);
    let sky = sky_at_first(frames, &best.pose)?;
    let Some(mut search) = Search::new(frames, theirs, sky)? else { return Ok(best) };
    for round in 0..ROUNDS {
        let share = |part: f32| 0.2 + 0.7 * (round as f32 + part) / ROUNDS as f32;
        frames.span = (share(0.0), share(0.7));
        let poses = search.round(frames)?;

        frames.span = (share(0.7), share(1.0));
        for pose in poses.iter().take(REFINED_EACH_ROUND) {
            best = best.or_better(attempt(frames, picture, theirs, pose, sky)?);
            if best.verdict.matches() {
                return Ok(best);
            }
        }
    }
    Ok(best)
}

/// A view, and our frame once the camera has been coarsely fitted to it.
struct Coarse {
    theirs: Screenshot,
    pose: Pose,
    sky: Sky,
    view: View,
    verdict: Verdict,
}

impl Coarse {
    fn new(frames: &mut Frames, theirs: Screenshot, rough: &Pose, sky: Sky) -> Result<Self> {
        let (pose, sky) = coarsely(frames, &theirs, rough, sky)?;
        let view = frames.view(&pose, &frames.problem.camera, theirs.size)?;
        let verdict = Verdict::new(&view, &theirs, &theirs.masks);
        Ok(Self { theirs, pose, sky, view, verdict })
    }
}

/// Refines one rough pose, and measures the outcome.
fn attempt(frames: &mut Frames, picture: &RgbaImage, theirs: &Screenshot, rough: &Pose, sky: Sky) -> Result<Fit> {
    let problem = frames.problem;
    let mut coarse = Coarse::new(frames, theirs.clone(), rough, sky)?;
    for _ in 0..2 {
        let Some(other) = other_view(frames, picture, &coarse)? else { break };
        let other = Coarse::new(frames, other, &coarse.pose, coarse.sky)?;
        if other.verdict.agreement < coarse.verdict.agreement - 0.05 {
            break;
        }
        coarse = other;
    }

    let Coarse { theirs, pose, sky, verdict, .. } = coarse;
    let pose = finely(frames, &theirs, &pose, sky, verdict)?.rounded();
    let view = frames.view(&pose, &problem.camera, theirs.size)?;
    let masks = mask::over_view(problem, &theirs, &view);
    Ok(Fit::new(problem, &theirs, &pose, &view, &masks))
}

/// Another crop or another drawn size, if our frame shows that to be the right one.
fn other_view(
    frames: &mut Frames,
    picture: &RgbaImage,
    Coarse { theirs, pose, view, verdict, .. }: &Coarse,
) -> Result<Option<Screenshot>> {
    if verdict.agreement < 0.04 {
        return Ok(None);
    }

    let problem = frames.problem;
    let is_scaled = theirs.size != theirs.crop.size();
    let ours = sheet::stretched(&view.picture, theirs.crop.size());
    let covered: Vec<Region> = theirs
        .masks
        .iter()
        .copied()
        .chain(theirs.text_areas(problem).into_iter().take(1))
        .collect();
    let crop = problem.crop.unwrap_or_else(|| {
        let panels = problem.original.map_or(&[][..], |original| original.panels);
        panels::anchored(
            &FloatImage::new(picture),
            crop::snapped(picture, theirs.crop, &ours, &covered, is_scaled),
            panels,
        )
    });
    if crop != theirs.crop && can_be_fitted(crop) {
        return Ok(Some(Screenshot::new(picture, crop, problem)));
    }

    // A view of the usual shape may have been scaled, or drawn at its size.
    let error = |ours: &RgbaImage| FloatImage::new(ours).capped_error(&FloatImage::new(&theirs.picture), 30.0);
    let is_unscaled =
        is_scaled && !theirs.has_panels && error(&frames.picture(pose, theirs.crop.size())?) < error(&ours);
    Ok(is_unscaled.then(|| theirs.unscaled()))
}
