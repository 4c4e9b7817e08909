//! Hydraulic erosion by rain droplets, on the CPU.
//!
//! A droplet runs downhill one sample at a step. The faster and steeper it runs, the more soil it can carry: below
//! that capacity it digs, above it it lets soil settle. Grooves attract later droplets and grow into branching gullies,
//! and their soil spreads in fans where the slope eases. `glsl/erosion/` holds the same droplet for the GPU.

mod droplet;
mod rain;
#[cfg(test)]
mod tests;

use super::random::{Random, hash};
use super::{grid::Grid, parallel};
use droplet::Strip;
use glam::Vec2;
use rayon::prelude::*;

pub use rain::Rain;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub drops: u64,
    /// Steps they took.
    pub steps: u64,
    /// Soil that left over the map's edges: what the sum of all heights has lost, in the map's units.
    pub washed_away: f64,
}

/// Enough droplets to carve clear gullies: two for each sample.
pub fn default_drops(heights: &Grid) -> u64 {
    2 * heights.values.len() as u64
}

/// A heightmap as droplets see it: scaled to a mean slope of 1, inside a margin that saves checking for edges.
#[derive(Clone, Debug)]
pub struct Bed {
    original: Grid,
    low: f32,
    high: f32,
    /// The height in the map's units that droplets call 1.
    pub unit: f64,
    /// Samples added on each side.
    margin: usize,
}

impl Bed {
    pub fn new(heights: &Grid, rain: &Rain) -> Self {
        let (low, high) = heights.range();
        let slope = |index: usize| -> f64 {
            let column = (index % heights.columns) as isize;
            let row = (index / heights.columns) as isize;
            let rise = |to: f32| -> f64 { to as f64 - heights.values[index] as f64 };
            (rise(heights.clamped(column + 1, row)).powi(2) + rise(heights.clamped(column, row + 1)).powi(2)).sqrt()
        };
        // Level samples are sea or padding, and say nothing about how steep the land is.
        let slopes = (0..heights.values.len()).map(slope).filter(|&slope| slope > 0.0);
        let (sum, count): (f64, f64) = slopes.fold((0.0, 0.0), |(sum, count), slope| (sum + slope, count + 1.0));
        let unit: f64 = if count > 0.0 {
            (sum / count).max((high as f64 - low as f64) / 8192.0)
        } else {
            1.0
        };
        Self { original: heights.clone(), low, high, unit, margin: rain.margin() }
    }

    /// The scaled heights, from 0 upward, with their margin.
    pub fn ground(&self) -> Grid {
        let margin = self.margin as isize;
        Grid::from_fn(self.original.columns + 2 * self.margin, self.original.rows + 2 * self.margin, |column, row| {
            self.scaled(self.original.clamped(column as isize - margin, row as isize - margin))
        })
    }

    /// The map in its own units, given the change at each index of [`Self::ground`] and the height there at first.
    /// Adding the change alone keeps every bit of the samples that no droplet touched.
    pub fn heights(&self, change: impl Fn(usize, f32) -> f64 + Sync) -> Grid {
        let stride = self.original.columns + 2 * self.margin;
        Grid::from_fn(self.original.columns, self.original.rows, |column, row| {
            let before = self.original.at(column, row);
            let change = change((row + self.margin) * stride + column + self.margin, self.scaled(before));
            ((before as f64 + change * self.unit) as f32)
                .max(self.low)
                .min(self.high)
        })
    }

    /// The soil that the margin has gained, in the map's units; `change` is as for [`Self::heights`].
    pub fn in_margin(&self, change: impl Fn(usize, f32) -> f64) -> f64 {
        let Self { original, margin, .. } = self;
        let columns = original.columns + 2 * margin;
        let rows = original.rows + 2 * margin;
        let mut sum: f64 = 0.0;
        for row in 0..rows {
            let skipped: usize = if (*margin..rows - margin).contains(&row) { original.columns } else { 0 };
            for column in (0..*margin).chain(margin + skipped..columns) {
                let before = original.clamped(column as isize - *margin as isize, row as isize - *margin as isize);
                sum += change(row * columns + column, self.scaled(before));
            }
        }
        sum * self.unit
    }

