//! The panel's controls.

use crate::{desk::*, *};

#[test]
fn controls_change_settings_and_typed_numbers_stay_in_range() {
    let mut desk = desk();
    desk.open("hills.toml");
    desk.click(at::VISIBILITY_TAB);
    desk.click(at::control(0));
    desk.shows("a wireframe", &desk.render("hills.toml --set debug.wireframe=true"));
    desk.click(at::control(0));
    desk.click(at::LIGHT_TAB);
    desk.enter(at::control(1), "500");
    desk.shows("the sun overhead", &desk.render("hills.toml --set sun.elevation=90"));
    desk.click(at::TERRAIN_TAB);
    desk.enter(at::control(2), "90");
    desk.shows("narrower hills", &desk.render("hills.toml --set sun.elevation=90 --set terrain.width=90"));
    desk.quit();
}

#[test]
fn a_setting_that_cannot_be_set_up_is_taken_back() {
    let mut desk = desk();
    desk.open("hills.toml");
    desk.click(at::TERRAIN_TAB);
    desk.enter(at::control(6), "whp-%s%n##.png");
    desk.hears("whp-%s%n##.png");
    let start = desk.render("hills.toml");
    assert!(desk.screenshot() == start);
    assert!(desk.render(&desk.save()) == start);
    desk.quit();
}

#[test]
fn the_faithful_switch_the_steps_and_the_menu_load_scenes() {
    let mut desk = desk();
    let steps = "[[step]]\ntitle = 'low %s##'\nterrain.height = 5\n[[step]]\ntitle = \"\\u0000\"\nsun.elevation = 9";
    desk.write("lesson.toml", &format!("{HILLS}[faithful]\nsun.azimuth = 200\n{steps}"));
    desk.open("lesson.toml");
    desk.click(at::FAITHFUL);
    desk.shows("the quirks", &desk.render("lesson.toml --faithful"));
    desk.click(at::FAITHFUL);
    desk.click((285, 99));
    desk.click((285, 99));
    desk.shows("the second step", &desk.render("lesson.toml --step 2"));
    desk.act("mousemove 990 590 key bracketleft");
    desk.shows("the first step", &desk.render("lesson.toml --step 1"));

    desk.click(at::MENU);
    // The menu is as tall as this window, so it opens at the very top.
    desk.click((60, 33 + 4 * 19));
    let saved = desk.save();
    let frame = desk.screenshot();
    desk.shows("the other scene", &frame);
    assert!(
        std::fs::read_to_string(desk.path(&saved))
            .unwrap()
            .contains("technique = \"cells\"")
    );
    assert!(distance(&desk.render(&saved), &frame) < 0.5);
    desk.quit();
}

#[test]
fn edits_and_compute_shader_erosion_outlast_the_faithful_switch() {
    let mut desk = desk();
    desk.write("quirky.toml", &format!("{HILLS}[faithful]\nsun.azimuth = 200"));
    std::fs::create_dir(desk.path("glsl")).unwrap();
    desk.open("quirky.toml --glsl glsl");
    desk.click(at::LAND_TAB);
    desk.click((70, 191));
    desk.hears("drops on the gpu");
    desk.leaves("gullies", &desk.render("quirky.toml"));
    desk.click(at::LIGHT_TAB);
    desk.enter(at::control(1), "20");
    let edited = desk.save();
    desk.shows("a low sun", &desk.render(&format!("{edited} --set sun.elevation=20")));
    desk.click(at::FAITHFUL);
    desk.shows("the quirk on top of the edits", &desk.render(&format!("{edited} --set sun.azimuth=200")));
    desk.quit();
}

#[test]
fn a_pass_ends_the_frame_and_a_thumbnail_fills_it_on_gl_3_3() {
    let mut desk = desk();
    let scene =
        "hills.toml --gl 3.3 --set terrain.technique=patches --set terrain.patches.level=8 --set sky.enabled=true";
    desk.open(scene);
    desk.click(at::FRAME_TAB);
    desk.shows("the whole frame", &desk.render(scene));
    desk.click((100, 219));
    let stopped = desk.render(&format!("{scene} --set debug.stop_after=1"));
    desk.sees_in("no sky", [356, 0, 270, 300], &stopped);
    assert!(stopped != desk.render(scene));
    desk.click((100, 219));
    desk.click((60, 323));
    desk.shows("the heights", &desk.render(&format!("{scene} --set debug.show=heights")));
    desk.quit();
}

#[test]
fn erosion_can_be_saved_and_undone_on_an_oblong_map() {
    let mut desk = desk();
    let height = |x: u32, y: u32| [(128.0 + 70.0 * (x as f32 / 19.0).sin() * (y as f32 / 13.0).cos()) as u8].into();
    image::GrayImage::from_fn(211, 130, height)
        .save(desk.path("oblong.png"))
        .unwrap();
    let scene = "hills.toml --set terrain.heightmap=oblong.png --set terrain.resolution=96";
    let start = desk.render(scene);
    desk.open(scene);
    desk.click(at::LAND_TAB);
    desk.click((70, 191));
    desk.hears("eroded with");
    desk.leaves("gullies", &start);
    assert_eq!(distance(&desk.render(&desk.save()), &desk.screenshot()), 0.0);
    desk.click((285, 191));
    desk.shows("the land as it was", &start);

    desk.click((90, 348));
    desk.shows("generated land", &desk.render("hills.toml --set terrain.resolution=96"));
    desk.quit();
}
