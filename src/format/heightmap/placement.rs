//! Where a map lies on Earth, and from that the true distance between its samples.

use glam::{DVec2, Vec2};

use super::geotiff::GeoTags;

/// The equatorial radius of WGS 84, in metres.
const EARTH_RADIUS: f64 = 6_378_137.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Units {
    /// Distance on the ground, in so many metres each.
    Length(f64),
    /// Longitude and latitude.
    Degrees,
    /// Metres that are true only at the equator.
    WebMercator,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    /// The outer corner of the top left cell.
    pub(super) corner: DVec2,
    /// From one column to the next, and from one row to the one above.
    pub(super) step: DVec2,
    pub(super) units: Units,
    /// The metres in one unit of height.
    pub(super) height_unit: f64,
    /// The tags of the GeoTIFF that this came from, to write back untouched.
    pub(super) tags: Option<GeoTags>,
}

impl Placement {
    /// A north-up map with heights in the unit of its coordinates, or else in metres.
    pub(super) fn new(corner: DVec2, step: DVec2, units: Units) -> Self {
        let height_unit: f64 = if let Units::Length(metres) = units { metres } else { 1.0 };
        Self { corner, step, units, height_unit, tags: None }
    }

    /// The distance between samples at the middle row, in units of height.
    pub(super) fn cell_size(&self, rows: usize) -> Option<Vec2> {
        let middle = self.corner.y - self.step.y * rows as f64 / 2.0;
        let metres_per_unit = match self.units {
            Units::Length(metres) => DVec2::splat(metres),
            Units::Degrees => DVec2::new(middle.to_radians().cos(), 1.0) * EARTH_RADIUS.to_radians(),
            Units::WebMercator => DVec2::splat((middle / EARTH_RADIUS).cosh().recip()),
        };
        let size = (self.step.abs() * metres_per_unit / self.height_unit).as_vec2();
        (size.is_finite() && size.min_element() > 0.0).then_some(size)
    }
}

/// For a file that does not say: tiny cells at a place that could be a longitude and latitude are in degrees.
pub fn guess_units(corner: DVec2, step: DVec2, rows: usize, notes: &mut Vec<String>) -> Units {
    let bottom = corner.y - step.y * rows as f64;
    let at_origin = corner.x.abs() <= step.x && bottom.abs() <= step.y;
    let on_globe = corner.x.abs() <= 360.0 && corner.y.abs().max(bottom.abs()) <= 91.0;
    if on_globe && step.abs().max_element() < if at_origin { 0.001 } else { 0.1 } {
        notes.push("it names no coordinate system: its cell size was taken to be in degrees".to_owned());
        return Units::Degrees;
    }
    Units::Length(1.0)
}
