//! TIFF, through the `tiff` crate itself: `image` refuses signed and 32-bit grey samples.

use anyhow::{Context, Result, bail, ensure};
use image::{DynamicImage, ImageBuffer, Primitive, Rgba};
use tiff::ColorType;
use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits, ifd::Value};
use tiff::tags::Tag;

use super::picture::damaged;
use super::source::Stream;
use super::{Source, limits};

/// The first image of a TIFF file, with only its header read.
pub struct TiffFile {
    /// Pixels in a row.
    pub width: u32,
    /// Number of rows.
    pub height: u32,
    /// What a pixel holds.
    pub colour: ColorType,
    decoder: Decoder<Box<dyn Stream>>,
    /// Whether each band is stored whole, one after the other.
    planar: bool,
    /// Where each strip or tile begins.
    chunk_offsets: Vec<u64>,
}

impl TiffFile {
    /// Reads and checks the header.
    pub fn open(source: &Source) -> Result<Self> {
        let mut allowance = Limits::default();
        allowance.decoding_buffer_size = limits::MAX_DECODED_BYTES as usize;
        allowance.intermediate_buffer_size = limits::MAX_DECODED_BYTES as usize;
        let mut decoder = Decoder::new(source.open()?).map_err(damaged)?.with_limits(allowance);
        let (width, height) = decoder.dimensions().map_err(damaged)?;
        limits::check(width.into(), height.into())?;
        let palette = decoder
            .find_tag_unsigned(Tag::PhotometricInterpretation)
            .map_err(damaged)?
            == Some(3u16);
        ensure!(!palette, "a TIFF with a palette is not supported; convert it with `gdal_translate -expand rgb`");
        let colour = decoder.colortype().map_err(damaged)?;
        let known =
            matches!(colour, ColorType::Gray(_) | ColorType::RGB(_) | ColorType::RGBA(_) | ColorType::Multiband { .. });
        ensure!(
            known && matches!(colour.bit_depth(), 8 | 16 | 32 | 64),
            "TIFF pixels of type {colour:?} are not supported"
        );
        let pixel_bytes = u64::from(colour.num_samples()) * u64::from(colour.bit_depth() / 8);
        limits::check_bytes(u64::from(width * height) * pixel_bytes)?;
        // None, LZW, JPEG, the two codes for Deflate, PackBits and Zstandard.
        let compression = decoder
            .find_tag_unsigned(Tag::Compression)
            .map_err(damaged)?
            .unwrap_or(1);
        ensure!(
            matches!(compression, 1 | 5 | 7 | 8 | 32946 | 32773 | 50000),
            "TIFF compression {compression} is not supported; convert it with `gdal_translate -co COMPRESS=DEFLATE`"
        );
        let planar = decoder.find_tag_unsigned(Tag::PlanarConfiguration).map_err(damaged)? == Some(2u16);
        let offsets = match decoder.get_chunk_type() {
            ChunkType::Strip => Tag::StripOffsets,
            ChunkType::Tile => Tag::TileOffsets,
        };
        let chunk_offsets = decoder.get_tag_u64_vec(offsets).map_err(damaged)?;
        Ok(Self { width, height, colour, decoder, planar, chunk_offsets })
    }

    /// A tag's value, if it is there.
    pub fn tag(&mut self, tag: Tag) -> Result<Option<Value>> {
        self.decoder.find_tag(tag).map_err(damaged)
    }

    /// The first band, and its largest possible value if it is made of small unsigned integers. Strips or tiles that
    /// the file leaves out are filled with `blank`.
    pub fn first_band(&mut self, blank: f32) -> Result<(Vec<f32>, Option<f32>)> {
        let width = self.width as usize;
        let height = self.height as usize;
        if !self.is_sparse() {
            let samples = self.decoder.read_image().map_err(damaged)?;
            return self.first_of(samples, width * height);
        }
        let (chunk_width, chunk_height) = self.decoder.chunk_dimensions();
        let across = self.width.div_ceil(chunk_width);
        let mut values = vec![blank; width * height];
        let mut full_scale: Option<f32> = None;
        for chunk in 0..across * self.height.div_ceil(chunk_height) {
            if self.chunk_offsets.get(chunk as usize) == Some(&0) {
                continue;
            }
            let samples = self.decoder.read_chunk(chunk).map_err(damaged)?;
            let (columns, rows) = self.decoder.chunk_data_dimensions(chunk);
            let part: Vec<f32>;
            (part, full_scale) = self.first_of(samples, (columns * rows) as usize)?;
            let corner = (chunk / across * chunk_height * self.width + chunk % across * chunk_width) as usize;
            for (row, stored) in values[corner..].chunks_mut(width).zip(part.chunks(columns as usize)) {
                row[..stored.len()].copy_from_slice(stored);
            }
        }
        Ok((values, full_scale))
    }

