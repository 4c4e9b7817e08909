//! The tools that shape the built-in maps: outlines and ridges to lay them out, rivers and rockfall to age them.

use crate::land::erosion::{Droplets, Rain};
use crate::land::generate::Landscape;
use crate::land::grid::Grid;
use crate::land::noise;
use crate::land::random::Random;
use glam::{Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

/// A square map centred on the origin, from a function of x and z.
pub fn map(size: usize, width: f32, height: impl Fn(Vec2) -> f32 + Sync) -> Grid {
    Grid::from_fn(size, size, |column, row| {
        height((Vec2::new(column as f32, row as f32) / (size - 1) as f32 - 0.5) * width)
    })
}

/// A map changed by a function of x and z and of the height there.
pub fn remap(grid: &Grid, width: f32, height: impl Fn(Vec2, f32) -> f32 + Sync) -> Grid {
    map(grid.columns, width, |point| height(point, grid.sample(point / width + 0.5)))
}

/// A smooth step from 0 at `from` to 1 at `to`, in either direction.
pub fn ease(from: f32, to: f32, value: f32) -> f32 {
    let t: f32 = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// A bell of height 1.
pub fn bell(point: Vec2, centre: [f32; 2], radii: [f32; 2]) -> f32 {
    (-((point - Vec2::from(centre)) / Vec2::from(radii)).length_squared()).exp()
}

/// A point pushed aside by noise with features of a size.
pub fn bent(point: Vec2, size: f32, amount: f32, seed: u32) -> Vec2 {
    point + amount * offset(point / size, seed, 4)
}

/// Crags about one unit across and one high.
pub fn ridges(point: Vec2, seed: u32, octaves: u32, gain: f32) -> f32 {
    let weight = 0.65 + 0.55 * noise::gradient(point * 0.9, !seed);
    Landscape::new(seed, octaves, gain).ridges(point * 0.75 + 0.1 * offset(point * 1.7, seed, 1), weight)
}

/// A line with its corners rounded off (Chaikin's method). Repeat the first point at the end to close it.
pub fn rounded(corners: &[[f32; 2]]) -> Vec<Vec2> {
    let mut line: Vec<Vec2> = corners.iter().copied().map(Vec2::from).collect();
    for _ in 0..3 {
        let mut cut: Vec<Vec2> = line
            .windows(2)
            .flat_map(|ends| [0.25, 0.75].map(|t| ends[0].lerp(ends[1], t)))
            .collect();
        cut.extend((line.first() == line.last()).then_some(cut[0]));
        line = cut;
    }
    line
}

/// How far along a segment its nearest point to `point` lies, in 0..1.
fn along(point: Vec2, from: Vec2, to: Vec2) -> f32 {
    ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0)
}

/// The distance to a line.
pub fn distance(point: Vec2, line: &[Vec2]) -> f32 {
    let squared =
        |ends: &[Vec2]| -> f32 { point.distance_squared(ends[0].lerp(ends[1], along(point, ends[0], ends[1]))) };
    line.windows(2).map(squared).fold(f32::MAX, f32::min).sqrt()
}

/// The distance to a closed line, negative inside it.
pub fn outside(point: Vec2, outline: &[Vec2]) -> f32 {
    let crosses = |ends: &&[Vec2]| -> bool {
        (ends[0].y > point.y) != (ends[1].y > point.y)
            && ((ends[1] - ends[0]).perp_dot(point - ends[0]) > 0.0) == (ends[1].y > ends[0].y)
    };
    distance(point, outline) * if outline.windows(2).filter(crosses).count() % 2 == 1 { -1.0 } else { 1.0 }
}

/// A crest line, as x, height and z of its summits and saddles.
pub type Ridge = &'static [[f32; 3]];

/// The ground under ridges whose flanks start at `slope` and level out towards their feet.
pub fn massif(point: Vec2, ridges: &[Ridge], slope: f32) -> f32 {
    let flank = |ends: &[[f32; 3]]| -> f32 {
        let from: Vec3 = ends[0].into();
        let to: Vec3 = ends[1].into();
        let under = |crest: Vec3| -> f32 {
            let foot = 1.8 * (crest.y + 120.0) / slope;
            crest.y * (1.0 - point.distance(crest.xz()) / foot).max(0.0).powf(1.8)
        };
        under(from.lerp(to, along(point, from.xz(), to.xz())))
            .max(under(from))
            .max(under(to))
    };
    ridges
        .iter()
        .flat_map(|ridge| ridge.windows(2))
        .map(flank)
        .fold(0.0, f32::max)
}

/// A wide blur, over about `parts` of the map.
fn blurred(grid: &Grid, parts: usize) -> Grid {
    let coarse = grid.resized(3 * parts, 3 * parts).smoothed().smoothed().smoothed();
    coarse
        .resized(6 * parts, 6 * parts)
        .smoothed()
        .resized(grid.columns, grid.rows)
}

/// The indices of a sample's neighbours, each with its distance.
fn around(grid: &Grid, index: usize) -> impl Iterator<Item = (usize, f32)> {
    let column = index % grid.columns;
    let row = index / grid.columns;
    [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)]
        .into_iter()
        .filter_map(move |(right, down)| {
            let column = column.wrapping_add_signed(right);
            let row = row.wrapping_add_signed(down);
            let length: f32 = if right * down == 0 { 1.0 } else { std::f32::consts::SQRT_2 };
            (column < grid.columns && row < grid.rows).then(|| (row * grid.columns + column, length))
        })
}

