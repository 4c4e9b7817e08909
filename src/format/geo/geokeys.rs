//! The keys with which a GeoTIFF names its coordinate system.

use super::projection::{METHODS, PARAMETERS};
use super::{measure::Unit, system::System};
use std::fmt::Write;

// The keys of the GeoTIFF standard that we use, and their values.
const MODEL_TYPE: u16 = 1024;
const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const RASTER_TYPE: u16 = 1025;
const PIXEL_IS_AREA: u16 = 1;
const PIXEL_IS_POINT: u16 = 2;
const CITATION: u16 = 1026;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const PROJECTION: u16 = 3074;
const PROJECTION_METHOD: u16 = 3075;
const LINEAR_UNITS: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNITS: u16 = 4099;
const USER_DEFINED: u16 = 32767;

// The tags that hold the values which do not fit in a key.
const IN_NUMBERS: u16 = 34736;
const IN_TEXT: u16 = 34737;

/// What comes before a whole system in well-known text, which GDAL and ArcGIS both read.
const ESRI_PREFIX: &str = "ESRI PE String = ";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct GeoKeys {
    /// A header of four numbers, then `key, location, count, value` for each key.
    pub directory: Vec<u16>,
    pub numbers: Vec<f64>,
    /// The values that are text, each ended by a bar.
    pub text: String,
}

impl GeoKeys {
    /// Keys for a map that came from another format.
    pub fn describing(system: &System) -> Self {
        // Metres at an unknown place are what no keys at all are taken for.
        if *system == System::lengths(Unit::METRE) {
            return Self::default();
        }
        let (model, code_key) = match system.unit {
            None => (GEOGRAPHIC, GEOGRAPHIC_SYSTEM),
            Some(_) => (PROJECTED, PROJECTED_SYSTEM),
        };
        let short = |key: u16, value: u16| [key, 0, 1, value];
        let mut entries = vec![short(MODEL_TYPE, model), short(RASTER_TYPE, PIXEL_IS_AREA)];
        let mut keys = Self::default();

        let wkt = system
            .text
            .as_ref()
            .filter(|text| text.contains('[') && text.len() < 60_000);
        if let Some(code) = system.epsg {
            entries.push(short(code_key, code));
        } else if let Some(wkt) = wkt {
            keys.text = format!("{ESRI_PREFIX}{}|", wkt.replace(['|', '\n'], " "));
            entries[0] = short(MODEL_TYPE, USER_DEFINED);
            entries.push([PROJECTED_CITATION, IN_TEXT, keys.text.len() as u16, 0]);
        } else if let Some(unit) = system.unit.filter(|&unit| unit != Unit::METRE) {
            keys.numbers.push(unit.0);
            entries.extend([short(LINEAR_UNITS, USER_DEFINED), [LINEAR_UNIT_SIZE, IN_NUMBERS, 1, 0]]);
        }

        keys.directory = [&[1, 1, 0, entries.len() as u16], entries.as_flattened()].concat();
        keys
    }

