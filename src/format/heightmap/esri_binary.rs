//! ESRI's `.bil`, `.bip`, `.bsq` and `.flt`: bare samples, described by a `.hdr` text beside them.

use super::map::Heightmap;
use crate::format::{geo::Placement, limits, name, source::Source, text};
use crate::land::Grid;
use anyhow::{Context, Result, bail, ensure};
use glam::DVec2;
use std::collections::HashMap;

/// The extensions that call for a header.
pub const EXTENSIONS: &[&str] = &["bil", "bip", "bsq", "flt"];

/// Whether some bytes start a header of ESRI's, rather than ENVI's or a Radiance picture.
pub fn is_header(head: &[u8]) -> bool {
    text::decode_leniently(head).is_ok_and(|text| text.to_lowercase().split_whitespace().any(|word| word == "ncols"))
}

pub fn header(source: &Source) -> Result<Heightmap> {
    Header::beside(source)?.describe()
}

/// Reads the first band.
pub fn read(source: &Source) -> Result<Heightmap> {
    let header = Header::beside(source)?;
    let mut map = header.describe()?;
    let (columns, rows) = (map.grid.columns, map.grid.rows);

    let is_float = header
        .word("pixeltype")
        .map_or(name::has_extension(source.path(), &["flt"]), |kind| kind.starts_with("float"));
    let size = header.count("nbits")?.unwrap_or(if is_float { 32 } else { 0 }) / 8;
    let bands = header.count("nbands")?.unwrap_or(1).clamp(1, 1 << 16);
    let start = header.count("skipbytes")?.unwrap_or(0);
    // Without a word on it, the length tells the size of a sample.
    let size = if size == 0 {
        (source.length()? as usize).saturating_sub(start) / (columns * rows * bands)
    } else {
        size
    };
    ensure!(
        matches!((is_float, size), (false, 1 | 2) | (_, 4) | (true, 8)),
        "it is truncated, or its samples are not of 8, 16, 32 or 64 bits"
    );

    let default_layout = name::extension(source.path());
    let (pixel_stride, row_stride) = match header.word("layout").unwrap_or(&default_layout) {
        "bsq" => (size, header.count("bandrowbytes")?.unwrap_or(columns * size)),
        "bip" => (size * bands, header.count("totalrowbytes")?.unwrap_or(columns * size * bands)),
        _ => (size, header.count("totalrowbytes")?.unwrap_or(columns * size * bands)),
    };
    let needed = start + (rows - 1) * row_stride + (columns - 1) * pixel_stride + size;
    let check = |length: u64| {
        ensure!(
            length >= needed as u64,
            "the file is truncated: it has {length} bytes and its header calls for {needed}"
        );
        Ok(())
    };
    ensure!(row_stride >= columns * size, "its header gives rows too short for their samples");
    check(source.length()?)?;
    let bytes = source.contents()?;
    check(bytes.len() as u64)?;

    let big_endian = header.word("byteorder").is_some_and(|order| order.starts_with('m'));
    let sample = |index: usize| -> u64 {
        let stored = &bytes[start + index / columns * row_stride + index % columns * pixel_stride..][..size];
        let append = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
        if big_endian {
            stored.iter().fold(0, append)
        } else {
            stored.iter().rfold(0, append)
        }
    };
    // GTOPO30 and others leave the sign unsaid, though no land is 32,768 m high.
    let is_signed = header
        .word("pixeltype")
        .map_or(size > 1 && map.no_data.is_none_or(|marker| marker <= 32767.0), |kind| kind.starts_with("signed"));
    let spare = 64 - 8 * size;
    let height = |word: u64| match (is_float, size) {
        (true, 4) => f32::from_bits(word as u32),
        (true, _) => f64::from_bits(word) as f32,
        _ if is_signed => ((word << spare) as i64 >> spare) as f32,
        _ => word as f32,
    };
    map.grid = Grid::from_fn(columns, rows, |column, row| height(sample(row * columns + column)));
    Ok(map)
}

/// The header's values by their keys, all in lower case.
struct Header(HashMap<String, String>);

impl Header {
    fn beside(source: &Source) -> Result<Self> {
        let Some(file) = source.sidecar("hdr") else {
            bail!("its header, {}.hdr, is not beside it; or give its layout as --raw WxH:TYPE", source.stem());
        };
        let text = text::decode_leniently(&file.head(1 << 16)?)?.to_lowercase();
        let pair = |line: &str| -> Option<(String, String)> {
            let mut words = line.split_whitespace();
            Some((words.next()?.to_owned(), words.next()?.to_owned()))
        };
        Ok(Self(text.lines().filter_map(pair).collect()))
    }

    fn word(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    fn number(&self, key: &str) -> Result<Option<f64>> {
        let parse = |word: &str| {
            let number = word.replace(',', ".").parse().ok();
            number.with_context(|| format!("in its header, {key} is {}, which is not a number", text::quoted(word)))
        };
        self.word(key).map(parse).transpose()
    }

    fn count(&self, key: &str) -> Result<Option<usize>> {
        let Some(count) = self.number(key)? else { return Ok(None) };
        ensure!(
            (0.0..1e12).contains(&count) && count.fract() == 0.0,
            "in its header, {key} is {count}, which is not a count"
        );
        Ok(Some(count as usize))
    }

    fn describe(&self) -> Result<Heightmap> {
        let side = |key: &str| self.count(key)?.with_context(|| format!("its header has no {key}"));
        let (columns, rows) = (side("ncols")?, side("nrows")?);
        limits::check(columns as u64, rows as u64)?;

        let mut map = Heightmap::empty(columns, rows);
        map.no_data = self
            .number("nodata")?
            .or(self.number("nodata_value")?)
            .map(|value| value as f32);

        let square = self.number("cellsize")?;
        let (Some(across), Some(down)) = (self.number("xdim")?.or(square), self.number("ydim")?.or(square)) else {
            return Ok(map);
        };
        let step = DVec2::new(across, down);
        ensure!(step.is_finite() && step.min_element() > 0.0, "its cell size must be above 0");

        // It places the middle of the first cell, or the corner or middle of the last row's first.
        let depth = down * rows as f64;
        let first_given = |choices: [(&str, f64); 3]| -> Result<f64> {
            for (key, shift) in choices {
                if let Some(value) = self.number(key)? {
                    return Ok(value + shift);
                }
            }
            Ok(choices[1].1)
        };
        let left = first_given([("ulxmap", -across / 2.0), ("xllcorner", 0.0), ("xllcenter", -across / 2.0)])?;
        let top = first_given([("ulymap", down / 2.0), ("yllcorner", depth), ("yllcenter", depth - down / 2.0)])?;
        map.placement = Some(Placement::north_up(DVec2::new(left, top), step));
        Ok(map)
    }
}
