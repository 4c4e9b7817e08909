//! Files of bare samples: those of terrain editors, and SRTM tiles.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use glam::DVec2;
use rayon::prelude::*;

use super::placement::{Placement, Units};
use super::{Heightmap, raw_guess};
use crate::format::{self, Source, limits};
use crate::land::grid::Grid;

/// The extensions of headerless files.
pub const EXTENSIONS: &[&str] = &["raw", "r8", "r16", "r32", "f32", "bin"];

/// How one height is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sample {
    U8,
    U16Le,
    U16Be,
    I16Le,
    I16Be,
    F32Le,
    F32Be,
}

impl Sample {
    /// Every type. Of one size, the commonest comes first.
    pub const ALL: [Self; 7] = [Self::U8, Self::U16Le, Self::U16Be, Self::I16Le, Self::I16Be, Self::F32Le, Self::F32Be];

    /// The size of one sample.
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16Le | Self::U16Be | Self::I16Le | Self::I16Be => 2,
            Self::F32Le | Self::F32Be => 4,
        }
    }

    /// Whether the most significant byte comes first.
    pub fn is_big_endian(self) -> bool {
        matches!(self, Self::U16Be | Self::I16Be | Self::F32Be)
    }

    /// The sample at the start of some bytes.
    pub fn decode(self, bytes: &[u8]) -> f32 {
        match self {
            Self::U8 => bytes[0].into(),
            Self::U16Le => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::U16Be => u16::from_be_bytes([bytes[0], bytes[1]]).into(),
            Self::I16Le => i16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::I16Be => i16::from_be_bytes([bytes[0], bytes[1]]).into(),
            Self::F32Le => f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
            Self::F32Be => f32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
        }
    }

    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// What a header would have said, written as `513x513:u16le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RawLayout {
    pub(super) columns: usize,
    pub(super) rows: usize,
    pub(super) sample: Sample,
}

impl fmt::Display for RawLayout {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}x{}:{}", self.columns, self.rows, self.sample.name())
    }
}

impl FromStr for RawLayout {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let parse = |text: &str| -> Option<Self> {
            let (size, name) = text.split_once(':')?;
            let (columns, rows) = size.split_once(['x', '×'])?;
            let sample = Sample::ALL.into_iter().find(|sample| sample.name() == name)?;
            Some(Self { columns: columns.parse().ok()?, rows: rows.parse().ok()?, sample })
        };
        parse(&text.trim().to_lowercase())
            .filter(|layout| layout.columns > 0 && layout.rows > 0)
            .with_context(|| {
                format!(
                    "expected WxH:TYPE, such as 513x513:u16le; the types are {}",
                    Sample::ALL.map(Sample::name).join(", ")
                )
            })
    }
}

/// Reads a file whose layout is known.
pub fn read(source: &Source, layout: RawLayout) -> Result<Heightmap> {
    limits::check(layout.columns as u64, layout.rows as u64)?;
    let wanted = (layout.columns * layout.rows * layout.sample.bytes()) as u64;
    let length = source.length()?;
    ensure!(length == wanted, "it has {length} bytes, but {layout} takes {wanted}");
    Ok(decode(&source.contents()?, layout))
}

/// Reads a file by the layout that makes it smoothest.
pub fn read_by_guessing(source: &Source) -> Result<Heightmap> {
    let sizes: &[usize] = match format::extension(source.path()).as_str() {
        "r8" => &[1],
        "r16" => &[2],
        "r32" | "f32" => &[4],
        _ => &[1, 2, 4],
    };
    let length = source.length()?;
    ensure!(length > 0, "the file is empty");
    let fewest = length / sizes[sizes.len() - 1] as u64;
    ensure!(
        fewest <= limits::MAX_SAMPLES,
        "{length} bytes is too large: the limit is {} samples",
        limits::MAX_SAMPLES
    );
    let bytes = source.contents()?;
    let layout = raw_guess::guess(&bytes, sizes)?;
    limits::check(layout.columns as u64, layout.rows as u64)?;
    let mut map = decode(&bytes, layout);
    map.notes
        .push(format!("it has no header: guessed {layout} from its length and smoothness; --raw overrides that"));
    Ok(map)
}

/// Reads an SRTM tile: one square degree, named after its south-west corner.
pub fn read_srtm(source: &Source) -> Result<Heightmap> {
    let length = source.length()?;
    let side = (length / 2).isqrt() as usize;
    let (columns, rows): (usize, usize) = match length {
        // North of 50° one-second tiles may have half the columns.
        12_970_802 => (1801, 3601),
        _ => (side, side),
    };
    ensure!(
        (columns * rows * 2) as u64 == length && side >= 2,
        "it is truncated or not an SRTM tile: {length} bytes are not a square of 16-bit heights, such as 1201x1201"
    );
    let mut map = read(source, RawLayout { columns, rows, sample: Sample::I16Be })?;
    let south_west = tile_corner(&source.stem()).unwrap_or_else(|| {
        map.notes
            .push("its name gives no place, as N46E007.hgt would: it was taken to lie on the equator".to_owned());
        DVec2::ZERO
    });
    // The outer samples lie on the whole degrees, so their cells overhang by half.
    let step = DVec2::new((columns - 1) as f64, (rows - 1) as f64).recip();
    map.placement =
        Some(Placement::new(south_west + DVec2::new(-step.x / 2.0, 1.0 + step.y / 2.0), step, Units::Degrees));
    map.no_data = Some(i16::MIN.into());
    Ok(map)
}

/// The longitude and latitude of a `N44W072` anywhere in a name.
fn tile_corner(name: &str) -> Option<DVec2> {
    let degrees = |part: &str, positive: char, negative: char| -> Option<f64> {
        let size: u8 = part.strip_prefix([positive, negative])?.parse().ok()?;
        Some(f64::from(size) * if part.starts_with(negative) { -1.0 } else { 1.0 })
    };
    let name = name.to_uppercase();
    (0..name.len()).find_map(|start| {
        let latitude = degrees(name.get(start..start + 3)?, 'N', 'S')?;
        Some(DVec2::new(degrees(name.get(start + 3..start + 7)?, 'E', 'W')?, latitude))
    })
}

fn decode(bytes: &[u8], RawLayout { columns, rows, sample }: RawLayout) -> Heightmap {
    let values: Vec<f32> = bytes
        .par_chunks_exact(sample.bytes())
        .map(|bytes| sample.decode(bytes))
        .collect();
    let full_scale: Option<f32> = match sample {
        Sample::U8 => Some(255.0),
        Sample::U16Le | Sample::U16Be => Some(65535.0),
        _ => None,
    };
    Heightmap::unmeasured(Grid { columns, rows, values }, full_scale)
}
