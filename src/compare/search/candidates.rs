//! The search, in stages: millions of poses in the proxy, hundreds refined there, and a few dozen really drawn.

use super::{
    capture::capture,
    panorama::PanoramaSearch,
    proxy::{Proxy, VOID},
    thumbnail::{Picking, Thumbnail},
};
use crate::{
    compare::{
        frames::Frames,
        pose::Pose,
        refine::align::{self, Aligned, Sky},
        screenshot::Screenshot,
        solve,
    },
    land::{order, parallel, random::Random},
};
use anyhow::Result;
use glam::Vec3;
use rayon::prelude::*;

/// The places that a round searches from, and how many poses pass each later stage.
const PLACES: usize = 3000;
const REFINED: usize = 200;
const REFINED_AGAIN: usize = 40;
const DRAWN: usize = 14;
const BEST: usize = 4;

/// Patches that match this well leave no need to try other poses.
const SURE: f32 = 0.6;

/// A pose and its cost.
type Ranked = (f32, Pose);

/// A search of one scene for one screenshot.
pub struct Search<'a> {
    theirs: &'a Screenshot,
    proxy: Proxy,
    sky: Sky,
    random: Random,
    /// The poses that were drawn in earlier rounds.
    drawn: Vec<Pose>,
    /// The best of the last round.
    best: Vec<Pose>,
}

impl<'a> Search<'a> {
    /// Captures the scene. There is nothing to search in one without ground.
    pub fn new(frames: &mut Frames, theirs: &'a Screenshot, sky: Sky) -> Result<Option<Self>> {
        frames.report(0.0, "capturing the scene")?;
        let proxy = capture(frames, sky == Sky::Unmatched)?;
        Ok(proxy.map(|proxy| Self {
            theirs,
            proxy,
            sky,
            random: Random::new(1),
            drawn: Vec::new(),
            best: Vec::new(),
        }))
    }

    /// Rough poses, the likeliest first. Each round tries other places.
    pub fn round(&mut self, frames: &mut Frames) -> Result<Vec<Pose>> {
        let problem = frames.problem;
        let picking = if self.best.is_empty() { Picking::Even } else { Picking::Rare };
        let thumbnails =
            [8, 15, 27].map(|rows| Thumbnail::new(self.theirs, problem, rows, picking, self.sky == Sky::Unmatched));
        let place = |number: usize| {
            if number < PLACES / 3 && !self.best.is_empty() {
                self.place_near_best()
            } else {
                self.random_place()
            }
        };
        let places: Vec<Vec3> = (0..PLACES).map(place).collect();

        let panorama = PanoramaSearch::new(&self.proxy, &thumbnails[0]);
        let mut ranked = in_parallel(frames, (0.0, 0.3), &places, |&eye| Ok(panorama.best_at(eye)))?;
        for (thumbnail, count, span) in
            [(&thumbnails[1], REFINED, (0.3, 0.55)), (&thumbnails[2], REFINED_AGAIN, (0.55, 0.7))]
        {
            let poses = self.best_distinct(ranked, count, &[]);
            ranked = in_parallel(frames, span, &poses, |pose| self.refine(pose, thumbnail))?;
        }

        let poses = self.best_distinct(ranked, DRAWN, &self.drawn);
        self.drawn.extend(&poses);
        let mut ranked = Vec::new();
        for pose in &poses {
            frames.report(0.7 + 0.3 * ranked.len() as f32 / poses.len() as f32, "trying the likeliest places")?;
            let (error, aligned) =
                self.try_out(frames, &Pose { eye: pose.eye, yaw: pose.yaw, pitch: pose.pitch, ..problem.start() })?;
            ranked.push((error * (1.0 - aligned.score), aligned.pose));
            if aligned.score > SURE {
                break;
            }
        }
        self.best = self.best_distinct(ranked, BEST, &[]);
        Ok(self.best.clone())
    }

    /// A place near one of the last round's best, which may have been near misses.
    fn place_near_best(&mut self) -> Vec3 {
        let centre = self.best[self.random.bits() as usize % self.best.len()].eye;
        let mut within = |reach: f32| self.random.between(-reach, reach);
        let way = Vec3::new(within(0.1), 0.0, within(0.1)) * self.proxy.extent();
        let (from, to) = (self.proxy.ground(centre), self.proxy.ground(centre + way));
        if from == VOID || to == VOID {
            return centre + way;
        }
        (centre + way).with_y(to + (centre.y - from).max(self.proxy.cell()) * 2_f32.powf(within(1.5)))
    }

