//! Files that are opened, edited and compared while the window runs.

use crate::{desk::*, *};
use image::{Rgb, RgbImage};

/// Whether the red card of an error is in the lower right corner.
fn shows_error(screen: &RgbImage) -> bool {
    let Rgb([red, green, blue]) = screen[(SIZE.0 - 12, SIZE.1 - 20)];
    red > 90 && green < 40 && blue < 40
}

#[test]
fn shaders_reload_and_a_broken_one_keeps_the_last_good_frame() {
    const FILE: &str = "glsl/ground_colour_ramp/ground.frag";
    let mut desk = desk();
    assert!(desk.glscape("shaders glsl").output().unwrap().status.success());
    desk.open("hills.toml --glsl glsl");
    desk.shows("the built-in shader", &desk.render("hills.toml"));
    let painted = |colour: &str| format!("out vec4 pixel;\nvoid main() {{\n    pixel = vec4({colour}, 1);\n}}\n");
    desk.write(FILE, &painted("1, 0, 1"));
    desk.sees("magenta ground", |screen| screen[(500, 300)] == Rgb([255, 0, 255]));
    let good = desk.screenshot();
    desk.write(FILE, &painted("nonsense"));
    desk.hears("ground_colour_ramp/ground.frag:3:");
    desk.sees("the error", shows_error);
    desk.shows("the last good frame", &good);
    desk.write(FILE, &painted("0, 1, 1"));
    desk.sees("cyan ground", |screen| screen[(500, 300)] == Rgb([0, 255, 255]) && !shows_error(screen));
    desk.quit();
}

#[test]
fn a_scene_file_reloads_and_keeps_the_view_unless_it_moves_it() {
    let mut desk = desk();
    desk.open("hills.toml");
    desk.act("key w");
    let eye = desk.numbers("camera", "eye");
    assert!(eye[2] < 70.0);
    desk.write("hills.toml", &HILLS.replace("height = 25", "height = 9"));
    desk.hears("reloaded hills.toml");
    assert_eq!((desk.numbers("terrain", "height"), desk.numbers("camera", "eye")), (vec![9.0], eye));
    let good = desk.screenshot();
    desk.write("hills.toml", &HILLS.replace("height = 25", "hieght = 9"));
    desk.hears("hills.toml:9: unknown key terrain.hieght");
    desk.sees("the error", shows_error);
    desk.shows("the last good frame", &good);
    desk.write("hills.toml", &HILLS.replace("[0, 45, 70]", "[30, 50, 60]"));
    desk.shows("the file's new view", &desk.render("hills.toml"));
    desk.quit();
}

#[test]
fn the_open_field_takes_each_kind_of_file_and_survives_a_bad_one() {
    let mut desk = desk();
    image::GrayImage::from_fn(40, 40, |x, y| [(x * y / 6) as u8].into())
        .save(desk.path("map.png"))
        .unwrap();
    RgbImage::from_pixel(64, 32, Rgb([250, 120, 0]))
        .save(desk.path("sky.png"))
        .unwrap();
    desk.write("far.obj", "v 900 0 0\nv 1100 0 0\nv 1000 200 0\nf 1 2 3\n");
    desk.write("bad.png", "not a picture");
    desk.write("other.toml", &HILLS.replace("height = 25", "height = 3"));
    let start = desk.render("hills.toml");
    desk.open("hills.toml");

    desk.enter(at::OPEN, "bad.png");
    desk.sees("the error", shows_error);
    desk.shows("the running scene", &start);
    assert_eq!(desk.log().lines().filter(|line| line.contains("bad.png")).count(), 1);
    desk.enter(at::OPEN, "far.obj");
    desk.leaves("a model", &start);
    desk.click(at::MODELS_TAB);
    desk.click((100, 172));
    desk.click((260, 195));
    desk.shows("no model", &start);
    desk.click(at::SCENE_TAB);
    desk.enter(at::OPEN, "map.png");
    desk.shows("the heightmap", &desk.render("hills.toml --heightmap map.png"));
    desk.enter(at::OPEN, "sky.png");
    desk.shows("the sky", &desk.render("hills.toml --heightmap map.png --skybox sky.png"));
    let with_sky = desk.screen();
    desk.enter(at::OPEN, "other.toml");
    desk.leaves("the question about the new sky", &with_sky);
    desk.act("key x");
    desk.shows("the other scene", &desk.render("other.toml"));
    desk.quit();
}

