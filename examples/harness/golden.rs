//! The test of each example: it draws the picture that `examples/README.md` shows.
//!
//! After a deliberate change, `GLSCAPE_BLESS=1 cargo test --examples` writes the pictures anew.

use super::{
    example::{Example, Frame},
    picture,
};
use crate::Demo;
use glow::HasContext;
use glutin::{display::Display, prelude::*};
use image::RgbImage;
use std::{env, ffi::c_void, fs, path::Path};

const SIZE: (u32, u32) = (640, 360);
/// The highest mean error, in levels of 255. It leaves room for another Mesa to round otherwise.
const MEAN_ERROR: f64 = 1.0;
/// The share of the pixels that may be plainly wrong, which catches a small thing gone missing.
const WRONG_SHARE: f64 = 0.002;
const PLAINLY_WRONG: f64 = 40.0;

#[test]
fn draws_its_golden_picture_and_space_changes_it() {
    let name = env!("CARGO_CRATE_NAME");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("docs/images/examples/{name}.png"));
    let mut frame = Frame::new(SIZE, Demo::EYE, Demo::TARGET - Demo::EYE);
    let plain = picture::draw::<Demo>(&frame, stop_dithering).unwrap();
    if env::var_os("GLSCAPE_BLESS").is_some_and(|value| value == "1") {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        plain.save(&path).unwrap();
    }

    let golden = fs::read(&path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()));
    let golden = image::load_from_memory(&golden).unwrap();
    let (mean, wrong) = difference(&plain, &golden.into_rgb8());
    println!("{name}: mean error {mean:.3}, {wrong:.5} of the pixels plainly wrong");
    assert!(mean <= MEAN_ERROR && wrong <= WRONG_SHARE);

    frame.switched = true;
    let switched = picture::draw::<Demo>(&frame, stop_dithering).unwrap();
    assert!(difference(&plain, &switched).0 > MEAN_ERROR);
}

/// The mean error, and the share of the pixels that are plainly wrong.
fn difference(ours: &RgbImage, golden: &RgbImage) -> (f64, f64) {
    assert_eq!(ours.dimensions(), golden.dimensions());
    let (mut sum, mut wrong) = (0.0, 0.0);
    for (ours, golden) in ours.pixels().zip(golden.pixels()) {
        let channels = (0..3).map(|channel| f64::from(ours[channel].abs_diff(golden[channel])));
        let error = channels.sum::<f64>() / 3.0;
        sum += error;
        wrong += f64::from(error > PLAINLY_WRONG);
    }
    let pixels = f64::from(ours.width() * ours.height());
    (sum / pixels, wrong / pixels)
}

/// Newer drivers dither alpha-to-coverage and older ones do not, so one picture cannot fit both.
fn stop_dithering(display: &Display, gl: &glow::Context) {
    const DITHER_DISABLE: u32 = 0x934F;

    if gl
        .supported_extensions()
        .contains("GL_NV_alpha_to_coverage_dither_control")
    {
        let address = display.get_proc_address(c"glAlphaToCoverageDitherControlNV");
        let control = unsafe { std::mem::transmute::<*const c_void, extern "system" fn(u32)>(address) };
        control(DITHER_DISABLE);
    }
}
