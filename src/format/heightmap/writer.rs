//! Saving heightmaps, in the format that the extension names.

use super::{ascii_grid, geotiff, map::Heightmap, sidecars};
use crate::format::geo::{Measure, Placement, System, Unit};
use crate::format::{name, output, source::Source};
use crate::land::Grid;
use anyhow::{Context, Result, bail, ensure};
use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};
use std::{borrow::Cow, path::Path};

/// The largest 16-bit sample.
const WHITE: f64 = 65535.0;

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Png,
    Tiff,
    AsciiGrid,
    Raw16,
    Raw32,
}

/// Refuses an unknown extension or a missing folder, so that no long job is done in vain.
pub fn check_writable(path: &Path) -> Result<()> {
    target(path).with_context(|| output::cannot_write(path))?;
    output::check_writable(path)
}

/// Writes a map, and returns notes on whatever the format could not hold exactly.
pub fn write(path: &Path, map: &Heightmap) -> Result<Vec<String>> {
    let mut notes: Vec<String> = Vec::new();
    let target = target(path).with_context(|| output::cannot_write(path))?;
    let bytes = encode(target, map, &mut notes).with_context(|| output::cannot_write(path))?;
    output::write(path, &bytes)?;

    let system = map.placement.as_ref().and_then(|placement| placement.system.as_ref());
    match system.filter(|_| target == Target::AsciiGrid) {
        Some(System { text: Some(text), .. }) => write_projection(path, text, &mut notes)?,
        Some(System { epsg: Some(code), .. }) => {
            notes.push(format!("no .prj file could be written for EPSG:{code}; .tif keeps it"));
        }
        _ => notes.extend(sidecars::warn_of_strays(&Source::File(path.to_owned()), map)),
    }
    Ok(notes)
}

/// Writes the `.prj` file of a grid. One that is there may belong to another file of that stem.
fn write_projection(grid: &Path, text: &str, notes: &mut Vec<String>) -> Result<()> {
    let path = grid.with_extension("prj");
    // Reading it makes it an input, so that it is kept.
    if Source::File(path.clone())
        .bytes()
        .is_ok_and(|old| old.trim_ascii() == text.as_bytes())
    {
        return Ok(());
    }
    notes.push(format!("its coordinate system is in {}", path.file_name().unwrap_or_default().display()));
    output::write(&path, text.as_bytes())
}

fn target(path: &Path) -> Result<Target> {
    Ok(match name::extension(path).as_str() {
        "png" => Target::Png,
        "tif" | "tiff" => Target::Tiff,
        "asc" => Target::AsciiGrid,
        "r16" | "raw" => Target::Raw16,
        "r32" => Target::Raw32,
        _ => bail!("a heightmap's name must end in .png, .tif, .tiff, .asc, .r16, .raw or .r32"),
    })
}

fn encode(target: Target, map: &Heightmap, notes: &mut Vec<String>) -> Result<Vec<u8>> {
    let Grid { columns, rows, ref values } = map.grid;
    ensure!(values.iter().all(|value| value.is_finite()), "some heights are not finite");
    notes.extend(losses(target, map));

    match target {
        Target::Tiff => {
            let (values, no_data) = with_voids(map, target, notes);
            geotiff::encode(map, &values, no_data)
        }
        Target::AsciiGrid => {
            let map = in_implied_unit(map, notes);
            let (values, no_data) = with_voids(&map, target, notes);
            ascii_grid::encode(&map, &values, no_data)
        }
        Target::Raw32 => Ok(values.iter().flat_map(|value| value.to_le_bytes()).collect()),
        Target::Raw16 => Ok(in_sixteen_bits(map, notes)
            .into_iter()
            .flat_map(u16::to_le_bytes)
            .collect()),
        Target::Png => {
            let levels = in_sixteen_bits(map, notes);
            let mut bytes: Vec<u8> = Vec::new();
            let encoder = PngEncoder::new(&mut bytes);
            encoder.write_image(bytemuck::cast_slice(&levels), columns as u32, rows as u32, ExtendedColorType::L16)?;
            Ok(bytes)
        }
    }
}