#[test]
fn compare_wipes_flips_and_shows_panes_and_the_difference() {
    const LEFT: [u32; 4] = [20, 130, 160, 260];
    const MIDDLE: [u32; 4] = [220, 130, 160, 260];
    const RIGHT: [u32; 4] = [420, 130, 360, 200];
    const GREY: Rgb<u8> = Rgb([100, 110, 120]);
    let mut desk = desk();
    let theirs = RgbImage::from_pixel(SIZE.0, SIZE.1, GREY);
    theirs.save(desk.path("theirs.png")).unwrap();
    desk.launch(desk.glscape("compare hills.toml --with theirs.png --set frame.width=300"));
    let ours = desk.screenshot();
    assert!(distance(&ours, &desk.render("hills.toml")) < 0.1);
    assert_eq!(desk.numbers("frame", "time"), [0.0]);

    desk.sees_in("ours on the left", MIDDLE, &ours);
    desk.sees_in("theirs on the right", RIGHT, &theirs);
    desk.drag((400, 200), (200, 200));
    desk.sees_in("the wipe further left", MIDDLE, &theirs);
    desk.sees_in("ours unturned", LEFT, &ours);
    desk.act("key f");
    desk.sees_in("theirs in front", LEFT, &theirs);
    desk.act("key f");
    desk.sees_in("ours in front", RIGHT, &ours);
    desk.act("key 4");
    let error = |x: u32, y: u32| Rgb([0, 1, 2].map(|at| ours[(x, y)][at].abs_diff(GREY[at]).saturating_mul(4)));
    desk.sees_in("the difference", MIDDLE, &RgbImage::from_fn(SIZE.0, SIZE.1, error));
    desk.act("key 2");
    let halved = image::imageops::thumbnail(&ours, SIZE.0 / 2, SIZE.1 / 2);
    desk.sees("two panes", |screen| {
        distance(&part(screen, [0, 122, 400, 200]), &part(&halved, [0, 40, 400, 200])) < 2.0
            && screen[(600, 240)] == GREY
    });
    desk.act("key h");
    desk.sees("two panes beside the panel", |screen| {
        let shrunk = image::imageops::thumbnail(&ours, 337, 202);
        distance(&part(screen, [410, 40, 337, 150]), &part(&shrunk, [0, 40, 337, 150])) < 2.0
            && screen[(412, 300)] == GREY
    });
    desk.act("key h key 5");
    let mixed = |x: u32, y: u32| Rgb([0, 1, 2].map(|at| ours[(x, y)][at].midpoint(GREY[at])));
    let mixed = part(&RgbImage::from_fn(SIZE.0, SIZE.1, mixed), MIDDLE);
    desk.sees("one through the other", |screen| distance(&part(screen, MIDDLE), &mixed) < 1.0);
    desk.quit();
}

#[test]
fn a_screenshot_is_opened_as_a_comparison_and_fit_finds_its_camera() {
    const FIT: (u32, u32) = (430, 453);
    let mut desk = desk();
    let sunny = "hills.toml --size 320x240 --set sky.enabled=true";
    desk.render(&format!("{sunny} --eye 2,46,71 --target 3,5,0"))
        .save(desk.path("shot.png"))
        .unwrap();
    desk.open(sunny);
    desk.act("windowsize WINDOW 800 480");
    desk.until("a larger window", || (desk.screenshot().width() == 800).then_some(()));

    desk.click(at::SCENE_TAB);
    desk.enter(at::OPEN, "shot.png");
    desk.hears("opened shot.png");
    assert_eq!(desk.screenshot().dimensions(), (320, 240));
    desk.click(FIT);
    desk.act("key Escape");
    desk.hears("cancelled the fit");

    desk.click(FIT);
    desk.hears("fitted");
    assert!(distance(&desk.screenshot(), &desk.picture("shot.png")) < 1.0);
    desk.quit();
}

#[test]
fn the_position_under_the_pointer_shows_on_a_heightmap_of_the_users() {
    const CARD: [u32; 4] = [10, 10, 150, 18];
    let mut desk = desk();
    desk.write("map.asc", "ncols 2\nnrows 2\nxllcorner 500\nyllcorner 700\ncellsize 100\n10 20\n30 40\n");
    let scene = "hills.toml --set terrain.heightmap=map.asc";
    let bare = desk.render(scene);
    desk.open(scene);

    desk.act("key h mousemove 300 400");
    desk.sees_in("no panel", [10, 100, 300, 300], &bare);
    let first = desk.sees("a position", |screen| distance(&part(screen, CARD), &part(&bare, CARD)) > 60.0);
    desk.act("mousemove 500 300");
    desk.sees("another", |screen| (0.5..40.0).contains(&distance(&part(screen, CARD), &part(&first, CARD))));
    desk.act("mousemove 400 2");
    desk.sees_in("none for the sky", CARD, &bare);
    desk.quit();
}
