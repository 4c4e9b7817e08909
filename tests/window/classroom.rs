//! Lessons, exercises, uniforms of the user's own, and the originals' controls.

use crate::{desktop::*, *};
use image::Rgb;

#[test]
fn a_uniform_of_the_users_gets_a_slider_and_its_first_value_from_a_comment() {
    let mut desktop = desktop();
    std::fs::create_dir_all(desktop.path("glsl/ground_colour_ramp")).unwrap();
    desktop.write(
        "glsl/ground_colour_ramp/ground.frag",
        "uniform float glow; // 0..2 = 0.2\nuniform vec3 tint; // colour = 1, 0, 1\n\
        out vec4 pixel;\nvoid main() { pixel = vec4(glow * tint, 1.0); }",
    );
    assert_eq!(desktop.render("hills.toml --glsl glsl")[(500, 300)], Rgb([51, 0, 51]));

    desktop.open("hills.toml --glsl glsl");
    desktop.sees("the first value", |screen| screen[(500, 300)] == Rgb([51, 0, 51]));
    desktop.enter(at::control(1), "0.8");
    desktop.sees("the typed value", |screen| screen[(500, 300)] == Rgb([204, 0, 204]));
    desktop.quit();
}

#[test]
fn the_originals_controls_and_keys_change_their_settings() {
    let mut desktop = desktop();
    let quick =
        "--faithful --size 800x480 --set grass.enabled=false --set terrain.resolution=33 --set sky.enabled=false";
    desktop.open(&format!("nature {quick} --set water.enabled=false"));
    desktop.enter((250, 218), "0.6");
    assert_eq!(desktop.numbers("grass", "alpha_threshold"), [0.6]);
    desktop.quit();

    let mut desktop = crate::desktop();
    desktop.open(&format!("waving-grass {quick}"));
    desktop.act("keydown KP_Add");
    desktop.until("the sun to sink", || (desktop.numbers("sun", "elevation")[0] < 40.0).then_some(()));
    desktop.act("keyup KP_Add");
    desktop.quit();
}

/// Opens a window of the usual size for the tests, with a lesson or an exercise in it.
fn open_small(desktop: &mut Desktop, arguments: &str) {
    desktop.open(arguments);
    desktop.act("windowsize WINDOW 800 480");
    desktop.until("a smaller window", || (desktop.screenshot().height() < 400).then_some(()));
}

#[test]
fn a_lesson_flips_before_and_after_and_runs_on_into_the_next() {
    let mut desktop = desktop();
    open_small(&mut desktop, "lesson terrain_mesh --step 3");

    // The picture lies beside the panel and above the code.
    let (width, height) = desktop.screenshot().dimensions();
    let shows = |what: &str, scene: &str| {
        let expected = desktop.render(&format!("lesson-{scene} --size {width}x{height}"));
        let area = [0, 40, width, height - 40];
        desktop.sees(what, |screen| part(&part(screen, [356, 0, width, height]), area) == part(&expected, area));
    };
    assert_eq!(width, 444);

    desktop.act("key b");
    shows("the step before", "terrain_mesh --step 2");
    desktop.act("key b");
    shows("the step again", "terrain_mesh --step 3");
    desktop.act("key bracketright key bracketright key bracketright");
    shows("the next lesson", "ground_colour_ramp --step 1");
    desktop.act("key bracketleft key bracketleft");
    shows("the end of the first", "terrain_mesh --step 4");
    desktop.quit();
}

#[test]
fn a_lesson_whose_idiom_is_missing_says_so_and_shows_the_route() {
    const CODE: [u32; 4] = [360, 315, 420, 150];
    let screen = |option: &str| {
        let mut desktop = desktop();
        desktop.open(&format!("lesson terrain_cells --step 1 --size 800x480 {option}"));
        desktop.screenshot();
        desktop.screenshot();
        desktop.screen()
    };
    let warns = |screen: &image::RgbImage| {
        let is_orange = |pixel: &&Rgb<u8>| pixel[0] > 200 && pixel[2] < 110;
        part(screen, [10, 200, 330, 100]).pixels().filter(is_orange).count() > 50
    };

    let (literal, routed) = (screen(""), screen("--gl 3.1"));
    assert!(!warns(&literal) && warns(&routed));
    assert!(distance(&part(&literal, CODE), &part(&routed, CODE)) > 2.0);
}

#[test]
fn an_exercise_shows_its_difference_until_the_answer_is_saved() {
    const DIFFERENCE: [u32; 4] = [480, 240, 190, 60];
    let is_black = |screen: &image::RgbImage| part(screen, DIFFERENCE).iter().all(|&channel| channel == 0);
    let mut desktop = desktop();
    open_small(&mut desktop, "exercise cube_lookup work --open");
    desktop.sees("a difference", |screen| part(screen, DIFFERENCE).pixels().any(|pixel| pixel[0] > 100));

    desktop.write("work/skybox/sky.frag", include_str!("../../glsl/skybox/sky.frag"));
    desktop.hears("right: all 3 views");
    desktop.sees("no difference", is_black);
    desktop.quit();
}