/// Cuts a tree of valleys by the stream power law: a bed sinks in proportion to its slope and to a power of the area it
/// drains. Meanwhile the land rises to keep its broad shape, which leaves sharp crests between the valleys.
/// Ground below 0 is under water and is left alone.
pub fn carve(land: &Grid, rounds: u32, strength: f32, parts: usize) -> Grid {
    let dry = |grid: &Grid| -> Grid { Grid::from_fn(grid.columns, grid.rows, |x, y| grid.at(x, y).max(0.0) + 1.0) };
    let shape = blurred(&dry(land), parts);
    let mut land = land.clone();
    for round in 0..rounds {
        // A random choice among the lower neighbours averages out the grid's eight directions.
        let outlet_of = |index: usize| -> (usize, f32) {
            let pull =
                |(next, length): (usize, f32)| ((land.values[index] - land.values[next]).max(0.0) / length).powi(3);
            let mut lot = around(&land, index).map(pull).sum::<f32>() * Random::at(round, index as i32, 0).unit();
            let drawn = |next: &(usize, f32)| -> bool {
                lot -= pull(*next);
                lot < 0.0
            };
            around(&land, index).find(drawn).unwrap_or((index, 1.0))
        };
        let outlets: Vec<(usize, f32)> = (0..land.values.len()).into_par_iter().map(outlet_of).collect();
        let heights = land.values.iter().enumerate().filter(|(_, height)| **height > 0.0);
        let mut upward: Vec<(u32, u32)> = heights
            .map(|(index, height)| (height.to_bits(), index as u32))
            .collect();
        upward.par_sort_unstable();
        let mut area: Vec<f32> = vec![1.0; outlets.len()];
        for &(_, index) in upward.iter().rev() {
            area[outlets[index as usize].0] += area[index as usize];
        }
        for index in upward.iter().map(|&(_, index)| index as usize) {
            let (outlet, length) = outlets[index];
            land.values[index] = if outlet == index {
                // A hollow silts up until it spills.
                around(&land, index).map(|(next, _)| land.values[next]).sum::<f32>()
                    / around(&land, index).count() as f32
            } else {
                let power = strength * area[index].powf(0.45) / length;
                (land.values[index] + power * land.values[outlet].max(0.0)) / (1.0 + power)
            };
        }
        let worn = blurred(&dry(&land), parts);
        for (index, height) in land
            .values
            .iter_mut()
            .enumerate()
            .filter(|(_, height)| **height > 0.0)
        {
            *height *= shape.values[index] / worn.values[index];
        }
    }
    land
}

/// Lets whatever is steeper than `steepest` (a rise per sample, for each sample) slide down and pile up as scree.
pub fn slump(land: &Grid, steepest: &Grid, rounds: u32) -> Grid {
    (0..rounds).fold(land.clone(), |land, _| {
        Grid::from_fn(land.columns, land.rows, |column, row| {
            let index = row * land.columns + column;
            let slid = |(next, length): (usize, f32)| -> f32 {
                let rise = land.values[next] - land.values[index];
                let limit = steepest.values[if rise > 0.0 { next } else { index }] * length;
                (rise - rise.clamp(-limit, limit)) / length
            };
            land.values[index] + 0.12 * around(&land, index).map(slid).sum::<f32>()
        })
    })
}

/// The land after so many droplets for each sample.
pub fn rained_on(land: &Grid, drops: f32, rain: Rain) -> Grid {
    let mut droplets = Droplets::new(land, rain);
    droplets.rain((drops * land.values.len() as f32) as u64);
    droplets.heights()
}

/// A smooth random offset, to bend whatever is looked up through it.
fn offset(point: Vec2, seed: u32, octaves: u32) -> Vec2 {
    Vec2::new(
        noise::fractal(point, seed ^ 0x5555_0000, octaves, 0.5),
        noise::fractal(point, seed ^ 0x3333_0000, octaves, 0.5),
    )
}
