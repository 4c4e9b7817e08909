//! Saving heightmaps, in the format that the extension names.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use super::{Heightmap, ascii_grid, geotiff};
use crate::format::{self, output};
use crate::land::grid::Grid;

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
    let bytes = target(path)
        .and_then(|target| encode(target, map, &mut notes))
        .with_context(|| output::cannot_write(path))?;
    output::write(path, &bytes)?;
    Ok(notes)
}

fn target(path: &Path) -> Result<Target> {
    Ok(match format::extension(path).as_str() {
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
    if !matches!(target, Target::Tiff | Target::AsciiGrid) {
        notes.extend(
            map.placement
                .is_some()
                .then(|| "this format holds no georeferencing; .tif does".to_owned()),
        );
        notes.extend(
            map.voids
                .contains(&true)
                .then(|| "this format cannot mark voids, so they are written filled".to_owned()),
        );
    }
    if columns != rows && matches!(target, Target::Raw16 | Target::Raw32) {
        let sample = if target == Target::Raw16 { "u16le" } else { "f32le" };
        notes.push(format!("the file has no header: its layout is {columns}x{rows}:{sample}"));
    }
    match target {
        Target::Tiff | Target::AsciiGrid => {
            let (values, no_data) = with_voids(map, target, notes);
            if target == Target::Tiff {
                geotiff::encode(map, &values, no_data)
            } else {
                ascii_grid::encode(map, &values, no_data)
            }
        }
        Target::Raw32 => Ok(values.iter().flat_map(|value| value.to_le_bytes()).collect()),
        Target::Raw16 => Ok(in_sixteen_bits(map, notes)
            .into_iter()
            .flat_map(u16::to_le_bytes)
            .collect()),
        Target::Png => {
            let levels = in_sixteen_bits(map, notes);
            let mut bytes: Vec<u8> = Vec::new();
            PngEncoder::new(&mut bytes).write_image(
                bytemuck::cast_slice(&levels),
                columns as u32,
                rows as u32,
                ExtendedColorType::L16,
            )?;
            Ok(bytes)
        }
    }
}

/// The heights with the voids put back, and the value that marks them.
fn with_voids<'a>(map: &'a Heightmap, target: Target, notes: &mut Vec<String>) -> (Cow<'a, [f32]>, Option<f32>) {
    let mut values: Cow<[f32]> = Cow::Borrowed(&map.grid.values);
    let Some(original) = map.no_data else { return (values, None) };
    // A height may have moved onto the marker, and would turn into a void.
    let is_free = |marker: &f32| -> bool {
        let taken = values
            .iter()
            .enumerate()
            .any(|(index, value)| value == marker && map.voids.get(index) != Some(&true));
        !taken && (marker.is_finite() || target == Target::Tiff)
    };
    let marker: f32 = [original, -9999.0].into_iter().find(is_free).unwrap_or(f32::MIN);
    if marker.to_bits() != original.to_bits() {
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
    let (low, high) = map.grid.range();
    let fits = |top: f32| -> bool { low > -0.5 && high < top + 0.5 };
    let whole = map.grid.values.iter().all(|value| value.fract() == 0.0);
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
