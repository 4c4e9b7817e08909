//! Keys and the mouse.

use crate::{desktop::*, *};
use image::RgbImage;

#[test]
fn keys_fly_and_look_and_home_comes_back() {
    let mut desktop = desktop();
    let start = desktop.render("hills.toml");
    desktop.open("hills.toml");
    desktop.shows("the first view", &start);
    for (key, axis, sign) in
        [("w", 2, -1.0), ("s", 2, 1.0), ("a", 0, -1.0), ("Right", 0, 1.0), ("q", 1, -1.0), ("e", 1, 1.0)]
    {
        desktop.act(&format!("key {key}"));
        desktop.leaves("a step", &start);
        assert!((desktop.numbers("camera", "eye")[axis] - [0.0, 45.0, 70.0][axis]) * sign > 0.0, "{key}");
        desktop.act("key Home");
        desktop.shows("the first view again", &start);
    }
    desktop.act("key ctrl+Left");
    desktop.leaves("a turn", &start);
    assert!(desktop.numbers("camera", "target")[0] < 0.0);
    assert_eq!(desktop.numbers("camera", "eye"), [0.0, 45.0, 70.0]);
    desktop.quit();
}

#[test]
fn keys_that_pile_up_in_a_slow_frame_go_where_they_were_meant_to() {
    let mut desktop = desktop();
    desktop.open("hills.toml");

    desktop.in_one_frame(|| desktop.enter(at::OPEN, "wade.png"));
    desktop.hears("wade.png");
    assert_eq!(desktop.numbers("camera", "eye"), [0.0, 45.0, 70.0]);

    desktop.in_one_frame(|| desktop.act("key w key Home key e"));
    let eye = desktop.numbers("camera", "eye");
    assert!(eye[1] > 45.0 && eye[2] == 70.0, "{eye:?}");
    desktop.quit();
}

#[test]
fn a_drag_turns_the_view_unless_it_begins_on_the_panel() {
    let mut desktop = desktop();
    let start = desktop.render("hills.toml");
    desktop.open("view hills.toml");
    desktop.shows("the first view", &start);
    desktop.drag((120, 160), (600, 300));
    assert!(desktop.screenshot() == start);
    desktop.drag((500, 200), (620, 200));
    desktop.leaves("a turn", &start);
    let target = desktop.numbers("camera", "target");
    let degrees = target[0].atan2(70.0 - target[2]).to_degrees();
    assert!((degrees - 120.0 * 0.25).abs() < 0.01, "{degrees}");
    desktop.quit();
}

#[test]
fn the_ground_holds_the_camera_up() {
    let mut desktop = desktop();
    desktop.open("hills.toml --set terrain.height=0 --eye 0,4,70");
    desktop.act("keydown q");
    desktop.until("the camera to land", || (desktop.numbers("camera", "eye")[1] < 3.01).then_some(()));
    desktop.act("keyup q key q key q");
    assert!((desktop.numbers("camera", "eye")[1] - 3.0).abs() < 0.001);
    desktop.quit();
}

#[test]
fn h_hides_the_panel_but_not_the_figures_and_screenshots_have_neither() {
    const PANEL: [u32; 4] = [0, 0, 350, 480];
    const FIGURES: [u32; 4] = [640, 10, 150, 80];
    let mut desktop = desktop();
    let bare = desktop.render("hills.toml");
    desktop.write("glscape.png", "mine");
    desktop.open("hills.toml");
    let covers = |screen: &RgbImage, area: [u32; 4]| distance(&part(screen, area), &part(&bare, area)) > 20.0;
    desktop.shows("the scene", &bare);
    desktop.sees("the panel", |screen| covers(screen, PANEL) && covers(screen, FIGURES));
    desktop.act("key h");
    desktop.sees("only the figures", |screen| part(screen, PANEL) == part(&bare, PANEL) && covers(screen, FIGURES));
    desktop.act("key h");
    desktop.sees("the panel again", |screen| covers(screen, PANEL));
    assert!(desktop.screenshot() == bare);
    assert_eq!(std::fs::read(desktop.path("glscape.png")).unwrap(), b"mine");
    desktop.quit();
}

