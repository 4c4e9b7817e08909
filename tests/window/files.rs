//! Files that are opened, edited and compared while the window runs.

use crate::{desktop::*, *};
use image::{Rgb, RgbImage};

/// Whether the red card of an error is in the lower right corner.
fn shows_error(screen: &RgbImage) -> bool {
    let Rgb([red, green, blue]) = screen[(SIZE.0 - 12, SIZE.1 - 20)];
    red > 90 && green < 40 && blue < 40
}

#[test]
fn shaders_reload_and_a_broken_one_keeps_the_last_good_frame() {
    const FILE: &str = "glsl/ground_colour_ramp/ground.frag";
    let mut desktop = desktop();
    assert!(desktop.glscape("shaders glsl").output().unwrap().status.success());
    desktop.open("hills.toml --glsl glsl");
    desktop.shows("the built-in shader", &desktop.render("hills.toml"));
    let painted = |colour: &str| format!("out vec4 pixel;\nvoid main() {{\n    pixel = vec4({colour}, 1);\n}}\n");
    desktop.write(FILE, &painted("1, 0, 1"));
    desktop.sees("magenta ground", |screen| screen[(500, 300)] == Rgb([255, 0, 255]));
    let good = desktop.screenshot();
    desktop.write(FILE, &painted("nonsense"));
    desktop.hears("ground_colour_ramp/ground.frag:3:");
    desktop.sees("the error", shows_error);
    desktop.shows("the last good frame", &good);
    desktop.write(FILE, &painted("0, 1, 1"));
    desktop.sees("cyan ground", |screen| screen[(500, 300)] == Rgb([0, 255, 255]) && !shows_error(screen));
    desktop.quit();
}

#[test]
fn a_scene_file_reloads_and_keeps_the_view_unless_it_moves_it() {
    let mut desktop = desktop();
    desktop.open("hills.toml");
    desktop.act("key w");
    let eye = desktop.numbers("camera", "eye");
    assert!(eye[2] < 70.0);
    desktop.write("hills.toml", &HILLS.replace("height = 25", "height = 9"));
    desktop.hears("reloaded hills.toml");
    assert_eq!((desktop.numbers("terrain", "height"), desktop.numbers("camera", "eye")), (vec![9.0], eye));
    let good = desktop.screenshot();
    desktop.write("hills.toml", &HILLS.replace("height = 25", "hieght = 9"));
    desktop.hears("hills.toml:9: unknown key terrain.hieght");
    desktop.sees("the error", shows_error);
    desktop.shows("the last good frame", &good);
    desktop.write("hills.toml", &HILLS.replace("[0, 45, 70]", "[30, 50, 60]"));
    desktop.shows("the file's new view", &desktop.render("hills.toml"));
    desktop.quit();
}

#[test]
fn the_open_field_takes_each_kind_of_file_and_survives_a_bad_one() {
    let mut desktop = desktop();
    image::GrayImage::from_fn(40, 40, |x, y| [(x * y / 6) as u8].into())
        .save(desktop.path("map.png"))
        .unwrap();
    RgbImage::from_pixel(64, 32, Rgb([250, 120, 0]))
        .save(desktop.path("sky.png"))
        .unwrap();
    desktop.write("far.obj", "v 900 0 0\nv 1100 0 0\nv 1000 200 0\nf 1 2 3\n");
    desktop.write("bad.png", "not a picture");
    desktop.write("other.toml", &HILLS.replace("height = 25", "height = 3"));
    let start = desktop.render("hills.toml");
    desktop.open("hills.toml");

    desktop.enter(at::OPEN, "bad.png");
    desktop.sees("the error", shows_error);
    desktop.shows("the running scene", &start);
    assert_eq!(desktop.log().lines().filter(|line| line.contains("bad.png")).count(), 1);
    desktop.enter(at::OPEN, "far.obj");
    desktop.leaves("a model", &start);
    desktop.click(at::MODELS_TAB);
    desktop.click((100, 172));
    desktop.click((260, 195));
    desktop.shows("no model", &start);
    desktop.click(at::SCENE_TAB);
    desktop.enter(at::OPEN, "map.png");
    desktop.shows("the heightmap", &desktop.render("hills.toml --heightmap map.png"));
    desktop.enter(at::OPEN, "sky.png");
    desktop.shows("the sky", &desktop.render("hills.toml --heightmap map.png --skybox sky.png"));
    let with_sky = desktop.screen();
    desktop.enter(at::OPEN, "other.toml");
    desktop.leaves("the question about the new sky", &with_sky);
    desktop.act("key x");
    desktop.shows("the other scene", &desktop.render("other.toml"));
    desktop.quit();
}

