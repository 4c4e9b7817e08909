//! Finding a good place to look at land from.
//!
//! Many views of its highest points are sampled, each as a few columns of ground from near to far,
//! and scored as a photographer might: depth, a skyline with a summit in it, and nothing in the way.

use super::field::{Land, folded, sunk};
use super::{grid::Grid, parallel};
use glam::{Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;
use std::f32::consts::TAU;

const BEARINGS: usize = 24;
const COLUMNS: usize = 28;
/// The share of the frame's height that lies under the highest point of the skyline.
const SKYLINE: f32 = 0.73;

/// A place to stand, and a point to look at.
#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    pub eye: Vec3,
    /// A point in the middle of its picture.
    pub target: Vec3,
}

/// The land, and the camera that is to see it.
pub struct ViewpointSearch<'a> {
    /// The land. A hundred or two samples along a side are enough.
    pub land: &'a Land,
    /// The world height of the sea, if there is one.
    pub sea: Option<f32>,
    /// Whether open sea lies beyond the rim, and not the land's mirror images.
    pub is_island: bool,
    pub plain: f32,
    /// 1 where the map has no data.
    pub missing: Option<&'a Grid>,
    /// The tangents of half the field of view, across and up.
    pub lens: Vec2,
}

/// A stretch of ground that shows in one column of a view.
#[derive(Clone, Copy)]
struct VisibleSpan {
    /// The tangents of the angles up to its lower and upper edge.
    span: Vec2,
    /// Its distance, as a fraction of the map's size.
    distance: f32,
    normalised: f32,
    is_water: bool,
    /// Whether it is a mirror image or a filled void.
    is_made_up: bool,
    /// Whether it rises behind a ridge.
    follows_ridge: bool,
}

