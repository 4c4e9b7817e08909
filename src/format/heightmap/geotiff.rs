//! TIFF heightmaps, and the GeoTIFF tags that place them.

use super::map::{Heightmap, NoData, ReadOptions};
use super::{encoding::Encoding, pictures};
use crate::format::geo::{Measure, Placement, geokeys::GeoKeys};
use crate::format::{damage::damaged, source::Source, text, tiff::TiffFile};
use anyhow::{Context, Result, ensure};
use glam::{DAffine2, DVec2};
use std::io::Cursor;
use tiff::encoder::{TiffEncoder, colortype::Gray32Float};
use tiff::{decoder::ifd::Value, tags::Tag};

const GDAL_METADATA: Tag = Tag::Unknown(42112);

pub fn header(source: &Source) -> Result<Heightmap> {
    read_tags(&mut TiffFile::open(source)?)
}

/// Reads the first band of a TIFF, or its colours.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let mut file = TiffFile::open(source)?;
    let mut map = read_tags(&mut file)?;
    let is_encoded = options.encoding.is_some_and(|encoding| encoding != Encoding::Grey);

    if file.is_picture()? {
        let pixels = pictures::from_picture(&file.picture()?, options)?;
        (map.grid, map.full_scale) = (pixels.grid, pixels.full_scale);
        map.no_data = map.no_data.filter(|_| !is_encoded).or(pixels.no_data);
        map.measure.unit = pixels.measure.unit.or(map.measure.unit);
        map.notes.extend(pixels.notes);
    } else {
        ensure!(!is_encoded, "that encoding needs an 8-bit colour picture");
        map.grid.values = file.first_band(map.no_data.unwrap_or(0.0))?;
        map.full_scale = file.full_scale()?;
    }

    if options.no_data != Some(NoData::Nothing) {
        map.hide(&file.into_hidden()?.unwrap_or_default());
    }
    if map.placement.is_some() {
        map.full_scale = None;
    }
    Ok(map)
}

fn read_tags(file: &mut TiffFile) -> Result<Heightmap> {
    let mut map = Heightmap::empty(file.width as usize, file.height as usize);
    map.no_data = no_data(file)?;

    let keys = GeoKeys {
        directory: file
            .tag(Tag::GeoKeyDirectoryTag)?
            .map_or(Ok(Vec::new()), Value::into_u16_vec)
            .map_err(damaged)?,
        numbers: numbers(file, Tag::GeoDoubleParamsTag)?,
        text: words(file, Tag::GeoAsciiParamsTag),
    };
    let scale = numbers(file, Tag::ModelPixelScaleTag)?;
    let tie_points = numbers(file, Tag::ModelTiepointTag)?;
    let matrix = numbers(file, Tag::ModelTransformationTag)?;

    // With a vertical system, these two tags place the heights too.
    if let (&[_, _, up], &[_, _, stored, _, _, height, ..]) = (&scale[..], &tie_points[..])
        && keys.have_heights()
        && up.is_normal()
    {
        (map.measure.scale, map.measure.offset) = (up, height - stored * up);
    }
    read_metadata(&words(file, GDAL_METADATA), &mut map);

    let mut transform = match (&scale[..], &tie_points[..], &matrix[..]) {
        (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
            DAffine2::from_cols_array(&[across, 0.0, 0.0, -down, x - column * across, y + row * down])
        }
        (_, _, &[xx, xy, _, x, yx, yy, _, y, ..]) => DAffine2::from_cols_array(&[xx, yx, xy, yy, x, y]),
        (_, [_, ..], _) => {
            map.notes.push(
                "it is placed only by control points, which are not used; `gdalwarp` makes a grid of it".to_owned(),
            );
            return Ok(map);
        }
        _ => return Ok(map),
    };
    if keys.place_middles() {
        transform *= DAffine2::from_translation(DVec2::splat(-0.5));
    }
    map.placement = Some(Placement {
        transform,
        system: keys.system(),
        keys: (!keys.directory.is_empty()).then_some(keys),
    });
    Ok(map)
}

fn numbers(file: &mut TiffFile, tag: Tag) -> Result<Vec<f64>> {
    file.tag(tag)?
        .map_or(Ok(Vec::new()), Value::into_f64_vec)
        .map_err(damaged)
}