#[test]
fn compare_wipes_flips_and_shows_panes_and_the_difference() {
    const LEFT: [u32; 4] = [20, 130, 160, 260];
    const MIDDLE: [u32; 4] = [220, 130, 160, 260];
    const RIGHT: [u32; 4] = [420, 130, 360, 200];
    const GREY: Rgb<u8> = Rgb([100, 110, 120]);
    let mut desktop = desktop();
    let theirs = RgbImage::from_pixel(SIZE.0, SIZE.1, GREY);
    theirs.save(desktop.path("theirs.png")).unwrap();
    desktop.launch(desktop.glscape("compare hills.toml --with theirs.png --set frame.width=300"));
    let ours = desktop.screenshot();
    assert!(distance(&ours, &desktop.render("hills.toml")) < 0.1);
    assert_eq!(desktop.numbers("frame", "time"), [0.0]);

    desktop.sees_in("ours on the left", MIDDLE, &ours);
    desktop.sees_in("theirs on the right", RIGHT, &theirs);
    desktop.drag((400, 200), (200, 200));
    desktop.sees_in("the wipe further left", MIDDLE, &theirs);
    desktop.sees_in("ours unturned", LEFT, &ours);
    desktop.act("key f");
    desktop.sees_in("theirs in front", LEFT, &theirs);
    desktop.act("key f");
    desktop.sees_in("ours in front", RIGHT, &ours);
    desktop.act("key 4");
    let error = |x: u32, y: u32| Rgb([0, 1, 2].map(|at| ours[(x, y)][at].abs_diff(GREY[at]).saturating_mul(4)));
    desktop.sees_in("the difference", MIDDLE, &RgbImage::from_fn(SIZE.0, SIZE.1, error));
    desktop.act("key 2");
    let halved = image::imageops::thumbnail(&ours, SIZE.0 / 2, SIZE.1 / 2);
    desktop.sees("two panes", |screen| {
        distance(&part(screen, [0, 122, 400, 200]), &part(&halved, [0, 40, 400, 200])) < 2.0
            && screen[(600, 240)] == GREY
    });
    desktop.act("key h");
    desktop.sees("two panes beside the panel", |screen| {
        let shrunk = image::imageops::thumbnail(&ours, 337, 202);
        distance(&part(screen, [410, 40, 337, 150]), &part(&shrunk, [0, 40, 337, 150])) < 2.0
            && screen[(412, 300)] == GREY
    });
    desktop.act("key h key 5");
    let mixed = |x: u32, y: u32| Rgb([0, 1, 2].map(|at| ours[(x, y)][at].midpoint(GREY[at])));
    let mixed = part(&RgbImage::from_fn(SIZE.0, SIZE.1, mixed), MIDDLE);
    desktop.sees("one through the other", |screen| distance(&part(screen, MIDDLE), &mixed) < 1.0);
    desktop.quit();
}

#[test]
fn a_screenshot_is_opened_as_a_comparison_and_fit_finds_its_camera() {
    const FIT: (u32, u32) = (430, 453);
    let mut desktop = desktop();
    let sunny = "hills.toml --size 320x240 --set sky.enabled=true";
    desktop
        .render(&format!("{sunny} --eye 2,46,71 --target 3,5,0"))
        .save(desktop.path("shot.png"))
        .unwrap();
    desktop.open(sunny);
    desktop.act("windowsize WINDOW 800 480");
    desktop.until("a larger window", || (desktop.screenshot().width() == 800).then_some(()));

    desktop.click(at::SCENE_TAB);
    desktop.enter(at::OPEN, "shot.png");
    desktop.hears("opened shot.png");
    assert_eq!(desktop.screenshot().dimensions(), (320, 240));
    desktop.click(FIT);
    desktop.act("key Escape");
    desktop.hears("cancelled the fit");

    desktop.click(FIT);
    desktop.hears("fitted");
    assert!(distance(&desktop.screenshot(), &desktop.picture("shot.png")) < 1.0);
    desktop.quit();
}

#[test]
fn the_position_under_the_pointer_shows_on_a_heightmap_of_the_users() {
    const CARD: [u32; 4] = [10, 10, 150, 18];
    let mut desktop = desktop();
    desktop.write("map.asc", "ncols 2\nnrows 2\nxllcorner 500\nyllcorner 700\ncellsize 100\n10 20\n30 40\n");
    let scene = "hills.toml --set terrain.heightmap=map.asc";
    let bare = desktop.render(scene);
    desktop.open(scene);

    desktop.act("key h mousemove 300 400");
    desktop.sees_in("no panel", [10, 100, 300, 300], &bare);
    let first =
        desktop.sees("a position", |screen| (60.0..150.0).contains(&distance(&part(screen, CARD), &part(&bare, CARD))));
    desktop.act("mousemove 500 300");
    desktop.sees("another", |screen| (0.5..40.0).contains(&distance(&part(screen, CARD), &part(&first, CARD))));
    desktop.act("mousemove 400 2");
    desktop.sees_in("none for the sky", CARD, &bare);
    desktop.quit();
}