impl ViewpointSearch<'_> {
    pub fn best_view(&self) -> Viewpoint {
        let candidates = if self.is_island {
            self.candidates_at_sea()
        } else {
            self.candidates_on_land()
        };
        let scored: Vec<(f32, Viewpoint)> =
            parallel::run(|| candidates.par_iter().map(|candidate| self.score(candidate)).collect());
        scored
            .into_iter()
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(candidates[0], |(_, view)| view)
    }

    /// The map's size, between its two sides.
    fn size(&self) -> f32 {
        self.land.size.xz().element_product().sqrt()
    }

    /// The height of the ground or the water at a world x and z.
    fn surface(&self, point: Vec2) -> f32 {
        let map_uv = self.land.world_to_map(point);
        let is_on_map = self.land.covers(point);
        let normalised = self
            .land
            .height_map
            .sample(folded(map_uv).clamp(Vec2::ZERO, Vec2::ONE));
        let ground = if is_on_map || !self.is_island {
            self.land.world_height(sunk(normalised, map_uv, self.plain))
        } else {
            f32::MIN
        };
        ground.max(self.sea.unwrap_or(f32::MIN))
    }

    /// The world positions of the samples that are above the sea.
    fn dry_points(&self) -> Vec<Vec3> {
        let Grid { columns, rows, .. } = self.land.height_map;
        let points = (0..columns * rows).map(|index| {
            self.land
                .vertex((index % columns) as isize, (index / columns) as isize)
        });
        points
            .filter(|point| self.sea.is_none_or(|sea| point.y > sea))
            .collect()
    }

    /// A few high points that lie well apart. Those near the rim count for less.
    fn summits(&self) -> Vec<Vec3> {
        let worth = |point: &Vec3| {
            let outward = (self.land.world_to_map(point.xz()) - 0.5).abs().max_element() * 2.0;
            (point.y - self.land.origin.y) / self.land.size.y - 0.2 * outward.powi(6) - 0.01 * outward
        };
        let mut points = self.dry_points();
        let mut summits: Vec<Vec3> = Vec::new();
        while let Some(summit) = points
            .iter()
            .copied()
            .max_by(|a, b| worth(a).total_cmp(&worth(b)))
            .filter(|_| summits.len() < 3)
        {
            points.retain(|point| point.xz().distance(summit.xz()) > 0.25 * self.size());
            summits.push(summit);
        }
        if summits.is_empty() {
            vec![self.land.map_to_world(Vec2::splat(0.5), 0.0)]
        } else {
            summits
        }
    }

    /// Views of each summit from all round: from below its top, from level with it, and from above.
    fn candidates_on_land(&self) -> Vec<Viewpoint> {
        let floor = self.sea.unwrap_or(self.land.origin.y);
        let mut candidates: Vec<Viewpoint> = Vec::new();
        for summit in self.summits() {
            for (bearing, distance) in
                bearings().flat_map(|bearing| [0.22, 0.3, 0.42, 0.58, 0.8].map(|distance| (bearing, distance)))
            {
                let foot = summit.xz() + bearing * distance * self.size();
                let around = bearings()
                    .step_by(3)
                    .map(|way| self.surface(foot + way * 0.02 * self.size()));
                let lowest = around.fold(self.surface(foot), f32::max) + 0.024 * self.size();
                for share in [0.5, 0.75, 1.1] {
                    let height = (floor + share * (summit.y - floor)).max(lowest + (share - 0.5) * 0.04 * self.size());
                    candidates.push(Viewpoint { eye: foot.extend(height).xzy(), target: summit });
                }
            }
        }
        candidates
    }

    /// Views from all round, each from just so far off that the island fills the frame.
    fn candidates_at_sea(&self) -> Vec<Viewpoint> {
        let points = self.dry_points();
        let top = points.iter().map(|point| point.y).fold(f32::MIN, f32::max);
        let sea = self.sea.unwrap_or(self.land.origin.y);
        if points.is_empty() {
            return self.candidates_on_land();
        }

        let candidate = |bearing: Vec2| {
            let along = |way: Vec2| points.iter().map(move |point| point.xz().dot(way));
            let middle =
                |way: Vec2| way * (along(way).fold(f32::MAX, f32::min) + along(way).fold(f32::MIN, f32::max)) / 2.0;
            let centre = middle(bearing) + middle(bearing.perp());
            let needed = |point: &Vec3| {
                let offset = point.xz() - centre;
                offset.dot(bearing)
                    + (1.08 * offset.perp_dot(bearing).abs() / self.lens.x).max(1.3 * (point.y - sea) / self.lens.y)
            };
            let distance = points.iter().map(needed).fold(0.1 * self.size(), f32::max);
            let height = (0.55 * (top - sea)).max(0.13 * distance);
            Viewpoint {
                eye: (centre + bearing * distance).extend(sea + height).xzy(),
                target: centre.extend(top).xzy(),
            }
        };
        bearings().map(candidate).collect()
    }

    /// What shows along one direction, from the bottom of the picture up.
    fn visible_spans(&self, eye: Vec3, direction: Vec2) -> Vec<VisibleSpan> {
        let mut spans: Vec<VisibleSpan> = Vec::new();
        let (mut horizon, mut was_hidden) = (-10.0, false);
        let distances = std::iter::successors(Some(0.02_f32), |distance| Some(distance * 1.045));

        for distance in distances.take_while(|&distance| distance < 1.8) {
            let point = eye.xz() + direction * distance * self.size();
            let height = self.surface(point);
            let tangent = (height - eye.y) / (distance * self.size());
            if tangent > horizon {
                let map_uv = self.land.world_to_map(point);
                let is_water = Some(height) == self.sea;
                let is_off_map = !self.land.covers(point);
                let is_made_up =
                    !is_water && (is_off_map || self.missing.is_some_and(|missing| missing.sample(map_uv) > 0.5));
                let normalised = (height - self.land.origin.y) / self.land.size.y;
                let span = Vec2::new(horizon, tangent);
                spans.push(VisibleSpan {
                    span,
                    distance,
                    normalised,
                    is_water,
                    is_made_up,
                    follows_ridge: was_hidden,
                });
            }
            was_hidden = tangent <= horizon;
            horizon = tangent.max(horizon);
        }
        spans
    }

    /// A view's score, and the view with its camera tilted to leave room for the sky.
    fn score(&self, candidate: &Viewpoint) -> (f32, Viewpoint) {
        let ahead = (candidate.target - candidate.eye).xz();
        let forward = ahead.normalize_or(Vec2::NEG_Y);
        let column = |index: usize| {
            let across = (2.0 * (index as f32 + 0.5) / COLUMNS as f32 - 1.0) * self.lens.x;
            self.visible_spans(candidate.eye, forward + forward.perp() * across)
        };
        let columns: Vec<Vec<VisibleSpan>> = (0..COLUMNS).map(column).collect();

        let frame = 2.0 * self.lens.y;
        let skyline: Vec<f32> = columns
            .iter()
            .map(|column| column.last().map_or(0.0, |top| top.span.y))
            .collect();
        let highest = skyline.iter().copied().fold(0.0, f32::max);
        let bottom = highest - SKYLINE * frame;
        let tilt = bottom + frame / 2.0;
        let view = Viewpoint {
            eye: candidate.eye,
            target: candidate.eye + ahead.extend(tilt * ahead.length()).xzy(),
        };

        // The share of the picture that some spans take, each with a weight.
        let share = |weight: &dyn Fn(&VisibleSpan) -> f32| -> f32 {
            let area = |seen: &VisibleSpan| (seen.span.y - seen.span.x.max(bottom)).max(0.0) * weight(seen);
            columns.iter().flatten().map(area).sum::<f32>() / (frame * COLUMNS as f32)
        };
        let band = |(near, far): (f32, f32)| {
            share(&|seen| f32::from(!seen.is_water && (near..far).contains(&seen.distance))).sqrt()
        };
        let depth: f32 = [(0.1, 0.2), (0.2, 0.33), (0.33, 0.55), (0.55, 2.0)]
            .into_iter()
            .map(band)
            .sum();
        let is_ridge = |seen: &&VisibleSpan| seen.follows_ridge && seen.span.x > bottom && !seen.is_made_up;
        let ridges = columns.iter().flatten().filter(is_ridge).count() as f32 / COLUMNS as f32;

        let summit = (candidate.target.y - candidate.eye.y) / ahead.length();
        let prominence = (summit - skyline.iter().sum::<f32>() / COLUMNS as f32) / frame;
        let is_over_map = (self.land.world_to_map(candidate.eye.xz()) - 0.5).abs().max_element() < 0.5;

        let score = 1.5 * depth
            + 0.12 * ridges.min(4.0)
            + 5.0 * prominence.min(0.14)
            + 4.0 * (summit / frame).min(0.1)
            + 2.0 * share(&|seen| seen.normalised.powi(2) * f32::from(seen.distance > 0.2 && !seen.is_made_up))
            + 0.8 * share(&|seen| f32::from(seen.normalised < 0.25)).min(0.15).sqrt()
            + 1.0 * share(&|seen| f32::from(seen.is_water)).min(0.2).sqrt()
            - 1.0 * share(&|seen| f32::from(seen.distance < 0.3 && !seen.is_water && seen.normalised < 0.1)).powi(2)
            - 3.0 * share(&|seen| f32::from(seen.is_made_up))
            - 3.0 * share(&|seen| f32::from(seen.distance < 0.1 && !seen.is_water))
            - 0.2 * f32::from(!is_over_map && !self.is_island);
        (score, view)
    }
}

