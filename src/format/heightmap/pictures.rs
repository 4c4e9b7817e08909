//! Heights from the pixels of a picture.

use std::fmt;
use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use image::codecs::pnm::PnmDecoder;
use image::{DynamicImage, GenericImageView, ImageFormat};
use rayon::prelude::*;

use super::Heightmap;
use crate::format::{Source, openexr, picture};
use crate::land::grid::Grid;

/// How colours stand for heights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    /// The grey level, or the red channel.
    Grey,
    /// Mapbox: tenths of a metre above −10,000 m, in 24 bits.
    TerrainRgb,
    /// Mapzen: 256ths of a metre above −32,768 m, in 24 bits.
    Terrarium,
}

impl Encoding {
    const ALL: [Self; 3] = [Self::Grey, Self::TerrainRgb, Self::Terrarium];

    fn height(self, [red, green, blue]: [u8; 3]) -> f32 {
        let number = i32::from_be_bytes([0, red, green, blue]);
        match self {
            Self::Grey => red.into(),
            Self::TerrainRgb => (number - 100_000) as f32 / 10.0,
            Self::Terrarium => (number - (32_768 << 8)) as f32 / 256.0,
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Grey => "grey",
            Self::TerrainRgb => "terrain-rgb",
            Self::Terrarium => "terrarium",
        })
    }
}

impl FromStr for Encoding {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase().replace("gray", "grey");
        match Self::ALL.into_iter().find(|encoding| encoding.to_string() == name) {
            Some(encoding) => Ok(encoding),
            None => bail!("expected grey, terrain-rgb or terrarium"),
        }
    }
}

/// Reads any picture but a TIFF.
pub fn read(source: &Source, encoding: Option<Encoding>) -> Result<Heightmap> {
    let format = picture::format(source)?;
    if format == ImageFormat::OpenExr && encoding.is_none_or(|encoding| encoding == Encoding::Grey) {
        let (width, height) = openexr::size(source)?;
        let grid = Grid {
            columns: width as usize,
            rows: height as usize,
            values: openexr::heights(source)?,
        };
        return Ok(Heightmap::unmeasured(grid, None));
    }
    let mut map = from_picture(&picture::read(source)?, encoding)?;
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

/// The heights in a decoded picture. Alpha is ignored.
pub fn from_picture(picture: &DynamicImage, asked: Option<Encoding>) -> Result<Heightmap> {
    let channels: usize = picture.color().channel_count().into();
    let sample_bytes = usize::from(picture.color().bytes_per_pixel()) / channels;
    let encoding = asked.unwrap_or(Encoding::Grey);
    let pixels = picture.as_bytes().par_chunks_exact(channels * sample_bytes);
    let (values, full_scale): (Vec<f32>, Option<f32>) = match (encoding, sample_bytes) {
        (Encoding::Grey, 1) => (pixels.map(|pixel| f32::from(pixel[0])).collect(), Some(255.0)),
        (Encoding::Grey, 2) => (
            pixels
                .map(|pixel| f32::from(u16::from_ne_bytes([pixel[0], pixel[1]])))
                .collect(),
            Some(65535.0),
        ),
        (Encoding::Grey, _) => (
            pixels
                .map(|pixel| bytemuck::pod_read_unaligned::<f32>(&pixel[..4]))
                .collect(),
            None,
        ),
        _ => {
            ensure!(sample_bytes == 1 && channels >= 3, "the {encoding} encoding needs an 8-bit colour picture");
            (
                pixels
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
    // Tile servers leave black where they have nothing.
    map.no_data = (encoding != Encoding::Grey).then(|| encoding.height([0; 3]));
    if asked.is_none() && picture::has_colour(picture) {
        map.notes.push(match likely_encoding(picture) {
            Some(likely) => format!("its colours look like encoded heights: try --encoding {likely}"),
            None => "this is a colour picture: its red channel gives the heights".to_owned(),
        });
    }
    Ok(map)
}

/// In both encodings red is the top digit: it stays within Earth's heights, and hardly moves while the others race.
pub fn likely_encoding(picture: &DynamicImage) -> Option<Encoding> {
    const PROBES: u32 = 64;
    let mut red_change: u32 = 0;
    let mut other_change: u32 = 0;
    let mut colours: Vec<[u8; 3]> = Vec::new();
    for probe in 0..PROBES * PROBES {
        let x = probe % PROBES * picture.width() / PROBES;
        let y = probe / PROBES * picture.height() / PROBES;
        let [here, next] = [x, (x + 1).min(picture.width() - 1)].map(|x| picture.get_pixel(x, y).0);
        let change = |channel: usize| -> u32 { here[channel].abs_diff(next[channel]).into() };
        if here[..3] != [0; 3] && next[..3] != [0; 3] {
            red_change += change(0);
            other_change += change(1) + change(2);
            colours.push([here[0], here[1], here[2]]);
        }
    }
    let earthly = |encoding: &Encoding| {
        colours
            .iter()
            .all(|&colour| (-11_000.0..9_000.0).contains(&encoding.height(colour)))
    };
    [Encoding::TerrainRgb, Encoding::Terrarium]
        .into_iter()
        .find(earthly)
        .filter(|_| other_change > 20 * red_change)
}
