//! The panel's controls.

use crate::{desktop::*, *};

#[test]
fn controls_change_settings_and_typed_numbers_stay_in_range() {
    let mut desktop = desktop();
    desktop.open("hills.toml");
    desktop.click(at::VISIBILITY_TAB);
    desktop.click(at::control(0));
    desktop.shows("a wireframe", &desktop.render("hills.toml --set debug.wireframe=true"));
    desktop.click(at::control(0));
    desktop.click(at::LIGHT_TAB);
    desktop.enter(at::control(1), "500");
    desktop.shows("the sun overhead", &desktop.render("hills.toml --set sun.elevation=90"));
    desktop.click(at::TERRAIN_TAB);
    desktop.enter(at::control(2), "90");
    desktop.shows("narrower hills", &desktop.render("hills.toml --set sun.elevation=90 --set terrain.width=90"));
    desktop.quit();
}

#[test]
fn a_setting_that_cannot_be_set_up_is_taken_back() {
    let mut desktop = desktop();
    desktop.open("hills.toml");
    desktop.click(at::TERRAIN_TAB);
    desktop.enter(at::control(6), "whp-%s%n##.png");
    desktop.hears("whp-%s%n##.png");
    let start = desktop.render("hills.toml");
    assert!(desktop.screenshot() == start);
    assert!(desktop.render(&desktop.save()) == start);
    desktop.quit();
}

#[test]
fn the_faithful_switch_the_steps_and_the_menu_load_scenes() {
    let mut desktop = desktop();
    let steps = "[[step]]\ntitle = 'low %s##'\nterrain.height = 5\n[[step]]\ntitle = \"\\u0000\"\nsun.elevation = 9";
    desktop.write("lesson.toml", &format!("{HILLS}[faithful]\nsun.azimuth = 200\n{steps}"));
    desktop.open("lesson.toml");
    desktop.click(at::FAITHFUL);
    desktop.shows("the quirks", &desktop.render("lesson.toml --faithful"));
    desktop.click(at::FAITHFUL);
    desktop.click((285, 99));
    desktop.click((285, 99));
    desktop.shows("the second step", &desktop.render("lesson.toml --step 2"));
    desktop.act("mousemove 990 590 key bracketleft");
    desktop.shows("the first step", &desktop.render("lesson.toml --step 1"));

    desktop.click(at::MENU);
    desktop.sees("the menu", |screen| screen[(400, 400)].0.iter().all(|&level| level < 45));
    desktop.click((60, 71 + 4 * 19));
    let saved = desktop.save();
    let frame = desktop.screenshot();
    desktop.shows("the other scene", &frame);
    assert!(
        std::fs::read_to_string(desktop.path(&saved))
            .unwrap()
            .contains("technique = \"cells\"")
    );
    assert!(distance(&desktop.render(&saved), &frame) < 0.5);
    desktop.quit();
}

#[test]
fn edits_and_compute_shader_erosion_outlast_the_faithful_switch() {
    let mut desktop = desktop();
    desktop.write("quirky.toml", &format!("{HILLS}[faithful]\nsun.azimuth = 200"));
    std::fs::create_dir(desktop.path("glsl")).unwrap();
    desktop.open("quirky.toml --glsl glsl");
    desktop.click(at::LAND_TAB);
    desktop.click((70, 191));
    desktop.hears("drops on the gpu");
    desktop.leaves("gullies", &desktop.render("quirky.toml"));
    desktop.click(at::LIGHT_TAB);
    desktop.enter(at::control(1), "20");
    let edited = desktop.save();
    desktop.shows("a low sun", &desktop.render(&format!("{edited} --set sun.elevation=20")));
    desktop.click(at::FAITHFUL);
    desktop.shows("the quirk on top of the edits", &desktop.render(&format!("{edited} --set sun.azimuth=200")));
    desktop.quit();
}

#[test]
fn a_pass_ends_the_frame_and_a_thumbnail_fills_it_on_gl_3_3() {
    let mut desktop = desktop();
    let scene =
        "hills.toml --gl 3.3 --set terrain.technique=patches --set terrain.patches.level=8 --set sky.enabled=true";
    desktop.open(scene);
    desktop.click(at::FRAME_TAB);
    desktop.shows("the whole frame", &desktop.render(scene));
    desktop.click((100, 242));
    let stopped = desktop.render(&format!("{scene} --set debug.stop_after=1"));
    desktop.sees_in("no sky", [356, 0, 270, 300], &stopped);
    assert!(stopped != desktop.render(scene));
    desktop.click((100, 242));
    desktop.click((60, 346));
    desktop.shows("the heights", &desktop.render(&format!("{scene} --set debug.show=heights")));
    desktop.quit();
}

#[test]
fn erosion_outlasts_a_touched_heightmap_and_waits_out_other_settings() {
    let mut desktop = desktop();
    assert!(
        desktop
            .glscape("generate --size 49 -o land.png")
            .output()
            .unwrap()
            .status
            .success()
    );
    let scene = format!("{HILLS}heightmap = 'land.png'\n");
    desktop.write("hills.toml", &scene);
    desktop.open("hills.toml");
    desktop.click(at::LAND_TAB);
    desktop.click((70, 191));
    desktop.hears("eroded with");
    let eroded = desktop.screenshot();

    assert!(desktop.command("touch", "land.png").status().unwrap().success());
    desktop.write("hills.toml", &format!("{scene}# saved again"));
    desktop.hears("reloaded");
    desktop.hears("the eroded land stays");
    assert!(desktop.screenshot() == eroded);

    desktop.write("hills.toml", &format!("{scene}smoothing = 2"));
    desktop.hears("the eroded land is set aside");
    assert!(desktop.screenshot() != eroded);
    desktop.write("hills.toml", &scene);
    desktop.until("the eroded land", || (desktop.screenshot() == eroded).then_some(()));
    desktop.quit();
}

#[test]
fn erosion_can_be_saved_and_undone_on_an_oblong_map() {
    let mut desktop = desktop();
    let height = |x: u32, y: u32| [(128.0 + 70.0 * (x as f32 / 19.0).sin() * (y as f32 / 13.0).cos()) as u8].into();
    image::GrayImage::from_fn(211, 130, height)
        .save(desktop.path("oblong.png"))
        .unwrap();
    let scene = "hills.toml --set terrain.heightmap=oblong.png --set terrain.resolution=96";
    let start = desktop.render(scene);
    desktop.open(scene);
    desktop.click(at::LAND_TAB);
    desktop.click((70, 191));
    desktop.hears("eroded with");
    desktop.leaves("gullies", &start);
    assert_eq!(distance(&desktop.render(&desktop.save()), &desktop.screenshot()), 0.0);
    desktop.click((285, 191));
    desktop.shows("the land as it was", &start);

    desktop.click((90, 348));
    desktop.shows("generated land", &desktop.render("hills.toml --set terrain.resolution=96"));
    desktop.quit();
}
