//! Culls what lies behind hills, on the CPU and before anything is drawn.
//!
//! For each compass direction, a march over the land records the steepest sight line blocked so far. A box is hidden
//! if it stays below that line in every direction it spans. What the camera cannot see, no reflection in level water
//! can show either, because every mirrored ray runs below the direct one; so reflections use the same horizon.

use crate::common::Bounds;
use crate::land::{Grid, Land};
use glam::{Vec2, Vec3, Vec3Swizzles};
use std::{f32::consts::TAU, rc::Rc};

const DIRECTIONS: usize = 512;
const STEPS: usize = 128;

/// The land's skyline from the camera, at every distance.
pub struct Horizon {
    land: Rc<Land>,
    /// Ever coarser maps of the lowest height in and round each square, so that no hill is taken to be too high.
    floors: Vec<Grid>,
    /// The distance of the first step, and the ratio between steps.
    march: (f32, f32),
    /// The steepest blocked slope for each step and direction.
    slopes: Vec<[f32; DIRECTIONS]>,
    eye: Vec3,
    /// How much lower than the heightmap the terrain may be drawn, as a slope.
    slack: f32,
}

impl Horizon {
    pub fn new(land: &Rc<Land>) -> Self {
        let mut squares = lowest(&land.height_map, 2, [0, 1, 2]);
        let mut floors: Vec<Grid> = Vec::new();
        for _ in 0..8 {
            floors.push(lowest(&squares, 1, [-1, 0, 1]));
            squares = lowest(&squares, 2, [0, 1]);
        }
        let slopes: Vec<[f32; DIRECTIONS]> = vec![[0.0; DIRECTIONS]; STEPS];
        Self {
            land: land.clone(),
            floors,
            march: (1.0, 2.0),
            slopes,
            eye: Vec3::NAN,
            slack: 0.0,
        }
    }

    /// The horizon from `eye`, or `None` if it is off the map or within `clearance` of the ground, where it can see
    /// through the terrain from below.
    pub fn look_from(&mut self, eye: Vec3, clearance: f32, slack: f32) -> Option<&Self> {
        let land = &self.land;
        if !land.covers(eye.xz()) || eye.y < land.height_at(eye.xz()) + clearance {
            return None;
        }
        self.slack = slack;
        if std::mem::replace(&mut self.eye, eye) == eye {
            return Some(self);
        }
        let span = land.height_map.span();
        let sample_size = (land.size.xz() / land.height_map.span()).min_element();
        let first = 4.0 * sample_size;
        self.march = (first, (land.size.xz().length() / first).max(2.0).powf(1.0 / STEPS as f32));
        let headings: [Vec2; DIRECTIONS] =
            std::array::from_fn(|n| Vec2::from_angle((n as f32 + 0.5) * TAU / DIRECTIONS as f32));
        let mut blocked = [f32::MIN; DIRECTIONS];
        for (step, slopes) in self.slopes.iter_mut().enumerate() {
            let distance = first * self.march.1.powi(step as i32);
            // A floor's square, with those round it, must be as wide as a direction's wedge is here.
            let half_wedge = 0.5 * distance * TAU / DIRECTIONS as f32 / sample_size;
            let coarseness: usize = (half_wedge.log2().ceil() as usize).clamp(1, self.floors.len());
            for (slope, heading) in blocked.iter_mut().zip(headings) {
                let map_uv = land.world_to_map(eye.xz() + heading * distance);
                if map_uv.min_element() > 0.01 && map_uv.max_element() < 0.99 {
                    let [column, row] = (map_uv * span).to_array().map(|sample| sample as usize >> coarseness);
                    *slope =
                        slope.max((land.world_height(self.floors[coarseness - 1].at(column, row)) - eye.y) / distance);
                }
            }
            *slopes = blocked;
        }
        Some(self)
    }

    /// True only if the land hides all that is under `top` and within `radius` of it. It is quicker than a box.
    pub fn hides_column(&self, top: Vec3, radius: f32) -> bool {
        let away = top.xz() - self.eye.xz();
        let nearest = away.length() - radius;
        if nearest <= self.march.0 {
            return false;
        }

        let (angle, half_width) = (away.to_angle(), radius / nearest);
        self.hides_wedge(top.y, [nearest, nearest + 2.0 * radius], [angle - half_width, angle + half_width])
    }

