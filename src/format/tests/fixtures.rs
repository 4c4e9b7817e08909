//! Builders of files, byte by byte where no encoder writes the variety we need.

use crate::land::Grid;
use exr::prelude::{AnyChannel, AnyChannels, Encoding, FlatSamples, Image, Layer, LayerAttributes, WritableImage};
use image::{DynamicImage, GrayImage, ImageFormat, Luma};
use std::io::Cursor;

/// Hills in 0..1, with a little roughness and no symmetry.
pub fn hills(columns: usize, rows: usize) -> Grid {
    Grid::from_fn(columns, rows, |column, row| {
        let x = column as f32;
        let y = row as f32;
        let roughness = ((x * 12.9898 + y * 78.233).sin() * 43758.5).fract();
        0.5 + 0.3 * (x * 0.07 + 1.0).sin() * (y * 0.05).cos()
            + 0.15 * (x * 0.11 + (y * 0.13).sin()).cos()
            + 0.002 * roughness
    })
}

/// Hills in whole numbers from `low` to at most `high`.
pub fn levels(columns: usize, rows: usize, low: f32, high: f32) -> Vec<f32> {
    hills(columns, rows)
        .values
        .iter()
        .map(|height| (low + height * (high - low)).round())
        .collect()
}

pub fn grey_hills(width: u32, height: u32) -> GrayImage {
    let values = levels(width as usize, height as usize, 0.0, 255.0);
    GrayImage::from_fn(width, height, |x, y| Luma([values[(y * width + x) as usize] as u8]))
}

/// A picture as a file. It goes by way of the disk, since `write_to` would compile every encoder again.
pub fn encoded(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    picture.into().save_with_format(&file, format).unwrap();
    std::fs::read(file).unwrap()
}

pub fn exr(size: (usize, usize), encoding: Encoding, channels: Vec<(&str, FlatSamples)>) -> Vec<u8> {
    let channels = AnyChannels::sort(
        channels
            .into_iter()
            .map(|(name, samples)| AnyChannel::new(name, samples))
            .collect(),
    );
    let mut bytes = Cursor::new(Vec::new());
    Image::from_layer(Layer::new(size, LayerAttributes::default(), encoding, channels))
        .write()
        .to_buffered(&mut bytes)
        .unwrap();
    bytes.into_inner()
}

#[derive(Clone)]
pub enum Field {
    Shorts(Vec<u16>),
    Longs(Vec<u32>),
    Doubles(Vec<f64>),
    Text(&'static str),
}

/// An uncompressed TIFF from its strips, or its tiles if there is a tile width. Later tags replace earlier ones.
pub fn tiff(big_endian: bool, size: (u32, u32), chunks: &[Vec<u8>], tags: &[(u16, Field)]) -> Vec<u8> {
    let ordered =
        |bytes: &[u8]| -> Vec<u8> { if big_endian { bytes.iter().rev().copied().collect() } else { bytes.to_vec() } };
    let mut file = if big_endian { b"MM\0*\0\0\0\0".to_vec() } else { b"II*\0\0\0\0\0".to_vec() };
    let (mut offsets, mut lengths): (Vec<u32>, Vec<u32>) = Default::default();
    for chunk in chunks {
        offsets.push(if chunk.is_empty() { 0 } else { file.len() as u32 });
        lengths.push(chunk.len() as u32);
        file.extend(chunk);
    }
    let tiled = tags.iter().any(|(tag, _)| *tag == 322);
    let mut fields: std::collections::BTreeMap<u16, Field> = [
        (256, Field::Longs(vec![size.0])),
        (257, Field::Longs(vec![size.1])),
        (262, Field::Shorts(vec![1])),
        (if tiled { 324 } else { 273 }, Field::Longs(offsets)),
        (if tiled { 325 } else { 279 }, Field::Longs(lengths)),
    ]
    .into();
    fields.extend(tags.iter().cloned());

    let mut directory = ordered(&(fields.len() as u16).to_le_bytes());
    for (tag, field) in fields {
        let (kind, count, mut value): (u16, usize, Vec<u8>) = match field {
            Field::Text(text) => (2, text.len() + 1, text.bytes().chain([0]).collect()),
            Field::Shorts(list) => (3, list.len(), list.iter().flat_map(|item| ordered(&item.to_le_bytes())).collect()),
            Field::Longs(list) => (4, list.len(), list.iter().flat_map(|item| ordered(&item.to_le_bytes())).collect()),
            Field::Doubles(list) => {
                (12, list.len(), list.iter().flat_map(|item| ordered(&item.to_le_bytes())).collect())
            }
        };
        if value.len() > 4 {
            let offset = ordered(&(file.len() as u32).to_le_bytes());
            file.extend(std::mem::replace(&mut value, offset));
        }
        value.resize(4, 0);
        directory.extend(
            [
                ordered(&tag.to_le_bytes()),
                ordered(&kind.to_le_bytes()),
                ordered(&(count as u32).to_le_bytes()),
                value,
            ]
            .concat(),
        );
    }
    let offset = ordered(&(file.len() as u32).to_le_bytes());
    file[4..8].copy_from_slice(&offset);
    [file, directory, vec![0; 4]].concat()
}

/// The tags for one band of so many bits: 1 is unsigned, 2 signed and 3 floating point.
pub fn band(bits: u16, format: u16) -> Vec<(u16, Field)> {
    vec![(258, Field::Shorts(vec![bits])), (339, Field::Shorts(vec![format]))]
}

#[derive(Clone, Copy)]
pub enum DdsFormat {
    Code(&'static [u8; 4]),
    Dxgi(u32),
    /// Flags, bits in a pixel, and the four masks.
    Masks(u32, u32, [u32; 4]),
}

pub const CUBE: u32 = 0xFE00;
pub const VOLUME: u32 = 0x20_0000;

/// A DDS file. `size` is width, height, depth and mip levels.
pub fn dds(format: DdsFormat, size: [u32; 4], shape: u32, data: &[u8]) -> Vec<u8> {
    let mut words: Vec<u32> = vec![0; 31];
    words[..7].copy_from_slice(&[124, 0x82_1007, size[1], size[0], 0, size[2], size[3]]);
    (words[18], words[26], words[27]) = (32, 0x1000, shape);
    match format {
        DdsFormat::Code(code) => (words[19], words[20]) = (4, u32::from_le_bytes(*code)),
        DdsFormat::Dxgi(number) => {
            (words[19], words[20], words[27]) = (4, u32::from_le_bytes(*b"DX10"), 0);
            words.extend([number, if shape == VOLUME { 4 } else { 3 }, if shape == CUBE { 4 } else { 0 }, 1, 0]);
        }
        DdsFormat::Masks(flags, bits, masks) => {
            // Some writers leave this code behind though its flag is off.
            words[19..22].copy_from_slice(&[flags, u32::from_le_bytes(*b"DX10"), bits]);
            words[22..26].copy_from_slice(&masks);
        }
    }
    b"DDS "
        .iter()
        .copied()
        .chain(words.into_iter().flat_map(u32::to_le_bytes))
        .chain(data.iter().copied())
        .collect()
}

pub fn noise(count: usize) -> Vec<u8> {
    let states =
        std::iter::successors(Some(1u64), |state| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1)));
    states.skip(1).take(count).map(|state| (state >> 56) as u8).collect()
}
