//! What a heightmap is in the real world: where it lies, and how high.

use crate::format::geo::{Placement, System};
use crate::format::heightmap::Heightmap;
use glam::{DVec2, Vec2};

#[derive(Clone, Debug)]
pub struct Georeference {
    /// The altitudes of the normalised heights 0 and 1, in metres.
    pub altitudes: Option<Vec2>,
    /// The distance from its first sample to its last, across and down, in metres.
    pub extent: Option<Vec2>,
    placement: Option<Placement>,
    /// The columns and rows of the file.
    samples: DVec2,
}

impl Georeference {
    /// That of a map whose stored `values` have been normalised to 0 and 1.
    pub fn of(map: &Heightmap, values: Vec2) -> Self {
        let altitudes = map.measure.metres(values.x).zip(map.measure.metres(values.y));
        Self {
            altitudes: altitudes.map(|altitudes| DVec2::from(altitudes).as_vec2()),
            extent: map.cell_metres().map(|cell| (cell * (map.size() - 1.0)).as_vec2()),
            placement: map.placement.clone(),
            samples: map.size(),
        }
    }

    pub fn metres_wide(&self) -> Option<f32> {
        Some(self.extent?.x)
    }

    /// Whether it is of Earth, as any map is that does not say otherwise.
    pub fn is_on_earth(&self) -> bool {
        self.system().is_none_or(System::is_on_earth)
    }

    pub fn is_on_mars(&self) -> bool {
        self.system()
            .is_some_and(|system| (3.37e6..3.4e6).contains(&system.radius))
    }

    /// The latitude of its middle, in degrees.
    pub fn latitude(&self) -> Option<f32> {
        Some(self.system()?.on_globe(self.coordinates(Vec2::splat(0.5))?)?.y as f32)
    }

    /// A point of the map and its height, in the file's own terms. `values` were normalised to 0 and 1.
    pub fn describe(&self, map_uv: Vec2, normalised: f32, values: Vec2) -> String {
        let height = match self.altitudes {
            Some(metres) => format!("{:.1} m", metres.x + normalised * (metres.y - metres.x)),
            None if values.y - values.x > 20.0 => {
                format!("height {:.0}", values.x + normalised * (values.y - values.x))
            }
            None => format!("height {:.3}", values.x + normalised * (values.y - values.x)),
        };
        let Some((point, system)) = self.coordinates(map_uv).zip(self.system()) else {
            let sample = (map_uv.as_dvec2() * (self.samples - 1.0)).round();
            return format!("column {}, row {}, {height}", sample.x, sample.y);
        };

        let on_globe = system.on_globe(point).map(|DVec2 { x, y }| {
            let east = (x + 180.0).rem_euclid(360.0) - 180.0;
            let sides = (if y < 0.0 { 'S' } else { 'N' }, if east < 0.0 { 'W' } else { 'E' });
            format!("{:.4}° {}, {:.4}° {}", y.abs(), sides.0, east.abs(), sides.1)
        });
        let on_grid = system.unit.map(|_| format!("x {:.0}, y {:.0}", point.x, point.y));
        let parts: Vec<String> = [on_globe, on_grid, Some(height)].into_iter().flatten().collect();
        parts.join(", ")
    }

    fn system(&self) -> Option<&System> {
        self.placement.as_ref()?.system.as_ref()
    }

    /// A map uv runs from the middle of the first cell to the middle of the last.
    fn coordinates(&self, map_uv: Vec2) -> Option<DVec2> {
        let cell = map_uv.as_dvec2() * (self.samples - 1.0) + 0.5;
        Some(self.placement.as_ref()?.transform.transform_point2(cell))
    }
}
