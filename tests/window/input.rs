//! Keys and the mouse.

use crate::{desk::*, *};
use image::RgbImage;

#[test]
fn keys_fly_and_look_and_home_comes_back() {
    let mut desk = desk();
    let start = desk.render("hills.toml");
    desk.open("hills.toml");
    desk.shows("the first view", &start);
    for (key, axis, sign) in
        [("w", 2, -1.0), ("s", 2, 1.0), ("a", 0, -1.0), ("Right", 0, 1.0), ("q", 1, -1.0), ("e", 1, 1.0)]
    {
        desk.act(&format!("key {key}"));
        desk.leaves("a step", &start);
        assert!((desk.numbers("camera", "eye")[axis] - [0.0, 45.0, 70.0][axis]) * sign > 0.0, "{key}");
        desk.act("key Home");
        desk.shows("the first view again", &start);
    }
    desk.act("key ctrl+Left");
    desk.leaves("a turn", &start);
    assert!(desk.numbers("camera", "target")[0] < 0.0);
    assert_eq!(desk.numbers("camera", "eye"), [0.0, 45.0, 70.0]);
    desk.quit();
}

#[test]
fn keys_that_pile_up_in_a_slow_frame_go_where_they_were_meant_to() {
    let mut desk = desk();
    desk.open("hills.toml");

    desk.in_one_frame(|| desk.enter(at::OPEN, "wade.png"));
    desk.hears("wade.png");
    assert_eq!(desk.numbers("camera", "eye"), [0.0, 45.0, 70.0]);

    desk.in_one_frame(|| desk.act("key w key Home key e"));
    let eye = desk.numbers("camera", "eye");
    assert!(eye[1] > 45.0 && eye[2] == 70.0, "{eye:?}");
    desk.quit();
}

#[test]
fn a_drag_turns_the_view_unless_it_begins_on_the_panel() {
    let mut desk = desk();
    let start = desk.render("hills.toml");
    desk.open("view hills.toml");
    desk.shows("the first view", &start);
    desk.drag((120, 160), (600, 300));
    assert!(desk.screenshot() == start);
    desk.drag((500, 200), (620, 200));
    desk.leaves("a turn", &start);
    let target = desk.numbers("camera", "target");
    let degrees = target[0].atan2(70.0 - target[2]).to_degrees();
    assert!((degrees - 120.0 * 0.25).abs() < 0.01, "{degrees}");
    desk.quit();
}

#[test]
fn the_ground_holds_the_camera_up() {
    let mut desk = desk();
    desk.open("hills.toml --set terrain.height=0 --eye 0,4,70");
    desk.act("keydown q");
    desk.until("the camera to land", || (desk.numbers("camera", "eye")[1] < 3.01).then_some(()));
    desk.act("keyup q key q key q");
    assert!((desk.numbers("camera", "eye")[1] - 3.0).abs() < 0.001);
    desk.quit();
}

#[test]
fn h_hides_the_panel_but_not_the_figures_and_screenshots_have_neither() {
    const PANEL: [u32; 4] = [0, 0, 350, 480];
    const FIGURES: [u32; 4] = [640, 10, 150, 80];
    let mut desk = desk();
    let bare = desk.render("hills.toml");
    desk.write("glscape.png", "mine");
    desk.open("hills.toml");
    let covers = |screen: &RgbImage, area: [u32; 4]| distance(&part(screen, area), &part(&bare, area)) > 20.0;
    desk.shows("the scene", &bare);
    desk.sees("the panel", |screen| covers(screen, PANEL) && covers(screen, FIGURES));
    desk.act("key h");
    desk.sees("only the figures", |screen| part(screen, PANEL) == part(&bare, PANEL) && covers(screen, FIGURES));
    desk.act("key h");
    desk.sees("the panel again", |screen| covers(screen, PANEL));
    assert!(desk.screenshot() == bare);
    assert_eq!(std::fs::read(desk.path("glscape.png")).unwrap(), b"mine");
    desk.quit();
}

