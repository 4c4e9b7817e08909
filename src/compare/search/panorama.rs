//! The best way to look from one place: draw all that is round it once, then slide the thumbnail over that.

use super::{
    proxy::{Proxy, VOID},
    thumbnail::{Thumbnail, mismatch},
};
use crate::compare::pose::Pose;
use glam::{Vec2, Vec3, Vec3A};
use std::f32::consts::TAU;

/// The panorama's columns go all round, and its rows from straight down to straight up.
const COLUMNS: usize = 96;
const ROWS: usize = COLUMNS / 2;
const ANGLE: f32 = TAU / COLUMNS as f32;

/// Where one pixel of the thumbnail falls in the panorama, for one pitch and a yaw of 0.
struct Tap {
    row: usize,
    column: usize,
    colour: Vec3A,
    /// Its cost at each yaw if it meets the sky, which is much the same from every place.
    sky_costs: [f32; COLUMNS],
}

/// A thumbnail, laid out for every pitch.
pub struct PanoramaSearch<'a> {
    proxy: &'a Proxy,
    tolerance: f32,
    pitches: Vec<(f32, Vec<Tap>)>,
    /// The slope of each row's rays.
    slopes: [f32; ROWS],
}

impl<'a> PanoramaSearch<'a> {
    /// Prepares all that does not depend on the place.
    pub fn new(proxy: &'a Proxy, thumbnail: &Thumbnail) -> Self {
        let middle = (proxy.low + proxy.high) / 2.0;
        let tap = |pitch: f32, &(ray, sky_ray, colour): &(Vec3, Vec3, Vec3A)| {
            let basis =
                |column: usize| Pose { eye: middle, yaw: ANGLE * column as f32, pitch, ..Pose::default() }.basis();
            let way = Pose::looking(middle, basis(0) * ray, 0.0);
            let sky = |column: usize| proxy.sky_colour(middle, basis(column) * sky_ray);
            Tap {
                row: ((way.pitch / ANGLE + (ROWS / 2) as f32) as usize).min(ROWS - 1),
                column: (way.yaw / ANGLE).round().rem_euclid(COLUMNS as f32) as usize,
                colour,
                sky_costs: std::array::from_fn(|column| mismatch(sky(column), colour, thumbnail.sky_tolerance)),
            }
        };
        let pitches = (-22..=10).map(|step| ANGLE * step as f32);
        Self {
            proxy,
            tolerance: thumbnail.tolerance,
            pitches: pitches
                .map(|pitch| (pitch, thumbnail.pixels.iter().map(|pixel| tap(pitch, pixel)).collect()))
                .collect(),
            slopes: std::array::from_fn(|row| (ANGLE * (row as f32 + 0.5 - (ROWS / 2) as f32)).tan()),
        }
    }

    /// The best pose at `eye`, and its cost from 0 to 1.
    pub fn best_at(&self, eye: Vec3) -> (f32, Pose) {
        let panorama: Vec<_> = (0..COLUMNS)
            .map(|column| self.column(eye, ANGLE * column as f32))
            .collect();

        let mut best = (f32::INFINITY, 0, 0.0);
        for (pitch, taps) in &self.pitches {
            for yaw in 0..COLUMNS {
                let mut sum = 0.0;
                for tap in taps {
                    sum += match panorama[(tap.column + yaw) % COLUMNS][tap.row] {
                        Some(colour) => mismatch(colour, tap.colour, self.tolerance),
                        None => tap.sky_costs[yaw],
                    };
                    if sum > best.0 {
                        break;
                    }
                }
                let sees_land = |tap: &Tap| panorama[(tap.column + yaw) % COLUMNS][tap.row].is_some();
                if sum < best.0 && taps.iter().filter(|tap| sees_land(tap)).count() > taps.len() / 25 {
                    best = (sum, yaw, *pitch);
                }
            }
        }

        let (sum, yaw, pitch) = best;
        (
            sum / self.pitches[0].1.len().max(1) as f32,
            Pose { eye, yaw: ANGLE * yaw as f32, pitch, ..Pose::default() },
        )
    }

    /// Walks away from the eye. Each bit of ground fills the rows that it rises into, and the rest are sky.
    fn column(&self, eye: Vec3, yaw: f32) -> [Option<Vec3A>; ROWS] {
        let proxy = self.proxy;
        let heading = Vec2::from_angle(yaw);
        let heading = Vec3::new(heading.y, 0.0, heading.x);
        let (cell, end) = (proxy.cell(), eye.distance(proxy.low).max(eye.distance(proxy.high)) + 0.5 * proxy.extent());

        let mut column = [None; ROWS];
        let (mut row, mut way, mut last_ground) = (0, 0.1 * cell, proxy.ground(eye));
        while way < end {
            let point = eye + way * heading;
            let ground = proxy.ground(point);
            while row < ROWS && eye.y + way * self.slopes[row] < ground {
                // Rays that pass under the edge of the map meet nothing.
                column[row] = (last_ground != VOID).then(|| proxy.colours.nearest(proxy.place(point)));
                row += 1;
            }
            last_ground = ground;
            way += cell.max(0.04 * way);
        }
        column
    }
}