#[test]
fn time_runs_until_paused_and_a_saved_scene_draws_the_same_frame() {
    let mut desktop = desktop();
    desktop.launch(desktop.glscape(&format!("hills.toml {LIVELY}")));
    assert!(desktop.screenshot() != desktop.screenshot());
    desktop.act("key w key space");
    desktop.drag((500, 200), (530, 210));
    desktop.act("windowsize WINDOW 720 400");
    let frame = desktop.until("a smaller frame", || Some(desktop.screenshot()).filter(|shot| shot.width() == 720));
    assert!(desktop.screenshot() == frame);
    assert!(desktop.numbers("frame", "time")[0] > 0.0);
    assert_eq!(distance(&desktop.render(&desktop.save()), &frame), 0.0);
    desktop.quit();
}

#[test]
fn the_magnifier_enlarges_the_pixels_under_the_mouse() {
    let mut desktop = desktop();
    let frame = desktop.render(&format!("hills.toml {LIVELY} --set wind.strength=0 --set water.enabled=false"));
    desktop.open(&format!("hills.toml {LIVELY} --set wind.strength=0 --set water.enabled=false"));
    desktop.act("key h key m mousemove 300 230");
    // Its picture begins 24 + 10 to the right of the mouse and 24 + 9 below it, at nine times the size.
    let under = part(&frame, [290, 220, 21, 21]);
    assert!(under.pixels().any(|pixel| pixel != under.get_pixel(0, 0)));
    desktop.sees("the magnifier", |screen| {
        let blocks = |inset: u32| RgbImage::from_fn(21, 21, |x, y| screen[(334 + 9 * x + inset, 263 + 9 * y + inset)]);
        [2, 6].into_iter().all(|inset| distance(&blocks(inset), &under) < 0.6)
    });
    desktop.quit();
}

#[test]
fn the_wheel_zooms_and_the_right_button_orbits_the_ground_in_view() {
    let mut desktop = desktop();
    desktop.open("hills.toml --set terrain.height=0 --eye 0,30,40 --target 0,15,20");
    let eye_is = |expected: [f64; 3]| {
        let eye = desktop.numbers("camera", "eye");
        assert!(
            eye.iter()
                .zip(expected)
                .all(|(found, expected)| (found - expected).abs() < 0.05),
            "{eye:?}"
        );
    };

    // The press of a wheel's button is a notch, and so is its release.
    desktop.act("mousemove 400 200 mousedown 4");
    eye_is([0.0, 0.85 * 30.0, 0.85 * 40.0]);
    desktop.act("mouseup 4 click 5 mousedown 3 mousemove 760 200 mouseup 3");
    eye_is([-40.0, 30.0, 0.0]);
    desktop.quit();
}

#[test]
fn a_recorded_flight_is_flown_again_by_render() {
    let mut desktop = desktop();
    desktop.open("hills.toml --time 0");
    desktop.act("key r");
    let first = desktop.screenshot();
    desktop.drag((500, 200), (600, 210));
    let last = desktop.screenshot();
    desktop.act("key r");
    desktop.hears("recorded flight.toml");

    let flown = desktop
        .glscape("render hills.toml --path flight.toml --frames 2 --fps 0.001 -o flown.png")
        .env("GLSCAPE_HEADLESS", "window")
        .output();
    assert!(flown.unwrap().status.success());
    assert!(first != last && desktop.picture("flown-0000.png") == first && desktop.picture("flown-0001.png") == last);
    desktop.quit();
}

#[test]
fn auto_quality_draws_fewer_pixels_while_a_slow_scene_moves_and_all_of_them_at_rest() {
    const WHOLE: [u32; 4] = [10, 160, 780, 300];
    // Far too slow for any software renderer: many layers of large quads, with four samples.
    let mut desktop = desktop();
    let slow = "--msaa 4 --set quality=auto --set grass.enabled=true --set grass.spacing=2 --set grass.width=30";
    desktop.open(&format!("hills.toml {slow} --set grass.thin_below=0 --set camera.speed=1 --set wind.strength=0"));
    desktop.act("key h");
    let sharpness = |picture: &RgbImage| {
        let [x, y, width, height] = WHOLE;
        distance(&part(picture, WHOLE), &part(picture, [x + 1, y, width, height]))
    };
    let at_rest = sharpness(&desktop.screenshot());

    desktop.act("keydown a");
    desktop.sees("a coarser frame", |screen| sharpness(screen) < 0.7 * at_rest);
    desktop.act("keyup a");
    desktop.sees("a sharp frame again", |screen| sharpness(screen) > 0.9 * at_rest);
    let saved = desktop.render(&desktop.save());
    desktop.sees("the whole frame", |screen| distance(&part(screen, CLEAR), &part(&saved, CLEAR)) < 2.0);
    desktop.quit();
}
