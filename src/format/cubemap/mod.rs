//! Skies, in every form that people keep them, as the six faces of a cube map.

mod folder;
mod geometry;
mod panorama;
mod seams;
mod sheet;

use anyhow::{Context, Result, ensure};
use image::imageops::{self, FilterType};
use image::{DynamicImage, GenericImage, ImageFormat, RgbaImage};

use super::dds::{Dds, Shape};
use super::{Source, picture};
use sheet::Layout;

/// A sky.
#[derive(Clone, Debug)]
pub struct CubeMap {
    /// +X, −X, +Y, −Y, +Z and −Z: square, of one size, top row first, ready for `glTexImage2D`.
    pub faces: [RgbaImage; 6],
    /// What had to be rearranged or made up, to tell the user.
    pub notes: Vec<String>,
}

impl CubeMap {
    /// Takes faces as they are, only bringing them to one square size.
    pub fn from_faces(faces: [RgbaImage; 6]) -> Self {
        let side: u32 = faces
            .iter()
            .map(|face| face.width().min(face.height()))
            .fold(1, u32::max);
        let fit = |face: RgbaImage| -> RgbaImage {
            if face.dimensions() == (side, side) {
                face
            } else {
                imageops::resize(&face, side, side, FilterType::Triangle)
            }
        };
        Self { faces: faces.map(fit), notes: Vec::new() }
    }

    /// The mean jump in colour across the cube's edges, of 255.
    pub fn edge_mismatch(&self) -> f32 {
        seams::mean_jump(&self.faces)
    }
}

/// Reads a folder of faces, a cross, a strip, an equirectangular panorama or a DDS cube.
pub fn read(source: &Source) -> Result<CubeMap> {
    if source.is_folder() {
        return folder::read(source);
    }
    read_file(source).with_context(|| source.to_string())
}

/// Like [`read`], but every form looks as it was painted, with its front towards −Z. OpenGL lays faces out for a
/// left-handed world, so in ours they are otherwise a mirror image.
pub fn read_unmirrored(source: &Source) -> Result<CubeMap> {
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
pub(super) fn has_sky_proportions(width: u32, height: u32) -> bool {
    Layout::of(width, height).is_some()
}

fn read_file(source: &Source) -> Result<CubeMap> {
    if picture::format(source)? == ImageFormat::Dds {
        let dds = Dds::open(source)?;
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

fn read_dds(mut dds: Dds) -> Result<CubeMap> {
    ensure!(dds.width == dds.height, "its faces are {}x{}, not square", dds.width, dds.height);
    let faces = (0..6).map(|face| dds.layer(face)).collect::<Result<_>>()?;
    Ok(CubeMap::from_faces(for_display(faces)?))
}

/// Up to six faces in eight bits; any further ones are empty.
fn for_display(faces: Vec<DynamicImage>) -> Result<[RgbaImage; 6]> {
    let mut shown: [RgbaImage; 6] = Default::default();
    let width = faces[0].width();
    let height = faces[0].height();
    let is_light = |face: &DynamicImage| {
        face.as_rgb32f()
            .is_some_and(|face| face.dimensions() == (width, height))
    };
    if faces.iter().all(is_light) {
        // Tone-mapped as one picture, since an exposure for each face would show at the edges.
        let mut strip = image::Rgb32FImage::new(width, height * faces.len() as u32);
        for (index, face) in (0u32..).zip(faces.iter().filter_map(DynamicImage::as_rgb32f)) {
            strip.copy_from(face, 0, index * height)?;
        }
        let strip: RgbaImage = picture::for_display(strip.into());
        for (index, face) in (0u32..).zip(&mut shown[..faces.len()]) {
            *face = imageops::crop_imm(&strip, 0, index * height, width, height).to_image();
        }
    } else {
        shown
            .iter_mut()
            .zip(faces)
            .for_each(|(shown, face)| *shown = picture::for_display(face));
    }
    Ok(shown)
}