/// Level unit vectors all round, ending with that to the south so that it wins a tie.
fn bearings() -> impl Iterator<Item = Vec2> {
    (1..=BEARINGS).map(|step| Vec2::from_angle(TAU * (0.25 + step as f32 / BEARINGS as f32)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_peak_stands_on_the_skyline_wherever_it_is() {
        for peak in [Vec2::new(0.2, 0.3), Vec2::splat(0.5), Vec2::new(0.8, 0.75)] {
            let cone =
                |x: usize, y: usize| (1.0 - 5.0 * (Vec2::new(x as f32, y as f32) / 60.0).distance(peak)).max(0.0);
            let size = Vec3::new(100.0, 15.0, 100.0);
            let land = Land::new(Grid::from_fn(61, 61, cone), Vec3::ZERO, size);

            for sea in [None, Some(0.1)] {
                let lens = Vec2::new(0.64, 0.36);
                let Viewpoint { eye, target } = ViewpointSearch {
                    land: &land,
                    sea,
                    is_island: sea.is_some(),
                    plain: 0.0,
                    missing: None,
                    lens,
                }
                .best_view();
                let [to_peak, ahead] = [land.map_to_world(peak, 1.0), target].map(|point| point - eye);
                let above_middle = to_peak.y / to_peak.xz().length() - ahead.y / ahead.xz().length();
                assert!(
                    to_peak.xz().angle_to(ahead.xz()).abs() < 0.05 && (0.1..0.25).contains(&above_middle),
                    "{peak} {sea:?}"
                );
                assert!(eye.y > 3.0 && eye.y < 20.0);
            }
        }
    }
}
