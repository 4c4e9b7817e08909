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
    desktop.hears("right: all 7 views");
    desktop.sees("no difference", is_black);
    desktop.quit();
}

/// A course whose one lesson is the hills, with this title, and with a wireframe as its step.
fn write_course(desktop: &Desktop, title: &str) {
    std::fs::create_dir_all(desktop.path("own/lessons")).unwrap();
    desktop.write("own/course.toml", "version = 1\ntitle = 'Own'\nlessons = ['hills']");
    desktop.write("own/lessons/hills.md", &format!("# Hills\n\n{title}\n\n### Lines\n"));
    let step = "[[step]]\ntitle = 'Lines'\ndebug.wireframe = true\nterrain.resolution = 9";
    desktop.write("own/lessons/hills.toml", &format!("{HILLS}{step}"));
}

#[test]
fn chinese_has_its_own_letters_and_wraps_and_the_page_is_followed() {
    const SECOND_LINE: [u32; 4] = [18, 250, 120, 14];
    let ink = |screen: &image::RgbImage| {
        part(screen, SECOND_LINE)
            .pixels()
            .filter(|pixel| pixel[0] > 120)
            .count()
    };
    let mut desktop = desktop();
    write_course(&desktop, &"一".repeat(40));
    desktop.open("own");
    let strokes = ink(&desktop.sees("a second line", |screen| ink(screen) > 40));

    // Question marks would look the same for both.
    write_course(&desktop, &"鬱".repeat(40));
    desktop.sees("a denser character", |screen| ink(screen) > 2 * strokes);
    desktop.quit();
}

#[test]
fn a_clicker_shows_the_diagram_and_then_a_step_with_thick_lines_on_any_profile() {
    const PICTURE: [u32; 4] = [400, 200, 360, 160];
    const MAGENTA: Rgb<u8> = Rgb([255, 0, 255]);
    let lines = |screen: &image::RgbImage| {
        let area = part(screen, PICTURE);
        area.pixels().filter(|pixel| pixel[2] < 215).count() as f32 / area.pixels().len() as f32
    };

    for profile in ["4.5", "3.3FC"] {
        let mut desktop = desktop();
        write_course(&desktop, "");
        let diagram = image::RgbImage::from_pixel(96, 48, MAGENTA);
        diagram.save(desktop.path("own/lessons/hills.png")).unwrap();

        let mut command = desktop.glscape("lesson hills --course own --projector");
        command.env("MESA_GL_VERSION_OVERRIDE", profile);
        desktop.launch(command);
        desktop.act("key p key Next");
        desktop.sees("the diagram", |screen| screen[(600, 240)] == MAGENTA);

        desktop.act("key Next");
        let thick = lines(&desktop.sees("lines", |screen| (0.02..0.6).contains(&lines(screen))));
        desktop.act("key F5");
        desktop.sees("thinner lines", |screen| (0.01..thick / 1.5).contains(&lines(screen)));
        assert!(!desktop.log().contains("GL_INVALID"), "{}", desktop.log());
        desktop.quit();
    }
}

#[test]
fn an_exercise_waits_for_a_fix_and_is_edited_done_reset_and_left_for_the_next() {
    const ANSWER: &str = "my;work/cube_lookup/skybox/sky.frag";
    let mut desktop = desktop();
    let read = |desktop: &Desktop, name: &str| std::fs::read_to_string(desktop.path(name)).unwrap_or_default();
    desktop
        .glscape("exercise cube_lookup my;work/cube_lookup")
        .output()
        .unwrap();
    let starter = read(&desktop, ANSWER);
    desktop.write(ANSWER, &format!("{starter}float unfinished = ;"));

    // This editor saves the solution.
    let solution = include_str!("../../glsl/skybox/sky.frag");
    desktop.write("solution", solution);
    let mut command = desktop.glscape("exercise cube_lookup my;work/cube_lookup --open");
    command.env("GLSCAPE_EDITOR", "cp solution");
    desktop.launch(command);
    desktop.act("key p windowsize WINDOW 800 480");
    desktop.hears("sky.frag");

    let [edit, reset, next] = [55, 137, 299].map(|x| (x, at::EXERCISE_BUTTONS));
    let record = desktop.path("my;work/cube_lookup/.done-cube_lookup");
    desktop.click(edit);
    desktop.until("it to be done", || record.exists().then_some(()));

    desktop.click(reset);
    desktop.until("it to be undone", || (!record.exists()).then_some(()));
    assert_eq!(read(&desktop, ANSWER), starter);
    assert_eq!(read(&desktop, &format!("{ANSWER}.bak")), solution);

    desktop.click(next);
    desktop.until("the next starter", || (desktop.path("my;work").read_dir().unwrap().count() == 2).then_some(()));
    desktop.quit();
}

#[test]
fn a_pass_follows_its_files_its_slider_and_the_mouse_and_is_saved() {
    let mut desktop = desktop();
    let scene = std::fs::read_to_string(desktop.path("hills.toml")).unwrap();
    desktop.write("own.toml", &format!("{scene}\n[[pass]]\nshaders = ['own.frag']"));
    desktop.write("green.glsl", "const float GREEN = 0.0;");
    desktop.write(
        "own.frag",
        "#include \"green.glsl\"\nuniform float red; // 0..1 = 0.2\n\
         void mainImage(out vec4 colour, vec2 point) { colour = vec4(red, GREEN, iMouse.x > 400.0, 1.0); }",
    );

    desktop.open("own.toml");
    desktop.sees("the first value", |screen| screen[(500, 300)] == Rgb([51, 0, 0]));
    desktop.enter(at::control(1), "0.8");
    desktop.sees("the typed value", |screen| screen[(500, 300)] == Rgb([204, 0, 0]));
    desktop.write("green.glsl", "const float GREEN = 1.0; // saved again");
    desktop.sees("the saved include", |screen| screen[(500, 300)] == Rgb([204, 255, 0]));
    desktop.click((600, 350));
    desktop.sees("the click", |screen| screen[(500, 300)] == Rgb([204, 255, 255]));

    assert_eq!(desktop.render(&desktop.save())[(500, 300)], Rgb([204, 255, 0]));
    desktop.quit();
}
