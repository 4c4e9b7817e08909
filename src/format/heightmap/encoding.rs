//! The ways in which a picture's colours can stand for heights.

use anyhow::{Result, bail};
use image::{DynamicImage, GenericImageView};
use std::{fmt, str::FromStr};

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

    pub(super) fn height(self, [red, green, blue]: [u8; 3]) -> f32 {
        let number: i32 = i32::from_be_bytes([0, red, green, blue]);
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
        let name: String = text.trim().to_lowercase().replace("gray", "grey");
        match Self::ALL.into_iter().find(|encoding| encoding.to_string() == name) {
            Some(encoding) => Ok(encoding),
            None => bail!("expected grey, terrain-rgb or terrarium"),
        }
    }
}

/// In both encodings red is the top digit: it stays within Earth's heights, and hardly moves while the others race.
pub fn likely_encoding(picture: &DynamicImage) -> Option<Encoding> {
    const PROBES: u32 = 64;
    let (mut red_change, mut other_change): (u32, u32) = (0, 0);
    let mut colours: Vec<[u8; 3]> = Vec::new();
    for probe in 0..PROBES * PROBES {
        let (x, y): (u32, u32) =
            (probe % PROBES * picture.width() / PROBES, probe / PROBES * picture.height() / PROBES);
        let [here, next]: [[u8; 4]; 2] = [x, (x + 1).min(picture.width() - 1)].map(|x| picture.get_pixel(x, y).0);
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