#[test]
fn time_runs_until_paused_and_a_saved_scene_draws_the_same_frame() {
    let mut desk = desk();
    desk.launch(desk.glscape(&format!("hills.toml {LIVELY}")));
    assert!(desk.screenshot() != desk.screenshot());
    desk.act("key w key space");
    desk.drag((500, 200), (530, 210));
    desk.act("windowsize WINDOW 720 400");
    let frame = desk.until("a smaller frame", || Some(desk.screenshot()).filter(|shot| shot.width() == 720));
    assert!(desk.screenshot() == frame);
    assert!(desk.numbers("frame", "time")[0] > 0.0);
    assert_eq!(distance(&desk.render(&desk.save()), &frame), 0.0);
    desk.quit();
}

#[test]
fn the_magnifier_enlarges_the_pixels_under_the_mouse() {
    let mut desk = desk();
    let frame = desk.render(&format!("hills.toml {LIVELY} --set wind.strength=0 --set water.enabled=false"));
    desk.open(&format!("hills.toml {LIVELY} --set wind.strength=0 --set water.enabled=false"));
    desk.act("key h key m mousemove 300 230");
    // Its picture begins 24 + 10 to the right of the mouse and 24 + 9 below it, at nine times the size.
    let under = part(&frame, [290, 220, 21, 21]);
    assert!(under.pixels().any(|pixel| pixel != under.get_pixel(0, 0)));
    desk.sees("the magnifier", |screen| {
        let blocks = |inset: u32| RgbImage::from_fn(21, 21, |x, y| screen[(334 + 9 * x + inset, 263 + 9 * y + inset)]);
        [2, 6].into_iter().all(|inset| distance(&blocks(inset), &under) < 0.6)
    });
    desk.quit();
}

#[test]
fn the_wheel_zooms_and_the_right_button_orbits_the_ground_in_view() {
    let mut desk = desk();
    desk.open("hills.toml --set terrain.height=0 --eye 0,30,40 --target 0,15,20");
    let eye_is = |expected: [f64; 3]| {
        let eye = desk.numbers("camera", "eye");
        assert!(
            eye.iter()
                .zip(expected)
                .all(|(found, expected)| (found - expected).abs() < 0.05),
            "{eye:?}"
        );
    };

    // The press of a wheel's button is a notch, and so is its release.
    desk.act("mousemove 400 200 mousedown 4");
    eye_is([0.0, 0.85 * 30.0, 0.85 * 40.0]);
    desk.act("mouseup 4 click 5 mousedown 3 mousemove 760 200 mouseup 3");
    eye_is([-40.0, 30.0, 0.0]);
    desk.quit();
}

#[test]
fn a_recorded_flight_is_flown_again_by_render() {
    let mut desk = desk();
    desk.open("hills.toml --time 0");
    desk.act("key r");
    let first = desk.screenshot();
    desk.drag((500, 200), (600, 210));
    let last = desk.screenshot();
    desk.act("key r");
    desk.hears("recorded flight.toml");

    let flown = desk
        .glscape("render hills.toml --path flight.toml --frames 2 --fps 0.001 -o flown.png")
        .env("GLSCAPE_HEADLESS", "window")
        .output();
    assert!(flown.unwrap().status.success());
    assert!(first != last && desk.picture("flown-0000.png") == first && desk.picture("flown-0001.png") == last);
    desk.quit();
}

#[test]
fn auto_quality_draws_fewer_pixels_while_a_slow_scene_moves_and_all_of_them_at_rest() {
    const WHOLE: [u32; 4] = [10, 160, 780, 300];
    // Far too slow for any software renderer: many layers of large quads, with four samples.
    let mut desk = desk();
    let slow = "--msaa 4 --set quality=auto --set grass.enabled=true --set grass.spacing=2 --set grass.width=30";
    desk.open(&format!("hills.toml {slow} --set grass.thin_below=0 --set camera.speed=1 --set wind.strength=0"));
    desk.act("key h");
    let sharpness = |picture: &RgbImage| {
        let [x, y, width, height] = WHOLE;
        distance(&part(picture, WHOLE), &part(picture, [x + 1, y, width, height]))
    };
    let at_rest = sharpness(&desk.screenshot());

    desk.act("keydown a");
    desk.sees("a coarser frame", |screen| sharpness(screen) < 0.7 * at_rest);
    desk.act("keyup a");
    desk.sees("a sharp frame again", |screen| sharpness(screen) > 0.9 * at_rest);
    let saved = desk.render(&desk.save());
    desk.sees("the whole frame", |screen| distance(&part(screen, CLEAR), &part(&saved, CLEAR)) < 2.0);
    desk.quit();
}
