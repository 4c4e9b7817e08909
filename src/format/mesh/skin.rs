//! A material's textures: finding them, and telling whether they cut anything out.

use super::builder::Look;
use crate::format::{picture, source::Source};
use anyhow::{Context, Result};
use image::imageops::{self, FilterType};
use image::{ImageFormat, RgbaImage, codecs::png::PngEncoder};

/// The alpha below which a texel is cut out, where the file names none.
pub const USUAL_CUT: f32 = 0.5;

/// The file that a path in a model means. One from the author's own disk often means a file that
/// now lies beside the model.
pub fn find(beside: &Source, path: &str) -> Option<Source> {
    let path = path.trim_matches('"');
    let name = path.rsplit(['/', '\\']).next()?;
    [path, name, &format!("textures/{name}")]
        .into_iter()
        .find_map(|path| beside.find_sibling(path))
}

/// The note on a texture that [`find`] did not find.
pub fn missing(path: &str) -> String {
    format!("the texture {} was not found", path.escape_debug().to_string().replace(r"\\", r"\"))
}

/// Makes a look cut out whatever its texture's alpha leaves below `threshold`, if that is anything.
pub fn cut_by_alpha(look: &mut Look, threshold: f32) {
    let may_have_alpha = |texture: &&Source| picture::format(texture).is_ok_and(|format| format != ImageFormat::Jpeg);
    // A texture that cannot be read is reported when it is uploaded.
    let Some(Ok(pixels)) = look.texture.as_ref().filter(may_have_alpha).map(decode) else {
        return;
    };
    look.cut_out = has_holes(&pixels, threshold).then_some(threshold);
}

/// Makes a look cut out by a picture of its own: by its alpha, or else by its grey.
pub fn cut_by_mask(look: &mut Look, mask: &Source) -> Result<()> {
    let mut cover = decode(mask)?;
    if !has_holes(&cover, USUAL_CUT) {
        cover.pixels_mut().for_each(|pixel| pixel[3] = pixel[0]);
    } else if look.texture.as_ref() == Some(mask) {
        look.cut_out = Some(USUAL_CUT);
        return Ok(());
    }
    if !has_holes(&cover, USUAL_CUT) {
        return Ok(());
    }

    // The two become one texture, so that drawing needs only one.
    let white = || Ok(RgbaImage::from_pixel(1, 1, [u8::MAX; 4].into()));
    let colours = look.texture.as_ref().map_or_else(white, decode)?;
    let (width, height) = (colours.width().max(cover.width()), colours.height().max(cover.height()));
    let [mut joined, cover] =
        [colours, cover].map(|picture| imageops::resize(&picture, width, height, FilterType::Triangle));
    joined
        .pixels_mut()
        .zip(cover.pixels())
        .for_each(|(pixel, cover)| pixel[3] = cover[3]);

    let mut bytes: Vec<u8> = Vec::new();
    joined.write_with_encoder(PngEncoder::new(&mut bytes))?;
    let texture = look
        .texture
        .as_ref()
        .unwrap_or(mask)
        .part(&format!("cut by {}", mask.name()), bytes);
    (look.texture, look.cut_out) = (Some(texture), Some(USUAL_CUT));
    Ok(())
}

fn decode(source: &Source) -> Result<RgbaImage> {
    picture::read(source)
        .map(picture::for_display)
        .with_context(|| source.name().into_owned())
}

/// An alpha that would cut everything out is one that was never filled in.
fn has_holes(picture: &RgbaImage, threshold: f32) -> bool {
    let is_cut = |pixel: &image::Rgba<u8>| f32::from(pixel[3]) < 255.0 * threshold;
    picture.pixels().any(is_cut) && !picture.pixels().all(is_cut)
}