    /// Whether the other tags place the middle of a cell and not its corner.
    pub fn place_middles(&self) -> bool {
        self.short(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    pub fn have_heights(&self) -> bool {
        self.short(VERTICAL_SYSTEM).is_some()
    }

    pub fn system(&self) -> Option<System> {
        let is_flat = match self.short(MODEL_TYPE) {
            Some(GEOGRAPHIC) => false,
            Some(PROJECTED) => true,
            _ => self.short(PROJECTED_SYSTEM).or(self.short(LINEAR_UNITS)).is_some(),
        };
        let code = self.short(if is_flat { PROJECTED_SYSTEM } else { GEOGRAPHIC_SYSTEM });
        let code = code.filter(|&code| code != USER_DEFINED);
        let written_out = self
            .text
            .split('|')
            .find_map(|text| System::from_text(text.split_once(ESRI_PREFIX)?.1));

        let mut system = match written_out.filter(|_| self.short(MODEL_TYPE) == Some(USER_DEFINED)) {
            Some(system) => system,
            None if !is_flat && code.is_none() && self.short(MODEL_TYPE) != Some(GEOGRAPHIC) => return None,
            None => code
                .and_then(System::from_epsg)
                .unwrap_or_else(|| self.user_defined(is_flat)),
        };
        system.epsg = system.epsg.or(code);
        system.unit = system.unit.map(|listed| self.linear_unit().unwrap_or(listed));
        system.height_unit = self.height_unit().or(system.height_unit);
        Some(system)
    }

    /// A system that is given key by key, as those of other planets are.
    fn user_defined(&self, is_flat: bool) -> System {
        let mut system = System::DEGREES;
        if is_flat {
            // A code that is too new for our list may come with a name that tells the unit.
            let horizontal = self.citation().split(" + ").next().unwrap_or_default();
            let named = unit_in_name(horizontal).unwrap_or(Unit::METRE);
            system = System::lengths(self.linear_unit().unwrap_or(named));
        }

        let Some(globe) = self.globe_text() else { return system };
        let text = match system.unit {
            None => Some(globe.clone()),
            Some(unit) => self.projection_text(&globe, unit),
        };
        system.radius = System::from_text(&globe).map_or(system.radius, |globe| globe.radius);
        text.and_then(|text| System::from_text(&text)).unwrap_or(system)
    }

    fn globe_text(&self) -> Option<String> {
        let listed = self.short(GEOGRAPHIC_SYSTEM).and_then(System::from_epsg);
        listed.and_then(|globe| globe.text).or_else(|| {
            let radius = self.number(SEMI_MAJOR_AXIS)?;
            let from_axes = self.number(SEMI_MINOR_AXIS).map(|polar| radius / (radius - polar));
            let inverse = self
                .number(INVERSE_FLATTENING)
                .or(from_axes)
                .filter(|inverse| inverse.is_finite());
            let shape = format!(r#"SPHEROID["unknown",{radius},{}]"#, inverse.unwrap_or(0.0));
            let angles = r#"PRIMEM["Reference_Meridian",0],UNIT["degree",0.0174532925199433]"#;
            Some(format!(r#"GEOGCS["unknown",DATUM["unknown",{shape}],{angles}]"#))
        })
    }

    fn projection_text(&self, globe: &str, unit: Unit) -> Option<String> {
        let mut values: Vec<(&str, f64)> = Vec::new();
        let method = match self.short(PROJECTION) {
            // The zones of UTM, north and south, have codes of their own.
            Some(code @ (16001..=16060 | 16101..=16160)) => {
                values.push(("central_meridian", f64::from(code % 100) * 6.0 - 183.0));
                values.extend([("scale_factor", 0.9996), ("false_easting", 500_000.0 / unit.0)]);
                values.push(("false_northing", if code > 16100 { 1e7 / unit.0 } else { 0.0 }));
                1
            }
            _ => self.short(PROJECTION_METHOD)?,
        };
        let (_, name, ..) = METHODS.iter().find(|(code, ..)| *code == method)?;
        for (keys, name, ..) in PARAMETERS {
            values.extend(
                keys.iter()
                    .find_map(|&key| self.number(key))
                    .map(|value| (name, value)),
            );
        }

        // The one code stands for both forms of Mercator.
        let has_parallel = values.iter().any(|(name, _)| *name == "standard_parallel_1");
        let name = if *name == "Mercator_1SP" && has_parallel { "Mercator_2SP" } else { name };

        let mut text = format!(r#"PROJCS["unknown",{globe},PROJECTION["{name}"]"#);
        for (name, value) in values {
            write!(text, r#",PARAMETER["{name}",{value}]"#).ok()?;
        }
        Some(format!(r#"{text},UNIT["{unit}",{}]]"#, unit.0))
    }

    fn linear_unit(&self) -> Option<Unit> {
        let sized = self.number(LINEAR_UNIT_SIZE).filter(|&metres| metres > 0.0).map(Unit);
        self.short(LINEAR_UNITS).and_then(Unit::from_epsg).or(sized)
    }

    fn height_unit(&self) -> Option<Unit> {
        let of_system = |code: u16| match code {
            5702 | 6358..=6360 | 8052 | 8053 => Some(Unit::US_FOOT),
            5614 | 5754 | 6130..=6132 | 7962 | 8050 | 8051 | 8228 => Some(Unit::FOOT),
            0 | USER_DEFINED => None,
            _ => self
                .citation()
                .split_once(" + ")
                .and_then(|(_, vertical)| unit_in_name(vertical))
                .or(Some(Unit::METRE)),
        };
        self.short(VERTICAL_UNITS)
            .and_then(Unit::from_epsg)
            .or_else(|| of_system(self.short(VERTICAL_SYSTEM)?))
    }

    /// The count and the value of a key that is kept at `location`.
    fn entry(&self, key: u16, location: u16) -> Option<(usize, u16)> {
        let entry = self
            .directory
            .chunks_exact(4)
            .skip(1)
            .find(|entry| entry[..2] == [key, location])?;
        Some((entry[2].into(), entry[3]))
    }

    fn short(&self, key: u16) -> Option<u16> {
        Some(self.entry(key, 0)?.1)
    }

    fn number(&self, key: u16) -> Option<f64> {
        self.numbers
            .get(usize::from(self.entry(key, IN_NUMBERS)?.1))
            .copied()
            .filter(|number| number.is_finite())
    }

    fn citation(&self) -> &str {
        let text = |(count, start): (usize, u16)| self.text.get(start.into()..)?.get(..count);
        self.entry(CITATION, IN_TEXT).and_then(text).unwrap_or_default()
    }
}

/// EPSG ends the name of a system in feet with its unit.
fn unit_in_name(name: &str) -> Option<Unit> {
    [("(ftUS)", Unit::US_FOOT), ("(ft)", Unit::FOOT)]
        .into_iter()
        .find(|(mark, _)| name.contains(mark))
        .map(|(_, unit)| unit)
}
