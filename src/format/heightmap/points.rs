//! `.xyz` text: a line of x, y and z for each point of a regular grid, in any order.

use super::{map::Heightmap, table};
use crate::format::{geo::Placement, limits, source::Source, text};
use anyhow::{Context, Result, ensure};
use glam::DVec2;

const NOT_A_GRID: &str = "its points do not lie on a regular grid; `gdal_grid` makes one of scattered points";

/// Whether a file's first bytes are lines of three numbers. Agencies often name them `.txt` or `.asc`.
pub fn starts_like_one(head: &[u8]) -> bool {
    let is_point = |line: &&str| table::is_point(line);
    text::decode_leniently(head).is_ok_and(|text| text.lines().skip(1).take(3).filter(is_point).count() == 3)
}

/// Reads the points. Places of the grid that have none are voids.
pub fn read(source: &Source) -> Result<Heightmap> {
    let mut notes: Vec<String> = Vec::new();
    let points = table::parse(&text::decode_leniently(&source.contents()?)?, &mut notes)?;
    let across = Axis::through(points.iter().map(|point| point.x))?;
    let up = Axis::through(points.iter().map(|point| point.y))?;
    // Scattered points that were rounded lie on a grid too, but on an almost empty one.
    ensure!(across.count as f64 * up.count as f64 <= 20.0 * points.len() as f64, NOT_A_GRID);
    limits::check(across.count as u64, up.count as u64)?;

    let mut map = Heightmap::empty(across.count, up.count);
    map.notes = notes;
    map.grid.values = vec![f32::NAN; across.count * up.count];
    for point in &points {
        let row = up.count - 1 - up.index(point.y);
        let sample = &mut map.grid.values[row * across.count + across.index(point.x)];
        ensure!(sample.is_nan() || *sample == point.z as f32, "it has two heights for {}, {}", point.x, point.y);
        *sample = point.z as f32;
    }

    let corner = DVec2::new(across.first - across.step / 2.0, up.first + up.step * (up.count as f64 - 0.5));
    map.placement = Some(Placement::north_up(corner, DVec2::new(across.step, up.step)));
    Ok(map)
}

/// Evenly spaced coordinates.
struct Axis {
    first: f64,
    step: f64,
    count: usize,
}

impl Axis {
    /// The spacing that has a place for each of some coordinates, which may have been rounded.
    fn through(coordinates: impl Iterator<Item = f64>) -> Result<Self> {
        let mut lines: Vec<f64> = coordinates.collect();
        lines.dedup();
        lines.sort_unstable_by(f64::total_cmp);
        lines.dedup();

        let mut gaps: Vec<f64> = lines.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_unstable_by(f64::total_cmp);
        let usual = *gaps
            .get(gaps.len().saturating_sub(1) / 2)
            .context("its points lie in one line")?;
        let steps: f64 = gaps.iter().map(|gap| (gap / usual).round()).sum();
        ensure!(steps < 1e9, NOT_A_GRID);

        let axis = Self {
            first: lines[0],
            step: (lines[lines.len() - 1] - lines[0]) / steps,
            count: steps as usize + 1,
        };
        let is_on_line = |&line: &f64| ((line - axis.first) / axis.step - axis.index(line) as f64).abs() < 0.15;
        ensure!(lines.iter().all(is_on_line), NOT_A_GRID);
        Ok(axis)
    }

    fn index(&self, coordinate: f64) -> usize {
        (((coordinate - self.first) / self.step).round() as usize).min(self.count - 1)
    }
}
