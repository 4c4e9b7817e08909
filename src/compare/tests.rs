//! The parts of a fit on their own. `tests/headless/commands/fit.rs` runs it whole.

use super::{
    crop, fit,
    float_image::FloatImage,
    frames::Cancelled,
    mask,
    original::Original,
    panels,
    pose::{AXES, Lens, Pose},
    problem::Problem,
    region::Region,
    renderer::{FitRenderer, FrameRequest},
    solve::LeastSquares,
};
use crate::{
    gl::{glsl::Library, headless},
    land::random::Random,
    scene::{Request, Scene, frame::renderer::Renderer},
};
use glam::{UVec2, Vec2, Vec3, Vec3A};
use image::{Rgba, RgbaImage, codecs::jpeg::JpegEncoder, imageops};
use proptest::{prelude::*, test_runner::RngSeed};
use std::{array, io::Cursor, path::Path};

const VIEW: UVec2 = UVec2::new(200, 150);

/// A sky over a level horizon, which is as straight as any window's edge, and a rough ground.
fn landscape() -> RgbaImage {
    let mut random = Random::new(1);
    RgbaImage::from_fn(VIEW.x, VIEW.y, |x, y| match y {
        ..50 => Rgba([90 + (x / 4) as u8, 130 + y as u8, 230, 255]),
        _ => Rgba([50, random.between(70.0, 130.0) as u8, 30, 255]),
    })
}

fn through_jpeg(picture: &RgbaImage) -> RgbaImage {
    let mut file = Cursor::new(Vec::new());
    image::DynamicImage::from(picture.clone())
        .into_rgb8()
        .write_with_encoder(JpegEncoder::new(&mut file))
        .unwrap();
    image::load_from_memory(file.get_ref()).unwrap().into_rgba8()
}

fn fill(picture: &mut RgbaImage, region: Region, colour: [u8; 3]) {
    let [red, green, blue] = colour;
    let block = RgbaImage::from_pixel(region.width, region.height, Rgba([red, green, blue, 255]));
    imageops::replace(picture, &block, region.x.into(), region.y.into());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_view_is_found_in_any_frame(border in 0_u32..12, title in 15_u32..40, desk in 0_u32..30, grey in 0_u8..=255) {
        let window = Region { x: desk, y: desk, width: VIEW.x + 2 * border, height: VIEW.y + title + border };
        let mut picture = RgbaImage::from_fn(window.width + 2 * desk, window.height + 2 * desk, |x, y| {
            Rgba([200, (x / 2) as u8, y as u8, 255])
        });
        fill(&mut picture, window, [grey; 3]);
        let view = Region { x: desk + border, y: desk + title, width: VIEW.x, height: VIEW.y };
        imageops::replace(&mut picture, &landscape(), view.x.into(), view.y.into());
        prop_assert!(crop::rectangles(&through_jpeg(&picture), VIEW).iter().take(3).any(|crop| *crop == view));
    }

    #[test]
    fn a_crop_that_takes_in_the_frame_snaps_to_the_view(left in 0_u32..9, top in 0_u32..30, right in 0_u32..9, bottom in 0_u32..9) {
        let view = Region { x: 10, y: 30, width: VIEW.x, height: VIEW.y };
        let mut picture = RgbaImage::from_pixel(VIEW.x + 20, VIEW.y + 40, Rgba([130, 165, 215, 255]));
        imageops::replace(&mut picture, &landscape(), view.x.into(), view.y.into());

        // Our frame goes on where theirs has its border.
        let crop = Region::between(view.start() - UVec2::new(left, top), view.end() + UVec2::new(right, bottom));
        let seen = landscape();
        let pixel = |x: u32, y: u32| seen[(x.saturating_sub(left).min(VIEW.x - 1), y.saturating_sub(top).min(VIEW.y - 1))];
        prop_assert_eq!(crop::snapped(&picture, crop, &RgbaImage::from_fn(crop.width, crop.height, pixel), &[], false), view);
    }

    #[test]
    fn panels_tell_how_a_view_has_been_scaled(width in 300_u32..1200, has_controls: bool) {
        let (size, known) = (UVec2::new(792, 573), Original::of("nature").unwrap().panels);
        let mut view = imageops::resize(&landscape(), size.x, size.y, imageops::Triangle);
        prop_assert!(panels::find(&FloatImage::new(&view), known).is_none());

        let shown = &known[..1 + usize::from(has_controls)];
        for panel in shown.iter().map(|panel| panel.region(size, 1.0, Vec2::ZERO)) {
            fill(&mut view, panel, [216, 169, 0]);
            fill(&mut view, Region::between(panel.start() + 1, panel.end() - 1), [50; 3]);
        }
        let scaled = imageops::resize(&view, width, width * size.y / size.x, imageops::Lanczos3);
        let found = panels::find(&FloatImage::new(&through_jpeg(&scaled)), known).unwrap();
        prop_assert_eq!(found.masks.len(), shown.len());
        prop_assert!((found.scale * size.x as f32 / width as f32 - 1.0).abs() < 0.025, "{}", found.scale);
    }

    #[test]
    fn a_region_reads_back_as_it_is_printed(x: u32, y: u32, width in 1_u32.., height in 1_u32..) {
        let region = Region { x, y, width, height };
        prop_assert_eq!(region.to_string().parse(), Ok(region));
        prop_assert!(region.within(Region::between(UVec2::ZERO, VIEW)).end().cmple(VIEW).all());
    }

    #[test]
    fn least_squares_recovers_a_step_whatever_its_units(seed: u32) {
        let mut random = Random::new(seed);
        let units: [f32; AXES] = array::from_fn(|_| 10_f32.powf(random.between(-3.0, 3.0)));
        let step = units.map(|unit| unit * random.between(-1.0, 1.0));
        let mut equations = LeastSquares::new(units.map(|unit| 1e3 * unit));
        for _ in 0..40 {
            let slopes = units.map(|unit| random.between(-1.0, 1.0) / unit);
            equations.add(slopes, slopes.iter().zip(step).map(|(slope, part)| slope * part).sum(), 1.0);
        }
        let found = equations.solve();
        prop_assert!((0..AXES).all(|axis| (found[axis] - step[axis]).abs() < 1e-3 * units[axis]));
    }

    #[test]
    fn a_pose_sees_what_its_camera_draws(yaw in -4.0_f32..4.0, pitch in -1.5_f32..1.5, u in 0.0_f32..1.0, v in 0.0_f32..1.0) {
        let pose = Pose { eye: Vec3::new(3.0, 4.0, -5.0), yaw, pitch, ..Pose::default() };
        let camera = pose.camera(&Default::default());
        let point = pose.eye + 9.0 * (pose.basis() * Lens::new(camera.fov, 1.5).ray(Vec2::new(u, v)));
        let projection = glam::Mat4::perspective_rh_gl(camera.fov.to_radians(), 1.5, 1.0, 99.0);
        let drawn = (projection * camera.view()).project_point3(point).truncate();
        prop_assert!(drawn.distance(Vec2::new(2.0 * u - 1.0, 1.0 - 2.0 * v)) < 1e-3);
    }

    #[test]
    fn resizing_keeps_the_mean(width in 1_u32..300, height in 1_u32..300) {
        let mean = |image: &FloatImage| image.values.iter().sum::<Vec3A>() / image.values.len() as f32;
        let image = FloatImage::new(&landscape());
        prop_assert!(mean(&image.resized(UVec2::new(width, height))).distance(mean(&image)) < 0.3);
    }
}

