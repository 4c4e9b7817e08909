//! `glscape info --check`: does this driver draw the built-in scenes as they should look?

use crate::gl::{Gpu, Target, glsl::Library, target::Offscreen};
use crate::scene::{Renderer, Scene, file::built_in::BUILT_IN};
use crate::setting::assets::ASSETS;
use anyhow::{Context, Result};
use glam::UVec2;
use image::{RgbImage, buffer::ConvertBuffer, imageops};
use serde_json::{Value, json};

/// The size that scenes are drawn at. They are compared at a quarter of it, where single blades no longer matter.
const SIZE: UVec2 = UVec2::new(256, 144);
const REDUCTION: u32 = 4;
/// What drivers differ in by right is switched off.
const PLAIN: [(&str, &str); 2] = [("quality", "low"), ("frame.anisotropy", "1")];
/// The largest errors that pass, in levels of 255: over the whole picture, and over any eighth by sixth of it.
const MEAN_LIMIT: f64 = 3.0;
const PATCH_LIMIT: f64 = 10.0;

/// How one scene came out.
pub struct Verdict {
    scene: &'static str,
    /// The mean and the worst patch's error, or why there is no picture.
    errors: Result<(f64, f64)>,
}

impl Verdict {
    pub fn passed(&self) -> bool {
        matches!(self.errors, Ok((mean, patch)) if mean <= MEAN_LIMIT && patch <= PATCH_LIMIT)
    }

    pub fn in_words(&self) -> String {
        let word = if self.passed() { "right" } else { "WRONG" };
        match &self.errors {
            Ok((mean, patch)) => format!("  {:<30}{word}: mean error {mean:.2}, worst patch {patch:.2}\n", self.scene),
            Err(failure) => format!("  {:<30}{word}: {failure:#}\n", self.scene),
        }
    }

    pub fn as_json(&self) -> Value {
        match &self.errors {
            Ok((mean, patch)) => {
                json!({ "scene": self.scene, "passed": self.passed(), "mean_error": mean, "worst_patch": patch })
            }
            Err(failure) => json!({ "scene": self.scene, "passed": false, "error": format!("{failure:#}") }),
        }
    }
}

/// Draws every built-in scene, and holds it against its thumbnail.
pub fn check_scenes(gpu: &Gpu) -> Result<Vec<Verdict>> {
    let frame = Offscreen::new(gpu, SIZE, 0)?;
    let errors_of = |scene: &str| Ok(errors(&draw(gpu, frame.target, scene)?, &thumbnail(scene)?));
    Ok(BUILT_IN
        .map(|scene| Verdict { scene, errors: errors_of(scene) })
        .into())
}

fn draw(gpu: &Gpu, target: Target, name: &str) -> Result<RgbImage> {
    let mut scene = Scene::built_in(name)?;
    for (key, value) in PLAIN {
        scene.set(key, value)?;
    }

    let mut renderer = Renderer::new(gpu, &scene, &Library::default())?;
    renderer.draw(target, &scene.settings.camera, scene.settings.frame.time)?;
    let picture = target.picture(gpu)?;
    Ok(imageops::thumbnail(&picture, SIZE.x / REDUCTION, SIZE.y / REDUCTION).convert())
}

fn thumbnail(name: &str) -> Result<RgbImage> {
    let file = ASSETS
        .get_file(format!("thumbnails/{name}.png"))
        .context("it has no thumbnail")?;
    Ok(image::load_from_memory(file.contents())?.into_rgb8())
}

/// The mean absolute error of the whole, and that of the worst patch, which catches a small thing gone missing.
fn errors(found: &RgbImage, expected: &RgbImage) -> (f64, f64) {
    let mut sums = [0.0; 8 * 6];
    for ((x, y, found), expected) in found.enumerate_pixels().zip(expected.pixels()) {
        let gap: f64 = (0..3)
            .map(|channel| f64::from(found[channel].abs_diff(expected[channel])))
            .sum();
        let patch = y * 6 * REDUCTION / SIZE.y * 8 + x * 8 * REDUCTION / SIZE.x;
        sums[patch as usize] += gap;
    }

    let values = found.len() as f64;
    let worst = sums.into_iter().fold(0.0, f64::max);
    (sums.iter().sum::<f64>() / values, worst * sums.len() as f64 / values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_blank_picture_and_one_with_a_small_hole_are_wrong() {
        let right = thumbnail("nature").unwrap();
        let passes = |found: &RgbImage| Verdict { scene: "nature", errors: Ok(errors(found, &right)) }.passed();
        let mut holed = right.clone();
        imageops::replace(&mut holed, &RgbImage::new(4, 3), 33, 7);

        assert!(passes(&right));
        assert!(!passes(&holed) && errors(&holed, &right).0 < MEAN_LIMIT);
        assert!(!passes(&RgbImage::new(right.width(), right.height())));
    }
}
