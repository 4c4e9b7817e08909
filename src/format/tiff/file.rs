//! The images in a TIFF file, and their bands.

use super::chunk::{Coding, Compression, FLOAT, UNSIGNED};
use crate::format::source::{Source, Stream};
use crate::format::{damage::damaged, limits};
use ::tiff::{
    decoder::{ChunkType, Decoder, ifd::Value},
    tags::{ByteOrder, Tag},
};
use anyhow::{Context, Result, bail, ensure};
use image::{DynamicImage, ImageBuffer, Primitive, Rgba};
use rayon::prelude::*;
use std::io::{Read, Seek, SeekFrom};

// What the samples of a pixel mean.
const WHITE_IS_ZERO: u16 = 0;
const BLACK_IS_ZERO: u16 = 1;
const RGB: u16 = 2;
const PALETTE: u16 = 3;
const MASK: u16 = 4;
const YCBCR: u16 = 6;

/// One image of a TIFF file, at first the first, with only its header read.
pub struct TiffFile {
    pub width: u32,
    pub height: u32,
    decoder: Decoder<Box<dyn Stream>>,
}

impl TiffFile {
    pub fn open(source: &Source) -> Result<Self> {
        let mut decoder = Decoder::new(source.open()?).map_err(damaged)?;
        let (width, height) = decoder.dimensions().map_err(damaged)?;
        limits::check(width.into(), height.into())?;
        Ok(Self { width, height, decoder })
    }

    pub fn tag(&mut self, tag: Tag) -> Result<Option<Value>> {
        self.decoder.find_tag(tag).map_err(damaged)
    }

    /// The number of its compression, if that is not one that is read here.
    pub fn foreign_compression(&mut self) -> Result<Option<u16>> {
        let code = self.short(Tag::Compression, 1)?;
        Ok(Compression::from_code(code).is_none().then_some(code))
    }

    /// Whether it has red, green and blue of eight bits.
    pub fn is_picture(&mut self) -> Result<bool> {
        Ok(self.colour_bands()? == 3 && self.short(Tag::BitsPerSample, 1)? == 8)
    }

    /// The largest value of a sample, if they are unsigned integers of up to 16 bits.
    pub fn full_scale(&mut self) -> Result<Option<f32>> {
        let bits = self.short(Tag::BitsPerSample, 1)?;
        let is_small = self.short(Tag::SampleFormat, UNSIGNED)? == UNSIGNED && bits <= 16;
        Ok(is_small.then(|| ((1_u32 << bits) - 1) as f32))
    }

    /// The first band as it is stored. Strips or tiles that the file leaves out hold `blank`.
    pub fn first_band(&mut self, blank: f32) -> Result<Vec<f32>> {
        self.read(&[0], blank, |value| value)
    }

    /// For each pixel, whether an alpha band or else a mask hides it. It leaves the first image, so
    /// it comes last.
    pub fn into_hidden(mut self) -> Result<Option<Vec<bool>>> {
        let is_zero = |value: f32| value == 0.0;
        if let Some(band) = self.alpha_band()? {
            return self.read(&[band], true, is_zero).map(Some);
        }

        // Smaller copies of the image, and their masks, may come between.
        while self.decoder.more_images() && self.decoder.next_image().is_ok() {
            let same_size = self.decoder.dimensions().map_err(damaged)? == (self.width, self.height);
            if same_size && self.short(Tag::PhotometricInterpretation, 0)? == MASK {
                return self.read(&[0], true, is_zero).map(Some);
            }
        }
        Ok(None)
    }

    pub fn picture(&mut self) -> Result<DynamicImage> {
        let picture = match (self.short(Tag::SampleFormat, UNSIGNED)?, self.full_scale()?) {
            (_, Some(white @ ..=255.0)) => self.rgba(|value| (value * 255.0 / white) as u8)?.into(),
            (_, Some(white)) => self.rgba(|value| (value * (65535.0 / white)) as u16)?.into(),
            (FLOAT, _) => self.rgba(|value| value)?.into(),
            _ => bail!("its samples can be heights, but not colours"),
        };
        Ok(picture)
    }

