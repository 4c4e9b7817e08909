//! Pictures that move.

use crate::support::*;
use image::{RgbImage, RgbaImage, buffer::ConvertBuffer};
use std::{fs, io::Cursor, path::Path};

/// Cheap hills that do not move.
const HILLS: &str = "render lesson-terrain_mesh --size 64x48 --step 3 --set terrain.resolution=17";

/// Draws them, and returns the notices.
fn write(folder: &Path, options: &str) -> String {
    Glscape::new(HILLS.split(' '))
        .words(options)
        .inside(folder)
        .succeed()
        .err
}

fn turntable() -> Vec<RgbImage> {
    Glscape::new(HILLS.split(' ')).words("--orbit 360").sequence(4)
}

#[test]
fn an_orbit_goes_round_the_target() {
    let frames = turntable();
    let from = |eye: &str| Glscape::new(HILLS.split(' ')).words("--eye").words(eye).picture();
    assert!(frames[0] == from("62,66,100"));
    assert!(mean_difference(&frames[1], &from("99,66,-55")) < 0.05);
    assert!(mean_difference(&frames[2], &from("-56,66,-92")) < 0.05);
}

#[test]
fn a_gif_and_an_apng_hold_the_frames_and_their_times() {
    let folder = tempfile::tempdir().unwrap();
    let expected = turntable();
    let read = |name: &str| {
        write(folder.path(), &format!("--orbit 360 --frames 4 --fps 30 -o {name}"));
        Cursor::new(fs::read(folder.path().join(name)).unwrap())
    };

    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut gif = options.read_info(read("a.GIF")).unwrap();
    let mut showing = RgbaImage::new(64, 48);
    for (expected, delay) in expected.iter().zip([3, 4, 3, 3]) {
        let frame = gif.read_next_frame().unwrap().unwrap();
        let pixels = showing.chunks_mut(4).zip(frame.buffer.chunks(4));
        pixels
            .filter(|(_, new)| new[3] > 0)
            .for_each(|(old, new)| old.copy_from_slice(new));
        assert!(frame.delay == delay && mean_difference(&showing.convert(), expected) < 3.0);
    }
    assert!(gif.read_next_frame().unwrap().is_none());

    let mut apng = png::Decoder::new(read("a.apng")).read_info().unwrap();
    assert_eq!(apng.info().animation_control.unwrap().num_frames, 4);
    for expected in &expected {
        let mut frame = RgbImage::new(64, 48);
        apng.next_frame(&mut frame).unwrap();
        let control = apng.info().frame_control.unwrap();
        assert!(frame == *expected && control.delay_den == 30 * control.delay_num);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_path_gives_the_frames_their_number_and_their_views() {
    let folder = tempfile::tempdir().unwrap();
    let keyframe = |time: u32, x: u32| format!("[[path]]\ntime = {time}\neye = [{x}, 66, 100]\ntarget = [3, -6, 4]\n");
    fs::write(folder.path().join("flight.toml"), format!("version = 1\n{}{}", keyframe(5, 0), keyframe(7, 62)))
        .unwrap();

    write(folder.path(), "--path flight.toml --fps 1 -o a.png");
    let last = read_picture(folder.path().join("a-0002.png"));
    assert!(last == Glscape::new(HILLS.split(' ')).picture());
    assert_eq!(folder.path().read_dir().unwrap().count(), 4);

    fs::write(folder.path().join("flight.toml"), "version = 1").unwrap();
    let command = Glscape::new(HILLS.split(' ')).words("--path flight.toml -o a.gif");
    command.inside(folder.path()).fail(1, &["flight.toml", "[[path]]"]);
}

#[cfg(unix)]
#[test]
fn an_mp4_goes_through_ffmpeg_and_leaves_nothing_if_that_is_missing_or_fails() {
    use std::os::unix::fs::PermissionsExt;
    let (folder, programs) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let command = || {
        let command = Glscape::new(HILLS.split(' '))
            .words("--orbit 360 --frames 4 -o a:b.mp4")
            .inside(folder.path());
        command.environment(&[("PATH", programs.path().to_str().unwrap())])
    };
    let install = |script: &str| {
        let file = programs.path().join("ffmpeg");
        fs::write(&file, format!("#!/bin/sh\n{script}")).unwrap();
        fs::set_permissions(file, fs::Permissions::from_mode(0o755)).unwrap();
    };

    command().fail(1, &["a:b.mp4", "needs ffmpeg"]);
    install("echo no encoder >&2; exit 3");
    command().fail(1, &["a:b.mp4", "no encoder"]);
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);

    // These keep what they are given, and write an MP4's index, whole or cut off.
    let writing =
        |boxes: &str| format!("for last; do :; done; /bin/cat > given; printf '{boxes}' > \"${{last#file:}}\"");
    install(&writing(r"\0\0\0\10moov"));
    command().succeed();
    let frames: Vec<u8> = turntable().into_iter().flat_map(RgbImage::into_raw).collect();
    assert!(fs::read(folder.path().join("given")).unwrap() == frames);

    let complaining = writing(r"\0\0\0\11moov.") + "; echo Error closing file >&2";
    for (script, cause) in [(writing(r"\0\0\0\11moov"), "unfinished"), (complaining, "Error closing")] {
        install(&script);
        command().fail(1, &["a:b.mp4", cause]);
        assert_eq!(fs::read(folder.path().join("a:b.mp4")).unwrap(), b"\0\0\0\x08moov");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}

#[test]
fn an_mp4_is_h264_repeats_an_odd_edge_and_needs_no_temporary_folder() {
    let folder = Folder::new().with("a.toml", "version = 1\nterrain.enabled = false");
    let command = folder.command("render a.toml --size 33x17 --frames 1 -o a.mp4");
    command.environment(&[("TMPDIR", "gone")]).succeed();
    assert!(folder.bytes("a.mp4").windows(4).any(|name| name == b"avc1"));

    let mut ffmpeg = std::process::Command::new("ffmpeg");
    ffmpeg
        .args(["-v", "error", "-i"])
        .args([folder.path("a.mp4"), folder.path("a.png")]);
    assert!(ffmpeg.status().unwrap().success());
    let frame = folder.picture("a.png");
    assert!(gap(frame[(33, 17)].0, frame[(32, 16)].0) < 12 && frame[(33, 17)][2] > 100);
}

#[cfg(unix)]
#[test]
fn on_a_full_disk_every_old_file_stays() {
    for name in ["a.png", "a.gif", "a.apng", "a.mp4"] {
        let folder = Folder::new().with(name, "old");
        let frames = if name == "a.png" { "" } else { "--frames 2" };
        let mut shell = Glscape(std::process::Command::new("sh"));
        shell
            .0
            .args(["-c", "ulimit -f 1; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_glscape")]);

        let command = shell
            .words(&format!("{HILLS} {frames} -o {name}"))
            .inside(&folder.path(""));
        command
            .environment(&[("MESA_SHADER_CACHE_DISABLE", "true")])
            .fail(1, &["cannot write", name]);
        assert_eq!((folder.names().len(), folder.bytes(name)), (1, b"old".into()));
    }
}

#[test]
fn frames_of_a_longer_run_are_named_and_kept() {
    let folder = Folder::new();
    for name in ["a-0001.png", "a-0002.png", "a-0007.png", "a-2.png", "b-0009.png"] {
        fs::write(folder.path(name), "").unwrap();
    }
    let said = write(&folder.path(""), "--frames 2 --orbit 9 -o a.png");
    assert!(said.contains("2 frames are left from an earlier run, a-0002.png to a-0007.png"), "{said}");
    assert_eq!(folder.names().len(), 6);
}

#[test]
fn options_that_do_nothing_get_a_notice_and_those_that_work_get_none() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("mine")).unwrap();
    fs::write(folder.path().join("mine/tuft.geom"), "").unwrap();

    for (options, notice) in [
        ("--frames 2", "all 2 frames are the same"),
        ("--glsl mine", "did you mean tuft.geom to be grass_geometry/tuft.geom?"),
        ("--set snow.pile=1", "snow.pile does nothing here, because snow.enabled is false"),
        ("--set terrain.patches.level=3", "because terrain.technique is mesh"),
        ("--eye 0,-1,0", "the eye is below the ground"),
    ] {
        let said = write(folder.path(), &format!("{options} -o a.png"));
        assert!(said.contains(notice), "{options}: {said}");
    }
    assert_eq!(write(folder.path(), "--frames 2 --orbit 9 --set water.level=0.2 --eye 0,60,0 -o a.png"), "");
}

#[test]
fn a_suggestion_is_what_was_meant() {
    for (words, message) in [
        ("render snow -o a.png --set pile=1", "did you mean snow.pile?"),
        ("rendr snow -o a.png", "unknown command rendr; did you mean render?"),
        ("rendr", "did you mean render?"),
        ("lesson water", "did you mean water_waves, water_mirror or water_capture?"),
        ("render snow -o a.png --orbit 90", "add --frames"),
        ("render snow -o a.webm", ".gif, .apng or .mp4"),
    ] {
        Glscape::new(words.split(' ')).fail(2, &[message]);
    }

    let said = Glscape::new("render snow -o a.png --set quality=ultra".split(' '))
        .run()
        .err;
    assert!(said.contains("one of") && !said.contains("did you mean"), "{said}");
}
