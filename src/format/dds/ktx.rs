//! Khronos texture files, of both versions.

use super::layers::{self, Layers, Shape};
use super::pixels::{Compression, Pixels};
use crate::format::{damage::damaged, limits, source::Source};
use anyhow::{Context, Result, bail, ensure};
use flate2::read::ZlibDecoder;
use ktx2::SupercompressionScheme;
use std::io::{Cursor, Read};

/// How both versions begin.
pub const SIGNATURE: &[u8] = b"\xABKTX ";
const TRUNCATED: &str = "the file is truncated";
const ADVICE: &str = "`ktx extract` writes it as PNG";

/// Reads the largest mip level.
pub fn open(source: &Source) -> Result<Layers> {
    let bytes = source.contents()?;
    if bytes.get(SIGNATURE.len()) == Some(&b'2') {
        open_second(&bytes)
    } else {
        open_first(&bytes)
    }
}

fn open_first(bytes: &[u8]) -> Result<Layers> {
    let big_endian = bytes.get(12) == Some(&4);
    let word = |offset: usize| -> Result<u32> {
        let stored = *bytes.get(offset..).and_then(<[u8]>::first_chunk).context(TRUNCATED)?;
        Ok(if big_endian { u32::from_be_bytes(stored) } else { u32::from_le_bytes(stored) })
    };
    let pixels = from_opengl(word(16)?, word(24)?, word(28)?)?;
    let (width, height) = (word(36)?, word(40)?.max(1));
    let (shape, count) = shape(word(44)?, word(52)?)?;
    layers::check_size(width, height, count)?;

    let notes_end = 64 + word(60)? as usize;
    let notes = bytes.get(64..notes_end).context(TRUNCATED)?;
    let bottom_up = shape == Shape::Flat && notes.windows(7).any(|note| note == b"S=r,T=u");

    // Rows of plain pixels are padded to four bytes. The level's length comes before it.
    let row_bytes = pixels.bytes(width, 1) as usize;
    let rows = pixels.bytes(width, height) as usize / row_bytes * count as usize;
    let padded = row_bytes.next_multiple_of(4);
    let level = bytes
        .get(notes_end + 4..)
        .and_then(|rest| rest.get(..rows * padded))
        .context(TRUNCATED)?;
    let mut data: Vec<u8> = level
        .chunks(padded)
        .flat_map(|row| &row[..row_bytes])
        .copied()
        .collect();
    if big_endian {
        data.chunks_mut(word(20)?.clamp(1, 4) as usize)
            .for_each(<[u8]>::reverse);
    }
    Ok(Layers { bottom_up, ..in_memory(data, (width, height, count), shape, pixels) })
}

fn open_second(bytes: &[u8]) -> Result<Layers> {
    let reader = ktx2::Reader::new(bytes).map_err(damaged)?;
    let header = reader.header();
    let format = header
        .format
        .with_context(|| format!("Basis Universal textures are not supported; {ADVICE}"))?;
    let pixels =
        from_vulkan(format.value()).with_context(|| format!("the KTX format {format:?} is not supported; {ADVICE}"))?;
    let (width, height) = (header.pixel_width, header.pixel_height.max(1));
    let (shape, count) = shape(header.pixel_depth, header.face_count)?;
    layers::check_size(width, height, count)?;

    let wanted = pixels.bytes(width, height) * u64::from(count);
    limits::check_bytes(wanted)?;
    let stored = reader.levels().next().context(TRUNCATED)?.data;
    let unpacker: Box<dyn Read> = match header.supercompression_scheme {
        None => Box::new(stored),
        Some(SupercompressionScheme::Zstandard) => Box::new(zstd::Decoder::with_buffer(stored)?),
        Some(SupercompressionScheme::ZLIB) => Box::new(ZlibDecoder::new(stored)),
        Some(other) => bail!("{other:?} compression is not supported; {ADVICE}"),
    };
    let mut data: Vec<u8> = Vec::new();
    unpacker.take(wanted).read_to_end(&mut data).map_err(damaged)?;
    ensure!(data.len() as u64 == wanted, TRUNCATED);

    let is_upward = |(key, value): (&str, &[u8])| key == "KTXorientation" && value.starts_with(b"ru");
    let bottom_up = shape == Shape::Flat && reader.key_value_data().any(is_upward);
    Ok(Layers { bottom_up, ..in_memory(data, (width, height, count), shape, pixels) })
}