    /// True only if the land hides the whole box.
    pub fn hides(&self, bounds: Bounds) -> bool {
        let min = bounds.min.xz() - self.eye.xz();
        let max = bounds.max.xz() - self.eye.xz();
        let nearest = Vec2::ZERO.max(min).min(max).length();
        let farthest = min.abs().max(max.abs()).length();
        if nearest <= self.march.0 {
            return false;
        }

        let middle = min + max;
        let turns = [min, max, min.with_x(max.x), max.with_x(min.x)]
            .map(|corner| middle.perp_dot(corner).atan2(middle.dot(corner)));
        let (from, to): (f32, f32) = turns
            .into_iter()
            .fold((0.0, 0.0), |(from, to), turn| (from.min(turn), to.max(turn)));
        self.hides_wedge(bounds.max.y, [nearest, farthest], [from, to].map(|turn| middle.to_angle() + turn))
    }

    /// Whether all is hidden that lies below the height `top`, between two distances and two compass angles.
    fn hides_wedge(&self, top: f32, [nearest, farthest]: [f32; 2], angles: [f32; 2]) -> bool {
        let slopes = &self.slopes[((nearest / self.march.0).log(self.march.1) as usize).min(STEPS - 1)];
        let rise = top - self.eye.y;
        let steepest = rise / if rise > 0.0 { nearest } else { farthest } + self.slack;

        let [first, last] = angles.map(|angle| (angle / TAU * DIRECTIONS as f32).floor() as i32);
        (first..=last).all(|n| slopes[n.rem_euclid(DIRECTIONS as i32) as usize] > steepest)
    }
}

/// For every `step`th sample, the lowest of those that lie `around` it each way.
fn lowest<const COUNT: usize>(grid: &Grid, step: usize, around: [isize; COUNT]) -> Grid {
    Grid::from_fn(grid.columns.div_ceil(step), grid.rows.div_ceil(step), |column, row| {
        let mut lowest = f32::INFINITY;
        for down in around {
            for across in around {
                lowest = lowest.min(grid.clamped((step * column) as isize + across, (step * row) as isize + down));
            }
        }
        lowest
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::{noise, random::Random};

    #[test]
    fn whatever_it_hides_has_ground_in_the_way() {
        let height_map =
            Grid::from_fn(200, 131, |x, z| noise::fractal(Vec2::new(x as f32, z as f32) / 40.0, 5, 4, 0.5));
        let size = Vec3::new(400.0, 60.0, 300.0);
        let land = Rc::new(Land::new(height_map, Vec3::ZERO, size));
        let mut horizon = Horizon::new(&land);
        let mut random = Random::new(3);
        let mut above_ground = || -> Vec3 {
            let point = Vec3::new(random.unit(), 0.0, random.unit()) * size;
            point.with_y(land.height_at(point.xz()) + random.between(1.0, 12.0))
        };
        let mut hidden: u32 = 0;
        for _ in 0..20 {
            let eye = above_ground();
            let horizon = horizon.look_from(eye, 0.5, 0.0).unwrap();
            for bounds in (0..100)
                .map(|_| Bounds::around([above_ground()]).grown(Vec3::splat(4.0)))
                .filter(|&bounds| horizon.hides(bounds))
            {
                hidden += 1;
                for corner in bounds.corners() {
                    let mut ray = (0..2000).map(|step| eye.lerp(corner, step as f32 / 2000.0));
                    assert!(ray.any(|point| point.y < land.height_at(point.xz())), "{eye} sees {corner}");
                }
            }
        }
        for _ in 0..2000 {
            let (eye, top) = (Vec3::new(200.0, land.height_at(Vec2::new(200.0, 150.0)) + 3.0, 150.0), above_ground());
            if horizon.look_from(eye, 0.5, 0.0).unwrap().hides_column(top, 2.0) {
                for rim in [Vec3::X, Vec3::Z, Vec3::NEG_X, Vec3::NEG_Z].map(|way| top + 2.0 * way) {
                    let mut ray = (0..500).map(|step| eye.lerp(rim, step as f32 / 500.0));
                    assert!(ray.any(|point| point.y < land.height_at(point.xz())), "{eye} sees {rim}");
                }
            }
        }
        assert!(hidden > 400, "only {hidden} of 2000 hidden");
    }
}
