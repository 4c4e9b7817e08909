//! DirectDraw Surface files: flat textures, cube maps and volumes. Only the largest mip level is read.

mod pixels;

use std::io::{Read, Seek, SeekFrom};

use anyhow::{Result, ensure};
use ddsfile::{Caps2, D3D10ResourceDimension, FourCC, Header, Header10, MiscFlag};
use image::DynamicImage;

use super::picture::damaged;
use super::source::Stream;
use super::{Source, limits};
pub use pixels::{Compression, Pixels};

/// How a file's pictures belong together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// One picture.
    Flat,
    /// Six faces, each followed by its mip levels.
    Cube,
    /// A stack of slices.
    Volume,
}

/// A DDS file with only its header read.
pub struct Dds {
    /// Pixels in a row.
    pub width: u32,
    /// Number of rows.
    pub height: u32,
    /// Number of faces or slices.
    pub layers: u32,
    /// What the layers are.
    pub shape: Shape,
    /// How the pixels are stored.
    pub pixels: Pixels,
    stream: Box<dyn Stream>,
    /// Where the first layer starts, and how far apart the layers are.
    start: u64,
    stride: u64,
}

impl Dds {
    /// Reads the header, and checks that the file is as long as it says.
    pub fn open(source: &Source) -> Result<Self> {
        let mut stream: Box<dyn Stream> = source.open()?;
        let mut signature: [u8; 4] = [0; 4];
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
        let width = header.width;
        let height = header.height;
        limits::check(width.into(), height.into())?;

        let shape = shape(&header, extension.as_ref())?;
        let level_bytes = |level: u32| -> u64 { pixels.bytes((width >> level).max(1), (height >> level).max(1)) };
        let (layers, stride): (u32, u64) = match shape {
            Shape::Flat => (1, 0),
            Shape::Volume => (header.depth.unwrap_or(1).max(1), level_bytes(0)),
            Shape::Cube => (
                6,
                (0..header.mip_map_count.unwrap_or(1).clamp(1, 32))
                    .map(level_bytes)
                    .sum(),
            ),
        };
        ensure!(
            u64::from(width * height) * u64::from(layers) <= limits::MAX_SAMPLES,
            "{width}x{height}x{layers} is too large: the limit is {} texels",
            limits::MAX_SAMPLES
        );
        let start = stream.stream_position()?;
        let needed = start + stride * u64::from(layers - 1) + level_bytes(0);
        let length = source.length()?;
        ensure!(length >= needed, "the file is truncated: it has {length} bytes and its header calls for {needed}");
        Ok(Self { width, height, layers, shape, pixels, stream, start, stride })
    }

    /// One layer as it is stored.
    pub fn stored(&mut self, layer: u32) -> Result<Vec<u8>> {
        let mut data: Vec<u8> = vec![0; self.pixels.bytes(self.width, self.height) as usize];
        self.stream
            .seek(SeekFrom::Start(self.start + self.stride * u64::from(layer)))?;
        self.stream.read_exact(&mut data).map_err(damaged)?;
        Ok(data)
    }

    /// One layer, decoded.
    pub fn layer(&mut self, layer: u32) -> Result<DynamicImage> {
        let data = self.stored(layer)?;
        Ok(self.pixels.decode(&data, self.width, self.height))
    }

    /// The picture of a flat file.
    pub fn picture(&mut self) -> Result<DynamicImage> {
        ensure!(self.shape != Shape::Cube, "this is a cube map, not a flat picture");
        ensure!(self.layers == 1, "this is a volume, not a flat picture");
        self.layer(0)
    }
}

fn shape(header: &Header, extension: Option<&Header10>) -> Result<Shape> {
    if extension.is_some_and(|extension| extension.misc_flag.contains(MiscFlag::TEXTURECUBE)) {
        return Ok(Shape::Cube);
    }
    if header.caps2.contains(Caps2::CUBEMAP) {
        ensure!(header.caps2.contains(Caps2::CUBEMAP_ALLFACES), "this cube map lacks some of its faces");
        return Ok(Shape::Cube);
    }
    let deep = extension.is_some_and(|header| header.resource_dimension == D3D10ResourceDimension::Texture3D);
    Ok(if deep || header.caps2.contains(Caps2::VOLUME) {
        Shape::Volume
    } else {
        Shape::Flat
    })
}