#[test]
fn a_bare_frame_is_taken_whole_in_spite_of_its_horizon() {
    assert_eq!(crop::rectangles(&landscape(), VIEW)[0], Region::whole(&landscape()));
}

#[test]
fn panels_and_text_are_masked_but_a_true_difference_is_not() {
    let mut theirs = landscape();
    let panel = Region { x: 130, y: 8, width: 60, height: 60 };
    fill(&mut theirs, panel, [50, 50, 50]);
    for stroke in 0..12 {
        fill(&mut theirs, Region { x: 10 + 5 * stroke, y: 10, width: 2, height: 9 }, [255; 3]);
    }

    // Snow that we lack: a soft, bright patch on the ground.
    let snow = Vec2::new(60.0, 115.0);
    for (x, y, pixel) in theirs.enumerate_pixels_mut() {
        let whiteness = (120.0 - 4.0 * snow.distance(Vec2::new(x as f32, y as f32))) as u8;
        pixel.0 = pixel.0.map(|level| level.saturating_add(whiteness));
    }

    let masks = mask::find(&FloatImage::new(&landscape()), &FloatImage::new(&through_jpeg(&theirs)), |text| vec![text]);
    let masked = |pixel: UVec2| masks.iter().any(|mask| mask.contains(pixel));
    assert!(masked(panel.start()) && masked(panel.end() - 1) && masked(UVec2::new(40, 14)), "{masks:?}");
    assert!(masks.len() == 2 && !masked(snow.as_uvec2()), "{masks:?}");
}

#[test]
fn a_cancelled_fit_draws_no_more() {
    let scene = Scene::parse("version = 1\nterrain.resolution = 33", "hills", Path::new("")).unwrap();
    let headless = headless::for_test(VIEW, 0, None);
    let renderer = Renderer::new(&headless.gpu, &scene, &Library::default()).unwrap();
    let problem = Problem::new(&Request::default(), &scene, renderer.land()).unwrap();

    let (mut renderer, mut frames, mut reports) = (FitRenderer::new(&headless.gpu, renderer), 0, Vec::new());
    let mut draw = |request: &FrameRequest| {
        frames += 1;
        renderer.draw(request)
    };
    let mut progress = |done: f32, _: &str| {
        reports.push(done);
        done == 0.0
    };
    let outcome = fit::fit(&landscape(), &problem, &mut draw, &mut progress);

    assert!(outcome.is_err_and(|error| error.is::<Cancelled>()));
    assert_eq!(reports.iter().filter(|&&done| done > 0.0).count(), 1);
    assert!(frames > 0 && frames < reports.len());
}
