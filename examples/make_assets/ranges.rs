//! Snowy mountains all round the horizon, rising out of valley mist. Lengths are in km.

use crate::land::grid::Grid;
use crate::noise::{fractal, gradient, ramp, sites, solid, warp};
use crate::rock::facets;
use glam::{Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};
use rayon::prelude::*;
use std::f32::consts::TAU;

/// The side of the map, whose middle is below the eye.
const EXTENT: f32 = 64.0;
const EYE_HEIGHT: f32 = 1.15;
/// The panorama's columns, its rows, and the tangents of elevation at its bottom and top.
const COLUMNS: usize = 6144;
const ROWS: usize = 640;
const SLOPES: [f32; 2] = [-0.2, 0.2];

/// The linear light that clear air adds in front of far slopes.
const DISTANT_BLUE: Vec3 = Vec3::new(0.4, 0.55, 0.8);

/// The rise per km at a place in the unit square, measured over `reach` km each way.
fn slope(heights: &Grid, place: Vec2, reach: f32) -> Vec2 {
    let height = |offset: Vec2| -> f32 { heights.sample((place + offset / EXTENT).clamp(Vec2::ZERO, Vec2::ONE)) };
    Vec2::from([Vec2::X, Vec2::Y].map(|axis| height(axis * reach) - height(-axis * reach))) / (2.0 * reach)
}

/// Cuts ribs and gullies that run downhill, `cells` of them across the map. Each pass branches off the last one's.
fn gullied(heights: Grid, cells: i32) -> Grid {
    let spacing = EXTENT / cells as f32;
    Grid::from_fn(heights.columns, heights.rows, |x, y| {
        let place = Vec2::new(x as f32, y as f32) / heights.span();
        let uphill = slope(&heights, place, 0.3 * spacing);
        let across = uphill.perp().normalize_or_zero();
        let ribs = sites(206, place, [cells; 2], 1).map(|(offset, _)| {
            let rib: f32 = (offset.dot(across).rem_euclid(1.0) - 0.5).abs() - 0.25;
            Vec2::new(rib, 1.0) * (-4.0 * offset.length_squared()).exp()
        });
        let blend: Vec2 = ribs.sum();
        heights.at(x, y) + 0.8 * spacing * uphill.length().min(0.8) * blend.x / blend.y
    })
}

/// Horns and ridges, which keep their distance from the eye.
fn massifs() -> Grid {
    Grid::from_fn(1536, 1536, |x, y| {
        let place = Vec2::new(x as f32, y as f32) / 1535.0;
        let distance = (place - 0.5).length() * EXTENT;
        if !(4.0..EXTENT / 2.0).contains(&distance) {
            return 0.0;
        }
        let bent = warp(200, place, 24, 3, 0.002);
        let peaks: f32 = 2.2 * facets(212, bent, [10; 2]) + 0.8 * facets(226, bent, [25; 2]);
        (1.15 + peaks + 0.3 * gradient(202, place, [6, 6])) * ramp(4.0, 10.0, distance) * (0.6 + distance / 24.0)
    })
}

/// The linear colour of the ground at a point: snow where it can lie, in sun or in blue shade.
fn shade(heights: &Grid, point: Vec3, sun: Vec3) -> Vec3 {
    let height = |at: Vec2| -> f32 { heights.sample((at / EXTENT + 0.5).clamp(Vec2::ZERO, Vec2::ONE)) };
    let slope = slope(heights, point.xz() / EXTENT + 0.5, 0.025);
    let normal = Vec3::new(-slope.x, 1.0, -slope.y).normalize();
    let clearance = |step: i32| -> f32 {
        let reach = 0.08 * 1.45_f32.powi(step);
        (point.y + sun.y * reach - height(point.xz() + sun.xz() * reach)) / reach
    };
    let sunlit: f32 = ramp(-0.04, 0.06, (0..11).map(clearance).fold(1.0, f32::min)) * normal.dot(sun).max(0.0);
    let bare = ramp(
        0.95,
        1.65,
        slope.length() + 0.2 * solid(203, point * Vec3::new(5.0, 26.0, 5.0)) + 0.22 * solid(205, point * 37.0),
    );
    Vec3::splat(0.92).lerp(Vec3::new(0.2, 0.22, 0.26), bare)
        * (Vec3::new(0.8, 0.66, 0.36) * sunlit + Vec3::new(0.24, 0.37, 0.62) * (0.6 + 0.4 * normal.y))
}

/// A panorama of light that reaches the eye from the ground, with the share of the view it takes from the haze.
pub struct Ranges(Vec<Vec<Vec4>>);

impl Ranges {
    /// Paints each column from the bottom up, walking away from the eye.
    pub fn new(sun: Vec3) -> Self {
        let heights = [52, 125, 290].into_iter().fold(massifs(), gullied);
        let column = |column: usize| -> Vec<Vec4> {
            let bearing = Vec2::from_angle(column as f32 * TAU / COLUMNS as f32);
            let mut pixels: Vec<Vec4> = Vec::with_capacity(ROWS);
            for distance in (400..3150).map(|step| step as f32 * 0.01) {
                let foot = bearing * distance;
                let height = heights.sample(foot / EXTENT + 0.5);
                let top: f32 = ((height - EYE_HEIGHT) / distance - SLOPES[0]) / (SLOPES[1] - SLOPES[0]) * ROWS as f32;
                if top as usize > pixels.len() {
                    let mist_top: f32 = 0.95 + 0.2 * fractal(204, foot / EXTENT + 0.5, [20, 20], 3, 0.5);
                    let ground = shade(&heights, Vec3::new(foot.x, height, foot.y), sun);
                    let blued = DISTANT_BLUE.lerp(ground, (-distance / 30.0).exp());
                    let seen: f32 = (-(distance / 34.0).powi(2)).exp() * ramp(0.1, mist_top + 0.4, height);
                    pixels.resize(top as usize, blued.extend(1.0) * seen);
                }
            }
            pixels
        };
        Self((0..COLUMNS).into_par_iter().map(column).collect())
    }

    /// The linear colour seen in a direction, given the sky behind the mountains and the air in front of them.
    pub fn over(&self, direction: Vec3, behind: Vec3, air: Vec3) -> Vec3 {
        let row: f32 = (direction.y / direction.xz().length() - SLOPES[0]) / (SLOPES[1] - SLOPES[0]) * ROWS as f32;
        let column = (direction.xz().to_angle() / TAU + 1.0) * COLUMNS as f32;
        let tap = |n: usize| -> Vec3 {
            let ground = self.0[(column as usize + n % 2) % COLUMNS].get((row as usize).saturating_add(n / 2));
            ground.map_or(behind, |ground| ground.xyz() + air * (1.0 - ground.w))
        };
        (0..6).map(tap).sum::<Vec3>() / 6.0
    }
}
