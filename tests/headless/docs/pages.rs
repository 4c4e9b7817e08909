//! The commands, scene files and links that the README and `docs/` print all work.

use crate::support::*;
use glscape::Scene;
use image::{ImageBuffer, Luma, RgbImage};
use std::{
    fs,
    path::{Path, PathBuf},
};

/// Every page, with its text.
fn pages() -> Vec<(PathBuf, String)> {
    let folders = ["", "docs", "docs/lessons"].map(|folder| project().join(folder).read_dir().unwrap());
    let files = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let pages = files.filter(|file| file.extension().is_some_and(|ending| ending == "md"));
    pages
        .map(|page| (page.clone(), fs::read_to_string(page).unwrap().replace('\r', "")))
        .collect()
}

/// The fenced code blocks in a language.
fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    text.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Makes a stand-in for a word that means something of the reader's, and returns the word to use.
///
/// `DIR` is an empty folder, `SCENE` and `NAME` a scene, `SKY` a panorama, `PIC` or whatever follows `--with` a
/// picture, and `FILE` or any `my-*.tif` or `my-*.png` a heightmap.
fn stand_in(word: &str, before: &str, folder: &Path) -> String {
    let made = |name: &str, make: &dyn Fn(&Path)| -> String {
        if !folder.join(name).exists() {
            make(&folder.join(name));
        }
        name.into()
    };
    let picture = |file: &Path| RgbImage::from_pixel(64, 32, BLUE.into()).save(file).unwrap();
    let heightmap = |file: &Path| {
        let grey = |x: u32, y: u32| Luma([(3000.0 * hills(x as f32, y as f32)) as u16]);
        ImageBuffer::from_fn(64, 64, grey)
            .save(folder.join("heights.png"))
            .unwrap();
        Glscape::new(["erode", "heights.png", "--drops", "1", "-o"])
            .argument(file)
            .inside(folder)
            .succeed();
    };
    match word {
        _ if before == "--with" => made("original.png", &picture),
        _ if before == "--assets" || word == "DIR" => made("DIR", &|folder| fs::create_dir(folder).unwrap()),
        "SCENE" | "NAME" => "island".into(),
        "SKY" | "PIC" => made("panorama.png", &picture),
        "FILE" => made("my-map.png", &heightmap),
        _ if before != "-o" && word.starts_with("my-") && (word.ends_with(".tif") || word.ends_with(".png")) => {
            made(word, &heightmap)
        }
        _ => word.into(),
    }
}

/// A command's words, made quick: a tiny frame, few frames, few drops.
fn shrunk(mut words: Vec<String>) -> Vec<String> {
    let subcommand = words.first().cloned().unwrap_or_default();
    let limits: &[(&str, &str)] = match subcommand.as_str() {
        "generate" => &[("--size", "64")],
        "erode" => &[("--drops", "500")],
        "bench" => &[("--size", "64x36"), ("--frames", "1")],
        "render" if words.contains(&"--frames".into()) => &[("--size", "64x36"), ("--frames", "2")],
        "trace" if words.contains(&"--pixel".into()) => &[("--size", "64x36"), ("--pixel", "32,30")],
        "lesson" if words.get(1).is_none_or(|word| word == "--course") => &[],
        "course" | "new" => &[],
        "compare" | "completions" | "exercise" | "help" | "info" | "inspect" | "scenes" | "settings" | "shaders" => &[],
        _ => &[("--size", "64x36")],
    };
    for &(option, value) in limits {
        match words.iter().position(|word| word == option) {
            Some(place) => words[place + 1] = value.into(),
            None => words.extend([option.into(), value.into()]),
        }
    }
    words
}

/// The commands in each page's `sh` and indented blocks run in order, in a folder of their own.
/// There is no display, so a command that would open a window draws a PNG instead;
/// `compare` is asked for its sheet.
#[test]
fn every_printed_command_runs() {
    let mut count: u32 = 0;
    for (page, text) in pages() {
        let folder = tempfile::tempdir().unwrap();
        let indented = text
            .split("```")
            .step_by(2)
            .flat_map(str::lines)
            .filter(|line| line.starts_with("    "));
        let script = blocks(&text, "sh")
            .chain(indented)
            .collect::<Vec<&str>>()
            .join("\n")
            .replace("\\\n", " ");
        for line in script.lines().filter_map(|line| line.split('#').next()) {
            // A command may follow a variable or a tool such as apitrace, but is not an argument of `cd` or `cargo`.
            let pieces = line.split('\'').zip(0..);
            let words: Vec<&str> = pieces
                .flat_map(|(piece, place)| piece.split(move |letter: char| letter.is_whitespace() && place % 2 == 0))
                .filter(|word| !word.is_empty())
                .map(|word| if word.starts_with('"') { word.trim_matches('"') } else { word })
                .collect();
            let Some(start) = words.iter().position(|&word| word == "glscape") else { continue };
            if start > 0 && !words[0].contains('=') && words[0] != "apitrace" {
                continue;
            }
            let end = words
                .iter()
                .position(|word| [">", "|", "&&"].contains(word))
                .unwrap_or(words.len());
            let pairs = words[start..end].windows(2);
            let mut arguments: Vec<String> =
                shrunk(pairs.map(|pair| stand_in(pair[1], pair[0], folder.path())).collect());
            if arguments[0] == "compare" && !words.contains(&"-o") {
                arguments.extend(["-o".into(), "sheet.png".into()]);
            }
            let outcome = Glscape::new(&arguments).inside(folder.path()).run();
            assert_eq!(outcome.code, Some(0), "{}: {line}\n{}", page.display(), outcome.err);
            if let [">", file, ..] = words[end..] {
                fs::write(folder.path().join(Path::new(file).file_name().unwrap()), outcome.out).unwrap();
            }
            count += 1;
        }
    }
    assert!(count > 50, "{count}");
}

#[test]
fn every_printed_scene_file_is_read() {
    let mut count: u32 = 0;
    for (page, text) in pages() {
        for block in blocks(&text, "toml").filter(|block| block.starts_with("version")) {
            Scene::parse(block).unwrap_or_else(|error| panic!("{}: {error}", page.display()));
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn every_link_and_named_source_file_exists() {
    let mut missing: Vec<String> = Vec::new();
    for (page, text) in pages() {
        let prose: String = text.split("```").step_by(2).collect();
        let links = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        let links = links
            .filter(|link| !link.contains("://"))
            .map(|link| page.with_file_name(link));
        // Capitals and wildcards mark a pattern rather than a file.
        let is_source = |code: &&str| -> bool {
            ["src/", "glsl/", "assets/", "tests/", "examples/", "docs/"]
                .iter()
                .any(|top| code.starts_with(top))
                && !code.contains(|letter: char| letter.is_uppercase() || " *<{".contains(letter))
        };
        let sources = prose
            .split('`')
            .skip(1)
            .step_by(2)
            .filter(is_source)
            .map(|file| project().join(file));
        let absent = links.chain(sources).filter(|file| !file.exists());
        missing.extend(absent.map(|file| format!("{}: {}", page.display(), file.display())));
    }
    assert!(missing.is_empty(), "{missing:#?}");
}
