//! Heights from the pixels of a picture.

use anyhow::{Result, ensure};
use image::codecs::pnm::PnmDecoder;
use image::{DynamicImage, ImageFormat};
use rayon::prelude::*;

use super::encoding::{Encoding, likely_encoding};
use super::map::{Heightmap, NoData, ReadOptions};
use crate::format::geo::Measure;
use crate::format::source::Source;
use crate::format::{jpeg_luma, openexr, picture};
use crate::land::grid::Grid;

/// Reads any picture but a TIFF.
pub fn read(source: &Source, options: &ReadOptions) -> Result<Heightmap> {
    let format = picture::format(source)?;
    let is_grey = options.encoding.is_none_or(|encoding| encoding == Encoding::Grey);
    if format == ImageFormat::OpenExr && is_grey {
        let (width, height) = openexr::size(source)?;
        let grid = Grid {
            columns: width as usize,
            rows: height as usize,
            values: openexr::heights(source)?,
        };
        return Ok(Heightmap::unmeasured(grid, None));
    }
    if format == ImageFormat::Jpeg && is_grey && options.truncate_jpeg {
        return from_picture(&jpeg_luma::decode(&source.contents()?)?.into(), options);
    }

    let mut map = from_picture(&picture::read(source)?, options)?;
    if let (ImageFormat::Pnm, Some(stretched)) = (format, map.full_scale) {
        // The decoder stretches samples to the full 8 or 16 bits. Rounding gets the stored ones back exactly.
        let white = PnmDecoder::new(source.open()?)?.header().maximal_sample() as f32;
        map.grid
            .values
            .par_iter_mut()
            .for_each(|value| *value = (*value * (white / stretched)).round());
        map.full_scale = Some(white);
    }
    Ok(map)
}

/// The heights in a decoded picture. A wholly transparent pixel has none.
pub fn from_picture(picture: &DynamicImage, options: &ReadOptions) -> Result<Heightmap> {
    let channels = usize::from(picture.color().channel_count());
    let sample_bytes = usize::from(picture.color().bytes_per_pixel()) / channels;
    let encoding = options.encoding.unwrap_or(Encoding::Grey);
    let pixels = || picture.as_bytes().par_chunks_exact(channels * sample_bytes);

    let (values, full_scale): (Vec<f32>, Option<f32>) = match (encoding, sample_bytes) {
        (Encoding::Grey, 1) => (pixels().map(|pixel| f32::from(pixel[0])).collect(), Some(255.0)),
        (Encoding::Grey, 2) => {
            let red = |pixel: &[u8]| f32::from(u16::from_ne_bytes([pixel[0], pixel[1]]));
            (pixels().map(red).collect(), Some(65535.0))
        }
        (Encoding::Grey, _) => (
            pixels()
                .map(|pixel| bytemuck::pod_read_unaligned::<f32>(&pixel[..4]))
                .collect(),
            None,
        ),
        _ => {
            ensure!(sample_bytes == 1 && channels >= 3, "the {encoding} encoding needs an 8-bit colour picture");
            (
                pixels()
                    .map(|pixel| encoding.height([pixel[0], pixel[1], pixel[2]]))
                    .collect(),
                None,
            )
        }
    };
    let grid = Grid {
        columns: picture.width() as usize,
        rows: picture.height() as usize,
        values,
    };
    let mut map = Heightmap::unmeasured(grid, full_scale);

    if encoding != Encoding::Grey {
        map.measure = Measure::METRES;
        // Tile servers leave black where they have nothing.
        map.no_data = Some(encoding.height([0; 3]));
    }
    if picture.color().has_alpha() && options.no_data != Some(NoData::Nothing) {
        let is_clear = |pixel: &[u8]| pixel[pixel.len() - sample_bytes..].iter().all(|&byte| byte == 0);
        map.hide(&pixels().map(is_clear).collect::<Vec<bool>>());
    }
    if options.encoding.is_none() && picture::has_colour(picture) {
        map.notes.push(match likely_encoding(picture) {
            Some(likely) => format!("its colours look like encoded heights: try --encoding {likely}"),
            None => "this is a colour picture: its red channel gives the heights".to_owned(),
        });
    }
    Ok(map)
}
