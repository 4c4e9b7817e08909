//! The search, as a funnel: millions of poses in the miniature, hundreds refined there, and a few dozen really drawn.

use super::{
    miniature::{Miniature, VOID},
    survey::survey,
    sweep::Sweep,
    thumbnail::{Picking, Thumbnail},
};
use crate::{
    compare::{
        easel::Easel,
        pose::Pose,
        refine::{
            align::{self, Sky},
            settle::sky_at_first,
        },
        screenshot::Screenshot,
        solve,
    },
    land::{order, parallel, random::Random},
};
use anyhow::Result;
use glam::Vec3;
use rayon::prelude::*;

/// The places that a round sweeps from, and how many poses pass each later stage.
const PLACES: usize = 3000;
const REFINED: usize = 200;
const REFINED_AGAIN: usize = 40;
const DRAWN: usize = 14;
const LEADS: usize = 4;

/// A pose and its cost.
type Ranked = (f32, Pose);

/// A search of one scene for one screenshot.
pub struct Search<'a> {
    theirs: &'a Screenshot,
    miniature: Miniature,
    sky: Sky,
    random: Random,
    /// The poses that were drawn in earlier rounds.
    drawn: Vec<Pose>,
    /// The best of the last round.
    leads: Vec<Pose>,
}

impl<'a> Search<'a> {
    /// Surveys the scene. There is nothing to search in one without ground.
    pub fn new(easel: &mut Easel, theirs: &'a Screenshot, start: &Pose) -> Result<Option<Self>> {
        easel.report(0.0, "surveying the scene")?;
        let sky = sky_at_first(easel, start)?;
        let miniature = survey(easel, sky == Sky::Adrift)?;
        Ok(miniature.map(|miniature| Self {
            theirs,
            miniature,
            sky,
            random: Random::new(1),
            drawn: Vec::new(),
            leads: Vec::new(),
        }))
    }

    /// Rough poses, the likeliest first. Each round tries other places.
    pub fn round(&mut self, easel: &mut Easel) -> Result<Vec<Pose>> {
        let problem = easel.problem;
        let picking = if self.leads.is_empty() { Picking::Even } else { Picking::Rare };
        let thumbnails =
            [8, 15, 27].map(|rows| Thumbnail::new(self.theirs, problem, rows, picking, self.sky == Sky::Adrift));
        let place = |number: usize| {
            if number < PLACES / 3 && !self.leads.is_empty() {
                self.place_near_leads()
            } else {
                self.random_place()
            }
        };
        let places: Vec<Vec3> = (0..PLACES).map(place).collect();

        let sweep = Sweep::new(&self.miniature, &thumbnails[0]);
        let mut ranked = in_parallel(easel, (0.0, 0.3), &places, |&eye| Ok(sweep.best_at(eye)))?;
        for (thumbnail, count, span) in
            [(&thumbnails[1], REFINED, (0.3, 0.55)), (&thumbnails[2], REFINED_AGAIN, (0.55, 0.7))]
        {
            let poses = self.best_distinct(ranked, count, &[]);
            ranked = in_parallel(easel, span, &poses, |pose| self.refine(pose, thumbnail))?;
        }

        let poses = self.best_distinct(ranked, DRAWN, &self.drawn);
        self.drawn.extend(&poses);
        let mut ranked = Vec::new();
        for pose in &poses {
            easel.report(0.7 + 0.3 * ranked.len() as f32 / poses.len() as f32, "trying the likeliest places")?;
            ranked.push(self.try_out(easel, &Pose { time: problem.time, ..*pose })?);
        }
        self.leads = self.best_distinct(ranked, LEADS, &[]);
        Ok(self.leads.clone())
    }

    /// A place near one of the last round's best, which may have been near misses.
    fn place_near_leads(&mut self) -> Vec3 {
        let lead = self.leads[self.random.bits() as usize % self.leads.len()].eye;
        let mut within = |reach: f32| self.random.between(-reach, reach);
        let way = Vec3::new(within(0.1), 0.0, within(0.1)) * self.miniature.extent();
        let (from, to) = (self.miniature.ground(lead), self.miniature.ground(lead + way));
        if from == VOID || to == VOID {
            return lead + way;
        }
        (lead + way).with_y(to + (lead.y - from).max(self.miniature.cell()) * 2_f32.powf(within(1.5)))
    }

    /// Every scale of height is as likely as any other, and the higher the eye, the farther off the map it may be.
    fn random_place(&mut self) -> Vec3 {
        let Miniature { low, high, .. } = self.miniature;
        let height = self.miniature.extent() * 2_f32.powf(self.random.between(-7.0, 1.3));
        let x = self.random.between(low.x - 1.3 * height, high.x + 1.3 * height);
        let z = self.random.between(low.z - 1.3 * height, high.z + 1.3 * height);
        let ground = self.miniature.ground(Vec3::new(x, 0.0, z));
        Vec3::new(x, height + if ground == VOID { (low.y + high.y) / 2.0 } else { ground }, z)
    }

    /// How far away the land in the middle of the view is, or else the map.
    fn reach(&self, pose: &Pose) -> f32 {
        let ahead = |dip: f32| self.miniature.hit(pose.eye, pose.basis() * Vec3::new(0.0, -dip, 1.0));
        let middle = (self.miniature.low + self.miniature.high) / 2.0;
        let reach = [0.0, 0.15, 0.3]
            .into_iter()
            .find_map(ahead)
            .unwrap_or(pose.eye.distance(middle));
        reach.max(0.05 * self.miniature.extent())
    }

    /// Goes downhill in the miniature. Orbiting what is in view changes the picture least, so those are the axes.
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
            let (cost, amounts) =
                solve::minimise(&[0.0; 5], 50, |amounts| self.miniature.cost(&pose(amounts), thumbnail))?;
            best = (cost, pose(&amounts));
        }
        Ok(best)
    }

    /// Aligns real frames for a few steps. The better their patches match, the lower the cost.
    fn try_out(&self, easel: &mut Easel, pose: &Pose) -> Result<Ranked> {
        let mut aligned = align::align(easel, self.theirs, pose, align::WIDE, self.sky)?;
        aligned = align::converge(easel, self.theirs, &aligned.pose, align::COARSE, self.sky, 2)?;
        let ours = easel
            .plate(&aligned.pose, self.theirs.size_with(240))?
            .resized(self.theirs.size_with(60));
        let error = ours.capped_gap(&self.theirs.shrunk(60), 30.0);
        Ok((error * (1.0 - aligned.score), aligned.pose))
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
    easel: &mut Easel,
    span: (f32, f32),
    items: &[T],
    work: impl Fn(&T) -> Result<Ranked> + Sync,
) -> Result<Vec<Ranked>> {
    let mut ranked = Vec::new();
    for portion in items.chunks(items.len().div_ceil(10).max(1)) {
        easel.report(span.0 + (span.1 - span.0) * ranked.len() as f32 / items.len() as f32, "searching the map")?;
        ranked.extend(parallel::run(|| portion.par_iter().map(&work).collect::<Result<Vec<_>>>())?);
    }
    Ok(ranked)
}
