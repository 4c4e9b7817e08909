//! One file's heights as they are stored: which reader it goes to, and what lies beside it.

use super::map::{Heightmap, ReadOptions};
use super::{ascii_grid, encoding::Encoding, esri_binary, gdal, geotiff, pictures, points, raw, sidecars, tile_names};
use crate::format::{name, picture, source::Source, tiff::TiffFile};
use anyhow::{Context, Result, ensure};
use image::ImageFormat;
use std::path::Path;

/// The extensions of files that we read as something else. GDAL is not troubled with them.
const NOT_HEIGHTS: &[&str] = &["obj", "mtl", "x", "gltf", "glb", "stl", "ply", "patch", "toml", "xml", "zip", "gz"];

#[derive(Clone, Debug, PartialEq)]
enum Format {
    Srtm,
    AsciiGrid,
    EsriBinary,
    Points,
    Raw,
    Tiff,
    Picture,
    /// With what it is called, if that is known.
    Gdal(Option<String>),
}

/// Whether a path has the extension of something that can serve as a heightmap.
pub fn is_readable(path: &Path) -> bool {
    name::has_extension(path, picture::EXTENSIONS) || has_elevation_extension(path)
}

/// Whether a path has the extension of a format that holds heights but no pictures.
pub fn has_elevation_extension(path: &Path) -> bool {
    let lists = [raw::EXTENSIONS, esri_binary::EXTENSIONS, &["asc", "hgt", "xyz"]];
    lists.iter().any(|list| name::has_extension(path, list)) || gdal::format_of(path).is_some()
}

/// Whether a file is no picture, and may hold heights.
pub fn is_elevation_file(source: &Source) -> Result<bool> {
    match identify(&samples_of(source)?)? {
        Format::Picture | Format::Tiff => Ok(false),
        Format::Gdal(None) => gdal::check(source).map(|()| true),
        _ => Ok(true),
    }
}

/// Whether a file whose name says nothing is a grid in text.
pub fn is_text_grid(source: &Source) -> bool {
    name::has_extension(source.path(), &["txt", "csv"])
        && matches!(identify(source), Ok(Format::AsciiGrid | Format::Points))
}

/// Reads a file, north row first. Its voids are yet to be found.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let source = &samples_of(source)?;
    let format = if options.raw.is_some() { Format::Raw } else { identify(source)? };
    let encoding = options.encoding.unwrap_or(Encoding::Grey);
    let has_colours = matches!(format, Format::Picture | Format::Tiff | Format::Gdal(_));
    ensure!(has_colours || encoding == Encoding::Grey, "the {encoding} encoding needs an 8-bit colour picture");

    let map = match format {
        Format::Srtm => raw::read_srtm(source)?,
        Format::AsciiGrid => ascii_grid::read(source)?,
        Format::EsriBinary => esri_binary::read(source)?,
        Format::Points => points::read(source)?,
        Format::Raw => options
            .raw
            .map_or_else(|| raw::read_by_guessing(source), |layout| raw::read(source, layout))?,
        Format::Tiff => geotiff::read(source, options)?,
        Format::Picture => pictures::read(source, options)?,
        Format::Gdal(name) => gdal::read(source, name.as_deref(), options)?,
    };
    Ok(with_sidecars(map, source, options))
}

/// A file's size and place, from its header alone if it has one. The samples are left out.
pub fn header(source: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let map = match identify(source)? {
        _ if options.raw.is_some() => return without_samples(read(source, options)),
        Format::Srtm => raw::srtm_header(source)?,
        Format::AsciiGrid => ascii_grid::header(source)?,
        Format::EsriBinary => esri_binary::header(source)?,
        Format::Tiff => geotiff::header(source)?,
        Format::Picture => {
            picture::size(source).map(|(width, height)| Heightmap::empty(width as usize, height as usize))?
        }
        Format::Points | Format::Raw | Format::Gdal(_) => return without_samples(read(source, options)),
    };
    Ok(with_sidecars(map, source, options))
}

fn without_samples(map: Result<Heightmap>) -> Result<Heightmap> {
    let mut map = map?;
    map.grid.values = Vec::new();
    Ok(map)
}

fn with_sidecars(mut map: Heightmap, source: &Source, options: &ReadOptions) -> Heightmap {
    sidecars::apply(source, options, &mut map);

    let is_encoded = options.encoding.is_some_and(|encoding| encoding != Encoding::Grey);
    if is_encoded && map.placement.is_none() && map.grid.columns == map.grid.rows {
        map.placement = tile_names::web_tile(source, map.grid.columns);
        map.notes.extend(
            map.placement
                .is_some()
                .then(|| "its name was taken for a web tile's zoom, x and y".to_owned()),
        );
    }

    map.turn_north_up();
    map
}

/// The file itself or, for an ESRI header, the samples that it describes.
fn samples_of(source: &Source) -> Result<Source> {
    if !name::has_extension(source.path(), &["hdr"]) || !esri_binary::is_header(&source.head(1024)?) {
        return Ok(source.clone());
    }
    let mut endings = esri_binary::EXTENSIONS.iter().chain(&["dem"]);
    endings
        .find_map(|ending| source.sidecar(ending))
        .context("this is only a header: its .bil or .flt file is not beside it")
}

fn identify(source: &Source) -> Result<Format> {
    let extension = name::extension(source.path());
    let head = source.head(512)?;
    let is_picture_name = picture::EXTENSIONS.contains(&extension.as_str());
    let header = source
        .sidecar("hdr")
        .filter(|_| !is_picture_name)
        .and_then(|file| file.head(1024).ok());
    let header = header.unwrap_or_default();
    let through_gdal = |name: &str| Format::Gdal(Some(name.to_owned()));

    Ok(match extension.as_str() {
        "hgt" => Format::Srtm,
        _ if ascii_grid::starts_like_one(&head) => Format::AsciiGrid,
        "xyz" | "csv" => Format::Points,
        "asc" | "txt" if points::starts_like_one(&head) => Format::Points,
        "asc" => Format::AsciiGrid,
        _ if header.starts_with(b"ENVI") => through_gdal("an ENVI raster"),
        "dem" if esri_binary::is_header(&header) => Format::EsriBinary,
        other if esri_binary::EXTENSIONS.contains(&other) => Format::EsriBinary,
        other if raw::EXTENSIONS.contains(&other) => Format::Raw,
        other => match (picture::format(source), gdal::format_of(source.path())) {
            (Ok(ImageFormat::Tiff), _) => match TiffFile::open(source)?.foreign_compression()? {
                Some(code) => through_gdal(&format!("a TIFF with {} compression ({code})", compression_name(code))),
                None => Format::Tiff,
            },
            (Ok(_), _) => Format::Picture,
            (Err(_), Some(name)) => through_gdal(name),
            (Err(error), None) if is_picture_name || NOT_HEIGHTS.contains(&other) => return Err(error),
            (Err(_), None) => Format::Gdal(None),
        },
    })
}

fn compression_name(code: u16) -> &'static str {
    match code {
        34887 => "LERC",
        34925 => "LZMA",
        50001 => "WebP",
        50002 | 52546 => "JPEG XL",
        _ => "a rare",
    }
}
