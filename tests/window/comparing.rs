//! The crop and the masks by mouse, following another window, and the Nature Scene's clocks.

use crate::{desktop::*, *};
use image::{Rgb, RgbImage};
use std::{io::Write, process::Stdio, thread, time::Duration};

#[test]
fn the_crop_and_the_masks_are_dragged() {
    const GREY: Rgb<u8> = Rgb([100, 110, 120]);
    let mut desktop = desktop();
    RgbImage::from_pixel(SIZE.0, SIZE.1, GREY)
        .save(desktop.path("theirs.png"))
        .unwrap();
    desktop.launch(desktop.glscape("compare hills.toml --with theirs.png"));
    desktop.act("key 7");
    desktop.sees("all of their picture", |screen| screen[(150, 150)] == GREY);

    desktop.drag((100, 100), (200, 200));
    desktop.sees("a mask", |screen| screen[(150, 150)] != GREY);
    desktop.drag((150, 150), (450, 150));
    desktop.sees("the mask moved", |screen| screen[(150, 150)] == GREY && screen[(450, 150)] != GREY);
    desktop.act("click 3");
    desktop.sees("no mask", |screen| screen[(450, 150)] == GREY);

    desktop.drag((3, 3), (43, 33));
    assert_eq!(desktop.screenshot().dimensions(), (SIZE.0 - 40, SIZE.1 - 30));
    desktop.quit();
}

#[test]
fn another_programs_window_is_followed_live() {
    let mut desktop = desktop();
    let scene = "hills.toml --size 240x180 --set sky.enabled=true";
    let refusal = desktop
        .glscape(&format!("compare {scene} --live Theirs"))
        .output()
        .unwrap()
        .stderr;
    assert!(String::from_utf8_lossy(&refusal).contains("--live Theirs: 0 windows have such a title"));

    // A player shows the last picture that it was sent.
    let player =
        "-v quiet -window_title Theirs -left 740 -top 400 -f rawvideo -pixel_format rgb24 -video_size 240x180 -i -";
    let mut player = Running(
        desktop
            .command("ffplay", player)
            .stdin(Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let mut input = player.0.stdin.take().unwrap();

    for eye in [[1.0, 45.0, 69.0], [4.0, 44.0, 67.0]] {
        let theirs = desktop.render(&format!("{scene} --eye {},{},{} --target 1,5,-1", eye[0], eye[1], eye[2]));
        desktop.until("their picture", || {
            input.write_all(&theirs).unwrap();
            (part(&desktop.screen(), [740, 400, 240, 180]) == theirs).then_some(())
        });
        if desktop.window.is_empty() {
            desktop.launch(desktop.glscape(&format!("compare {scene} --live Theirs")));
        }

        let is_there = |found: &Vec<f64>| {
            found
                .iter()
                .zip(eye)
                .all(|(found, wanted)| (found - wanted).abs() < 0.4)
        };
        desktop.until("our camera where theirs is", || Some(desktop.numbers("camera", "eye")).filter(is_there));
    }

    player.0.kill().unwrap();
    desktop.hears("the video has ended");
    desktop.quit();
}

#[test]
fn the_clouds_fall_behind_while_the_lake_is_out_of_view_and_no_slow_frame_holds_the_clock_up() {
    let scene = format!(
        "hills.toml {LIVELY} --set sky.enabled=true --set sky.technique=dome --set camera.steps_with_capture=true"
    );
    for (target, share) in [("0,5,0", 0.0), ("0,200,300", -0.5)] {
        let mut desktop = desktop();
        desktop.launch(desktop.glscape(&format!("{scene} --target {target}")));
        let before = desktop.numbers("frame", "time")[0];
        desktop.in_one_frame(|| thread::sleep(Duration::from_secs(3)));
        desktop.screenshot();
        desktop.act("key p");

        let (time, offset) = (desktop.numbers("frame", "time")[0], desktop.numbers("sky.dome", "time_offset")[0]);
        assert!(time > before + 2.9 && (offset - share * time).abs() < 0.05, "{before}, {time}, {offset}");
        desktop.quit();
    }
}
