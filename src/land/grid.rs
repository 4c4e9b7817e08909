//! A rectangle of samples: heights, masks, anything that lies over the map.

use super::parallel;
use glam::Vec2;

/// Samples in rows. The first and last samples of a row lie exactly on the map's edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    /// Samples in a row.
    pub columns: usize,
    /// Number of rows.
    pub rows: usize,
    /// `columns * rows` samples, row after row.
    pub values: Vec<f32>,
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

    /// The sample at a column and row.
    pub fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.columns + column]
    }

    /// The sample at a column and row, or the nearest one on the edge.
    pub fn clamped(&self, column: isize, row: isize) -> f32 {
        self.at(column.clamp(0, self.columns as isize - 1) as usize, row.clamp(0, self.rows as isize - 1) as usize)
    }

    /// The last column and row: multiplies a place in 0..1 into sample units.
    pub fn span(&self) -> Vec2 {
        Vec2::new((self.columns - 1) as f32, (self.rows - 1) as f32)
    }

    /// The bilinear value at a place in 0..1. Beyond the edge, the last slope continues.
    pub fn sample(&self, place: Vec2) -> f32 {
        let point = place * self.span();
        let corner = point.floor().min(self.span() - 1.0).max(Vec2::ZERO);
        let weight = point - corner;
        let column = corner.x as isize;
        let row = corner.y as isize;
        let along = |row: isize| -> f32 {
            let left = self.clamped(column, row);
            left + (self.clamped(column + 1, row) - left) * weight.x
        };
        let near = along(row);
        near + (along(row + 1) - near) * weight.y
    }

    /// The smallest and largest sample.
    pub fn range(&self) -> (f32, f32) {
        self.values
            .iter()
            .fold((f32::INFINITY, f32::NEG_INFINITY), |(low, high), &v| (low.min(v), high.max(v)))
    }

    /// The same map with another number of samples: averaged when shrinking, bilinear when growing.
    pub fn resized(&self, columns: usize, rows: usize) -> Self {
        let step = Vec2::new((columns.max(2) - 1) as f32, (rows.max(2) - 1) as f32).recip();
        let taps = (self.span() * step - 1e-3).ceil().max(Vec2::ONE);
        Self::from_fn(columns, rows, |column, row| {
            let mut sum: f32 = 0.0;
            for down in 0..taps.y as usize {
                for across in 0..taps.x as usize {
                    let offset = (Vec2::new(across as f32, down as f32) + 0.5) / taps - 0.5;
                    let place = (Vec2::new(column as f32, row as f32) + offset) * step;
                    sum += self.sample(place.clamp(Vec2::ZERO, Vec2::ONE));
                }
            }
            sum / (taps.x * taps.y)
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

    /// The grid with its rows in the opposite order.
    pub fn flipped(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |column, row| self.at(column, self.rows - 1 - row))
    }
}
