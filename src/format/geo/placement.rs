//! Where a map lies, and from that the true distance between its samples.

use super::{geokeys::GeoKeys, measure::Unit, system::System};
use glam::{DAffine2, DMat2, DVec2};

#[derive(Clone, Debug, PartialEq)]
pub struct Placement {
    /// From columns and rows to coordinates. (0, 0) is the outer corner of the first cell.
    pub transform: DAffine2,
    /// What the coordinates mean. A reader leaves it out if its file does not say.
    pub system: Option<System>,
    /// The keys of the GeoTIFF that this came from, to write back untouched.
    pub(in crate::format) keys: Option<GeoKeys>,
}

impl Placement {
    pub fn new(transform: DAffine2) -> Self {
        Self { transform, system: None, keys: None }
    }

    /// A map with north at the top, from its north-west corner and the size of its cells.
    pub fn north_up(corner: DVec2, step: DVec2) -> Self {
        Self::new(DAffine2::from_mat2_translation(DMat2::from_diagonal(DVec2::new(step.x, -step.y)), corner))
    }

    pub fn is_rotated(&self) -> bool {
        let DMat2 { x_axis, y_axis } = self.transform.matrix2;
        x_axis.y.abs() > 1e-9 * x_axis.x.abs() || y_axis.x.abs() > 1e-9 * y_axis.y.abs()
    }

    /// The size of a cell across and down, in the units of the coordinates.
    pub fn step(&self) -> DVec2 {
        DVec2::new(self.transform.x_axis.length(), self.transform.y_axis.length())
    }

    /// The size of a cell in metres, at the middle of a map of so many columns and rows.
    pub fn cell_metres(&self, size: DVec2) -> Option<DVec2> {
        let system = self.system.as_ref()?;
        let middle = self.transform.transform_point2(size / 2.0);
        let metres = [self.transform.x_axis, self.transform.y_axis].map(|step| system.distance(middle, step));
        Some(DVec2::from(metres)).filter(|metres| metres.is_finite() && metres.min_element() > 0.0)
    }

    /// For a file that does not say: tiny cells at a place that could be a longitude and latitude
    /// are in degrees, and any others in metres.
    pub fn guess_system(&self, rows: usize) -> System {
        let top_left = self.transform.translation;
        let bottom = self.transform.transform_point2(DVec2::new(0.0, rows as f64)).y;
        let step = self.step();

        let at_origin = top_left.x.abs() <= step.x && bottom.abs().min(top_left.y.abs()) <= step.y;
        let on_globe = top_left.x.abs() <= 360.0 && top_left.y.abs().max(bottom.abs()) <= 91.0;
        let is_tiny = step.max_element() < if at_origin { 0.001 } else { 0.1 };
        if on_globe && is_tiny { System::DEGREES } else { System::lengths(Unit::METRE) }
    }
}
