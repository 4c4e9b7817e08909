//! TIFF heightmaps, and the GeoTIFF tags that place them.

use std::io::Cursor;

use anyhow::{Context, Result, ensure};
use glam::DVec2;
use tiff::ColorType;
use tiff::decoder::ifd::Value;
use tiff::encoder::{TiffEncoder, colortype::Gray32Float};
use tiff::tags::Tag;

use super::placement::{self, Placement, Units};
use super::{Encoding, Heightmap, pictures};
use crate::format::picture::damaged;
use crate::format::tiff_file::TiffFile;
use crate::format::{Source, text};
use crate::land::grid::Grid;

const GDAL_METADATA: Tag = Tag::Unknown(42112);

// The keys of the GeoTIFF standard that we use, and their values.
const MODEL_TYPE: u16 = 1024;
const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const RASTER_TYPE: u16 = 1025;
const PIXEL_IS_AREA: u16 = 1;
const PIXEL_IS_POINT: u16 = 2;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const WGS_84: u16 = 4326;
const PROJECTED_SYSTEM: u16 = 3072;
const WEB_MERCATOR: u16 = 3857;
const LINEAR_UNITS: u16 = 3076;
const VERTICAL_UNITS: u16 = 4099;

/// A file's georeferencing as it was stored. A missing tag is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GeoTags {
    scale: Vec<f64>,
    tie_points: Vec<f64>,
    transformation: Vec<f64>,
    keys: Vec<u16>,
    key_numbers: Vec<f64>,
    key_text: String,
    /// GDAL's XML, kept only if it gives the heights a scale.
    scaling: String,
}

/// Reads the first band of a TIFF, or its colours.
pub fn read(source: &Source, encoding: Option<Encoding>) -> Result<Heightmap> {
    let mut file = TiffFile::open(source)?;
    let encoded = encoding.is_some_and(|encoding| encoding != Encoding::Grey);
    let is_picture = matches!(file.colour, ColorType::RGB(8) | ColorType::RGBA(8));
    ensure!(is_picture || !encoded, "that encoding needs an 8-bit colour picture");
    let no_data = if encoded { None } else { no_data(&mut file)? };
    let mut map = if is_picture {
        pictures::from_picture(&file.picture()?, encoding)?
    } else {
        let (values, full_scale) = file.first_band(no_data.unwrap_or(0.0))?;
        Heightmap::unmeasured(Grid { columns: file.width as usize, rows: file.height as usize, values }, full_scale)
    };
    map.no_data = no_data.or(map.no_data);
    map.placement = GeoTags::read(&mut file)?.placement(map.grid.rows, &mut map.notes);
    if let Some(placement) = &mut map.placement {
        map.full_scale = None;
        placement.height_unit *= placement.tags.as_ref().and_then(GeoTags::height_scale).unwrap_or(1.0);
        if placement.height_unit != 1.0 {
            map.notes
                .push(format!("its heights and cell size are in units of {:.4} m", placement.height_unit));
        }
        if placement.step.y < 0.0 {
            map.notes
                .push("its rows run from south to north, so the top of the map is south".to_owned());
        }
    }
    Ok(map)
}

fn no_data(file: &mut TiffFile) -> Result<Option<f32>> {
    let Some(value) = file.tag(Tag::GdalNodata)? else { return Ok(None) };
    let word = value.into_string().map_err(damaged)?;
    let number: Option<f64> = word.trim_matches(['\0', ' ']).replace(',', ".").parse().ok();
    Ok(Some(
        number.with_context(|| format!("its no-data tag {} is not a number", text::quoted(&word)))? as f32
    ))
}

/// A float32 TIFF of some heights, placed like the map they came from.
pub fn encode(map: &Heightmap, values: &[f32], no_data: Option<f32>) -> Result<Vec<u8>> {
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes)?;
    let mut image = encoder.new_image::<Gray32Float>(map.grid.columns as u32, map.grid.rows as u32)?;
    if let Some(placement) = &map.placement_to_write() {
        let tags = placement
            .tags
            .clone()
            .unwrap_or_else(|| GeoTags::describing(placement));
        for (tag, numbers) in [
            (Tag::ModelPixelScaleTag, &tags.scale),
            (Tag::ModelTiepointTag, &tags.tie_points),
            (Tag::ModelTransformationTag, &tags.transformation),
            (Tag::GeoDoubleParamsTag, &tags.key_numbers),
        ] {
            if !numbers.is_empty() {
                image.encoder().write_tag(tag, &numbers[..])?;
            }
        }
        if !tags.keys.is_empty() {
            image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &tags.keys[..])?;
        }
        for (tag, words) in [(Tag::GeoAsciiParamsTag, &tags.key_text), (GDAL_METADATA, &tags.scaling)] {
            // The tags are ASCII, and keys point into one by byte, so the length must stay.
            let ascii: String = words
                .bytes()
                .map(|byte| if matches!(byte, 1..128) { byte as char } else { '?' })
                .collect();
            if !ascii.is_empty() {
                image.encoder().write_tag(tag, ascii.as_str())?;
            }
        }
    }
    if let Some(value) = no_data {
        image
            .encoder()
            .write_tag(Tag::GdalNodata, format!("{:?}", f64::from(value)).to_lowercase().as_str())?;
    }
    image.write_data(values)?;
    Ok(bytes.into_inner())
}

