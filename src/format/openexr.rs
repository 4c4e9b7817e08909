//! OpenEXR, through the `exr` crate itself: `image` insists on red, green and blue.

use super::{damage::damaged, limits, source::Source};
use anyhow::{Context, Result};
use exr::meta::MetaData;
use exr::prelude::{AnyChannel, FlatSamples, ReadChannels, ReadLayers};
use image::{DynamicImage, Rgb, Rgb32FImage};

/// The channels that may hold heights, best first.
const HEIGHT_CHANNELS: [&str; 5] = ["R", "Y", "height", "Z", "V"];

/// Width and height, checked against the limits.
pub fn size(source: &Source) -> Result<(u32, u32)> {
    let meta = MetaData::read_from_buffered(source.open()?, false).map_err(damaged)?;
    for header in &meta.headers {
        limits::check(header.layer_size.x() as u64, header.layer_size.y() as u64)?;
        limits::check_bytes(header.layer_size.area() as u64 * header.channels.bytes_per_pixel as u64)?;
    }
    let first = meta
        .headers
        .iter()
        .find(|header| !header.deep)
        .context("deep EXR files are not supported")?;
    Ok((first.layer_size.x() as u32, first.layer_size.y() as u32))
}

/// The red or only channel, top row first.
pub fn heights(source: &Source) -> Result<Vec<f32>> {
    let mut channels = channels(source)?;
    let chosen = height_channel(&channels);
    Ok(match channels.swap_remove(chosen).sample_data {
        FlatSamples::F32(values) => values,
        other => other.values_as_f32().collect(),
    })
}

/// The picture in linear light; grey if it lacks a colour.
pub fn read(source: &Source) -> Result<DynamicImage> {
    let (width, height) = size(source)?;
    let channels = channels(source)?;
    let chosen = ["R", "G", "B"].map(|name| find(&channels, name).unwrap_or(height_channel(&channels)));
    let pixel = |x: u32, y: u32| -> Rgb<f32> {
        Rgb(chosen.map(|channel| {
            channels[channel]
                .sample_data
                .value_by_flat_index((y * width + x) as usize)
                .to_f32()
        }))
    };
    Ok(Rgb32FImage::from_fn(width, height, pixel).into())
}

/// The first layer's channels: at least one, each with a sample for every pixel.
fn channels(source: &Source) -> Result<Vec<AnyChannel<FlatSamples>>> {
    let (width, height) = size(source)?;
    let reader = exr::prelude::read()
        .no_deep_data()
        .largest_resolution_level()
        .all_channels()
        .first_valid_layer();
    let image = reader
        .all_attributes()
        .from_buffered(source.open()?)
        .map_err(damaged)?;
    let whole = |channel: &AnyChannel<FlatSamples>| channel.sample_data.len() == (width * height) as usize;
    let channels: Vec<AnyChannel<FlatSamples>> = image.layer_data.channel_data.list.into_iter().filter(whole).collect();
    (!channels.is_empty())
        .then_some(channels)
        .context("it has no channel at full resolution")
}

fn height_channel(channels: &[AnyChannel<FlatSamples>]) -> usize {
    let named = HEIGHT_CHANNELS.iter().find_map(|name| find(channels, name));
    named
        .or(channels.iter().position(|channel| channel.name != *"A"))
        .unwrap_or(0)
}

/// Finds a channel by the last part of its name, as in `Combined.R`.
fn find(channels: &[AnyChannel<FlatSamples>], name: &str) -> Option<usize> {
    let matches = |full: String| {
        full.rsplit('.')
            .next()
            .is_some_and(|last| last.eq_ignore_ascii_case(name))
    };
    channels.iter().position(|channel| matches(channel.name.to_string()))
}
