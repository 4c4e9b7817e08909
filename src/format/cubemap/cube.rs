//! Six faces of one size.

use crate::format::picture;
use anyhow::Result;
use image::imageops::{self, FilterType};
use image::{DynamicImage, GenericImage, RgbaImage};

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
}

/// Up to six faces in eight bits; any further ones are empty.
pub fn for_display(faces: Vec<DynamicImage>) -> Result<[RgbaImage; 6]> {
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
