//! `.xyz` text: a line of x, y and z for each point of a regular grid, in any order.

use super::map::Heightmap;
use crate::format::{geo::Placement, limits, source::Source, text};
use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, DVec3};

/// The lines that may come before the first point.
const LONGEST_HEADER: usize = 20;
const NOT_A_GRID: &str = "its points do not lie on a regular grid; `gdal_grid` makes one of scattered points";

/// Whether a file's first bytes are lines of three numbers. Agencies often name them `.txt` or `.asc`.
pub fn starts_like_one(head: &[u8]) -> bool {
    let is_point = |line: &&str| matches!(numbers(line), Some((_, 3)));
    text::decode_leniently(head).is_ok_and(|text| text.lines().skip(1).take(3).filter(is_point).count() == 3)
}

/// Reads the points. Places of the grid that have none are voids.
pub fn read(source: &Source) -> Result<Heightmap> {
    let points = parse(&text::decode_leniently(&source.contents()?)?)?;
    let across = Axis::through(points.iter().map(|point| point.x))?;
    let up = Axis::through(points.iter().map(|point| point.y))?;
    // Scattered points that were rounded lie on a grid too, but on an almost empty one.
    ensure!(across.count as f64 * up.count as f64 <= 20.0 * points.len() as f64, NOT_A_GRID);
    limits::check(across.count as u64, up.count as u64)?;

    let mut map = Heightmap::empty(across.count, up.count);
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

fn parse(text: &str) -> Result<Vec<DVec3>> {
    let mut points: Vec<DVec3> = Vec::new();
    let mut order = [0, 1, 2];
    for (number, line) in (1_usize..).zip(text.trim_end_matches('\x1A').lines()) {
        if fields(line).next().is_none() || line.starts_with('#') {
            continue;
        }
        // A line that starts with two numbers is a point that lacks its height.
        let is_header = || points.is_empty() && number <= LONGEST_HEADER && !matches!(numbers(line), Some((_, 2..)));
        match numbers(line).filter(|&(_, count)| order.iter().all(|&column| column < count)) {
            Some((values, _)) => points.push(order.map(|column| values[column]).into()),
            None if is_header() => order = columns_named(line).unwrap_or(order),
            None => bail!("line {number}: expected x, y and z, found {}", text::quoted(line)),
        }
    }
    ensure!(!points.is_empty(), "it has no lines of x, y and z");
    ensure!(points.iter().all(|point| point.truncate().is_finite()), "one of its points is not finite");
    Ok(points)
}

/// A line's fields. Where anything else parts them, a comma is a decimal point.
fn fields(line: &str) -> impl Iterator<Item = &str> {
    let is_gap = |letter: char| letter == ';' || letter.is_whitespace();
    let commas_part = line.contains(", ") || line.split(is_gap).filter(|field| !field.is_empty()).count() < 3;
    let parts = line.split(move |letter: char| is_gap(letter) || commas_part && letter == ',');
    parts
        .map(|field| field.trim_matches('"'))
        .filter(|field| !field.is_empty())
}

/// The numbers that a line starts with, and how many there are.
fn numbers(line: &str) -> Option<([f64; 6], usize)> {
    let number = |field: &str| field.parse().ok().or_else(|| field.replace(',', ".").parse().ok());
    let (mut values, mut count) = ([0.0; 6], 0);
    for (slot, value) in values.iter_mut().zip(fields(line).map_while(number)) {
        *slot = value;
        count += 1;
    }
    (count > 0).then_some((values, count))
}

/// The columns of x, y and z, if a header names them all.
fn columns_named(header: &str) -> Option<[usize; 3]> {
    let header = header.to_lowercase();
    let find = |letter: &str, starts: &[&str]| {
        fields(&header)
            .take(6)
            .position(|name| name == letter || starts.iter().any(|start| name.starts_with(start)))
    };
    Some([find("x", &["lon", "east"])?, find("y", &["lat", "north"])?, find("z", &["elev", "height", "alt"])?])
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_first_point_without_a_height_is_not_taken_for_a_header() {
        let error = parse("x,y,z\n0,0,n/a\n10,0,2.5\n").unwrap_err();
        assert!(error.to_string().starts_with("line 2: expected x, y and z"), "{error}");
        assert_eq!(parse("2024 survey\nx,y,z\n10,0,2.5\n").unwrap(), [DVec3::new(10.0, 0.0, 2.5)]);
    }
}
