//! What a file is for, when the user has not said.

use std::path::Path;

use anyhow::{Context, Result};
use image::ImageFormat;

use super::dds::{Dds, Shape};
use super::{Source, cubemap, heightmap, mesh, picture};

/// The things a file can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Terrain: any ordinary picture that is not a sky, and the elevation formats.
    Heightmap,
    /// A flat DDS picture.
    Texture,
    /// A sky.
    CubeMap,
    /// A 3D texture.
    Volume,
    /// A model.
    Mesh,
    /// A list of patches to tessellate.
    Patches,
}

impl Kind {
    /// The name that `inspect` prints.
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

/// Judges by extension and header. Only a picture with the proportions of a sky is decoded, to see if it has colour.
pub fn of(path: &Path) -> Result<Kind> {
    judge(&Source::File(path.to_owned())).with_context(|| path.display().to_string())
}

fn judge(source: &Source) -> Result<Kind> {
    if source.is_folder() {
        return Ok(Kind::CubeMap);
    }
    source.length()?;
    if mesh::is_readable(source.path()) {
        return Ok(Kind::Mesh);
    }
    if super::has_extension(source.path(), &["patch"]) {
        return Ok(Kind::Patches);
    }
    if heightmap::is_elevation_file(source)? {
        return Ok(Kind::Heightmap);
    }
    let format = picture::format(source)?;
    if format == ImageFormat::Dds {
        return Ok(match Dds::open(source)?.shape {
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
        _ => picture::read(source)
            .map(|picture| picture::has_colour(&picture) && heightmap::likely_encoding(&picture).is_none())?,
    };
    Ok(if is_sky { Kind::CubeMap } else { Kind::Heightmap })
}
