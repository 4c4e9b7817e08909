//! GIF. A frame holds only the pixels that differ from what is showing, which keeps the file small.

use super::palette::{CLEAR, Palette};
use anyhow::{Context, Result};
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use glam::UVec2;
use image::RgbImage;
use std::{
    fs::File,
    io::{BufWriter, Write},
    path::Path,
};

/// The most frames a second. Browsers show a frame of less than two hundredths for a tenth of a second.
pub const FASTEST: f64 = 50.0;

/// A palette is kept until its error has grown by this factor, because a change of palette flickers.
const PATIENCE: f32 = 1.3;

/// One that is being written. It loops.
pub struct Gif {
    encoder: Encoder<BufWriter<File>>,
    rate: f64,
    frames: u32,
    /// The palette in use, with its error on the frame that it was made for.
    palette: Option<(Palette, f32)>,
    /// What the frames so far leave showing.
    showing: Vec<Option<[u8; 3]>>,
}

impl Gif {
    /// Writes its header.
    pub fn begin(path: &Path, size: UVec2, rate: f64) -> Result<Self> {
        let side = |pixels: u32| {
            u16::try_from(pixels)
                .ok()
                .context("a GIF's sides are at most 65535 pixels")
        };
        let mut encoder = Encoder::new(BufWriter::new(File::create(path)?), side(size.x)?, side(size.y)?, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self {
            encoder,
            rate: rate.min(FASTEST),
            frames: 0,
            palette: None,
            showing: Vec::new(),
        })
    }

    /// Adds a frame.
    pub fn add(&mut self, picture: &RgbImage) -> Result<()> {
        self.palette
            .take_if(|(palette, error)| palette.error(picture) > PATIENCE * *error + 0.5);
        let (palette, _) = self.palette.get_or_insert_with(|| {
            let mut palette = Palette::of(picture);
            let error = palette.error(picture);
            (palette, error)
        });

        let mut indices = palette.dither(picture);
        self.showing.resize(indices.len(), None);
        for (index, showing) in indices.iter_mut().zip(&mut self.showing) {
            let colour = palette.colours[usize::from(*index)];
            if showing.replace(colour) == Some(colour) {
                *index = CLEAR;
            }
        }

        // Times are whole hundredths. Rounding each frame's end rather than its length keeps the pace.
        let hundredths = |frames: u32| (100.0 * f64::from(frames) / self.rate).round();
        let delay = (hundredths(self.frames + 1) - hundredths(self.frames)) as u16;
        self.frames += 1;

        let colours = [palette.colours.as_flattened(), &[0; 3]].concat();
        let (width, height) = (picture.width() as u16, picture.height() as u16);
        let frame = Frame::from_palette_pixels(width, height, indices, colours, Some(CLEAR));
        Ok(self
            .encoder
            .write_frame(&Frame { delay, dispose: DisposalMethod::Keep, ..frame })?)
    }

    /// Ends it.
    pub fn finish(self) -> Result<()> {
        Ok(self.encoder.into_inner()?.flush()?)
    }
}
