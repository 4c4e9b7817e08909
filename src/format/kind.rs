//! What a file is for, when the user has not said.

use super::dds::{self, Shape};
use super::{contents, cubemap, heightmap, mesh, name, picture, source::Source};
use anyhow::{Context, Result, bail};
use image::{DynamicImage, GenericImageView, ImageFormat};
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Terrain: any ordinary picture that is not a sky, the elevation formats, and tiles of them.
    Heightmap,
    /// A flat DDS or KTX picture.
    Texture,
    CubeMap,
    Volume,
    Mesh,
    Patches,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Heightmap => "heightmap",
            Self::Texture => "texture",
            Self::CubeMap => "cubemap",
            Self::Volume => "volume",
            Self::Mesh => "mesh",
            Self::Patches => "patches",
        }
    }
}

/// Judges by extension and header, and a folder or an archive by what it holds. Only a picture with
/// the proportions of a sky is decoded, to see if it has colour.
pub fn of(path: &Path) -> Result<Kind> {
    let source = Source::File(path.to_owned());
    let kind = if source.is_folder() { judge_folder(&source) } else { judge_file(&source) };
    kind.with_context(|| source.to_string())
}

/// Whether a file is a colour picture that is neither encoded heights nor laid out as a sky.
pub fn is_screenshot(path: &Path) -> bool {
    let source = Source::File(path.to_owned());
    let ordinary = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::Tga, ImageFormat::WebP];
    if !picture::format(&source).is_ok_and(|format| ordinary.contains(&format)) {
        return false;
    }
    picture::read(&source).is_ok_and(|picture| is_scenery(&picture) && !is_laid_out_as_sky(&picture))
}

fn judge_folder(folder: &Source) -> Result<Kind> {
    let faces = cubemap::faces_in(folder)?;
    if faces >= 5 {
        return Ok(Kind::CubeMap);
    }

    let is_model = |file: &Source| mesh::is_readable(file.path());
    let wanted = contents::nearest(folder, |file| is_model(file) || heightmap::is_tile(file))?;
    if !wanted.is_empty() {
        return Ok(if wanted.iter().any(is_model) { Kind::Mesh } else { Kind::Heightmap });
    }

    match &contents::nearest(folder, |file| heightmap::is_readable(file.path()))?[..] {
        // The sky's reader says which faces are missing.
        _ if faces >= 2 => Ok(Kind::CubeMap),
        [only] => judge_file(only).with_context(|| contents::name_below(only, folder)),
        _ => bail!(
            "it holds no sky faces (named right, left, top, …, or posx, px, _rt, …), no model, and no tiles \
             (placed by their coordinates, or named _x0_y0, …) {}; a file of bare samples needs --raw",
            contents::searched()
        ),
    }
}

fn judge_file(source: &Source) -> Result<Kind> {
    source.length()?;
    if mesh::is_model(source) {
        return Ok(Kind::Mesh);
    }
    if name::has_extension(source.path(), &["patch"]) {
        return Ok(Kind::Patches);
    }
    if heightmap::is_elevation_file(source)? {
        return Ok(Kind::Heightmap);
    }

    let format = picture::format(source)?;
    if format == ImageFormat::Dds {
        return Ok(match dds::open(source)?.shape {
            Shape::Flat => Kind::Texture,
            Shape::Cube => Kind::CubeMap,
            Shape::Volume => Kind::Volume,
        });
    }

    let (width, height) = picture::size(source)?;
    let is_sky = match format {
        _ if !cubemap::has_sky_proportions(width, height) => false,
        ImageFormat::Hdr => true,
        ImageFormat::Tiff => false,
        _ => is_scenery(&picture::read(source)?),
    };
    Ok(if is_sky { Kind::CubeMap } else { Kind::Heightmap })
}

fn is_scenery(picture: &DynamicImage) -> bool {
    picture::has_colour(picture) && heightmap::likely_encoding(picture).is_none()
}

/// A screenshot is often 4:3 too, but a cross has nothing in its corners.
fn is_laid_out_as_sky(picture: &DynamicImage) -> bool {
    let (width, height) = picture.dimensions();
    if !cubemap::has_sky_proportions(width, height) {
        return false;
    }
    let could_be_cross = width.max(height) * 2 < width.min(height) * 3;
    let corners = [(1, 1), (15, 1), (1, 15), (15, 15), (3, 3), (13, 13)];
    let colours = corners.map(|(x, y)| picture.get_pixel(x * width / 16, y * height / 16).0);
    let is_alike = |colour: &[u8; 4]| colour.iter().zip(colours[0]).all(|(a, b)| a.abs_diff(b) < 4);
    !could_be_cross || colours.iter().all(is_alike)
}
