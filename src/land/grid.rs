//! A rectangle of samples: heights, masks, anything that lies over the map.

use super::parallel;
use glam::Vec2;

/// Samples in rows. The first and last samples of a row lie exactly on the map's edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// `columns * rows` samples, row after row.
    pub values: Vec<f32>,
}

/// A value in 0..1, as a texture holds it.
#[inline]
pub fn to_byte(share: f32) -> u8 {
    (share * 255.0 + 0.5) as u8
}

impl Grid {
    /// Fills a grid in parallel from a function of column and row.
    pub fn from_fn(columns: usize, rows: usize, value: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        let mut values: Vec<f32> = vec![0.0; columns * rows];
        parallel::fill_rows(&mut values, columns, &|row, line| {
            for (column, sample) in line.iter_mut().enumerate() {
                *sample = value(column, row);
            }
        });
        Self { columns, rows, values }
    }

    /// Replaces each sample by what `change` makes of it, in parallel.
    pub fn change_each(&mut self, change: impl Fn(f32) -> f32 + Sync) {
        parallel::fill_rows(&mut self.values, self.columns, &|_, line| {
            line.iter_mut().for_each(|sample| *sample = change(*sample));
        });
    }

    #[inline]
    pub fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.columns + column]
    }

    /// The sample at a column and row, or the nearest one on the edge.
    #[inline]
    pub fn clamped(&self, column: isize, row: isize) -> f32 {
        self.at((column.max(0) as usize).min(self.columns - 1), (row.max(0) as usize).min(self.rows - 1))
    }

    /// A row as it is seen `shift` columns further on. Beyond the map, the edge stands in.
    pub fn shifted_row(&self, shift: isize, row: isize) -> Vec<f32> {
        let row = (row.max(0) as usize).min(self.rows - 1);
        let line = &self.values[row * self.columns..][..self.columns];
        let kept = self.columns.saturating_sub(shift.unsigned_abs());

        let mut shifted = vec![line[if shift < 0 { 0 } else { self.columns - 1 }]; self.columns];
        if shift < 0 {
            shifted[self.columns - kept..].copy_from_slice(&line[..kept]);
        } else {
            shifted[..kept].copy_from_slice(&line[self.columns - kept..]);
        }
        shifted
    }

    /// The last column and row: multiplies a uv into sample units.
    #[inline]
    pub fn span(&self) -> Vec2 {
        Vec2::new((self.columns - 1) as f32, (self.rows - 1) as f32)
    }

    /// The bilinear value at a uv. Beyond the edge, the last slope continues.
    #[inline]
    pub fn sample(&self, map_uv: Vec2) -> f32 {
        let point = map_uv * self.span();
        let corner = point.min(self.span() - 1.0).as_uvec2();
        let weight = point - corner.as_vec2();
        let column = corner.x as isize;
        let row = corner.y as isize;
        let along = |row: isize| -> f32 {
            let left = self.clamped(column, row);
            left + (self.clamped(column + 1, row) - left) * weight.x
        };
        let near = along(row);
        near + (along(row + 1) - near) * weight.y
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        self.values.iter().copied().map(to_byte).collect()
    }

    pub fn range(&self) -> (f32, f32) {
        self.values
            .iter()
            .fold((f32::INFINITY, f32::NEG_INFINITY), |(low, high), &v| (low.min(v), high.max(v)))
    }

    /// The same map with another number of samples: averaged when shrinking, bilinear when growing.
    pub fn resized(&self, columns: usize, rows: usize) -> Self {
        let step = Vec2::new((columns.max(2) - 1) as f32, (rows.max(2) - 1) as f32).recip();
        let taps = (self.span() * step - 1e-3).ceil().max(Vec2::ONE);
        if taps == Vec2::ONE {
            return self.stretched(columns, rows, step);
        }
        Self::from_fn(columns, rows, |column, row| {
            let mut sum: f32 = 0.0;
            for down in 0..taps.y as usize {
                for across in 0..taps.x as usize {
                    let offset = (Vec2::new(across as f32, down as f32) + 0.5) / taps - 0.5;
                    let map_uv = (Vec2::new(column as f32, row as f32) + offset) * step;
                    sum += self.sample(map_uv.clamp(Vec2::ZERO, Vec2::ONE));
                }
            }
            sum / (taps.x * taps.y)
        })
    }

    /// Bilinear samples that are `step` apart. Blending first along rows and then between them does each sum only once.
    fn stretched(&self, columns: usize, rows: usize, step: Vec2) -> Self {
        let stops = |count: usize, step: f32, span: f32| -> Vec<(isize, f32)> {
            let points = (0..count).map(|number| (number as f32 * step).min(1.0) * span);
            let with_weight = |point: f32| {
                let before = point.min(span - 1.0) as usize;
                (before as isize, point - before as f32)
            };
            points.map(with_weight).collect()
        };
        let across = stops(columns, step.x, self.span().x);
        let down = stops(rows, step.y, self.span().y);
        let blend = |from: f32, to: f32, weight: f32| from + (to - from) * weight;

        let wide = Self::from_fn(columns, self.rows, |column, row| {
            let (left, weight) = across[column];
            blend(self.clamped(left, row as isize), self.clamped(left + 1, row as isize), weight)
        });
        Self::from_fn(columns, rows, |column, row| {
            let (top, weight) = down[row];
            let bottom = (top as usize + 1).min(self.rows - 1);
            blend(wide.at(column, top as usize), wide.at(column, bottom), weight)
        })
    }

    /// The same map with more samples, on a Catmull-Rom surface through the old ones. Unlike a
    /// bilinear one, it has no creases for the light to show.
    pub fn curved(&self, columns: usize, rows: usize) -> Self {
        let spline = |[a, b, c, d]: [f32; 4], t: f32| {
            b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
        };
        let step = self.span() / Vec2::new((columns.max(2) - 1) as f32, (rows.max(2) - 1) as f32);
        Self::from_fn(columns, rows, |column, row| {
            let point = Vec2::new(column as f32, row as f32) * step;
            let (left, top) = (point.x as isize, point.y as isize);
            let along = |down: isize| {
                spline([-1, 0, 1, 2].map(|across| self.clamped(left + across, top + down)), point.x.fract())
            };
            spline([-1, 0, 1, 2].map(along), point.y.fract())
        })
    }

    /// The grid after one pass of a 3×3 binomial blur.
    pub fn smoothed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |column, row| {
            let column = column as isize;
            let row = row as isize;
            let along = |row: isize| -> f32 {
                self.clamped(column - 1, row) + 2.0 * self.clamped(column, row) + self.clamped(column + 1, row)
            };
            (along(row - 1) + 2.0 * along(row) + along(row + 1)) / 16.0
        })
    }

    pub fn flipped(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |column, row| self.at(column, self.rows - 1 - row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::land::random::hash;

    fn bumps(columns: usize, rows: usize) -> Grid {
        Grid::from_fn(columns, rows, |column, row| (hash((97 * row + column) as u32) % 1000) as f32)
    }

    #[test]
    fn a_grown_map_holds_the_bilinear_samples() {
        for small in [bumps(2, 2), bumps(5, 3), bumps(1, 4), bumps(33, 17)] {
            let grown = small.resized(33, 17);
            let sampled = Grid::from_fn(33, 17, |x, z| small.sample(Vec2::new(x as f32 / 32.0, z as f32 / 16.0)));
            assert_eq!(grown.values, sampled.values);
        }
    }

    #[test]
    fn a_shifted_row_repeats_the_edge() {
        let map = bumps(5, 3);
        for (shift, row) in (-7..=7).flat_map(|shift| (-1..=3).map(move |row| (shift, row))) {
            let expected: Vec<f32> = (0..5).map(|column| map.clamped(column + shift, row)).collect();
            assert_eq!(map.shifted_row(shift, row), expected);
        }
    }
}
