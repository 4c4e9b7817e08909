//! The list of GL calls, and the experiments on them.

use crate::{desktop::*, *};

/// The scene, at the size that the list and its card leave for the picture.
const BESIDE: &str = "hills.toml --size 444x272";
const FILTER: (u32, u32) = (80, 218);
const FIRST_BOX: (u32, u32) = (25, 256);
const FIRST_CALL: (u32, u32) = (200, 256);
const UNDO_ALL: (u32, u32) = (407, 246);
const CALL_PAGE: (u32, u32) = (405, 298);
const GEOMETRY_PAGE: (u32, u32) = (660, 298);
/// The colours of the interface's marks, and of a close-up's edges.
const GREEN: [u8; 3] = [140, 204, 128];
const YELLOW: [u8; 3] = [255, 230, 115];

fn has(picture: &image::RgbImage, colour: [u8; 3]) -> bool {
    picture.pixels().any(|pixel| {
        pixel
            .0
            .iter()
            .zip(colour)
            .all(|(found, wanted)| found.abs_diff(wanted) <= 2)
    })
}

/// Opens the list, with only the calls that have this word.
fn list(desktop: &mut Desktop, filter: &str) {
    desktop.open("hills.toml");
    desktop.act("key t");

    // The picture makes room a frame after the key.
    let beside = desktop.render(BESIDE);
    desktop.until("the picture beside the list", || (desktop.screenshot() == beside).then_some(()));
    desktop.enter(FILTER, filter);
}

#[test]
fn a_box_switches_a_call_off_and_one_click_undoes_it() {
    let mut desktop = desktop();
    list(&mut desktop, "COLOR_BUFFER");
    desktop.click(FIRST_BOX);
    let without = desktop.render(&format!("{BESIDE} --skip glClear(GL"));
    assert!(desktop.screenshot() == without && without != desktop.render(BESIDE));

    desktop.click(UNDO_ALL);
    assert!(desktop.screenshot() == desktop.render(BESIDE));

    desktop.click((600, 150));
    desktop.sees("a ring round the pixel", |screen| has(&part(screen, [590, 140, 20, 20]), GREEN));
    desktop.quit();
}

#[test]
fn a_draw_s_geometry_shows_close_up_and_then_the_camera_goes_back() {
    let mut desktop = desktop();
    list(&mut desktop, "glDraw");
    desktop.click(FIRST_CALL);
    desktop.click(GEOMETRY_PAGE);
    desktop.sees("a triangle", |screen| has(&part(screen, [356, 0, 444, 272]), YELLOW));

    desktop.click(CALL_PAGE);
    assert!(desktop.screenshot() == desktop.render(BESIDE));
    desktop.quit();
}

#[test]
fn the_window_takes_experiments_from_the_command_line() {
    let mut desktop = desktop();
    let scene = "hills.toml --replace glCullFace=glCullFace(GL_FRONT)";
    desktop.open(scene);
    desktop.shows("the hills from behind", &desktop.render(scene));
    assert!(desktop.render(scene) != desktop.render("hills.toml"));
    desktop.quit();
}
