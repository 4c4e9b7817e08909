//! Pictures to put on surfaces, and volumes.

use super::dds::{self, Compression, Layers, Pixels, Shape};
use super::{name, picture, source::Source};
use anyhow::{Context, Result, ensure};
use image::{ImageFormat, RgbaImage};
use std::path::Path;

#[derive(Clone, Debug)]
pub struct Texture {
    /// The pixels, top row first.
    pub picture: RgbaImage,
    /// The same picture for a driver with S3TC, if the file holds it in that form.
    pub blocks: Option<Blocks>,
}

/// The largest mip level of a compressed picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Blocks {
    pub format: BlockFormat,
    /// The blocks, bottom row first as OpenGL counts.
    pub data: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockFormat {
    Dxt1,
    Dxt3,
    /// Colour, with interpolated alpha.
    Dxt5,
}

/// A 3D texture of one channel.
#[derive(Clone, Debug, PartialEq)]
pub struct Volume {
    pub width: u32,
    pub height: u32,
    pub depth: u32,
    /// The file's first channel, in the file's order.
    pub texels: Vec<u8>,
}

pub fn is_readable(path: &Path) -> bool {
    name::has_extension(path, picture::EXTENSIONS)
}

pub fn read(source: &Source) -> Result<Texture> {
    let decode = || -> Result<Texture> {
        if picture::format(source)? != ImageFormat::Dds {
            return Ok(Texture { picture: picture::for_display(picture::read(source)?), blocks: None });
        }
        let mut dds = dds::open(source)?;
        Ok(Texture {
            picture: picture::for_display(dds.picture()?),
            blocks: flipped_blocks(&mut dds)?,
        })
    };
    decode().with_context(|| source.to_string())
}

pub fn read_volume(source: &Source) -> Result<Volume> {
    let decode = || -> Result<Volume> {
        let mut dds = dds::open(source)?;
        ensure!(dds.shape == Shape::Volume, "this file is not a volume");
        let mut texels: Vec<u8> = Vec::new();
        for slice in 0..dds.count {
            texels.extend(dds.layer(slice)?.into_rgba8().pixels().map(|pixel| pixel[0]));
        }
        Ok(Volume { width: dds.width, height: dds.height, depth: dds.count, texels })
    };
    decode().with_context(|| source.to_string())
}

/// Turns the picture upside down without decoding it: the rows of blocks, then the rows within each block.
fn flipped_blocks(dds: &mut Layers) -> Result<Option<Blocks>> {
    let (format, block_bytes): (BlockFormat, usize) = match dds.pixels {
        // Padding rows would end up at the wrong edge.
        _ if !dds.height.is_multiple_of(4) || dds.bottom_up => return Ok(None),
        Pixels::Blocks(Compression::Bc1) => (BlockFormat::Dxt1, 8),
        Pixels::Blocks(Compression::Bc2) => (BlockFormat::Dxt3, 16),
        Pixels::Blocks(Compression::Bc3) => (BlockFormat::Dxt5, 16),
        _ => return Ok(None),
    };
    let row_bytes = dds.width.div_ceil(4) as usize * block_bytes;
    let mut data = dds.stored(0)?.rchunks(row_bytes).collect::<Vec<&[u8]>>().concat();
    for block in data.chunks_exact_mut(block_bytes) {
        reverse_rows(&mut block[block_bytes - 4..]);
        match format {
            BlockFormat::Dxt1 => {}
            BlockFormat::Dxt3 => reverse_rows(&mut block[..8]),
            BlockFormat::Dxt5 => reverse_rows(&mut block[2..8]),
        }
    }
    Ok(Some(Blocks { format, data }))
}

/// Reverses the four rows of a little-endian table of 4×4 entries.
fn reverse_rows(table: &mut [u8]) {
    let row_bits = table.len() * 2;
    let bits: u64 = table.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
    let reversed: u64 =
        (0..4).fold(0, |rows, row| rows << row_bits | (bits >> (row * row_bits)) & ((1 << row_bits) - 1));
    table.copy_from_slice(&reversed.to_le_bytes()[..table.len()]);
}