    /// GDAL gives a strip or tile without data the offset 0. The decoder would take the file's header for its samples.
    fn is_sparse(&self) -> bool {
        self.chunk_offsets.contains(&0)
    }

    fn first_of(&mut self, mut samples: DecodingResult, pixels: usize) -> Result<(Vec<f32>, Option<f32>)> {
        // The decoder makes a negative of a "white is zero" image, but heights are the stored values.
        if self
            .decoder
            .find_tag_unsigned(Tag::PhotometricInterpretation)
            .map_err(damaged)?
            == Some(0u16)
        {
            match &mut samples {
                DecodingResult::F32(samples) => samples.iter_mut().for_each(|sample| *sample = 1.0 - *sample),
                DecodingResult::F64(samples) => samples.iter_mut().for_each(|sample| *sample = 1.0 - *sample),
                integers => integers
                    .as_buffer(0)
                    .as_bytes_mut()
                    .iter_mut()
                    .for_each(|byte| *byte = !*byte),
            }
        }
        fn band<T: Copy>(samples: Vec<T>, pixels: usize, convert: impl Fn(T) -> f32) -> Vec<f32> {
            samples
                .iter()
                .step_by((samples.len() / pixels).max(1))
                .map(|&sample| convert(sample))
                .collect()
        }
        Ok(match samples {
            DecodingResult::U8(samples) => (band(samples, pixels, f32::from), Some(255.0)),
            DecodingResult::U16(samples) => (band(samples, pixels, f32::from), Some(65535.0)),
            DecodingResult::U32(samples) => (band(samples, pixels, |sample| sample as f32), None),
            DecodingResult::U64(samples) => (band(samples, pixels, |sample| sample as f32), None),
            DecodingResult::I8(samples) => (band(samples, pixels, f32::from), None),
            DecodingResult::I16(samples) => (band(samples, pixels, f32::from), None),
            DecodingResult::I32(samples) => (band(samples, pixels, |sample| sample as f32), None),
            DecodingResult::I64(samples) => (band(samples, pixels, |sample| sample as f32), None),
            DecodingResult::F16(samples) => (band(samples, pixels, f32::from), None),
            DecodingResult::F32(samples) if samples.len() == pixels => (samples, None),
            DecodingResult::F32(samples) => (band(samples, pixels, |sample| sample), None),
            DecodingResult::F64(samples) => (band(samples, pixels, |sample| sample as f32), None),
        })
    }

    /// The image as a picture.
    pub fn picture(&mut self) -> Result<DynamicImage> {
        ensure!(!self.is_sparse(), "a sparse colour TIFF is not supported; convert it with `gdal_translate`");
        let mut samples = DecodingResult::U8(Vec::new());
        self.decoder.read_image_to_buffer(&mut samples).map_err(damaged)?;
        let picture = match samples {
            DecodingResult::U8(samples) => {
                ImageBuffer::<Rgba<u8>, _>::from_vec(self.width, self.height, self.rgba(&samples)).map(Into::into)
            }
            DecodingResult::U16(samples) => {
                ImageBuffer::<Rgba<u16>, _>::from_vec(self.width, self.height, self.rgba(&samples)).map(Into::into)
            }
            DecodingResult::F32(samples) => {
                ImageBuffer::<Rgba<f32>, _>::from_vec(self.width, self.height, self.rgba(&samples)).map(Into::into)
            }
            _ => bail!("its samples can be heights, but not colours"),
        };
        picture.context("it holds fewer samples than its header says")
    }

    fn rgba<T: Primitive>(&self, samples: &[T]) -> Vec<T> {
        let pixels = (self.width * self.height) as usize;
        let bands = samples.len() / pixels;
        let order: [usize; 4] = if bands < 3 { [0, 0, 0, 1] } else { [0, 1, 2, 3] };
        let sample = |pixel: usize, band: usize| -> T {
            match band < bands {
                true => samples[if self.planar { band * pixels + pixel } else { pixel * bands + band }],
                false => T::DEFAULT_MAX_VALUE,
            }
        };
        (0..pixels)
            .flat_map(|pixel| order.map(|band| sample(pixel, band)))
            .collect()
    }
}
