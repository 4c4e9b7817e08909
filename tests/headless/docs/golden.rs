//! The pictures in the docs, and the settings reference, are what the program makes today.
//!
//! After a deliberate change, `GLSCAPE_BLESS=1 cargo test --test headless golden` writes them anew.

use crate::support::*;
use image::{
    RgbImage,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use nv_flip::FlipImageRgb8;
use std::{
    env, fs,
    path::{Path, PathBuf},
};

/// The pictures of `docs/images/` that are not simply a built-in scene at 640×360, and how each is rendered.
const VIEWS: &[(&str, &str)] = &[
    ("valley", "valley --size 1280x720"),
    ("valley-ridge", "valley --step 2 --size 640x360"),
    ("valley-sunset", "valley --step 4 --size 640x360"),
    ("valley-winter", "valley --step 6 --size 640x360"),
];

/// The highest mean FLIP error. It leaves room for another version of Mesa to round otherwise.
const MEAN_ERROR: f32 = 0.02;
/// The share of the pixels that may be plainly wrong, which catches a small thing gone missing.
const WRONG_SHARE: f32 = 0.002;
const PLAINLY_WRONG: f32 = 0.4;
/// A 4K screen of 0.7 m, seen from 0.7 m: FLIP's usual observer.
const PIXELS_PER_DEGREE: f32 = 67.0;

fn blessing() -> bool {
    env::var_os("GLSCAPE_BLESS").is_some_and(|value| value == "1")
}

/// Compares a picture with its golden file. On a failure, it and the difference are written into `evidence`.
fn compare(picture: &RgbImage, golden: &Path, evidence: &Path) -> Result<(), String> {
    let (width, height) = picture.dimensions();
    let keep = |picture: &RgbImage, ending: &str| -> PathBuf {
        let file = evidence.join(golden.file_name().unwrap()).with_extension(ending);
        fs::create_dir_all(evidence).unwrap();
        picture.save(&file).unwrap();
        file
    };
    let fail = |cause: String| format!("{}: {cause}; see {}", golden.display(), keep(picture, "png").display());
    let bytes = fs::read(golden).map_err(|cause| fail(cause.to_string()))?;
    let expected = image::load_from_memory(&bytes)
        .map_err(|cause| fail(cause.to_string()))?
        .into_rgb8();
    if expected.dimensions() != (width, height) {
        return Err(fail(format!("it is not {width}x{height}")));
    }
    if expected == *picture {
        return Ok(());
    }
    let [expected, found] = [&expected, picture].map(|picture| FlipImageRgb8::with_data(width, height, picture));
    let map = nv_flip::flip(expected, found, PIXELS_PER_DEGREE);
    let errors = map.to_vec();
    let mean = errors.iter().sum::<f32>() / errors.len() as f32;
    let wrong = errors.iter().filter(|&&error| error > PLAINLY_WRONG).count() as f32 / errors.len() as f32;
    if mean <= MEAN_ERROR && wrong <= WRONG_SHARE {
        return Ok(());
    }
    keep(
        &RgbImage::from_raw(width, height, map.apply_color_lut(&nv_flip::magma_lut()).to_vec()).unwrap(),
        "flip.png",
    );
    Err(fail(format!(
        "a mean FLIP error of {mean:.3}, with {:.2}% of the pixels plainly wrong",
        100.0 * wrong
    )))
}

/// Renders each picture, given its name below `docs/images/` and its arguments.
fn check(pictures: impl Iterator<Item = (String, String)>) {
    let mut failures: Vec<String> = Vec::new();
    for (name, arguments) in pictures {
        let picture = Glscape::new(["render"]).words(&arguments).words(UNDITHERED).picture();
        let golden = project().join(format!("docs/images/{name}.png"));
        let evidence = Path::new(env!("CARGO_TARGET_TMPDIR")).join("golden").join(&name);
        if blessing() {
            let mut bytes: Vec<u8> = Vec::new();
            let encoder = PngEncoder::new_with_quality(&mut bytes, CompressionType::Best, FilterType::Adaptive);
            picture.write_with_encoder(encoder).unwrap();
            fs::create_dir_all(golden.parent().unwrap()).unwrap();
            fs::write(&golden, bytes).unwrap();
        }
        failures.extend(compare(&picture, &golden, evidence.parent().unwrap()).err());
    }
    assert!(failures.is_empty(), "{}\nIf that is meant, run again with GLSCAPE_BLESS=1.", failures.join("\n"));
}

#[test]
fn each_scene_looks_as_the_docs_show_it() {
    let plain = built_in_scenes()
        .into_iter()
        .filter(|scene| VIEWS.iter().all(|(name, _)| name != scene));
    let plain = plain.map(|scene| (scene.clone(), format!("{scene} --size 640x360")));
    check(plain.chain(VIEWS.iter().map(|&(name, arguments)| (name.into(), arguments.into()))));
}

#[test]
fn each_lesson_looks_as_its_page_shows_it() {
    check(
        lessons()
            .iter()
            .map(|(name, _)| (format!("lessons/{name}"), format!("lesson-{name} --size 480x270"))),
    );
}

#[test]
fn the_thumbnails_of_info_check_are_the_scenes_of_today() {
    for scene in built_in_scenes().iter().filter(|_| blessing()) {
        let plain = "--size 256x144 --msaa 0 --set quality=low --set frame.anisotropy=1";
        let picture = Glscape::new(["render", scene]).words(plain).picture();
        let file = project().join(format!("assets/thumbnails/{scene}.png"));
        image::imageops::thumbnail(&picture, 64, 36).save(file).unwrap();
    }
    // The binary holds the thumbnails, so new ones count from the next build on.
    if blessing() {
        return;
    }

    let report = Glscape::new(["info", "--check"]).json();
    let verdicts = report["check"].as_array().unwrap();
    assert_eq!(verdicts.len(), built_in_scenes().len());
    assert!(
        verdicts
            .iter()
            .all(|verdict| verdict["mean_error"].as_f64().unwrap() < 0.5),
        "{verdicts:#?}"
    );
}

#[test]
fn the_settings_reference_is_up_to_date() {
    let printed = Glscape::new(["settings"]).succeed().out;
    let page = project().join("docs/settings.md");
    for part in ["| `snow.mode` * | `\"vertex\"` | one of off, pixel, vertex |", "## `[[model]]`", "## `[[path]]`"] {
        assert!(printed.contains(part), "{part}");
    }
    if blessing() {
        fs::write(&page, &printed).unwrap();
    }
    let written = fs::read_to_string(page).unwrap();
    let first_change = written.lines().zip(printed.lines()).find(|(old, new)| old != new);
    assert!(written.lines().eq(printed.lines()), "{first_change:#?}\nRun again with GLSCAPE_BLESS=1.");
}

#[test]
fn a_missing_or_different_golden_fails_and_leaves_evidence() {
    let folder = tempfile::tempdir().unwrap();
    let golden = folder.path().join("a.png");
    let evidence = folder.path().join("failed");
    let mut picture = RgbImage::from_fn(160, 90, |x, y| [x as u8, 2 * y as u8, 90].into());
    assert!(compare(&picture, &golden, &evidence).is_err() && evidence.join("a.png").exists());
    picture.save(&golden).unwrap();
    picture[(5, 5)][0] += 2;
    assert_eq!(compare(&picture, &golden, &evidence), Ok(()));
    image::imageops::replace(&mut picture, &RgbImage::from_pixel(8, 8, WHITE.into()), 20, 20);
    assert!(compare(&picture, &golden, &evidence).is_err() && evidence.join("a.flip.png").exists());
}
