//! `compare --fit`, `--crop` and `--mask`, on screenshots made from our own scenes.

use crate::support::Folder;
use glam::Vec3;
use image::{Rgb, RgbImage, codecs::jpeg::JpegEncoder, imageops};
use serde_json::{Value, json};
use std::fs;

/// An island under a still sky, small enough to draw quickly.
pub const ISLAND: &str = r#"version = 1
frame = { width = 240, height = 180, samples = 0 }
camera = { eye = [0, 40, 110], target = [0, 5, 0], far = 600 }
terrain = { heightmap = "builtin:heightmaps/island.png", resolution = 65, width = 100, height = 16 }
ground.technique = "colour_ramp"
water.level = 0.4
"#;

const DRIFTING: &str = "--set sky.technique=dome --set sky.dome.clock_rate=0.1";
const EYE: Vec3 = Vec3::new(-52.0, 27.0, -38.0);
pub const TRUE_VIEW: &str = "--eye=-52,27,-38 --target=0,12,5";
/// The eye is off by 3% of its distance from the target, and the aim by 5 degrees.
pub const HINT: &str = "--eye=-51,28.2,-39.4 --target=-3,15,7.5";

/// A folder with the island in it.
struct Island(Folder);

impl Island {
    fn new() -> Self {
        Self(Folder::new().with("island.toml", ISLAND))
    }

    /// Compares it with `shot.jpg`, checks how that exits, and returns its figures and what it told.
    fn compare(&self, options: &str, code: i32) -> (Value, String) {
        let (printed, told) = self
            .0
            .run(&format!("compare island.toml --with shot.jpg --json {options}"), code);
        (serde_json::from_str(&printed).unwrap_or_default(), told)
    }

    /// Saves a frame as `shot.jpg`, magnified by `scale`, with a panel over it and a title bar and borders round it.
    fn screenshot(&self, options: &str, scale: f32) {
        self.0.run(&format!("render island.toml -o frame.png {options}"), 0);
        let mut frame = self.0.picture("frame.png");
        imageops::replace(&mut frame, &RgbImage::from_pixel(60, 44, Rgb([50; 3])), 172, 8);
        let (width, height) = ((240.0 * scale) as u32, (180.0 * scale) as u32);

        let mut window = RgbImage::from_pixel(width + 10, height + 28, Rgb([20, 30, 90]));
        imageops::replace(&mut window, &imageops::resize(&frame, width, height, imageops::Triangle), 5, 23);
        let file = fs::File::create(self.0.path("shot.jpg")).unwrap();
        JpegEncoder::new_with_quality(file, 90).encode_image(&window).unwrap();
    }
}

pub fn number(value: &Value) -> f32 {
    value.as_f64().unwrap() as f32
}

pub fn eye_of(figures: &Value) -> Vec3 {
    Vec3::from_array([0, 1, 2].map(|axis| number(&figures["eye"][axis])))
}

/// The eye is within 1% of its distance from the target, and the pictures agree.
pub fn assert_found(figures: &Value) {
    assert!(eye_of(figures).distance(EYE) < 0.69 && number(&figures["mean_error"]) < 4.0, "{figures:#}");
    assert_eq!(figures["found"], true);
}

#[test]
fn a_hint_leads_to_the_camera_and_the_time_and_the_printed_options_repeat_the_result() {
    let island = Island::new();
    island.screenshot(&format!("{TRUE_VIEW} {DRIFTING} --time 41"), 1.0);
    let (figures, told) = island.compare(&format!("--fit {HINT} {DRIFTING} -o sheet.png"), 0);
    assert_found(&figures);
    assert!((number(&figures["time"]) - 41.0).abs() < 0.3, "{figures:#}");
    assert_eq!(figures["crop"], json!([5, 23, 240, 180]));

    // The panel is masked, and striped on the sheet's error map.
    assert_eq!(figures["masks"].as_array().unwrap().len(), 1, "{figures:#}");
    let sheet = island.0.picture("sheet.png");
    assert!((0..10).any(|step| sheet[(504 + 190 + step, 36 + 30)] == Rgb([0, 200, 255])));

    let options = figures["options"].as_str().unwrap();
    assert!(told.contains(options), "{told}");
    let (again, _) = island.compare(&format!("{options} {DRIFTING}"), 0);
    assert!((number(&again["mean_error"]) - number(&figures["mean_error"])).abs() < 0.02, "{again:#}");
}

#[test]
fn with_no_hint_the_map_is_searched() {
    let island = Island::new();
    island.screenshot(TRUE_VIEW, 1.0);
    assert_found(&island.compare("--fit", 0).0);
}

#[test]
fn a_stretched_screenshot_is_fitted_even_where_depths_cannot_be_read() {
    let island = Island::new();
    island.screenshot(TRUE_VIEW, 1.5);
    let (figures, _) = island.compare(&format!("--fit {HINT} --gl es3.0"), 0);
    assert_found(&figures);
    assert_eq!(figures["crop"], json!([5, 23, 360, 270]));
    assert!(figures["options"].as_str().unwrap().contains("--size=240x180"), "{figures:#}");
}

#[test]
fn another_land_under_the_same_sky_is_a_poor_fit() {
    let island = Island::new();
    island.screenshot(&format!("{TRUE_VIEW} --set terrain.heightmap=builtin:heightmaps/hilltop.png"), 1.0);
    let (figures, told) = island.compare(&format!("--fit {HINT} --crop 5,23,240,180 --mask none"), 1);
    assert!(told.contains("shot.jpg: poor fit"), "{told}");
    assert_eq!((&figures["found"], &figures["masks"]), (&json!(false), &json!([])));
}

#[test]
fn a_crop_and_a_mask_work_without_a_fit() {
    let island = Island::new();
    island.screenshot(TRUE_VIEW, 1.0);
    let error = |options: &str| number(&island.compare(&format!("{TRUE_VIEW} {options}"), 0).0["mean_error"]);
    assert!(error("--crop 5,23,240,180") > 6.0);
    assert!(error("--crop 5,23,240,180 --mask 177,31,60,44") < 3.0);
}

#[test]
fn regions_that_make_no_sense_are_named() {
    let island = Island::new();
    RgbImage::new(100, 80).save(island.0.path("shot.jpg")).unwrap();
    for (options, code, words) in [
        ("--crop 1,2,3", 2, "X,Y,WIDTH,HEIGHT"),
        ("--crop 0,0,0,5", 2, "X,Y,WIDTH,HEIGHT"),
        ("--crop 50,0,51,80", 2, "only 100x80"),
        ("--mask 4294967295,0,9,9", 2, "only 100x80"),
        ("--crop 10,10,20,20 --mask 0,0,50,50", 2, "nothing is left"),
        ("--crop 0,0,40,30 --size 50x50", 2, "40x30"),
        ("--fit --crop 0,0,40,30", 1, "64 pixels"),
    ] {
        let (_, told) = island.compare(options, code);
        assert!(told.contains(words), "{options}: {told}");
    }
    assert!(island.0.run("compare --with shot.jpg", 2).1.contains("<SCENE>"));
}
