//! The header of a DirectDraw Surface file.

use super::layers::{self, Layers, Shape};
use super::pixels::Pixels;
use crate::format::{damage::damaged, source::Source};
use anyhow::{Result, ensure};
use ddsfile::{Caps2, D3D10ResourceDimension, FourCC, Header, Header10, MiscFlag};
use std::io::{Read, Seek};

pub fn open(source: &Source) -> Result<Layers> {
    let mut stream = source.open()?;
    let mut signature = [0_u8; 4];
    stream.read_exact(&mut signature).map_err(damaged)?;
    ensure!(&signature == b"DDS ", "this is not a DDS file");

    let header = Header::read(&mut stream).map_err(damaged)?;
    let has_extension = header.spf.fourcc == Some(FourCC(FourCC::DX10));
    let extension = has_extension
        .then(|| Header10::read(&mut stream))
        .transpose()
        .map_err(damaged)?;
    let pixels = match &extension {
        Some(extension) => Pixels::from_dxgi(extension.dxgi_format)?,
        None => Pixels::from_legacy(&header.spf)?,
    };
    let (width, height) = (header.width, header.height);
    layers::check_size(width, height, 1)?;

    // Each face of a cube is followed by its mip levels.
    let shape = shape(&header, extension.as_ref())?;
    let level_bytes = |level: u32| pixels.bytes((width >> level).max(1), (height >> level).max(1));
    let (count, stride): (u32, u64) = match shape {
        Shape::Flat => (1, 0),
        Shape::Volume => (header.depth.unwrap_or(1).max(1), level_bytes(0)),
        Shape::Cube => (
            6,
            (0..header.mip_map_count.unwrap_or(1).clamp(1, 32))
                .map(level_bytes)
                .sum(),
        ),
    };
    layers::check_size(width, height, count)?;

    let start = stream.stream_position()?;
    let (needed, length) = (start + stride * u64::from(count - 1) + level_bytes(0), source.length()?);
    ensure!(length >= needed, "the file is truncated: it has {length} bytes and its header calls for {needed}");
    Ok(Layers {
        width,
        height,
        count,
        shape,
        pixels,
        bottom_up: false,
        stream,
        start,
        stride,
    })
}

fn shape(header: &Header, extension: Option<&Header10>) -> Result<Shape> {
    if extension.is_some_and(|extension| extension.misc_flag.contains(MiscFlag::TEXTURECUBE)) {
        return Ok(Shape::Cube);
    }
    if header.caps2.contains(Caps2::CUBEMAP) {
        ensure!(header.caps2.contains(Caps2::CUBEMAP_ALLFACES), "this cube map lacks some of its faces");
        return Ok(Shape::Cube);
    }
    let deep: bool = extension.is_some_and(|header| header.resource_dimension == D3D10ResourceDimension::Texture3D);
    Ok(if deep || header.caps2.contains(Caps2::VOLUME) {
        Shape::Volume
    } else {
        Shape::Flat
    })
}
