//! `compare --fit` with a folder of pictures and with a video, made from our own scenes.

use super::fit::{HINT, ISLAND, TRUE_VIEW, assert_found, eye_of, number};
use crate::support::Folder;
use glam::Vec3;
use serde_json::Value;
use std::{fs, process::Command};

/// A flight with a cut after 0.6 s, at ten frames a second.
const FLIGHT: &str = "
path = [
    { time = 0.0, eye = [-52, 27, -38], target = [0, 12, 5] },
    { time = 0.3, eye = [-49, 28, -39], target = [2, 12, 4] },
    { time = 0.6, eye = [-46, 29, -40], target = [4, 12, 3] },
    { time = 0.7, eye = [1, 40, 109], target = [0, 5, 0] },
    { time = 1.0, eye = [4, 39, 106], target = [0, 5, 0] },
]";

fn island() -> Folder {
    Folder::new().with("island.toml", ISLAND)
}

/// Runs ffmpeg or ffprobe in the folder, and gives what it prints.
fn run(folder: &Folder, program: &str, arguments: &str) -> String {
    let mut command = Command::new(program);
    let output = command
        .args(["-v", "error"])
        .args(arguments.split(' '))
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_video_is_followed_through_a_cut_and_set_beside_ours() {
    let folder = island().with("flight.toml", &format!("version = 1{FLIGHT}"));
    folder.run("render island.toml --path flight.toml --fps 10 --frames 11 -o a:b.mp4", 0);
    let figures = folder.ok("compare island.toml --with a:b.mp4 --fit -o both.mp4");

    let frames = figures["frames"].as_array().unwrap();
    assert_eq!(frames.len(), 11);
    assert!(
        frames
            .iter()
            .all(|frame| frame["found"] == true && number(&frame["mean_error"]) < 4.0),
        "{figures:#}"
    );
    for (index, eye) in [
        (0, [-52.0, 27.0, -38.0]),
        (6, [-46.0, 29.0, -40.0]),
        (7, [1.0, 40.0, 109.0]),
        (10, [4.0, 39.0, 106.0]),
    ] {
        let frame = &frames[index];
        assert!((number(&frame["at"]) - index as f32 / 10.0).abs() < 1e-4);
        assert!(eye_of(frame).distance(eye.into()) < 0.02 * Vec3::from(eye).length(), "{frame:#}");
    }

    let facts = run(&folder, "ffprobe", "-show_entries stream=width,nb_frames -of csv=p=0 both.mp4");
    assert_eq!(facts.trim(), format!("{},11", 2 * 240 + 3 * 8));
}

#[test]
fn a_video_that_cannot_be_followed_is_named_with_the_cause_and_nothing_is_written() {
    let folder = island().with("text.mp4", "no video");
    run(
        &folder,
        "ffmpeg",
        "-f lavfi -i testsrc=size=160x120:duration=2:rate=5 -movflags +faststart other.mp4",
    );
    run(&folder, "ffmpeg", "-i other.mp4 other.mkv");
    for ending in ["mp4", "mkv"] {
        let whole = folder.bytes(&format!("other.{ending}"));
        fs::write(folder.path(&format!("half.{ending}")), &whole[..whole.len() * 4 / 5]).unwrap();
    }

    let before = folder.names().len();
    for (options, code, words) in [
        ("--with other.mp4 --fit -o out.mp4", 1, "other.mp4: it does not seem to show this scene"),
        ("--with half.mp4 --fit -o out.mp4", 1, "half.mp4: it is cut off"),
        ("--with half.mkv --fit -o out.mp4", 1, "half.mkv: it is cut off"),
        ("--with text.mp4 --fit -o out.mp4", 1, "text.mp4: it is cut off, damaged or no video"),
        ("--with none.mp4 --fit -o out.mp4", 1, "none.mp4"),
        ("--with other.mp4 -o out.mp4", 2, "needs --fit"),
        ("--with other.mp4 --fit -o out.png", 2, ".mp4 or .gif"),
        ("--with other.mp4 --fit -o other.mp4", 2, "would replace"),
        ("--with other.mp4 --fit --json --crop 0,0,161,120", 2, "only 160x120"),
        ("--live Nature --json", 1, "--live Nature"),
    ] {
        let (_, told) = folder.run(&format!("compare island.toml {HINT} {options}"), code);
        assert!(told.contains(words), "{options}: {told}");
    }

    let without = folder.command("compare island.toml --with other.mp4 --fit -o out.mp4");
    without
        .environment(&[("PATH", "")])
        .fail(1, &["other.mp4", "needs ffmpeg"]);
    assert_eq!(folder.names().len(), before);
}

#[cfg(unix)]
#[test]
fn a_folder_becomes_one_page_whose_commands_repeat_its_figures() {
    const NAME: &str = "<b>it's &lt; $HOME.png";
    let folder = island();
    fs::create_dir(folder.path("shots")).unwrap();
    folder.run("compare island.toml --with shots --fit --json", 1);

    folder.run(&format!("render island.toml {TRUE_VIEW} -o frame.png"), 0);
    fs::rename(folder.path("frame.png"), folder.path("shots").join(NAME)).unwrap();
    let folder = folder
        .with("shots/broken.png", "no picture")
        .with("shots/notes.txt", "");
    folder.run("compare island.toml --with shots --fit", 2);

    let (printed, told) = folder.run(&format!("compare island.toml --with shots --fit {HINT} -o report.html"), 1);
    assert!(told.contains("notes.txt") && told.contains("1 of 2 pictures were not fitted"), "{told}");
    let figures: Value = serde_json::from_str(&printed).unwrap();
    assert_found(&figures["pictures"][0]);
    assert_eq!(figures["pictures"][1]["file"], "broken.png");

    let page = String::from_utf8(folder.bytes("report.html")).unwrap();
    assert!(
        page.contains("<h2>&lt;b&gt;it's &amp;lt; $HOME.png</h2>")
            && !page.contains("<b>")
            && page.contains("broken.png")
    );
    assert_eq!((page.matches("src=").count(), page.matches("src=\"data:image/png;base64,").count()), (3, 3));

    let command = page
        .split_once("<pre>glscape")
        .unwrap()
        .1
        .split_once("</pre>")
        .unwrap()
        .0;
    let command = command
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&");
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("\"$0\" {command} --json"), env!("CARGO_BIN_EXE_glscape")]);
    let again: Value = serde_json::from_slice(&shell.current_dir(folder.path("")).output().unwrap().stdout).unwrap();
    assert!(
        (number(&again["mean_error"]) - number(&figures["pictures"][0]["mean_error"])).abs() < 0.02,
        "{again:#}"
    );
}
