//! The pictures in a DDS or KTX file.

use super::pixels::Pixels;
use crate::format::{damage::damaged, limits, source::Stream};
use anyhow::{Result, ensure};
use image::DynamicImage;
use std::io::{Read, Seek, SeekFrom};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Flat,
    Cube,
    Volume,
}

/// A file with only its header read.
pub struct Layers {
    pub width: u32,
    pub height: u32,
    pub count: u32,
    pub shape: Shape,
    pub pixels: Pixels,
    pub bottom_up: bool,
    pub(super) stream: Box<dyn Stream>,
    /// Where the first layer starts.
    pub(super) start: u64,
    /// How far apart the layers are.
    pub(super) stride: u64,
}

pub(super) fn check_size(width: u32, height: u32, count: u32) -> Result<()> {
    limits::check(width.into(), height.into())?;
    ensure!(
        u64::from(width * height) * u64::from(count) <= limits::MAX_SAMPLES,
        "{width}x{height}x{count} is too large: the limit is {} texels",
        limits::MAX_SAMPLES
    );
    Ok(())
}

impl Layers {
    pub fn stored(&mut self, layer: u32) -> Result<Vec<u8>> {
        let mut data: Vec<u8> = vec![0; self.pixels.bytes(self.width, self.height) as usize];
        self.stream
            .seek(SeekFrom::Start(self.start + self.stride * u64::from(layer)))?;
        self.stream.read_exact(&mut data).map_err(damaged)?;
        Ok(data)
    }

    /// One layer, decoded, top row first.
    pub fn layer(&mut self, layer: u32) -> Result<DynamicImage> {
        let data = self.stored(layer)?;
        let picture = self.pixels.decode(&data, self.width, self.height);
        Ok(if self.bottom_up { picture.flipv() } else { picture })
    }

    pub fn picture(&mut self) -> Result<DynamicImage> {
        ensure!(self.shape != Shape::Cube, "this is a cube map, not a flat picture");
        ensure!(self.count == 1, "this is a volume, not a flat picture");
        self.layer(0)
    }
}
