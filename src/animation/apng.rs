//! Animated PNG.

use anyhow::Result;
use glam::UVec2;
use image::RgbImage;
use std::{fs::File, io::BufWriter, path::Path};

/// One that is being written. It loops.
pub struct Apng(png::Writer<BufWriter<File>>);

impl Apng {
    /// Writes its header.
    pub fn begin(path: &Path, size: UVec2, frames: u32, rate: f64) -> Result<Self> {
        let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), size.x, size.y);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_animated(frames, 0)?;

        // A frame's time is a fraction of two 16-bit numbers.
        let scale = (60_000.0 / rate).floor().clamp(1.0, 60_000.0);
        encoder.set_frame_delay(scale as u16, (rate * scale).round() as u16)?;
        Ok(Self(encoder.write_header()?))
    }

    /// Adds a frame.
    pub fn add(&mut self, picture: &RgbImage) -> Result<()> {
        Ok(self.0.write_image_data(picture)?)
    }

    /// Ends it.
    pub fn finish(self) -> Result<()> {
        Ok(self.0.finish()?)
    }
}
