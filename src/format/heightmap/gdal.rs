//! The long tail of formats, which `gdal_translate` turns into GeoTIFF if it is installed.

use super::map::{Heightmap, ReadOptions};
use super::{encoding::Encoding, geotiff, sidecars};
use crate::format::host::{self, Temporary};
use crate::format::{damage::one_line, limits, name, source::Source, text};
use anyhow::{Context, Result, bail, ensure};
use glam::{DAffine2, DVec2};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io::ErrorKind};

/// The formats that are known by their extensions.
const FORMATS: [(&[&str], &str); 17] = [
    (&["nc", "nc4", "cdf"], "NetCDF"),
    (&["grd"], "a GMT or Surfer grid"),
    (&["img"], "an ERDAS Imagine, PDS or ENVI raster"),
    (&["vrt"], "a GDAL virtual raster"),
    (&["dt0", "dt1", "dt2"], "DTED"),
    (&["dem"], "a USGS DEM"),
    (&["ter"], "a Terragen terrain"),
    (&["bt"], "a VTP binary terrain"),
    (&["adf"], "an ArcInfo grid"),
    (&["hf2", "hfz"], "an L3DT height field"),
    (&["jp2"], "JPEG 2000"),
    (&["gpkg"], "a GeoPackage"),
    (&["h5", "hdf", "bag"], "HDF"),
    (&["sdat"], "a SAGA grid"),
    (&["rst"], "an Idrisi raster"),
    (&["cub"], "an ISIS cube"),
    (&["mrf", "lrc", "lerc"], "LERC"),
];

const RAW_HINT: &str = "if it is bare samples with no header, give their layout as --raw WxH:TYPE";

/// No proxy has this scheme, so a transfer fails before it opens a connection.
const NO_NETWORK: &str = "offline://glscape";

/// The drivers that exist to reach servers.
const ONLINE_DRIVERS: &str = "HTTP WMS WMTS WCS WFS OAPIF OGCAPI EEDA EEDAI DAAS PLMOSAIC PLSCENES NGW STACIT \
                              STACTA DODS PostGISRaster PostgreSQL GeoRaster MySQL ODBC MSSQLSpatial";

/// What a file is called, if its extension is that of a format which needs GDAL.
pub fn format_of(path: &Path) -> Option<&'static str> {
    FORMATS
        .iter()
        .find(|(extensions, _)| name::has_extension(path, extensions))
        .map(|(_, format)| *format)
}

/// Reads a file by way of a temporary GeoTIFF. `format` says what it is, if that is known.
pub fn read(source: &Source, format: Option<&str>, options: &ReadOptions) -> Result<Heightmap> {
    let (scratch, input, harmless) = prepare(source, format)?;
    let result = Source::File(scratch.path().join("glscape.tif"));
    let is_grey = options.encoding.is_none_or(|encoding| encoding == Encoding::Grey);
    let bands: &[&str] = if is_grey { &["-b", "1", "-mask", "mask,1"] } else { &[] };
    let errors = translate(&input, result.path(), &[&["-of", "GTiff"], bands].concat(), format)?;

    // GDAL fills in what it cannot read of a mosaic, and says so only in passing.
    let is_mosaic = is_virtual(&Source::File(input.clone()));
    let is_about_samples = |error: &&String| {
        let lacks_file = is_mosaic && error.starts_with("ERROR 4");
        !is_about_installation(error) && (lacks_file || !harmless.contains(error))
    };
    if let Some(error) = errors.iter().find(is_about_samples) {
        bail!(failure(format, error));
    }

    let mut map = geotiff::read(&result, options)?;
    sidecars::apply(&result, options, &mut map);
    if name::has_extension(&input, &["ter"]) {
        turn_terragen(&mut map);
    }
    map.notes.push("it was read through gdal_translate".to_owned());
    map.notes.extend(
        errors
            .first()
            .map(|error| format!("GDAL said, and went on: {}", one_line(error))),
    );
    Ok(map)
}

/// Refuses a file that GDAL does not know.
pub fn check(source: &Source) -> Result<()> {
    prepare(source, None).map(drop)
}

/// If GDAL knows the file and that is within the limits: a folder to work in, the path to give GDAL, and the errors
/// that it prints without reading any sample.
fn prepare(source: &Source, format: Option<&str>) -> Result<(Temporary, PathBuf, Vec<String>)> {
    let scratch = Temporary::folder()?;
    let input = on_disk(source, scratch.path())?;
    check_sources(&input, 0)?;

    // A description of the result comes first, so that one too large is refused before it is made.
    let description = scratch.path().join("glscape.vrt");
    let errors = translate(&input, &description, &["-of", "VRT"], format)?;

    // It holds the file's name, in whatever encoding that has.
    let (width, height) =
        size_in(&String::from_utf8_lossy(&fs::read(&description).unwrap_or_default())).with_context(|| {
            format!("GDAL wrote nothing of use in {} (TMPDIR), which may be full", env::temp_dir().display())
        })?;
    limits::check(width, height)?;
    Ok((scratch, input, errors))
}

