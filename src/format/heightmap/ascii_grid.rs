//! ESRI ASCII grids: a few `key value` lines, then the heights from north to south.

use super::{commas::Commas, map::Heightmap};
use crate::format::{geo::Placement, limits, source::Source, text};
use crate::land::Grid;
use anyhow::{Context, Result, ensure};
use glam::DVec2;
use std::{collections::HashMap, io::Write};

const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

/// Whether a file's first bytes are those of a grid. Agencies often name them `.txt`.
pub fn starts_like_one(head: &[u8]) -> bool {
    text::decode_leniently(head).is_ok_and(|text| text.trim_start().to_lowercase().starts_with("ncols"))
}

pub fn header(source: &Source) -> Result<Heightmap> {
    Header::read(source)?.describe()
}

pub fn read(source: &Source) -> Result<Heightmap> {
    let header = Header::read(source)?;
    let mut map = header.describe()?;
    let Grid { columns, rows, .. } = map.grid;

    let bytes = source.contents()?;
    map.grid.values = heights(&text::decode_leniently(&bytes)?, header.lines, columns, rows, &mut map.notes)?;
    Ok(map)
}

/// A grid of some heights, placed like the map they came from but with north at the top.
pub fn encode(map: &Heightmap, values: &[f32], no_data: Option<f32>) -> Result<Vec<u8>> {
    let Grid { columns, rows, .. } = map.grid;
    let (corner, step) = match map.placement_to_write() {
        Some(placement) => (placement.transform.translation, placement.step()),
        None => (DVec2::new(0.0, rows as f64), DVec2::ONE),
    };

    let mut bytes: Vec<u8> = Vec::new();
    writeln!(bytes, "ncols {columns}\nnrows {rows}")?;
    writeln!(bytes, "xllcorner {}\nyllcorner {}", corner.x, corner.y - step.y * rows as f64)?;
    if (step.x / step.y - 1.0).abs() < 1e-9 {
        writeln!(bytes, "cellsize {}", step.x)?;
    } else {
        writeln!(bytes, "dx {}\ndy {}", step.x, step.y)?;
    }
    if let Some(value) = no_data {
        writeln!(bytes, "NODATA_value {value}")?;
    }

    for (index, value) in (1_usize..).zip(values) {
        write!(bytes, "{value}{}", if index % columns == 0 { '\n' } else { ' ' })?;
    }
    Ok(bytes)
}

struct Header {
    values: HashMap<String, f64>,
    lines: usize,
}

impl Header {
    fn read(source: &Source) -> Result<Self> {
        Self::parse(&text::decode_leniently(&source.head(8192)?)?)
    }

    fn describe(&self) -> Result<Heightmap> {
        let (columns, rows) = (self.count("ncols")?, self.count("nrows")?);
        limits::check(columns as u64, rows as u64)?;

        let mut map = Heightmap::empty(columns, rows);
        map.placement = self
            .corner_and_step(rows)?
            .map(|(corner, step)| Placement::north_up(corner, step));
        map.no_data = self.get("nodata_value").map(|value| value as f32);
        Ok(map)
    }

    fn parse(text: &str) -> Result<Self> {
        let mut header: Self = Self { values: HashMap::new(), lines: 0 };
        for (line_number, line) in (1usize..).zip(text.lines()) {
            let words: Vec<&str> = line.split_whitespace().collect();
            if let Some(&first) = words.first() {
                if !first.starts_with(char::is_alphabetic) || number(first).is_some() {
                    break;
                }
                let key: String = first.to_lowercase().replace("centre", "center");
                let key: String = if key == "nodata" { "nodata_value".to_owned() } else { key };
                ensure!(
                    KEYS.contains(&key.as_str()),
                    "line {line_number}: {} is not a key of an ESRI ASCII grid",
                    text::quoted(first)
                );
                let value: Option<f64> = if let [_, word] = words[..] { number(word) } else { None };
                let value: f64 = value.with_context(|| format!("line {line_number}: {first} needs one number"))?;
                ensure!(header.values.insert(key, value).is_none(), "line {line_number}: {first} is given twice");
            }
            header.lines = line_number;
        }
        Ok(header)
    }

    fn get(&self, key: &str) -> Option<f64> {
        self.values.get(key).copied()
    }

    fn count(&self, key: &str) -> Result<usize> {
        let count: f64 = self
            .get(key)
            .with_context(|| format!("its header has no {key}, so it is not an ESRI ASCII grid"))?;
        ensure!(count >= 0.0 && count.fract() == 0.0, "{key} is {count}, which is not a count");
        Ok(count as usize)
    }

    fn corner_and_step(&self, rows: usize) -> Result<Option<(DVec2, DVec2)>> {
        let [Some(across), Some(down)] = ["dx", "dy"].map(|key| self.get(key).or(self.get("cellsize"))) else {
            return Ok(None);
        };
        let step: DVec2 = DVec2::new(across, down);
        ensure!(step.is_finite() && step.min_element() > 0.0, "its cell size must be above 0");
        let edge = |corner: &str, centre: &str, step: f64| -> f64 {
            self.get(corner)
                .or(self.get(centre).map(|centre| centre - step / 2.0))
                .unwrap_or(0.0)
        };
        let (left, bottom): (f64, f64) = (edge("xllcorner", "xllcenter", across), edge("yllcorner", "yllcenter", down));
        Ok(Some((DVec2::new(left, bottom + down * rows as f64), step)))
    }
}

fn heights(text: &str, header_lines: usize, columns: usize, rows: usize, notes: &mut Vec<String>) -> Result<Vec<f32>> {
    let wanted: usize = columns * rows;
    let mut values: Vec<f32> = Vec::with_capacity(wanted.min(text.len() / 2));
    // ArcGIS writes the decimal comma of its locale.
    let mut commas = Commas::default();
    // DOS tools end a file with Ctrl-Z.
    for (line_number, line) in (1usize..)
        .zip(text.trim_end_matches('\x1A').lines())
        .skip(header_lines)
    {
        for word in line.split_ascii_whitespace() {
            ensure!(
                values.len() < wanted,
                "line {line_number}: there are more than the {columns}x{rows} values of its header"
            );
            if let Ok(value) = word.parse() {
                values.push(value);
                continue;
            }
            let value: f64 =
                number(word).with_context(|| format!("line {line_number}: {} is not a number", text::quoted(word)))?;
            values.push(value as f32);
            commas.see(line_number, word);
        }
    }
    ensure!(
        values.len() == wanted,
        "the file is truncated: it has {} of the {columns}x{rows} values of its header",
        values.len()
    );
    commas.settle(notes)?;
    Ok(values)
}

/// A number, with a decimal comma or Fortran's exponent if need be.
fn number(word: &str) -> Option<f64> {
    word.replace(',', ".")
        .replace(['D', 'd'], "e")
        .replace('\u{2212}', "-")
        .parse()
        .ok()
}
