//! `glscape generate`: a heightmap from noise.

use super::console;
use crate::format::{
    heightmap::{self, Heightmap},
    host::Task,
    limits,
};
use crate::land::generate::{Recipe, Style, generate};
use anyhow::Result;
use clap::{ValueEnum, builder::PossibleValue, value_parser};
use std::{ops::RangeInclusive, path::PathBuf};

/// Make a heightmap from seeded noise
#[derive(clap::Args, Debug)]
pub struct Generate {
    /// The file to write: 16-bit .png, .r16 or .raw, or floats from 0 to 1 as .tif, .r32 or .asc
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Samples along each side
    #[arg(long, value_name = "N", default_value_t = Recipe::default().size as u32, value_parser = value_parser!(u32).range(2..=limits::SQUARE_SIDE as i64))]
    size: u32,
    /// Picks the landscape
    #[arg(long, value_name = "N", default_value_t = Recipe::default().seed)]
    seed: u32,
    /// The kind of landscape
    #[arg(long, value_enum, default_value_t = Recipe::default().style)]
    style: Style,
    /// How many of the largest features fit across the map
    #[arg(long, value_name = "N", default_value_t = Recipe::default().features, value_parser = within(0.1..=256.0))]
    features: f32,
    /// Layers of detail
    #[arg(long, value_name = "N", default_value_t = Recipe::default().octaves, value_parser = value_parser!(u32).range(1..=16))]
    octaves: u32,
    /// The strength of each layer against the one before, from 0 to 1
    #[arg(long, value_name = "SHARE", default_value_t = Recipe::default().roughness, value_parser = within(0.0..=1.0))]
    roughness: f32,
}

impl Generate {
    pub fn run(self) -> Result<()> {
        let Self { output, size, seed, style, features, octaves, roughness } = self;
        heightmap::check_writable(&output)?;
        let recipe = Recipe { size: size as usize, seed, style, features, octaves, roughness };
        let task = Task::begin(&format!("making {}", output.display()));
        // The writer's only note would be that 0..1 became 0..65535, which is what was asked for.
        heightmap::write(&output, &Heightmap::from_grid(generate(&recipe), Some(1.0)))?;
        drop(task);

        console::print(&format!("wrote {} ({size}x{size})", output.display()))
    }
}

impl ValueEnum for Style {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Fractal, Self::Ridged, Self::Warped]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Fractal => "fractal",
            Self::Ridged => "ridged",
            Self::Warped => "warped",
        }))
    }
}

pub fn within(range: RangeInclusive<f32>) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| {
        let number: Option<f32> = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}