/// Returns the errors that did not stop it.
fn translate(input: &Path, output: &Path, arguments: &[&str], format: Option<&str>) -> Result<Vec<String>> {
    let mut command = Command::new("gdal_translate");
    command
        .arg("-q")
        .args(arguments)
        .arg(input)
        .arg(output)
        .stdin(Stdio::null());
    command
        .env("GDAL_TIFF_INTERNAL_MASK", "YES")
        .env("GDAL_VRT_ENABLE_PYTHON", "NO");
    forbid_network(&mut command);

    let outcome = match command.output() {
        Err(error) if error.kind() == ErrorKind::NotFound => bail!(
            "{}, so it needs GDAL, and gdal_translate is not on the PATH. Install it (apt install gdal-bin, \
             brew install gdal, or OSGeo4W on Windows), or convert the file to GeoTIFF, as QGIS can; {RAW_HINT}",
            described(format)
        ),
        outcome => outcome.context("cannot run gdal_translate")?,
    };

    let complaints = String::from_utf8_lossy(&outcome.stderr);
    let mut errors = complaints.lines().filter(|line| line.starts_with("ERROR"));
    if outcome.status.success() {
        return Ok(errors.map(String::from).collect());
    }

    ensure!(
        !complaints.contains("subdatasets"),
        "it holds several grids: `gdalinfo` lists them, and `gdal_translate` writes one as GeoTIFF"
    );
    let cause = errors
        .find(|error| !is_about_installation(error))
        .or(complaints.lines().last());
    bail!(failure(format, cause.unwrap_or("it stopped without a word")))
}

/// Whether an error is about a plug-in, or about the tables of coordinate systems.
fn is_about_installation(error: &str) -> bool {
    [".so:", ".so.", ".dll", ".dylib", "PROJ:", "proj_create", "proj.db", "EPSG support"]
        .iter()
        .any(|word| error.contains(word))
}

fn described(format: Option<&str>) -> String {
    format!("this is {}", format.unwrap_or("not a kind of file that glscape reads itself"))
}

fn failure(format: Option<&str>, cause: &str) -> String {
    let message = format!("{}, and gdal_translate could not read it ({})", described(format), one_line(cause));
    if format.is_none() || cause.contains("not recognized") {
        format!("{message}; {RAW_HINT}")
    } else {
        message
    }
}

/// A file can name others by their address, and opening it must not fetch them.
fn forbid_network(command: &mut Command) {
    for proxy in ["GDAL_HTTP_PROXY", "GDAL_HTTPS_PROXY", "http_proxy", "https_proxy", "ftp_proxy", "all_proxy"] {
        command.env(proxy, NO_NETWORK).env(proxy.to_uppercase(), NO_NETWORK);
    }
    command.env_remove("no_proxy").env_remove("NO_PROXY");
    command.env("CPL_VSIL_CURL_ALLOWED_FILENAME", NO_NETWORK);
    command.env("GDAL_SKIP", ONLINE_DRIVERS).env("PROJ_NETWORK", "OFF");
}

/// A whole path, which GDAL cannot take for an option or an address. A file in an archive is
/// unpacked, with those that belong to it.
fn on_disk(source: &Source, scratch: &Path) -> Result<PathBuf> {
    source.head(1)?;
    if matches!(source, Source::File(_)) && source.inside().is_none() {
        return Ok(std::path::absolute(source.path())?);
    }

    let folder = scratch.join("unpacked");
    fs::create_dir(&folder)?;
    let stem = format!("{}.", source.stem());
    let needs_all = name::has_extension(source.path(), &["adf", "vrt"]);
    for file in source.parent().children()? {
        if file.is_file() && (needs_all || file == *source || file.name().starts_with(&stem)) {
            fs::write(folder.join(&*file.name()), file.contents()?)?;
        }
    }
    Ok(std::path::absolute(folder.join(&*source.name()))?)
}

fn is_virtual(source: &Source) -> bool {
    String::from_utf8_lossy(&source.head(1024).unwrap_or_default()).contains("<VRTDataset")
}

/// Sees that a virtual raster is made only of files on this computer, and records them as inputs.
fn check_sources(path: &Path, depth: usize) -> Result<()> {
    host::record_input(path);
    let source = Source::File(path.to_owned());
    if !is_virtual(&source) {
        return Ok(());
    }
    ensure!(depth < 4, "its virtual rasters refer to each other");

    let bytes = source.contents()?;
    let xml = text::decode_leniently(&bytes)?;
    let document = roxmltree::Document::parse(xml.trim_start()).context("its XML is damaged")?;
    let names_file = |node: &roxmltree::Node| {
        ["SourceFilename", "SourceDataset"]
            .iter()
            .any(|tag| node.tag_name().name().eq_ignore_ascii_case(tag))
    };
    for node in document.descendants().filter(names_file) {
        let written = node.text().unwrap_or_default().trim();
        let is_relative = node
            .attributes()
            .any(|flag| flag.name().eq_ignore_ascii_case("relativeToVRT") && flag.value() != "0");
        let file = if is_relative { path.with_file_name("").join(written) } else { written.into() };

        let in_archive = ["/vsizip/", "/vsigzip/"]
            .iter()
            .find_map(|prefix| written.strip_prefix(prefix));
        let exists = file.exists() || in_archive.is_some_and(|inner| Source::File(inner.into()).is_file());
        ensure!(exists, "it refers to {}, which is not a file on this computer", one_line(written));
        check_sources(&file, depth + 1)?;
    }
    Ok(())
}

fn size_in(description: &str) -> Option<(u64, u64)> {
    let side = |name: &str| description.split_once(name)?.1.split('"').nth(1)?.parse().ok();
    side("rasterXSize").zip(side("rasterYSize"))
}

/// GDAL hands Terragen's rows over north first, but places them as if south were first.
fn turn_terragen(map: &mut Heightmap) {
    let depth = DVec2::new(0.0, map.grid.rows as f64);
    if let Some(placement) = map
        .placement
        .as_mut()
        .filter(|placement| placement.transform.y_axis.y > 0.0)
    {
        placement.transform *= DAffine2::from_scale_angle_translation(DVec2::new(1.0, -1.0), 0.0, depth);
    }
}