    fn rgba<T>(&mut self, convert: impl Fn(f32) -> T + Sync) -> Result<ImageBuffer<Rgba<T>, Vec<T>>>
    where
        T: Primitive + Send + Sync,
        Rgba<T>: image::Pixel<Subpixel = T>,
    {
        let colours = self.colour_bands()?;
        let has_alpha = usize::from(self.short(Tag::SamplesPerPixel, 1)?) > colours;
        let alpha = if has_alpha { colours } else { 0 };
        let bands = if colours == 3 { [0, 1, 2, alpha] } else { [0, 0, 0, alpha] };
        let negative = self.short(Tag::PhotometricInterpretation, BLACK_IS_ZERO)? == WHITE_IS_ZERO;

        let mut samples = self.read(&bands, T::DEFAULT_MIN_VALUE, convert)?;
        for pixel in samples.chunks_exact_mut(4) {
            if negative {
                pixel[..3]
                    .iter_mut()
                    .for_each(|channel| *channel = T::DEFAULT_MAX_VALUE - *channel);
            }
            if !has_alpha {
                pixel[3] = T::DEFAULT_MAX_VALUE;
            }
        }
        ImageBuffer::from_vec(self.width, self.height, samples).context("it holds too few samples")
    }

    fn colour_bands(&mut self) -> Result<usize> {
        let is_jpeg = Compression::from_code(self.short(Tag::Compression, 1)?) == Some(Compression::Jpeg);
        match self.short(Tag::PhotometricInterpretation, BLACK_IS_ZERO)? {
            WHITE_IS_ZERO | BLACK_IS_ZERO | MASK => Ok(1),
            RGB => Ok(3),
            YCBCR if is_jpeg => Ok(3),
            PALETTE => bail!("a TIFF with a palette is not supported; convert it with `gdal_translate -expand rgb`"),
            other => bail!("TIFF colours of type {other} are not supported; convert it to RGB"),
        }
    }

    fn alpha_band(&mut self) -> Result<Option<usize>> {
        let extras = self.shorts(Tag::ExtraSamples)?;
        let first_extra = usize::from(self.short(Tag::SamplesPerPixel, 1)?).saturating_sub(extras.len());
        Ok(extras
            .iter()
            .position(|meaning| matches!(meaning, 1 | 2))
            .map(|extra| first_extra + extra))
    }

    fn shorts(&mut self, tag: Tag) -> Result<Vec<u16>> {
        Ok(self
            .decoder
            .find_tag_unsigned_vec(tag)
            .map_err(damaged)?
            .unwrap_or_default())
    }

    fn short(&mut self, tag: Tag, default: u16) -> Result<u16> {
        Ok(self.shorts(tag)?.first().copied().unwrap_or(default))
    }

    fn coding(&mut self, planar: bool) -> Result<Coding> {
        let code = self.short(Tag::Compression, 1)?;
        let unknown = || {
            format!("TIFF compression {code} is not supported; convert it with `gdal_translate -co COMPRESS=DEFLATE`")
        };
        let coding = Coding {
            compression: Compression::from_code(code).with_context(unknown)?,
            predictor: self.short(Tag::Predictor, 1)?,
            big_endian: self.decoder.byte_order() == ByteOrder::BigEndian,
            bits: self.short(Tag::BitsPerSample, 1)?.into(),
            format: self.short(Tag::SampleFormat, UNSIGNED)?,
            width: self.decoder.chunk_dimensions().0 as usize,
            samples: if planar { 1 } else { self.short(Tag::SamplesPerPixel, 1)?.into() },
            jpeg_tables: self
                .tag(Tag::JPEGTables)?
                .map_or(Ok(Vec::new()), Value::into_u8_vec)
                .map_err(damaged)?,
        };
        coding.check()?;
        Ok(coding)
    }

