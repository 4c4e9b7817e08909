//! Two pictures measured against each other, and laid out on a labelled sheet.

use super::region::Region;
use anyhow::{Result, ensure};
use glam::UVec2;
use image::{Rgba, RgbaImage, imageops};
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use nv_flip::FlipImageRgb8;

pub const PAPER: Rgba<u8> = Rgba([20, 23, 26, 255]);
pub const STRIPE: Rgba<u8> = Rgba([0, 200, 255, 255]);
const INK: u8 = 235;
/// The space round each picture.
pub const GAP: u32 = 8;
const FONT: (FontWeight, RasterHeight) = (FontWeight::Regular, RasterHeight::Size20);

/// The height of a line of text, with its gaps.
pub const LINE: u32 = FONT.1.val() as u32 + 2 * GAP;

/// How far our picture is from theirs.
pub struct Difference {
    /// The mean absolute difference of red, green and blue, in levels of 255.
    pub mean_error: f64,
    /// The mean of NVIDIA's FLIP, which models what a viewer sees on flipping between the two: from 0 to 1.
    pub flip: f64,
    /// FLIP at each pixel, from black through red to pale yellow, and striped where it is masked.
    pub map: RgbaImage,
}

/// The mean absolute difference of red, green and blue between two runs of RGBA bytes.
pub fn mean_error(ours: &[u8], theirs: &[u8]) -> f64 {
    let error =
        |(ours, theirs): (&[u8], &[u8])| -> u64 { (0..3).map(|at| u64::from(ours[at].abs_diff(theirs[at]))).sum() };
    ours.chunks_exact(4)
        .zip(theirs.chunks_exact(4))
        .map(error)
        .sum::<u64>() as f64
        / (ours.len() / 4 * 3) as f64
}

/// The same for two pictures of one size, over the pixels that no mask covers.
pub fn mean_error_outside(ours: &RgbaImage, theirs: &RgbaImage, masks: &[Region]) -> f64 {
    mean_error(ours, &patched(theirs, ours, masks)) / unmasked_share(ours, masks).max(f64::MIN_POSITIVE)
}

/// The share of a picture that no mask covers.
pub fn unmasked_share(picture: &RgbaImage, masks: &[Region]) -> f64 {
    let unmasked = picture
        .enumerate_pixels()
        .filter(|&(x, y, _)| !is_masked(masks, x, y));
    unmasked.count() as f64 / picture.pixels().len() as f64
}

fn is_masked(masks: &[Region], x: u32, y: u32) -> bool {
    masks.iter().any(|mask| mask.contains(UVec2::new(x, y)))
}

/// `theirs`, but with our pixels under the masks, so that no measure finds a difference there.
pub fn patched(theirs: &RgbaImage, ours: &RgbaImage, masks: &[Region]) -> RgbaImage {
    let pixel = |x: u32, y: u32| if is_masked(masks, x, y) { ours[(x, y)] } else { theirs[(x, y)] };
    RgbaImage::from_fn(ours.width(), ours.height(), pixel)
}

/// Stripes the masked parts of a picture.
pub fn hatch(picture: &mut RgbaImage, masks: &[Region]) {
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        if (x + y) % 10 < 2 && is_masked(masks, x, y) {
            *pixel = STRIPE;
        }
    }
}

/// A picture at another size, as a desktop would scale it.
pub fn stretched(picture: &RgbaImage, size: UVec2) -> RgbaImage {
    imageops::resize(picture, size.x, size.y, imageops::FilterType::Triangle)
}

impl Difference {
    /// Measures two pictures of one size, outside the masks. Alpha is ignored.
    pub fn between(ours: &RgbaImage, theirs: &RgbaImage, masks: &[Region]) -> Result<Self> {
        ensure!(ours.dimensions() == theirs.dimensions(), "the pictures to compare differ in size");
        let (width, height) = ours.dimensions();
        let measured = unmasked_share(ours, masks) * f64::from(width) * f64::from(height);
        ensure!(measured > 0.0, "the masks leave nothing to compare");

        let for_flip = |picture: &RgbaImage| -> FlipImageRgb8 {
            let colours: Vec<u8> = picture
                .pixels()
                .flat_map(|pixel| [pixel[0], pixel[1], pixel[2]])
                .collect();
            FlipImageRgb8::with_data(width, height, &colours)
        };
        let errors =
            nv_flip::flip(for_flip(&patched(theirs, ours, masks)), for_flip(ours), nv_flip::DEFAULT_PIXELS_PER_DEGREE);
        let colours = errors.apply_color_lut(&nv_flip::magma_lut()).to_vec();
        let colour = |x: u32, y: u32| -> Rgba<u8> {
            let start = 3 * (y as usize * width as usize + x as usize);
            Rgba([colours[start], colours[start + 1], colours[start + 2], u8::MAX])
        };
        let mut map = RgbaImage::from_fn(width, height, colour);
        hatch(&mut map, masks);

        Ok(Self {
            mean_error: mean_error_outside(ours, theirs, masks),
            flip: errors.to_vec().into_iter().map(f64::from).sum::<f64>() / measured,
            map,
        })
    }

    /// Ours, theirs and the error map in a row, each under its name.
    pub fn sheet(&self, ours: (&str, &RgbaImage), theirs: (&str, &RgbaImage)) -> RgbaImage {
        let columns = [
            (ours.0.to_owned(), ours.1),
            (theirs.0.to_owned(), theirs.1),
            (format!("FLIP {:.4}, mean error {:.2}", self.flip, self.mean_error), &self.map),
        ];
        // Names may be cut short, but the figures always have room.
        let letter = get_raster_width(FONT.0, FONT.1) as u32;
        let width = self.map.width();
        let last_width = width.max(letter * columns[2].0.len() as u32);
        let mut sheet = RgbaImage::from_pixel(2 * width + last_width + 4 * GAP, LINE + self.map.height() + GAP, PAPER);
        for (((label, picture), room), place) in columns.iter().zip([width, width, last_width]).zip(0..) {
            let left = GAP + place * (width + GAP);
            imageops::replace(&mut sheet, *picture, left.into(), LINE.into());
            write(&mut sheet, label, UVec2::new(left, 0), room);
        }
        sheet
    }
}

/// Writes as much of a [`LINE`] of text as fits into a width of `room`.
pub fn write(sheet: &mut RgbaImage, text: &str, corner: UVec2, room: u32) {
    let letter = get_raster_width(FONT.0, FONT.1) as u32;
    for (character, at) in text.chars().zip(0..room / letter) {
        stamp(sheet, character, corner.x + at * letter, corner.y + GAP);
    }
}

fn stamp(sheet: &mut RgbaImage, character: char, left: u32, top: u32) {
    let Some(glyph) = [character, '?']
        .into_iter()
        .find_map(|known| get_raster(known, FONT.0, FONT.1))
    else {
        return;
    };
    for (row, y) in glyph.raster().iter().zip(top..) {
        for (&cover, x) in row.iter().zip(left..) {
            let inked = |paper: u8| -> u8 { paper + (u16::from(INK - paper) * u16::from(cover) / 255) as u8 };
            sheet.put_pixel(x, y, Rgba([inked(PAPER[0]), inked(PAPER[1]), inked(PAPER[2]), u8::MAX]));
        }
    }
}
