//! What `--faithful` brings back of the real programs, and `--fit` on a screenshot made to look like one of theirs.

use super::fit::{eye_of, number};
use crate::support::*;
use glam::Vec3;
use image::{Rgb, RgbImage, imageops};
use serde_json::json;

const NATURE: &str = "nature --faithful --size 240x160";

fn render(options: &str) -> RgbImage {
    Glscape::new(["render"]).words(options).picture()
}

#[test]
fn a_screenshot_gives_away_its_view_its_camera_both_clocks_and_its_sliders() {
    const EYE: Vec3 = Vec3::new(420.0, 210.0, 1500.0);
    let state = "--time 131 --set sky.dome.time_offset=-11 --set sky.dome.intensity=0.8,0.7,0.9";
    let mut view =
        render(&format!("nature --faithful --size 396x286 --eye 420,210,1500 --target 100,170,1000 {state}"));
    imageops::replace(&mut view, &RgbImage::from_pixel(143, 78, Rgb([216, 169, 0])), 9, 10);
    imageops::replace(&mut view, &RgbImage::from_pixel(141, 76, Rgb([50; 3])), 10, 11);

    // The title bar's last row goes on with the sky, so that no edge tells where the view begins.
    let mut desktop = RgbImage::from_pixel(520, 400, Rgb([58, 110, 165]));
    imageops::replace(&mut desktop, &RgbImage::from_pixel(404, 314, Rgb([200; 3])), 56, 40);
    imageops::replace(&mut desktop, &view, 60, 63);
    imageops::replace(&mut desktop, &view, 60, 64);

    let folder = Folder::new();
    desktop.save(folder.path("shot.png")).unwrap();
    let figures = folder.ok("compare nature --faithful --with shot.png --fit --json");
    assert!(eye_of(&figures).distance(EYE) < 2.0 && number(&figures["mean_error"]) < 1.0, "{figures:#}");
    assert_eq!((&figures["crop"], &figures["masks"]), (&json!([60, 64, 396, 286]), &json!([[67, 72, 159, 82]])));

    let settings = &figures["settings"];
    let cloud_time = number(&figures["time"]) + number(&settings["sky.dome.time_offset"]);
    assert!((cloud_time - 120.0).abs() < 0.2 && (number(&figures["time"]) - 131.0).abs() < 0.2, "{figures:#}");
    assert!((number(&settings["sky.dome.intensity"][0]) - 0.8).abs() < 0.02, "{figures:#}");
    assert_eq!(settings.as_object().unwrap().len(), 2, "{figures:#}");
}

#[test]
fn the_clouds_offset_moves_the_clouds_and_nothing_else() {
    let offset = render(&format!("{NATURE} --time 2 --set sky.dome.time_offset=41"));
    let [early, late] = [2, 43].map(|time| render(&format!("{NATURE} --time {time} --set water.enabled=false")));
    let rows = |picture: &RgbImage, top: u32| imageops::crop_imm(picture, 0, top, 240, 20).to_image();

    assert!(rows(&offset, 0) == rows(&late, 0) && mean_difference(&rows(&offset, 0), &rows(&early, 0)) > 3.0);
    let dry = render(&format!("{NATURE} --time 2 --set sky.dome.time_offset=41 --set water.enabled=false"));
    assert!(rows(&dry, 140) == rows(&early, 140));
}

#[test]
fn with_only_grass_multisampled_the_skyline_is_jagged() {
    // Where a black land meets a white sky, a pixel is grey only by its samples.
    let bare = "--set grass.enabled=false --set water.enabled=false --set sky.enabled=false --set frame.background=1,1,1 \
        --set sun.strength=0 --eye 0,1500,3500 --target 300,0,0";
    let greys = |quirk: bool| {
        let picture = render(&format!("{NATURE} {bare} --set frame.multisample_only_grass={quirk}"));
        picture.pixels().filter(|pixel| (20..235).contains(&pixel[0])).count()
    };
    assert!(greys(true) == 0 && greys(false) > 100);
}

#[test]
fn the_half_pixel_shift_is_right_and_down() {
    let snow = "snow --faithful --set snow.enabled=false";
    let double = render(&format!("{snow} --size 480x360 --set frame.half_pixel_shift=false"));
    let shifted = render(&format!("{snow} --size 240x180"));

    // It sees what the corners of the plain picture's pixels see, and four pixels of one twice as large meet there.
    let error = |left: u32, top: u32| {
        let halved = imageops::thumbnail(&imageops::crop_imm(&double, left, top, 476, 356).to_image(), 238, 178);
        mean_difference(&halved, &imageops::crop_imm(&shifted, 1, 1, 238, 178).to_image())
    };
    assert!(
        [(2, 2), (1, 2), (2, 1), (3, 3)]
            .into_iter()
            .all(|(left, top)| error(1, 1) < error(left, top))
    );
}

#[test]
fn tufts_are_culled_with_the_ground_of_their_cell() {
    let triangles = |options: &str| {
        let figures = Glscape::new(["bench"])
            .words(&format!("{NATURE} --frames 1 --eye 1500,150,0 --target 0,150,0 {options}"))
            .json();
        let passes = figures["passes"].as_array().unwrap().clone();
        number(&passes.into_iter().find(|pass| pass["name"] == "grass").unwrap()["triangles"])
    };
    let (queried, all) = (triangles(""), triangles("--set speed.occlusion_queries=false"));
    assert!(queried > 0.0 && queried < all, "{queried} of {all}");
}

#[test]
fn the_taught_geometry_shader_draws_under_faithful_and_in_its_lesson() {
    let calls = |scene: &str| {
        Glscape::new(["trace"])
            .words(&format!("{scene} --size 64x48"))
            .succeed()
            .out
    };
    for scene in [
        "waving-grass --faithful",
        "lesson-grass_geometry",
        "nature --faithful --set grass.technique=geometry --set grass.spacing=80",
    ] {
        let calls = calls(scene);
        assert!(calls.contains("grass_geometry/tuft.geom") && calls.contains("glDrawArrays(GL_POINTS"), "{scene}");
        assert!(!calls.contains("trimmed_tuft.geom"), "{scene}");
    }
    assert!(calls("waving-grass").contains("trimmed_tuft.geom"));
}
