//! Files of bare samples: those of terrain editors and paint programs, and SRTM tiles.

use super::layout::{RawLayout, Sample};
use super::{map::Heightmap, raw_guess};
use crate::format::geo::{Placement, System};
use crate::format::{limits, name, source::Source};
use crate::land::Grid;
use anyhow::{Result, ensure};
use glam::DVec2;

/// The extensions of headerless files.
pub const EXTENSIONS: &[&str] = &["raw", "r8", "r16", "r32", "f32", "bin"];

pub fn read(source: &Source, layout: RawLayout) -> Result<Heightmap> {
    limits::check(layout.columns as u64, layout.rows as u64)?;
    let size = layout.sample.bytes();
    let (wanted, length) = ((layout.columns * layout.rows * size) as u64, source.length()?);
    let misfit = || format!("it has {length} bytes, but {layout} takes {wanted}");
    ensure!([1, 3, 4].map(|channels| channels * wanted).contains(&length), misfit());

    let mut bytes = source.contents()?;
    if length != wanted {
        bytes = grey_of(&bytes, size, (length / wanted) as usize)
            .unwrap_or_default()
            .into();
    }
    ensure!(bytes.len() as u64 == wanted, misfit());
    Ok(decode(&bytes, layout))
}

/// Reads a file by the layout that makes it smoothest.
pub fn read_by_guessing(source: &Source) -> Result<Heightmap> {
    let sizes: &[usize] = match name::extension(source.path()).as_str() {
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
    let mut pixels = sizes
        .iter()
        .filter(|&&size| size < 4)
        .flat_map(|&size| [(size, 4), (size, 3)]);
    let as_pixels = pixels.find_map(|(size, channels)| {
        let grey = grey_of(&bytes, size, channels)?;
        // A flat file looks like grey pixels too.
        let varies = grey.chunks(size).any(|sample| sample != &grey[..size]);
        let layout = raw_guess::guess(&grey, &[size]).ok().filter(|_| varies)?;
        Some((grey, layout, if channels == 3 { " as grey RGB pixels" } else { " as grey RGBA pixels" }))
    });
    let (samples, layout, form) = match &as_pixels {
        Some((grey, layout, form)) => (&grey[..], *layout, *form),
        None => (&bytes[..], raw_guess::guess(&bytes, sizes)?, ""),
    };
    limits::check(layout.columns as u64, layout.rows as u64)?;

    let mut map = decode(samples, layout);
    map.notes.push(format!(
        "it has no header: guessed {layout}{form} from its length and smoothness; --raw overrides that"
    ));
    Ok(map)
}

/// The first channel, if the bytes are grey pixels of 3 channels, or of 4 with one alpha throughout.
fn grey_of(bytes: &[u8], size: usize, channels: usize) -> Option<Vec<u8>> {
    let alpha = bytes.get(3 * size..channels * size)?;
    let is_grey = |pixel: &[u8]| {
        pixel.len() == channels * size && pixel[..2 * size] == pixel[size..3 * size] && pixel[3 * size..] == *alpha
    };
    let pixels = || bytes.chunks(channels * size);
    pixels()
        .all(is_grey)
        .then(|| pixels().flat_map(|pixel| &pixel[..size]).copied().collect())
}

/// The size and place of an SRTM tile: one square degree, named after its south-west corner.
pub fn srtm_header(source: &Source) -> Result<Heightmap> {
    let length = source.length()?;
    let side = (length / 2).isqrt() as usize;
    let (columns, rows) = match length {
        // North of 50° one-second tiles may have half the columns.
        12_970_802 => (1801, 3601),
        _ => (side, side),
    };
    ensure!(
        (columns * rows * 2) as u64 == length && side >= 2,
        "it is truncated or not an SRTM tile: {length} bytes are not a square of 16-bit heights, such as 1201x1201"
    );

    let mut map = Heightmap::empty(columns, rows);
    let south_west = tile_corner(&source.stem()).unwrap_or_else(|| {
        map.notes
            .push("its name gives no place, as N46E007.hgt would: it was taken to lie on the equator".to_owned());
        DVec2::ZERO
    });
    // The outer samples lie on the whole degrees, so their cells overhang by half.
    let step = (map.size() - 1.0).recip();
    let corner = south_west + DVec2::new(-step.x / 2.0, 1.0 + step.y / 2.0);
    map.placement = Some(Placement { system: System::from_epsg(4326), ..Placement::north_up(corner, step) });
    map.no_data = Some(i16::MIN.into());
    Ok(map)
}

pub fn read_srtm(source: &Source) -> Result<Heightmap> {
    let header = srtm_header(source)?;
    let Grid { columns, rows, .. } = header.grid;
    Ok(Heightmap {
        grid: read(source, RawLayout { columns, rows, sample: Sample::I16Be })?.grid,
        ..header
    })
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
    let size = sample.bytes();
    let grid =
        Grid::from_fn(columns, rows, |column, row| sample.decode(&bytes[(row * columns + column) * size..][..size]));
    let full_scale = match sample {
        Sample::U8 => Some(255.0),
        Sample::U16Le | Sample::U16Be => Some(65535.0),
        _ => None,
    };
    Heightmap::unmeasured(grid, full_scale)
}
