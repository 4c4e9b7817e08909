//! From the numbers in a file to metres.

use anyhow::{Context, Result};
use std::{fmt, str::FromStr};

/// A unit of length, as the metres in one of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit(pub f64);

/// The units that have names. The first name is the one that is written.
const NAMES: [(Unit, &[&str]); 7] = [
    (Unit::METRE, &["m", "metre", "meter", "metres", "meters"]),
    (Unit::FOOT, &["ft", "foot", "feet", "international foot", "international feet", "ft intl"]),
    (
        Unit::US_FOOT,
        &["US survey foot", "us ft", "ftus", "ft us", "foot us", "us survey feet", "us foot", "us feet"],
    ),
    (Unit(1000.0), &["km", "kilometre", "kilometer", "kilometres", "kilometers"]),
    (Unit(0.1), &["dm", "decimetre", "decimeter", "decimetres", "decimeters"]),
    (Unit(0.01), &["cm", "centimetre", "centimeter", "centimetres", "centimeters"]),
    (Unit(0.001), &["mm", "millimetre", "millimeter", "millimetres", "millimeters"]),
];

impl Unit {
    pub const METRE: Self = Self(1.0);
    /// The international foot.
    pub const FOOT: Self = Self(0.3048);
    /// The foot of most state plane systems in the United States.
    pub const US_FOOT: Self = Self(1200.0 / 3937.0);

    pub(super) fn from_epsg(code: u16) -> Option<Self> {
        Some(match code {
            9001 => Self::METRE,
            9002 => Self::FOOT,
            9003 => Self::US_FOOT,
            9036 => Self(1000.0),
            1033 => Self(0.01),
            1025 => Self(0.001),
            _ => return None,
        })
    }

    /// Whether two are the same, but for the digits that files leave off.
    pub fn is(self, other: Self) -> bool {
        (self.0 / other.0 - 1.0).abs() < 1e-7
    }
}

impl FromStr for Unit {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim().replace(['_', '-'], " ");
        let named = NAMES
            .iter()
            .find(|(_, names)| names.iter().any(|name| name.eq_ignore_ascii_case(&text)));
        let number = text.strip_suffix(" m").and_then(|metres| metres.parse().ok());
        let number = number.filter(|metres: &f64| metres.is_normal() && *metres > 0.0);
        named
            .map(|(unit, _)| *unit)
            .or(number.map(Self))
            .context("expected m, ft, us-ft, km, dm, cm or mm")
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match NAMES.iter().find(|(unit, _)| unit.is(*self)) {
            Some((_, names)) => formatter.write_str(names[0]),
            None => write!(formatter, "{} m", self.0),
        }
    }
}

/// What a map's stored numbers mean: `stored * scale + offset` is a height in `unit`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub scale: f64,
    /// What is added then.
    pub offset: f64,
    /// None where heights are only grey levels.
    pub unit: Option<Unit>,
}

impl Default for Measure {
    fn default() -> Self {
        Self { scale: 1.0, offset: 0.0, unit: None }
    }
}

impl Measure {
    /// The stored numbers are metres.
    pub const METRES: Self = Self { scale: 1.0, offset: 0.0, unit: Some(Unit::METRE) };

    /// A stored number in metres, if the unit is known.
    pub fn metres(&self, stored: f32) -> Option<f64> {
        Some((f64::from(stored) * self.scale + self.offset) * self.unit?.0)
    }

    pub fn is_scaled(&self) -> bool {
        (self.scale, self.offset) != (1.0, 0.0)
    }
}
