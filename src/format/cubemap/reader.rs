//! Which form a sky is in.

use super::cube::{CubeMap, for_display};
use super::{folder, geometry, sheet::Layout};
use crate::format::dds::{self, Layers, Shape};
use crate::format::{contents, picture, source::Source, texture};
use crate::land::parallel;
use anyhow::{Context, Result, ensure};
use image::{ImageFormat, imageops};

/// Reads a folder of faces, a cross, a strip, an equirectangular panorama or a DDS or KTX cube.
pub fn read(source: &Source) -> Result<CubeMap> {
    let source = &unwrapped(source);
    if source.is_folder() {
        return parallel::run(|| folder::read(source));
    }
    parallel::run(|| read_file(source)).with_context(|| source.to_string())
}

/// Like [`read`], but every form looks as it was painted, with its front towards −Z. OpenGL lays faces out for a
/// left-handed world, so in ours they are otherwise a mirror image.
pub fn read_unmirrored(source: &Source) -> Result<CubeMap> {
    let source = &unwrapped(source);
    let mut sky = read(source)?;
    if !picture::size(source).is_ok_and(|(width, height)| Layout::of(width, height) == Some(Layout::Panorama)) {
        sky.faces.swap(geometry::FRONT, geometry::BACK);
        for (side, face) in sky.faces.iter_mut().enumerate() {
            match side {
                geometry::TOP | geometry::BOTTOM => imageops::flip_vertical_in_place(face),
                _ => imageops::flip_horizontal_in_place(face),
            }
        }
    }
    Ok(sky)
}

/// Whether a picture of this size could be a whole sky.
pub fn has_sky_proportions(width: u32, height: u32) -> bool {
    Layout::of(width, height).is_some()
}

/// The one picture in an archive, or else the source itself.
fn unwrapped(source: &Source) -> Source {
    let is_archive = source.inside().is_some() && source.is_folder();
    let pictures = is_archive.then(|| contents::nearest(source, |file| texture::is_readable(file.path())));
    match pictures.and_then(Result::ok).as_deref() {
        Some([only]) => only.clone(),
        _ => source.clone(),
    }
}

fn read_file(source: &Source) -> Result<CubeMap> {
    if picture::format(source)? == ImageFormat::Dds {
        let dds = dds::open(source)?;
        if dds.shape == Shape::Cube {
            return read_dds(dds);
        }
    }
    let (width, height) = picture::size(source)?;
    let layout = Layout::of(width, height).with_context(|| {
        format!(
            "a {width}x{height} picture is not a sky: expected a panorama (2:1), a cross (4:3 or 3:4), \
             a strip (6:1 or 1:6) or a folder of faces"
        )
    })?;
    Ok(layout.cut(&picture::for_display(picture::read(source)?)))
}

fn read_dds(mut dds: Layers) -> Result<CubeMap> {
    ensure!(dds.width == dds.height, "its faces are {}x{}, not square", dds.width, dds.height);
    let faces = (0..6).map(|face| dds.layer(face)).collect::<Result<_>>()?;
    Ok(CubeMap::from_faces(for_display(faces)?))
}