/// The shape and the number of layers. Of an array, the first element is read.
fn shape(depth: u32, faces: u32) -> Result<(Shape, u32)> {
    match (depth, faces) {
        (0 | 1, 0 | 1) => Ok((Shape::Flat, 1)),
        (0 | 1, 6) => Ok((Shape::Cube, 6)),
        (_, 0 | 1) => Ok((Shape::Volume, depth)),
        _ => bail!("it has {faces} faces, and a cube map has 6"),
    }
}

fn in_memory(data: Vec<u8>, (width, height, count): (u32, u32, u32), shape: Shape, pixels: Pixels) -> Layers {
    let (stream, stride) = (Box::new(Cursor::new(data)), pixels.bytes(width, height));
    Layers {
        width,
        height,
        count,
        shape,
        pixels,
        bottom_up: false,
        stream,
        start: 0,
        stride,
    }
}

/// Unsigned channels of `size` bytes, in an order such as "bgra". An "l" is grey.
fn integers(order: &str, size: usize) -> Pixels {
    let mask = |channel: usize| ((1_u64 << (8 * size)) - 1) << (8 * size * channel);
    let masks = [['r', 'l'], ['g', 'l'], ['b', 'l'], ['a', 'a']].map(|letters| order.find(letters).map_or(0, mask));
    Pixels::Packed { bytes: order.len() * size, masks }
}

fn from_opengl(kind: u32, format: u32, internal_format: u32) -> Result<Pixels> {
    let order = match format {
        0x1903 | 0x1909 => "l",
        0x190A => "la",
        0x8227 => "rg",
        0x1907 | 0x8C40 => "rgb",
        0x1908 | 0x8C42 => "rgba",
        0x80E0 => "bgr",
        0x80E1 => "bgra",
        _ => "",
    };
    Ok(match (kind, internal_format) {
        (0, 0x83F0 | 0x83F1 | 0x8C4C | 0x8C4D) => Pixels::Blocks(Compression::Bc1),
        (0, 0x83F2 | 0x8C4E) => Pixels::Blocks(Compression::Bc2),
        (0, 0x83F3 | 0x8C4F) => Pixels::Blocks(Compression::Bc3),
        (0, 0x8DBB | 0x8DBC) => Pixels::Blocks(Compression::Bc4 { signed: internal_format == 0x8DBC }),
        (0, 0x8DBD | 0x8DBE) => Pixels::Blocks(Compression::Bc5 { signed: internal_format == 0x8DBE }),
        (0, 0x8E8E | 0x8E8F) => Pixels::Blocks(Compression::Bc6 { signed: internal_format == 0x8E8E }),
        (0, 0x8E8C | 0x8E8D) => Pixels::Blocks(Compression::Bc7),
        (0x1401, _) if !order.is_empty() => integers(order, 1),
        (0x1403, _) if !order.is_empty() => integers(order, 2),
        (0x140B, _) if !order.is_empty() => Pixels::Floats { bytes: 2, channels: order.len() },
        (0x1406, _) if !order.is_empty() => Pixels::Floats { bytes: 4, channels: order.len() },
        _ => bail!("the KTX format 0x{internal_format:X} is not supported, as ETC and ASTC are not; save it as RGBA8"),
    })
}

fn from_vulkan(format: u32) -> Option<Pixels> {
    Some(match format {
        9 | 15 => integers("l", 1),
        16 | 22 => integers("rg", 1),
        23 | 29 => integers("rgb", 1),
        30 | 36 => integers("bgr", 1),
        37 | 43 => integers("rgba", 1),
        44 | 50 => integers("bgra", 1),
        70 => integers("l", 2),
        77 => integers("rg", 2),
        84 => integers("rgb", 2),
        91 => integers("rgba", 2),
        76 | 83 | 90 | 97 => Pixels::Floats { bytes: 2, channels: (format as usize - 69) / 7 },
        100 | 103 | 106 | 109 => Pixels::Floats { bytes: 4, channels: (format as usize - 97) / 3 },
        131..=134 => Pixels::Blocks(Compression::Bc1),
        135 | 136 => Pixels::Blocks(Compression::Bc2),
        137 | 138 => Pixels::Blocks(Compression::Bc3),
        139 | 140 => Pixels::Blocks(Compression::Bc4 { signed: format == 140 }),
        141 | 142 => Pixels::Blocks(Compression::Bc5 { signed: format == 142 }),
        143 | 144 => Pixels::Blocks(Compression::Bc6 { signed: format == 144 }),
        145 | 146 => Pixels::Blocks(Compression::Bc7),
        _ => return None,
    })
}
