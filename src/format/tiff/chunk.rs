//! One strip or tile of a TIFF, from its stored bytes to numbers.

use crate::format::damage::damaged;
use anyhow::{Result, bail, ensure};
use exr::prelude::f16;
use flate2::read::ZlibDecoder;
use image::ImageFormat;
use std::io::Read;
use weezl::{BitOrder, LzwStatus};

// The values of the tags for the sample format and the predictor.
pub const UNSIGNED: u16 = 1;
const SIGNED: u16 = 2;
pub const FLOAT: u16 = 3;
const DIFFERENCES: u16 = 2;
const BYTE_PLANES: u16 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Compression {
    None,
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
    Zstandard,
}

impl Compression {
    pub fn from_code(code: u16) -> Option<Self> {
        Some(match code {
            1 => Self::None,
            5 => Self::Lzw,
            7 => Self::Jpeg,
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            50000 => Self::Zstandard,
            _ => return None,
        })
    }
}

/// How every chunk of an image is stored.
#[derive(Clone, Debug)]
pub struct Coding {
    pub compression: Compression,
    pub predictor: u16,
    pub big_endian: bool,
    /// The size of a sample.
    pub bits: usize,
    /// Unsigned, signed or float.
    pub format: u16,
    /// Pixels in a row, with any that overhang the image.
    pub width: usize,
    pub samples: usize,
    pub jpeg_tables: Vec<u8>,
}

impl Coding {
    /// Refuses samples that [`Self::sample`] could not read.
    pub fn check(&self) -> Result<()> {
        let whole_bytes = matches!(self.bits, 8 | 16 | 32 | 64);
        let known = match self.format {
            UNSIGNED => whole_bytes || (1..32).contains(&self.bits) && self.bits != 24,
            SIGNED => whole_bytes,
            FLOAT => whole_bytes && self.bits > 8,
            _ => false,
        };
        ensure!(known, "TIFF samples of {} bits in format {} are not supported", self.bits, self.format);

        let fits = self.predictor == 1 || matches!(self.predictor, DIFFERENCES | BYTE_PLANES) && whole_bytes;
        ensure!(fits, "TIFF predictor {} does not suit its samples", self.predictor);
        Ok(())
    }

    /// Each row starts on a byte.
    pub fn row_bytes(&self) -> usize {
        (self.width * self.samples * self.bits).div_ceil(8)
    }

    /// The first `rows` rows, with samples of whole bytes in little-endian order.
    pub fn decode(&self, stored: Vec<u8>, rows: usize) -> Result<Vec<u8>> {
        let wanted = rows * self.row_bytes();
        let mut bytes = match self.compression {
            Compression::None => stored,
            Compression::Lzw => unpack_lzw(&stored, wanted)?,
            Compression::Jpeg => self.unpack_jpeg(&stored)?,
            Compression::Deflate => read_up_to(ZlibDecoder::new(&stored[..]), wanted)?,
            Compression::PackBits => unpack_runs(&stored, wanted),
            Compression::Zstandard => read_up_to(zstd::Decoder::with_buffer(&stored[..])?, wanted)?,
        };
        ensure!(bytes.len() >= wanted, "the file is truncated");
        bytes.truncate(wanted);

        if self.bits.is_multiple_of(8) {
            bytes.chunks_mut(self.row_bytes()).for_each(|row| self.restore(row));
        }
        Ok(bytes)
    }

    pub fn sample(&self, row: &[u8], index: usize) -> f32 {
        if !self.bits.is_multiple_of(8) {
            // Packed samples start at a byte's highest bit.
            let bit = |place: usize| u32::from(row[place / 8] >> (7 - place % 8) & 1);
            return (index * self.bits..(index + 1) * self.bits).fold(0, |value, place| 2 * value + bit(place)) as f32;
        }

        let word = little_endian(&row[index * self.bits / 8..][..self.bits / 8]);
        let spare = 64 - self.bits;
        match (self.format, self.bits) {
            (FLOAT, 16) => f16::from_bits(word as u16).to_f32(),
            (FLOAT, 32) => f32::from_bits(word as u32),
            (FLOAT, _) => f64::from_bits(word) as f32,
            (SIGNED, _) => ((word << spare) as i64 >> spare) as f32,
            _ => word as f32,
        }
    }

    /// Undoes the byte order and the predictor of one row.
    fn restore(&self, row: &mut [u8]) {
        let size = self.bits / 8;
        if self.predictor == BYTE_PLANES {
            // All the highest bytes come first, then the next highest; each is a change from its neighbour.
            for index in self.samples..row.len() {
                row[index] = row[index].wrapping_add(row[index - self.samples]);
            }
            let (planes, count) = (row.to_vec(), row.len() / size);
            for (index, byte) in row.iter_mut().enumerate() {
                *byte = planes[(size - 1 - index % size) * count + index / size];
            }
            return;
        }

        if self.big_endian {
            row.chunks_exact_mut(size).for_each(<[u8]>::reverse);
        }
        if self.predictor == DIFFERENCES {
            let pixel = self.samples * size;
            for start in (pixel..row.len()).step_by(size) {
                let before = little_endian(&row[start - pixel..][..size]);
                let sum = before.wrapping_add(little_endian(&row[start..][..size]));
                row[start..][..size].copy_from_slice(&sum.to_le_bytes()[..size]);
            }
        }
    }

    fn unpack_jpeg(&self, stored: &[u8]) -> Result<Vec<u8>> {
        // The tables end with a marker, and the chunk starts with one, that must not stand in the middle.
        let whole = match (self.jpeg_tables.split_last_chunk::<2>(), stored.get(2..)) {
            (Some((tables, _)), Some(rest)) => [tables, rest].concat(),
            _ => stored.to_vec(),
        };
        let picture = image::load_from_memory_with_format(&whole, ImageFormat::Jpeg).map_err(damaged)?;
        let channels = usize::from(picture.color().channel_count());
        let fits = (picture.width() as usize, channels, 8) == (self.width, self.samples, self.bits);
        ensure!(fits, "its JPEG data does not fit its header; convert it with `gdal_translate`");
        Ok(picture.into_bytes())
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte))
}

fn read_up_to(reader: impl Read, wanted: usize) -> Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    reader.take(wanted as u64).read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

fn unpack_lzw(mut stored: &[u8], wanted: usize) -> Result<Vec<u8>> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
    let mut bytes: Vec<u8> = Vec::new();
    let mut piece: Vec<u8> = vec![0; wanted.min(1 << 16)];
    while bytes.len() < wanted {
        let step = decoder.decode_bytes(stored, &mut piece);
        stored = &stored[step.consumed_in..];
        bytes.extend(&piece[..step.consumed_out]);

        match step.status {
            // Some writers leave out the end code, so whatever follows the last sample is no fault.
            Err(error) if bytes.len() < wanted => bail!(damaged(error)),
            Ok(LzwStatus::Done) => break,
            _ if step.consumed_in + step.consumed_out == 0 => break,
            _ => {}
        }
    }
    Ok(bytes)
}

/// PackBits: a count, then that many bytes, or one byte to repeat.
fn unpack_runs(mut stored: &[u8], wanted: usize) -> Vec<u8> {
    let mut bytes: Vec<u8> = Vec::new();
    while let Some(&count) = stored.split_off_first().filter(|_| bytes.len() < wanted) {
        let count = usize::from(count);
        match count {
            ..128 => bytes.extend(stored.split_off(..(count + 1).min(stored.len())).unwrap_or_default()),
            128 => {}
            _ => bytes.extend(stored.split_off(..1).unwrap_or_default().repeat(257 - count)),
        }
    }
    bytes
}
