//! Heights from the pixels of a picture.

use super::encoding::{Encoding, likely_encoding};
use super::map::{Heightmap, NoData, ReadOptions};
use crate::format::{geo::Measure, jpeg_luma, openexr, picture, source::Source};
use crate::land::Grid;
use anyhow::{Result, ensure};
use image::{DynamicImage, ImageFormat, codecs::pnm::PnmDecoder};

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
        map.grid.change_each(|value| (value * (white / stretched)).round());
        map.full_scale = Some(white);
    }
    Ok(map)
}

/// The heights in a decoded picture. A wholly transparent pixel has none.
pub fn from_picture(picture: &DynamicImage, options: &ReadOptions) -> Result<Heightmap> {
    let channels = usize::from(picture.color().channel_count());
    let sample_bytes = usize::from(picture.color().bytes_per_pixel()) / channels;
    let encoding = options.encoding.unwrap_or(Encoding::Grey);
    let (columns, rows) = (picture.width() as usize, picture.height() as usize);
    let bytes = picture.as_bytes();
    let pixel = |column: usize, row: usize| &bytes[(row * columns + column) * channels * sample_bytes..];

    let (grid, full_scale): (Grid, Option<f32>) = match (encoding, sample_bytes) {
        (Encoding::Grey, 1) => (Grid::from_fn(columns, rows, |x, y| pixel(x, y)[0].into()), Some(255.0)),
        (Encoding::Grey, 2) => {
            let red = |x: usize, y: usize| bytemuck::pod_read_unaligned::<u16>(&pixel(x, y)[..2]).into();
            (Grid::from_fn(columns, rows, red), Some(65535.0))
        }
        (Encoding::Grey, _) => {
            let red = |x: usize, y: usize| bytemuck::pod_read_unaligned::<f32>(&pixel(x, y)[..4]);
            (Grid::from_fn(columns, rows, red), None)
        }
        _ => {
            ensure!(sample_bytes == 1 && channels >= 3, "the {encoding} encoding needs an 8-bit colour picture");
            let height = |x: usize, y: usize| encoding.height([0, 1, 2].map(|channel| pixel(x, y)[channel]));
            (Grid::from_fn(columns, rows, height), None)
        }
    };
    let mut map = Heightmap::unmeasured(grid, full_scale);

    if encoding != Encoding::Grey {
        map.measure = Measure::METRES;
        // Tile servers leave black where they have nothing.
        map.no_data = Some(encoding.height([0; 3]));
    }
    if picture.color().has_alpha() && options.no_data != Some(NoData::Nothing) {
        let is_clear = |pixel: &[u8]| pixel[pixel.len() - sample_bytes..].iter().all(|&byte| byte == 0);
        let pixels = bytes.chunks_exact(channels * sample_bytes);
        map.hide(&pixels.map(is_clear).collect::<Vec<bool>>());
    }
    if options.encoding.is_none() && picture::has_colour(picture) {
        map.notes.push(match likely_encoding(picture) {
            Some(likely) => format!("its colours look like encoded heights: try --encoding {likely}"),
            None => "this is a colour picture: its red channel gives the heights".to_owned(),
        });
    }
    Ok(map)
}
