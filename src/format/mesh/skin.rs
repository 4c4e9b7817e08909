//! A material's textures: finding them, and telling whether they cut anything out.

use super::builder::Look;
use crate::format::{picture, source::Source};
use anyhow::{Context, Result};
use image::imageops::{self, FilterType};
use image::{ImageFormat, RgbaImage, codecs::png::PngEncoder};
use std::collections::HashMap;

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

/// How many texels of each texture have each alpha. Many materials may share one texture, and it is decoded once.
#[derive(Default)]
pub struct Alphas(HashMap<Source, [u64; 256]>);

impl Alphas {
    /// Makes a look cut out whatever its texture's alpha leaves below `threshold`, if that is anything.
    pub fn cut(&mut self, look: &mut Look, threshold: f32) {
        let counts = look.texture.as_ref().map(|texture| self.counts(texture));
        look.cut_out = counts
            .filter(|counts| has_holes(counts, threshold))
            .map(|_| threshold);
    }

    /// The same for a format that does not say what alpha is for. An outline is mostly clear or solid, where gloss
    /// and heights lie in between.
    pub fn cut_if_outline(&mut self, look: &mut Look, notes: &mut Vec<String>) {
        let Some(texture) = &look.texture else { return };
        let counts = self.counts(texture);
        if !has_holes(&counts, USUAL_CUT) {
            return;
        }

        let [clear, between, solid] = [0..32, 32..224, 224..256].map(|range| counts[range].iter().sum::<u64>());
        let is_outline = clear > 0 && solid > 0 && clear + solid > between;
        look.cut_out = is_outline.then_some(USUAL_CUT);

        let verdict = match is_outline {
            true => "looks like an outline, so it cuts holes",
            false => "looks like gloss and not like an outline, so it cuts nothing out",
        };
        let is_users = !matches!(texture, Source::Embedded { .. });
        notes.extend(is_users.then(|| format!("the alpha of {} {verdict}", texture.name())));
    }

    fn counts(&mut self, texture: &Source) -> [u64; 256] {
        *self.0.entry(texture.clone()).or_insert_with(|| {
            // A texture that cannot be read is reported when it is uploaded.
            let may_have_alpha = picture::format(texture).is_ok_and(|format| format != ImageFormat::Jpeg);
            let pixels = may_have_alpha.then(|| decode(texture).ok()).flatten();
            count_alphas(&pixels.unwrap_or_default())
        })
    }
}

/// Makes a look cut out by a picture of its own: by its alpha, or else by its grey.
pub fn cut_by_mask(look: &mut Look, mask: &Source) -> Result<()> {
    let mut cover = decode(mask)?;
    if !has_holes(&count_alphas(&cover), USUAL_CUT) {
        cover.pixels_mut().for_each(|pixel| pixel[3] = pixel[0]);
    } else if look.texture.as_ref() == Some(mask) {
        look.cut_out = Some(USUAL_CUT);
        return Ok(());
    }
    if !has_holes(&count_alphas(&cover), USUAL_CUT) {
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

fn count_alphas(picture: &RgbaImage) -> [u64; 256] {
    let mut counts = [0; 256];
    picture.pixels().for_each(|pixel| counts[usize::from(pixel[3])] += 1);
    counts
}

/// An alpha that would cut everything out is one that was never filled in.
fn has_holes(counts: &[u64; 256], threshold: f32) -> bool {
    let (cut, kept) = counts.split_at(((255.0 * threshold).ceil() as usize).min(counts.len()));
    [cut, kept].iter().all(|part| part.iter().any(|&count| count > 0))
}
