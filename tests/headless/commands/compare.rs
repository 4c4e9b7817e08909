//! `compare` without a window, and the commands that hand out shaders and completions.

use crate::support::Folder;
use image::{GenericImageView, Rgb, RgbImage};
use std::fs;

const SCENE: &str = r#"version = 1
sky.enabled = false
frame.background = [0.5, 0.7, 0.9]
terrain.resolution = 33
ground.technique = "colour_ramp"
"#;

fn with_hills() -> Folder {
    Folder::new().with("hills.toml", SCENE)
}

/// The mean error and FLIP.
fn figures(folder: &Folder, arguments: &str) -> (f64, f64) {
    let figures = folder.ok(&format!("compare hills.toml {arguments}"));
    (figures["mean_error"].as_f64().unwrap(), figures["flip"].as_f64().unwrap())
}

#[test]
fn a_frame_has_no_error_against_itself_at_the_pictures_size() {
    let folder = with_hills();
    for size in ["203x97", "1x1"] {
        folder.run(&format!("render hills.toml --size {size} -o same.png"), 0);
        assert_eq!(figures(&folder, "--with same.png -o sheet.png"), (0.0, 0.0));
        assert_eq!(figures(&folder, "--with same.png --json"), (0.0, 0.0));
    }
}

#[test]
fn the_sheet_holds_both_pictures_and_marks_where_they_differ() {
    let folder = with_hills();
    folder.run("render hills.toml --size 320x200 -o ours.png", 0);
    let ours = folder.picture("ours.png");
    // A quarter of the pixels, each 128 levels off in every channel.
    let spoilt = |x: u32, y: u32| {
        Rgb(ours[(x, y)]
            .0
            .map(|level| if x < 160 && y < 100 { level ^ 128 } else { level }))
    };
    let theirs = RgbImage::from_fn(320, 200, spoilt);
    theirs.save(folder.path("théirs.bmp")).unwrap();
    let (mean_error, flip) = figures(&folder, "--with théirs.bmp -o sheet.png --json");
    assert_eq!(mean_error, 32.0);
    assert!(flip > 0.15 && flip < 0.3, "{flip}");

    let sheet = folder.picture("sheet.png");
    let column = |place: u32, top: u32, height: u32| sheet.view(8 + 328 * place, top, 320, height).to_image();
    assert!(column(0, 36, 200) == ours && column(1, 36, 200) == theirs);
    let map = column(2, 36, 200);
    assert!(map[(80, 50)][0] > 200 && map[(240, 150)][0] < 10);
    assert!((0..3).all(|place| column(place, 0, 36).pixels().filter(|pixel| pixel[0] > 150).count() > 100));
}

#[test]
fn without_a_display_the_sheet_is_written_instead() {
    let folder = with_hills();
    RgbImage::new(64, 48).save(folder.path("black.png")).unwrap();
    let (printed, told) = folder.run("compare hills.toml --with black.png", 0);
    assert!(printed.contains("mean_error") && told.contains("glscape-compare.png"), "{told}");
    assert!(folder.picture("glscape-compare.png").width() > 3 * 64);
}

#[test]
fn mistakes_are_named_and_write_nothing() {
    let folder = with_hills();
    RgbImage::new(64, 48).save(folder.path("black.png")).unwrap();
    fs::write(folder.path("bad.png"), "not a picture").unwrap();
    for (arguments, code, words) in [
        ("--with none.png -o sheet.png", 1, "none.png"),
        ("--with bad.png -o sheet.png", 1, "bad.png"),
        ("--with black.png -o sheet.png --size 10x10", 2, "64x48"),
        ("--with black.png -o sheet.jpg", 2, ".png"),
        ("--with black.png -o ./black.png", 2, "would replace"),
    ] {
        let (_, told) = folder.run(&format!("compare hills.toml {arguments}"), code);
        assert!(told.contains(words) && told.lines().count() == 1, "{told}");
    }
    assert_eq!(folder.names().len(), 3);
    assert_eq!(folder.picture("black.png").dimensions(), (64, 48));
}

#[test]
fn shaders_are_written_once_and_edits_are_kept() {
    let folder = with_hills();
    assert!(folder.run("shaders my/glsl", 0).0.contains("kept 0"));
    let (edited, removed) = (folder.path("my/glsl/skybox/sky.frag"), folder.path("my/glsl/skybox/sky.vert"));
    fs::write(&edited, "mine").unwrap();
    fs::remove_file(&removed).unwrap();
    let (printed, _) = folder.run("shaders my/glsl", 0);
    assert!(printed.contains("sky.frag, which differs") && printed.contains("wrote 1 "), "{printed}");
    assert_eq!(fs::read_to_string(edited).unwrap(), "mine");
    assert_eq!(fs::read_to_string(removed).unwrap(), include_str!("../../../glsl/skybox/sky.vert"));
    assert!(folder.run("shaders hills.toml", 1).1.contains("hills.toml"));
}

#[test]
fn completions_name_the_commands_and_their_options() {
    let folder = with_hills();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let (script, _) = folder.run(&format!("completions {shell}"), 0);
        assert!(script.contains("compare") && script.contains("faithful"), "{shell}");
    }
    folder.run("completions nonsense", 2);
}