/// Text in a legacy code page is no reason to refuse the heights.
fn words(file: &mut TiffFile, tag: Tag) -> String {
    file.tag(tag)
        .ok()
        .flatten()
        .and_then(|value| value.into_string().ok())
        .unwrap_or_default()
}

fn no_data(file: &mut TiffFile) -> Result<Option<f32>> {
    let Some(value) = file.tag(Tag::GdalNodata)? else { return Ok(None) };
    let word = value.into_string().map_err(damaged)?;
    let number: Option<f64> = word.trim_matches(['\0', ' ']).replace(',', ".").parse().ok();
    Ok(Some(
        number.with_context(|| format!("its no-data tag {} is not a number", text::quoted(&word)))? as f32
    ))
}

/// Takes the first band's scale, offset and unit from GDAL's XML.
fn read_metadata(xml: &str, map: &mut Heightmap) {
    let Ok(document) = roxmltree::Document::parse(xml.trim_end_matches('\0')) else { return };
    let item = |role: &str| -> Option<&str> {
        let mut first_band = document
            .descendants()
            .filter(|item| item.attribute("sample").is_none_or(|band| band == "0"));
        first_band.find(|item| item.attribute("role") == Some(role))?.text()
    };
    map.declare_measure(item("scale"), item("offset"), item("unittype"));
}

/// A float32 TIFF of some heights, placed and measured like the map they came from.
pub fn encode(map: &Heightmap, values: &[f32], no_data: Option<f32>) -> Result<Vec<u8>> {
    let mut bytes: Cursor<Vec<u8>> = Cursor::default();
    let mut encoder = TiffEncoder::new(&mut bytes)?;
    let mut image = encoder.new_image::<Gray32Float>(map.grid.columns as u32, map.grid.rows as u32)?;
    let tags = image.encoder();

    if let Some(placement) = map.placement_to_write() {
        let keys = placement
            .keys
            .clone()
            .or(placement.system.as_ref().map(GeoKeys::describing))
            .unwrap_or_default();
        let shift = DVec2::splat(if keys.place_middles() { 0.5 } else { 0.0 });
        let [xx, yx, xy, yy, x, y] = (placement.transform * DAffine2::from_translation(shift)).to_cols_array();
        if placement.is_rotated() {
            let rows = [[xx, xy, 0.0, x], [yx, yy, 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
            tags.write_tag(Tag::ModelTransformationTag, rows.as_flattened())?;
        } else {
            tags.write_tag(Tag::ModelPixelScaleTag, &[xx, -yy, 0.0][..])?;
            tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..])?;
        }

        if !keys.directory.is_empty() {
            tags.write_tag(Tag::GeoKeyDirectoryTag, &keys.directory[..])?;
        }
        if !keys.numbers.is_empty() {
            tags.write_tag(Tag::GeoDoubleParamsTag, &keys.numbers[..])?;
        }
        if !keys.text.is_empty() {
            // The tag is ASCII, and keys point into it by byte, so the length must stay.
            let ascii: String = keys
                .text
                .bytes()
                .map(|byte| if matches!(byte, 1..128) { byte as char } else { '?' })
                .collect();
            tags.write_tag(Tag::GeoAsciiParamsTag, ascii.as_str())?;
        }
    }
    if map.measure != Measure::default() {
        tags.write_tag(GDAL_METADATA, metadata(&map.measure).as_str())?;
    }
    if let Some(value) = no_data {
        tags.write_tag(Tag::GdalNodata, format!("{:?}", f64::from(value)).to_lowercase().as_str())?;
    }

    image.write_data(values)?;
    Ok(bytes.into_inner())
}

/// The rest of GDAL's notes are statistics, which any change to the heights would make false.
fn metadata(measure: &Measure) -> String {
    let item = |role: &str, value: String| {
        format!(r#"<Item name="{}" sample="0" role="{role}">{value}</Item>"#, role.to_uppercase())
    };
    let mut items = String::new();
    if measure.is_scaled() {
        items += &item("offset", measure.offset.to_string());
        items += &item("scale", measure.scale.to_string());
    }
    items.extend(measure.unit.map(|unit| item("unittype", unit.to_string())));
    format!("<GDALMetadata>{items}</GDALMetadata>")
}
