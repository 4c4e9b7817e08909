//! The small files that lie beside a map and say what it cannot: its place, system, unit and voids.

use super::map::{Heightmap, NoData, ReadOptions};
use crate::format::geo::{Placement, System};
use crate::format::{name, source::Source, text, tiff::TiffFile};
use anyhow::{Context, Result, ensure};
use glam::{DAffine2, DVec2};

/// The most that is read of a text. GDAL's notes may hold long histograms.
const LONGEST: u64 = 1 << 20;

/// Adds what the files beside `source` say. One that cannot be understood gets a note.
pub fn apply(source: &Source, options: &ReadOptions, map: &mut Heightmap) {
    type Reader = fn(&Source, &mut Heightmap) -> Result<()>;
    let wants_mask = options.no_data != Some(NoData::Nothing) && !map.grid.values.is_empty();
    let sidecars: [(Option<Source>, Reader); 4] = [
        (world_file(source).filter(|_| map.placement.is_none()), read_world_file),
        (appended(source, "aux.xml"), read_gdal_notes),
        (source.sidecar("prj"), read_projection),
        (appended(source, "msk").filter(|_| wants_mask), read_mask),
    ];

    for (file, read) in sidecars {
        if let Some(file) = file
            && let Err(error) = read(&file, map)
        {
            map.notes.push(format!("{} was not used: {error:#}", file.name()));
        }
    }
}

/// A note if a file that was just written would be read with a sidecar that says something else.
pub fn warn_of_strays(written: &Source, map: &Heightmap) -> Option<String> {
    let has_system = map
        .placement
        .as_ref()
        .is_some_and(|placement| placement.system.as_ref().is_some_and(|system| system.text.is_some()));
    let projection = written
        .sidecar("prj")
        .filter(|_| !has_system && name::has_extension(written.path(), &["asc"]));
    let stray = appended(written, "aux.xml")
        .or(appended(written, "msk"))
        .or(projection)?;
    Some(format!(
        "{} was there before and will be read with it; delete it if it no longer applies",
        stray.name()
    ))
}

/// The sidecar whose name is the map's whole name and then `.ending`.
fn appended(source: &Source, ending: &str) -> Option<Source> {
    source.sidecar(&format!("{}.{ending}", source.path().extension()?.display()))
}

/// A picture's world file. That of `.tif` is `.tfw`, `.tifw` or `.wld`.
pub fn world_file(source: &Source) -> Option<Source> {
    let extension = name::extension(source.path());
    let short = format!("{}{}w", extension.chars().next()?, extension.chars().last()?);
    [short, format!("{extension}w"), "wld".to_owned()]
        .iter()
        .find_map(|ending| source.sidecar(ending))
}

fn text_of(file: &Source) -> Result<String> {
    Ok(text::decode_leniently(&file.head(LONGEST)?)?.into_owned())
}

fn six_numbers<'a>(words: impl Iterator<Item = &'a str>) -> Result<[f64; 6]> {
    let number = |word: &str| {
        word.trim()
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    };
    let numbers: Option<Vec<f64>> = words.take(6).map(number).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .context("expected six numbers")
}

fn place(map: &mut Heightmap, transform: DAffine2) -> Result<()> {
    ensure!(transform.matrix2.determinant() != 0.0, "its cells have no size");
    map.placement.get_or_insert(Placement::new(transform)).transform = transform;
    Ok(())
}

/// Six numbers, a line each, that place the middle of the first cell.
fn read_world_file(file: &Source, map: &mut Heightmap) -> Result<()> {
    let from_middles = DAffine2::from_cols_array(&six_numbers(text_of(file)?.split_whitespace())?);
    place(map, from_middles * DAffine2::from_translation(DVec2::splat(-0.5)))
}

fn read_projection(file: &Source, map: &mut Heightmap) -> Result<()> {
    if let Some(placement) = map.placement.as_mut().filter(|placement| placement.system.is_none()) {
        placement.system = Some(System::from_text(&text_of(file)?).context("it names no coordinate system")?);
        placement.keys = None;
    }
    Ok(())
}

/// The `.aux.xml` in which GDAL, QGIS and ArcGIS keep changes. It overrules the map itself.
fn read_gdal_notes(file: &Source, map: &mut Heightmap) -> Result<()> {
    let xml = text_of(file)?;
    let document = roxmltree::Document::parse(xml.trim_start())?;
    let root = document.root_element();
    let is_first_band =
        |node: &roxmltree::Node| node.has_tag_name("PAMRasterBand") && node.attribute("band") == Some("1");
    let band = root.children().find(is_first_band);
    let of_band = |name: &str| child_text(band?, name);

    if let Some(value) = of_band("NoDataValue") {
        map.no_data = Some(
            value
                .trim()
                .parse::<f64>()
                .ok()
                .context("its no-data value is not a number")? as f32,
        );
    }
    map.declare_measure(of_band("Scale"), of_band("Offset"), of_band("UnitType"));

    if let Some(numbers) = child_text(root, "GeoTransform") {
        let [x, xx, xy, y, yx, yy] = six_numbers(numbers.split(','))?;
        place(map, DAffine2::from_cols_array(&[xx, yx, xy, yy, x, y]))?;
    }
    if let (Some(system), Some(placement)) = (child_text(root, "SRS").and_then(System::from_text), &mut map.placement) {
        (placement.system, placement.keys) = (Some(system), None);
    }
    Ok(())
}

fn child_text<'a>(node: roxmltree::Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.children().find(|child| child.has_tag_name(name))?.text()
}

/// A TIFF that is 0 over the voids.
fn read_mask(file: &Source, map: &mut Heightmap) -> Result<()> {
    let mut mask = TiffFile::open(file)?;
    ensure!(
        (mask.width as usize, mask.height as usize) == (map.grid.columns, map.grid.rows),
        "it is of another size"
    );
    map.hide(
        &mask
            .first_band(0.0)?
            .iter()
            .map(|&value| value == 0.0)
            .collect::<Vec<bool>>(),
    );
    Ok(())
}
