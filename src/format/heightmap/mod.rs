//! Heightmaps, from pictures and from the formats of mapping agencies. Heights never pass through eight bits.

mod ascii_grid;
mod geotiff;
mod pictures;
mod placement;
mod raw;
mod raw_guess;
mod voids;
mod writer;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use glam::{DVec2, Vec2};
use image::ImageFormat;

use super::{Source, picture};
use crate::land::grid::Grid;
pub use pictures::Encoding;
pub(super) use pictures::likely_encoding;
pub use placement::Placement;
use placement::Units;
pub use raw::RawLayout;
pub use writer::{check_writable, write};

/// What a file cannot say for itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    /// How a picture's colours stand for heights; grey unless given.
    pub encoding: Option<Encoding>,
    /// The layout of a headerless file; guessed unless given.
    pub raw: Option<RawLayout>,
}

/// Heights, and what their file says about them.
#[derive(Clone, Debug)]
pub struct Heightmap {
    /// The heights in the file's own units, top row first, with voids filled smoothly.
    pub grid: Grid,
    /// The lowest height in the file, voids aside.
    pub min: f32,
    /// The highest height in the file, voids aside.
    pub max: f32,
    /// The value of white in a picture or raw file of unsigned integers; none for metres and floats.
    pub full_scale: Option<f32>,
    /// The distance between samples of a georeferenced map, in the heights' unit: metres, unless the file says feet.
    pub cell_size: Option<Vec2>,
    /// Guesses, hints and counts of voids, to tell the user.
    pub notes: Vec<String>,
    /// For each sample, whether the file has no height there. Empty if it has them all.
    pub voids: Vec<bool>,
    /// The value that stands for a void in the file.
    pub no_data: Option<f32>,
    /// Where a georeferenced map lies.
    pub placement: Option<Placement>,
}

impl Heightmap {
    /// A map without voids or a place on Earth.
    pub fn from_grid(grid: Grid, full_scale: Option<f32>) -> Self {
        let (min, max) = grid.range();
        Self { min, max, ..Self::unmeasured(grid, full_scale) }
    }

    /// Whether the file has no height for a sample.
    pub fn is_void(&self, column: usize, row: usize) -> bool {
        self.voids.get(row * self.grid.columns + column) == Some(&true)
    }

    /// The georeferencing to write: the file's own, or one that only carries a cell size given since.
    fn placement_to_write(&self) -> Option<Placement> {
        self.placement.clone().or_else(|| {
            let step = self.cell_size?.as_dvec2();
            Some(Placement::new(DVec2::new(0.0, step.y * self.grid.rows as f64), step, Units::Length(1.0)))
        })
    }

    /// What a reader starts from. The range is found along with the voids.
    fn unmeasured(grid: Grid, full_scale: Option<f32>) -> Self {
        let (notes, voids): (Vec<String>, Vec<bool>) = Default::default();
        Self {
            grid,
            min: 0.0,
            max: 0.0,
            full_scale,
            cell_size: None,
            notes,
            voids,
            no_data: None,
            placement: None,
        }
    }
}

/// Whether a path has the extension of something that can serve as a heightmap.
pub fn is_readable(path: &Path) -> bool {
    [picture::EXTENSIONS, raw::EXTENSIONS, &["asc", "hgt"]]
        .iter()
        .any(|list| super::has_extension(path, list))
}

/// Reads a heightmap of any supported format.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let decode = || -> Result<Heightmap> {
        let mut map = read_as_stored(source, options)?;
        let Grid { columns, rows, .. } = map.grid;
        ensure!(columns >= 2 && rows >= 2, "{columns}x{rows} is too small: a heightmap needs 2x2 samples");
        voids::find_and_fill(&mut map)?;
        map.cell_size = map.placement.as_ref().and_then(|placement| placement.cell_size(rows));
        Ok(map)
    };
    decode().with_context(|| source.to_string())
}

/// Whether a file is in one of the formats that hold heights but are not pictures.
pub(super) fn is_elevation_file(source: &Source) -> Result<bool> {
    Ok(elevation_reader(source)?.is_some())
}

type Reader = fn(&Source) -> Result<Heightmap>;

fn elevation_reader(source: &Source) -> Result<Option<Reader>> {
    Ok(match super::extension(source.path()).as_str() {
        "hgt" => Some(raw::read_srtm),
        "asc" => Some(ascii_grid::read),
        extension if raw::EXTENSIONS.contains(&extension) => Some(raw::read_by_guessing),
        _ if ascii_grid::starts_like_one(&source.head(64)?) => Some(ascii_grid::read),
        _ => None,
    })
}

fn read_as_stored(source: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let encoding = options.encoding.unwrap_or(Encoding::Grey);
    let reader = elevation_reader(source)?;
    let is_picture = reader.is_none() && options.raw.is_none();
    ensure!(is_picture || encoding == Encoding::Grey, "the {encoding} encoding needs an 8-bit colour picture");
    match (options.raw, reader) {
        (Some(layout), _) => raw::read(source, layout),
        (None, Some(reader)) => reader(source),
        (None, None) if picture::format(source)? == ImageFormat::Tiff => geotiff::read(source, options.encoding),
        (None, None) => pictures::read(source, options.encoding),
    }
}
