//! Encodes finished assets and puts them in `assets/`.

use anyhow::{Context, Result};
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbImage};
use std::fs;
use std::path::{Path, PathBuf};

/// The place of a file in the repository's `assets/`.
pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("assets").join(name)
}

/// Replaces an asset in one step, so that a build never embeds half a file.
pub fn write(name: &str, content: impl AsRef<[u8]>) -> Result<()> {
    let target = path(name);
    let partial = path(&format!("{name}.part"));
    let folder = target.parent().context("an asset lies in a folder")?;
    fs::create_dir_all(folder)
        .and_then(|()| fs::write(&partial, &content))
        .and_then(|()| fs::rename(&partial, &target))
        .with_context(|| format!("cannot write {}", target.display()))?;
    println!("{:>5} kB  assets/{name}", content.as_ref().len().div_ceil(1000));
    Ok(())
}

/// Writes a JPEG of a quality in 1..=100.
pub fn jpeg(name: &str, picture: RgbImage, quality: u8) -> Result<()> {
    let mut content: Vec<u8> = Vec::new();
    picture.write_with_encoder(JpegEncoder::new_with_quality(&mut content, quality))?;
    write(name, content)
}

/// Writes the smaller of a filtered and an unfiltered PNG.
pub fn png(name: &str, picture: impl Into<DynamicImage>) -> Result<()> {
    let picture: DynamicImage = picture.into();
    let encode = |filter: FilterType| -> Result<Vec<u8>> {
        let mut content: Vec<u8> = Vec::new();
        picture.write_with_encoder(PngEncoder::new_with_quality(&mut content, CompressionType::Best, filter))?;
        Ok(content)
    };
    write(name, std::cmp::min_by_key(encode(FilterType::Adaptive)?, encode(FilterType::NoFilter)?, Vec::len))
}