impl GeoTags {
    fn read(file: &mut TiffFile) -> Result<Self> {
        // Text in a legacy code page is no reason to refuse the heights.
        let mut words = |tag: Tag| -> Option<String> { file.tag(tag).ok()??.into_string().ok() };
        let key_text = words(Tag::GeoAsciiParamsTag).unwrap_or_default();
        // The rest of GDAL's notes are statistics, which any change to the heights would make false.
        let metadata = words(GDAL_METADATA).unwrap_or_default();
        let is_scaling = |item: &&str| item.contains("role=\"scale\"") || item.contains("role=\"offset\"");
        let items: String = metadata
            .split_inclusive("</Item>")
            .filter_map(|item| item.get(item.find("<Item")?..))
            .filter(is_scaling)
            .collect();
        let scaling = if items.is_empty() {
            items
        } else {
            format!("<GDALMetadata>{items}</GDALMetadata>")
        };
        let mut numbers = |tag: Tag| -> Result<Vec<f64>> {
            file.tag(tag)?
                .map_or(Ok(Vec::new()), Value::into_f64_vec)
                .map_err(damaged)
        };
        Ok(Self {
            scale: numbers(Tag::ModelPixelScaleTag)?,
            tie_points: numbers(Tag::ModelTiepointTag)?,
            transformation: numbers(Tag::ModelTransformationTag)?,
            key_numbers: numbers(Tag::GeoDoubleParamsTag)?,
            keys: file
                .tag(Tag::GeoKeyDirectoryTag)?
                .map_or(Ok(Vec::new()), Value::into_u16_vec)
                .map_err(damaged)?,
            key_text,
            scaling,
        })
    }

    /// What a stored height is multiplied by, as in a map of whole decimetres.
    fn height_scale(&self) -> Option<f64> {
        let (_, rest): (&str, &str) = self.scaling.split_once("role=\"scale\"")?;
        rest.split(['>', '<'])
            .nth(1)?
            .trim()
            .parse()
            .ok()
            .filter(|scale: &f64| *scale > 0.0)
    }

    /// Tags for a map that came from another format.
    fn describing(placement: &Placement) -> Self {
        let entries: &[(u16, u16)] = match placement.units {
            Units::Degrees => &[(MODEL_TYPE, GEOGRAPHIC), (RASTER_TYPE, PIXEL_IS_AREA), (GEOGRAPHIC_SYSTEM, WGS_84)],
            _ => &[(MODEL_TYPE, PROJECTED), (RASTER_TYPE, PIXEL_IS_AREA)],
        };
        let mut keys: Vec<u16> = vec![1, 1, 0, entries.len() as u16];
        keys.extend(entries.iter().flat_map(|&(key, value)| [key, 0, 1, value]));
        Self {
            scale: vec![placement.step.x, placement.step.y, 0.0],
            tie_points: vec![0.0, 0.0, 0.0, placement.corner.x, placement.corner.y, 0.0],
            keys,
            ..Self::default()
        }
    }

    /// The directory is a header of four numbers, then `key, location, count, value` for each key.
    fn key(&self, key: u16) -> Option<u16> {
        self.keys
            .chunks_exact(4)
            .skip(1)
            .find(|entry| entry[..2] == [key, 0])
            .map(|entry| entry[3])
    }

    fn unit_in_metres(&self, key: u16) -> Option<f64> {
        match self.key(key)? {
            9001 => Some(1.0),
            9002 => Some(0.3048),
            9003 => Some(1200.0 / 3937.0),
            9036 => Some(1000.0),
            _ => None,
        }
    }

    fn placement(self, rows: usize, notes: &mut Vec<String>) -> Option<Placement> {
        let (mut corner, step) = match (&self.scale[..], &self.tie_points[..], &self.transformation[..]) {
            (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
                (DVec2::new(x - column * across, y + row * down), DVec2::new(across, down))
            }
            (_, _, &[xx, xy, _, x, yx, yy, _, y, ..]) => {
                (DVec2::new(x, y), DVec2::new(xx.hypot(yx), xy.hypot(yy).copysign(-yy)))
            }
            _ => return None,
        };
        if self.key(RASTER_TYPE) == Some(PIXEL_IS_POINT) {
            corner += step * DVec2::new(-0.5, 0.5);
        }
        let units = match (self.key(MODEL_TYPE), self.key(PROJECTED_SYSTEM)) {
            (Some(GEOGRAPHIC), _) => Units::Degrees,
            (_, Some(WEB_MERCATOR)) => Units::WebMercator,
            (Some(PROJECTED), _) | (_, Some(_)) => Units::Length(self.unit_in_metres(LINEAR_UNITS).unwrap_or(1.0)),
            _ => placement::guess_units(corner, step, rows, notes),
        };
        let placement = Placement::new(corner, step, units);
        let height_unit = self.unit_in_metres(VERTICAL_UNITS).unwrap_or(placement.height_unit);

        Some(Placement { height_unit, tags: Some(self), ..placement })
    }
}