    /// The corners of the map within the ground. Each sample owns the half step around it.
    pub fn bounds(&self) -> (Vec2, Vec2) {
        (Vec2::splat(self.margin as f32 - 0.5), self.original.span() + self.margin as f32 + 0.5)
    }

    /// The height of the summit within the ground. Rain neither builds above it nor digs below 0, so whatever
    /// format held the map can hold the result.
    pub fn top(&self) -> f32 {
        self.scaled(self.high)
    }

    fn scaled(&self, height: f32) -> f32 {
        ((height as f64 - self.low as f64) / self.unit) as f32
    }
}

/// Droplets are dealt out to the threads this many at a time.
pub const SHOWER: u64 = 8192;

/// A heightmap under rain, to be continued at will. The same calls give the same bits on any number of threads.
#[derive(Clone, Debug)]
pub struct Droplets {
    bed: Bed,
    ground: Grid,
    rain: Rain,
    /// Its soil is what droplets carried off, in the ground's units.
    tally: Tally,
}

impl Droplets {
    /// Starts on a map of finite heights in any unit.
    pub fn new(heights: &Grid, rain: Rain) -> Self {
        let rain = rain.limited();
        let bed = Bed::new(heights, &rain);
        Self { ground: bed.ground(), bed, rain, tally: Tally::default() }
    }

    pub fn rain(&mut self, mut drops: u64) {
        while drops > 0 {
            let shower = drops.min(SHOWER);
            self.shower(shower);
            drops -= shower;
        }
    }

    /// The map as it is now, in the units it came in.
    pub fn heights(&self) -> Grid {
        self.bed.heights(|index, before| self.change(index, before))
    }

    pub fn tally(&self) -> Tally {
        let in_margin = self.bed.in_margin(|index, before| self.change(index, before));
        Tally {
            washed_away: self.tally.washed_away * self.bed.unit + in_margin,
            ..self.tally
        }
    }

    fn change(&self, index: usize, before: f32) -> f64 {
        self.ground.values[index] as f64 - before as f64
    }

    /// Sorts droplets into bands of rows so tall that those from every other band can never meet. The even bands then
    /// run in parallel, each on rows of its own, and after them the odd ones: no locks, and no dependence on timing.
    fn shower(&mut self, drops: u64) {
        let reach = self.rain.lifetime as usize + self.bed.margin + 1;
        let columns = self.ground.columns;
        let rows = self.ground.rows;
        let (least, most) = self.bed.bounds();
        // The bands move with every shower, so that their borders leave no trace.
        let shift = hash(self.tally.drops as u32) as usize % (4 * reach);
        let mut bands: Vec<Vec<Vec2>> = vec![Vec::new(); (rows + shift) / (2 * reach) + 1];
        for drop in self.tally.drops..self.tally.drops + drops {
            let mut random = Random::at(self.rain.seed, drop as i32, (drop >> 32) as i32);
            let place = least + (most - least) * Vec2::new(random.unit(), random.unit());
            bands[(place.y as usize + shift) / (2 * reach)].push(place);
        }
        self.tally.drops += drops;
        for parity in 0..2 {
            let mut strips: Vec<(Strip, &[Vec2])> = Vec::new();
            let mut rest: &mut [f32] = &mut self.ground.values;
            let mut cut: usize = 0;
            for band in (parity..bands.len()).step_by(2) {
                // The band, and as far as a droplet can reach above and below it.
                let [first_row, end_row]: [usize; 2] =
                    [2 * band, 2 * band + 4].map(|edge| (edge * reach).saturating_sub(shift + reach).min(rows));
                let heights: &mut [f32];
                (heights, rest) = rest[(first_row - cut) * columns..].split_at_mut((end_row - first_row) * columns);
                cut = end_row;
                strips.push((Strip { heights, columns, first_row, top: self.bed.top() }, &bands[band]));
            }
            let tallies: Vec<(u64, f64)> = parallel::run(|| {
                strips
                    .into_par_iter()
                    .map(|(mut strip, places)| strip.run(places, &self.rain, (least, most)))
                    .collect()
            });
            for (steps, soil) in tallies {
                self.tally.steps += steps;
                self.tally.washed_away += soil;
            }
        }
    }
}