    /// Every scale of height is as likely as any other, and the higher the eye, the farther off the map it may be.
    fn random_place(&mut self) -> Vec3 {
        let Proxy { low, high, .. } = self.proxy;
        let height = self.proxy.extent() * 2_f32.powf(self.random.between(-7.0, 1.3));
        let x = self.random.between(low.x - 1.3 * height, high.x + 1.3 * height);
        let z = self.random.between(low.z - 1.3 * height, high.z + 1.3 * height);
        let ground = self.proxy.ground(Vec3::new(x, 0.0, z));
        Vec3::new(x, height + if ground == VOID { (low.y + high.y) / 2.0 } else { ground }, z)
    }

    /// How far away the land in the middle of the view is, or else the map.
    fn reach(&self, pose: &Pose) -> f32 {
        let ahead = |dip: f32| self.proxy.hit(pose.eye, pose.basis() * Vec3::new(0.0, -dip, 1.0));
        let middle = (self.proxy.low + self.proxy.high) / 2.0;
        let reach = [0.0, 0.15, 0.3]
            .into_iter()
            .find_map(ahead)
            .unwrap_or(pose.eye.distance(middle));
        reach.max(0.05 * self.proxy.extent())
    }

    /// Goes downhill in the proxy. Orbiting what is in view changes the picture least, so those are the axes.
    fn refine(&self, start: &Pose, thumbnail: &Thumbnail) -> Result<Ranked> {
        let mut best = (1.0, *start);
        for stride in [0.2, 0.08] {
            let (from, reach) = (best.1, self.reach(&best.1));
            let pose = |amounts: &[f32]| {
                let turned = from.moved([0.0, 0.0, 0.0, stride * amounts[0], 0.5 * stride * amounts[1], 0.0]);
                let slide = stride * Vec3::new(0.4 * amounts[2], 0.25 * amounts[3], amounts[4]);
                let pivot = from.eye + reach * from.basis().z_axis;
                Pose { eye: pivot + reach * (turned.basis() * (slide - Vec3::Z)), ..turned }
            };
            let (cost, amounts) = solve::minimise(&[0.0; 5], 50, |amounts| self.proxy.cost(&pose(amounts), thumbnail))?;
            best = (cost, pose(&amounts));
        }
        Ok(best)
    }

    /// Aligns real frames for a few steps. It gives their error, and where that leads.
    fn try_out(&self, frames: &mut Frames, pose: &Pose) -> Result<(f32, Aligned)> {
        let mut aligned = align::align(frames, self.theirs, pose, align::WIDE, self.sky)?;
        aligned = align::converge(frames, self.theirs, &aligned.pose, align::COARSE, self.sky, 2)?;
        let ours = frames
            .image(&aligned.pose, self.theirs.drawn_size(240))?
            .resized(self.theirs.size_with(60));
        let error = ours.capped_error(&self.theirs.shrunk(60), 30.0);
        Ok((error, aligned))
    }

    /// The best poses, leaving out any that is much like a better one, or like one in `seen`.
    fn best_distinct(&self, mut ranked: Vec<Ranked>, count: usize, seen: &[Pose]) -> Vec<Pose> {
        order::sort_by_number(&mut ranked, |&(error, _)| error);
        let mut kept: Vec<Pose> = Vec::new();
        for (_, pose) in ranked {
            let near = 0.06 * self.reach(&pose);
            let alike = |other: &Pose| {
                other.eye.distance(pose.eye) < near && other.basis().z_axis.angle_between(pose.basis().z_axis) < 0.1
            };
            if kept.len() < count && !kept.iter().chain(seen).any(alike) {
                kept.push(pose);
            }
        }
        kept
    }
}

/// Works through items on all cores, in portions between which the search can be cancelled.
fn in_parallel<T: Sync>(
    frames: &mut Frames,
    span: (f32, f32),
    items: &[T],
    work: impl Fn(&T) -> Result<Ranked> + Sync,
) -> Result<Vec<Ranked>> {
    let mut ranked = Vec::new();
    for portion in items.chunks(items.len().div_ceil(10).max(1)) {
        frames.report(span.0 + (span.1 - span.0) * ranked.len() as f32 / items.len() as f32, "searching the map")?;
        ranked.extend(parallel::run(|| portion.par_iter().map(&work).collect::<Result<Vec<_>>>())?);
    }
    Ok(ranked)
}
