//! Lessons, exercises, uniforms of the user's own, and the originals' controls.

use crate::{desk::*, *};
use image::Rgb;

#[test]
fn a_uniform_of_the_users_gets_a_slider_and_its_first_value_from_a_comment() {
    let mut desk = desk();
    std::fs::create_dir_all(desk.path("glsl/ground_colour_ramp")).unwrap();
    desk.write(
        "glsl/ground_colour_ramp/ground.frag",
        "uniform float glow; // 0..2 = 0.2\nuniform vec3 tint; // colour = 1, 0, 1\n\
        out vec4 pixel;\nvoid main() { pixel = vec4(glow * tint, 1.0); }",
    );
    assert_eq!(desk.render("hills.toml --glsl glsl")[(500, 300)], Rgb([51, 0, 51]));

    desk.open("hills.toml --glsl glsl");
    desk.sees("the first value", |screen| screen[(500, 300)] == Rgb([51, 0, 51]));
    desk.enter(at::control(1), "0.8");
    desk.sees("the typed value", |screen| screen[(500, 300)] == Rgb([204, 0, 204]));
    desk.quit();
}

#[test]
fn the_originals_controls_and_keys_change_their_settings() {
    let mut desk = desk();
    let quick =
        "--faithful --size 800x480 --set grass.enabled=false --set terrain.resolution=33 --set sky.enabled=false";
    desk.open(&format!("nature {quick} --set water.enabled=false"));
    desk.enter((250, 218), "0.6");
    assert_eq!(desk.numbers("grass", "alpha_threshold"), [0.6]);
    desk.quit();

    let mut desk = crate::desk();
    desk.open(&format!("waving-grass {quick}"));
    desk.act("keydown KP_Add");
    desk.until("the sun to sink", || (desk.numbers("sun", "elevation")[0] < 40.0).then_some(()));
    desk.act("keyup KP_Add");
    desk.quit();
}

/// Opens a window of the usual size for the tests, with a lesson or an exercise in it.
fn open_small(desk: &mut Desk, arguments: &str) {
    desk.open(arguments);
    desk.act("windowsize WINDOW 800 480");
    desk.until("a smaller window", || (desk.screenshot().height() < 400).then_some(()));
}

#[test]
fn a_lesson_flips_before_and_after_and_runs_on_into_the_next() {
    let mut desk = desk();
    open_small(&mut desk, "lesson terrain_mesh --step 3");

    // The picture lies beside the panel and above the code.
    let (width, height) = desk.screenshot().dimensions();
    let shows = |what: &str, scene: &str| {
        let expected = desk.render(&format!("lesson-{scene} --size {width}x{height}"));
        let area = [0, 40, width, height - 40];
        desk.sees(what, |screen| part(&part(screen, [356, 0, width, height]), area) == part(&expected, area));
    };
    assert_eq!(width, 444);

    desk.act("key b");
    shows("the step before", "terrain_mesh --step 2");
    desk.act("key b");
    shows("the step again", "terrain_mesh --step 3");
    desk.act("key bracketright key bracketright key bracketright");
    shows("the next lesson", "ground_colour_ramp --step 1");
    desk.act("key bracketleft key bracketleft");
    shows("the end of the first", "terrain_mesh --step 4");
    desk.quit();
}

#[test]
fn a_lesson_whose_idiom_is_missing_says_so_and_shows_the_route() {
    const CODE: [u32; 4] = [360, 315, 420, 150];
    let screen = |option: &str| {
        let mut desk = desk();
        desk.open(&format!("lesson terrain_cells --step 1 --size 800x480 {option}"));
        desk.screenshot();
        desk.screenshot();
        desk.screen()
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
    let mut desk = desk();
    open_small(&mut desk, "exercise cube_lookup work --open");
    desk.sees("a difference", |screen| part(screen, DIFFERENCE).pixels().any(|pixel| pixel[0] > 100));

    desk.write("work/skybox/sky.frag", include_str!("../../glsl/skybox/sky.frag"));
    desk.hears("right: all 3 views");
    desk.sees("no difference", is_black);
    desk.quit();
}