    /// Some bands of every pixel, side by side.
    fn read<T: Copy + Send + Sync>(
        &mut self,
        bands: &[usize],
        blank: T,
        convert: impl Fn(f32) -> T + Sync,
    ) -> Result<Vec<T>> {
        self.colour_bands()?;
        let band_count = usize::from(self.short(Tag::SamplesPerPixel, 1)?);
        ensure!(bands.iter().all(|&band| band < band_count), "it has too few bands");
        let planar = self.short(Tag::PlanarConfiguration, 1)? == 2;
        let coding = self.coding(planar)?;

        let (width, height) = (self.width as usize, self.height as usize);
        let chunk_height = self.decoder.chunk_dimensions().1 as usize;
        limits::check(coding.width as u64, chunk_height.min(height) as u64)?;
        limits::check_bytes((coding.row_bytes() * chunk_height.min(height)) as u64)?;
        limits::check_bytes(
            (width * height * (band_count * coding.bits).max(8 * bands.len() * size_of::<T>()) / 8) as u64,
        )?;

        let places = self.chunk_places(&coding, chunk_height.min(height))?;
        let (across, down) = (width.div_ceil(coding.width), height.div_ceil(chunk_height));
        let mut values = vec![blank; width * height * bands.len()];

        for plane in (0..band_count).filter(|plane| if planar { bands.contains(plane) } else { *plane == 0 }) {
            let places = places
                .get(plane * across * down..)
                .and_then(|places| places.get(..across * down));
            let stored = self.load(places.context("it lists too few strips or tiles")?)?;

            // Where each wanted band of this plane goes, and where it comes from.
            let in_plane = bands
                .iter()
                .enumerate()
                .filter(|(_, band)| !planar || **band == plane);
            let moves: Vec<(usize, usize)> = in_plane
                .map(|(slot, &band)| (slot, if planar { 0 } else { band }))
                .collect();

            let row_length = width * bands.len();
            let stripes = values.par_chunks_mut(row_length * chunk_height.min(height));
            stripes
                .zip(stored.into_par_iter().chunks(across))
                .try_for_each(|(stripe, chunks)| {
                    for (column, chunk) in chunks.into_iter().enumerate() {
                        let Some(chunk) = chunk else { continue };
                        let decoded = coding.decode(chunk, stripe.len() / row_length)?;

                        for (row, from) in stripe.chunks_mut(row_length).zip(decoded.chunks(coding.row_bytes())) {
                            let pixels = row
                                .chunks_mut(bands.len())
                                .skip(column * coding.width)
                                .take(coding.width);
                            for (x, pixel) in pixels.enumerate() {
                                for &(slot, band) in &moves {
                                    pixel[slot] = convert(coding.sample(from, x * coding.samples + band));
                                }
                            }
                        }
                    }
                    anyhow::Ok(())
                })?;
        }
        Ok(values)
    }

    fn chunk_places(&mut self, coding: &Coding, rows: usize) -> Result<Vec<(u64, u64)>> {
        let (offsets, lengths) = match self.decoder.get_chunk_type() {
            ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
            ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
        };
        let offsets = self.decoder.get_tag_u64_vec(offsets).map_err(damaged)?;
        let mut lengths = self.decoder.get_tag_u64_vec(lengths).map_err(damaged)?;

        // Writers of plain samples do not all trouble to get the lengths right.
        let plain = (coding.row_bytes() * rows) as u64;
        for length in &mut lengths {
            *length = if coding.compression == Compression::None {
                plain
            } else {
                (*length).min(4 * plain + 4096)
            };
        }
        Ok(offsets.into_iter().zip(lengths).collect())
    }

    /// The stored bytes of some chunks. GDAL gives a chunk without data the offset 0.
    fn load(&mut self, places: &[(u64, u64)]) -> Result<Vec<Option<Vec<u8>>>> {
        let stream = self.decoder.inner();
        let mut load = |&(offset, length): &(u64, u64)| -> Result<Option<Vec<u8>>> {
            if offset == 0 {
                return Ok(None);
            }
            let mut bytes: Vec<u8> = Vec::new();
            stream.seek(SeekFrom::Start(offset)).map_err(damaged)?;
            stream.take(length).read_to_end(&mut bytes).map_err(damaged)?;
            Ok(Some(bytes))
        };
        places.iter().map(&mut load).collect()
    }
}