fn losses(target: Target, map: &Heightmap) -> Vec<String> {
    let mut notes: Vec<String> = Vec::new();
    if target == Target::AsciiGrid && map.placement.as_ref().is_some_and(Placement::is_rotated) {
        notes.push("this format cannot hold the map's rotation, so its place is wrong; .tif keeps it".to_owned());
    }
    if matches!(target, Target::Tiff | Target::AsciiGrid) {
        return notes;
    }

    if map.placement.is_some() {
        notes.push("this format holds no georeferencing; .tif does".to_owned());
    }
    let Measure { scale, offset, unit } = map.measure;
    if map.measure.is_scaled() || unit.is_some_and(|unit| unit != Unit::METRE) {
        let unit = unit.unwrap_or(Unit::METRE);
        notes.push(format!("this format holds no unit: height * {scale} + {offset} is in {unit}; .tif keeps that"));
    }
    if map.voids.contains(&true) {
        notes.push("this format cannot mark voids, so they are written filled".to_owned());
    }
    let Grid { columns, rows, .. } = map.grid;
    if columns != rows && target != Target::Png {
        let sample = if target == Target::Raw16 { "u16le" } else { "f32le" };
        notes.push(format!("the file has no header: its layout is {columns}x{rows}:{sample}"));
    }
    notes
}

/// An ASCII grid has no scale, offset or unit, so its heights must be in the unit that its system implies.
fn in_implied_unit<'a>(map: &'a Heightmap, notes: &mut Vec<String>) -> Cow<'a, Heightmap> {
    let text = map.placement.as_ref().and_then(|placement| placement.system.as_ref());
    let written = text.map(|system| {
        system
            .text
            .as_deref()
            .and_then(System::from_text)
            .unwrap_or(System::lengths(system.unit.unwrap_or(Unit::METRE)))
    });
    let implied = written
        .and_then(|system| system.height_unit.or(system.unit))
        .unwrap_or(Unit::METRE);
    let unit = map.measure.unit.unwrap_or(implied);
    if !map.measure.is_scaled() && unit.is(implied) {
        return Cow::Borrowed(map);
    }

    notes.push(format!("this format holds no scale, offset or unit, so the heights are written in {implied}"));
    let mut converted = map.clone();
    for value in &mut converted.grid.values {
        *value = ((f64::from(*value) * map.measure.scale + map.measure.offset) * unit.0 / implied.0) as f32;
    }
    Cow::Owned(converted)
}

/// The heights with the voids put back, and the value that marks them.
fn with_voids<'a>(map: &'a Heightmap, target: Target, notes: &mut Vec<String>) -> (Cow<'a, [f32]>, Option<f32>) {
    let mut values: Cow<[f32]> = Cow::Borrowed(&map.grid.values);
    let Some(original) = map.no_data else { return (values, None) };
    // A height may have moved onto the marker, and would turn into a void.
    let is_free = |marker: &f32| -> bool {
        let taken: bool = values
            .iter()
            .enumerate()
            .any(|(index, value)| value == marker && map.voids.get(index) != Some(&true));
        !taken && (marker.is_finite() || target == Target::Tiff)
    };
    let marker: f32 = [original, -9999.0].into_iter().find(is_free).unwrap_or(f32::MIN);
    if marker.to_bits() != original.to_bits() && map.voids.contains(&true) {
        notes.push(format!("voids are marked with {marker:?} instead of {original:?}"));
    }
    if map.voids.len() == values.len() {
        values
            .to_mut()
            .iter_mut()
            .zip(&map.voids)
            .filter(|(_, void)| **void)
            .for_each(|(value, _)| *value = marker);
    }
    (values, Some(marker))
}

/// The heights as 16-bit levels. White stays white; other heights stay as they are if they fit, or else use every level.
fn in_sixteen_bits(map: &Heightmap, notes: &mut Vec<String>) -> Vec<u16> {
    let (low, high): (f32, f32) = map.grid.range();
    let fits = |top: f32| -> bool { low > -0.5 && high < top + 0.5 };
    let whole: bool = map.grid.values.iter().all(|value| value.fract() == 0.0);
    let (offset, factor): (f64, f64) = match map.full_scale {
        Some(white) if low >= 0.0 && high <= white || white == WHITE as f32 && fits(white) => {
            (0.0, WHITE / f64::from(white))
        }
        _ if whole && fits(WHITE as f32) => (0.0, 1.0),
        _ if low == high => (low.into(), 1.0),
        _ => (low.into(), WHITE / (f64::from(high) - f64::from(low))),
    };
    match (offset, factor) {
        (0.0, 1.0) if whole => {}
        (0.0, 1.0) => notes.push("heights were rounded to whole numbers; .tif and .r32 keep fractions".to_owned()),
        (0.0, _) => notes.push(format!("heights were scaled to 16 bits: stored = round(height * {factor})")),
        _ => notes.push(format!(
            "heights were scaled to 16 bits: height = {low} + stored / {factor}; .tif and .r32 keep units"
        )),
    }
    map.grid
        .values
        .iter()
        .map(|&value| ((f64::from(value) - offset) * factor).round() as u16)
        .collect()
}
