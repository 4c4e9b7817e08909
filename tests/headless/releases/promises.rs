//! What each release wrote and offered still works. `scripts/freeze-release` made the fixtures; they are never edited.

use crate::support::*;
use serde_json::Value;
use std::{
    fs,
    path::{Path, PathBuf},
};

/// The folder of each release.
fn releases() -> Vec<PathBuf> {
    let found = files_in(&project().join("tests/fixtures"), |name| name.starts_with("release-"));
    assert!(!found.is_empty());
    found
}

fn files_in(folder: &Path, wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let files = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    files
        .filter(|file| wanted(file.file_name().unwrap().to_str().unwrap()))
        .collect()
}

fn json(file: impl AsRef<Path>) -> Value {
    serde_json::from_str(&fs::read_to_string(file).unwrap()).unwrap()
}

/// The fields of `old` that `new` lacks, or has as another kind of value.
fn lost_fields(old: &Value, new: &Value, path: &str) -> Vec<String> {
    match old {
        Value::Object(fields) => fields
            .iter()
            .flat_map(|(name, value)| lost_fields(value, &new[name], &format!("{path}.{name}")))
            .collect(),
        Value::Array(items) => items
            .iter()
            .take(1)
            .flat_map(|item| lost_fields(item, &new[0], path))
            .collect(),
        _ if old.is_null() || std::mem::discriminant(old) == std::mem::discriminant(new) => Vec::new(),
        _ => vec![path.to_owned()],
    }
}

#[track_caller]
fn assert_draws_the_same(scene: &Path, options: &str, old: &Path) {
    let picture = Glscape::new(["render"])
        .argument(scene)
        .words("--size 96x54")
        .words(options)
        .picture();
    let difference = mean_difference(&picture, &read_picture(old));
    assert!(difference < 1.0, "{}: {difference}", old.display());
}

#[test]
fn old_scenes_and_lessons_draw_the_same_and_their_names_remain() {
    for release in releases() {
        let scenes = files_in(&release.join("scenes"), |name| name.ends_with(".toml"));
        assert!(scenes.len() >= 26);

        for scene in scenes {
            assert_draws_the_same(&scene, "--msaa 0", &scene.with_extension("png"));
            Glscape::new(["scenes"])
                .argument(scene.file_stem().unwrap())
                .succeed();
        }
    }
}

#[test]
fn old_scenes_draw_the_same_on_low() {
    for release in releases() {
        let pictures = files_in(&release.join("scenes"), |name| name.ends_with(".low.png"));
        assert!(pictures.len() >= 7);

        for old in pictures {
            let scene = old.with_extension("").with_extension("toml");
            assert_draws_the_same(&scene, "--set quality=low", &old);
        }
    }
}

#[test]
fn old_heightmaps_have_the_same_heights() {
    for release in releases() {
        let maps = files_in(&release.join("heightmaps"), |name| !name.ends_with(".json"));
        assert!(maps.len() >= 5);

        for map in maps {
            let old = json(map.with_added_extension("json"));
            let new = Glscape::new(["inspect", "--at", "5,7"]).argument(&map).json();
            assert_eq!(lost_fields(&old, &new, ""), [""; 0], "{}", map.display());
            for field in ["width", "height", "min", "max", "value"] {
                assert!(old[field].is_number() && old[field] == new[field], "{}: {field}", map.display());
            }
        }
    }
}

#[test]
fn every_old_setting_has_its_default() {
    let today = Glscape::new(["settings"]).succeed().out.replace(" * |", " |");
    for release in releases() {
        let old = fs::read_to_string(release.join("settings.md"))
            .unwrap()
            .replace(" * |", " |");
        let lost: Vec<&str> = old.lines().filter(|line| !today.contains(line)).collect();
        assert!(lost.is_empty() && old.lines().count() > 300, "{lost:#?}");
    }
}

#[test]
fn a_retired_key_gets_a_notice_and_changes_nothing() {
    let plain = Sketch::new().land(hills);
    let (expected, _) = plain.command("render").picture_and_notices();
    let by_option = plain.command("render").words("--set speed.cut_by_coverage=false");
    let in_file = plain.with("speed.cut_by_coverage = false");
    for (picture, notices) in [by_option.picture_and_notices(), in_file.command("render").picture_and_notices()] {
        assert!(picture == expected);
        assert_eq!(notices.matches("speed.cut_by_coverage does nothing any more").count(), 1, "{notices}");
    }
    let wrong = plain
        .command("render")
        .words("--set speed.cut_by_coverage=3 -o a.png");
    wrong.fail(2, &["speed.cut_by_coverage", "true or false"]);
}

#[test]
fn every_old_command_has_its_flags() {
    for release in releases() {
        for line in fs::read_to_string(release.join("flags.txt")).unwrap().lines() {
            let (command, flags) = line.split_once(' ').unwrap();
            let help = Glscape::new([command, "--help"]).succeed().out;
            let offered: Vec<&str> = help.split([' ', ',', '\n']).collect();
            assert!(flags.split(' ').all(|flag| offered.contains(&flag)), "{line}\n{help}");
        }
    }
}

#[test]
fn every_old_json_field_is_there() {
    let folder = tempfile::tempdir().unwrap();
    for release in releases() {
        let commands = [
            ("bench", Glscape::new(["bench"]).words("island --size 32x18 --frames 1")),
            ("info", Glscape::new(["info"])),
            ("compare", Glscape::new(["compare", "island", "--with"]).argument(release.join("scenes/island.png"))),
            (
                "erode",
                Glscape::new(["erode", "--drops", "10", "-o", "worn.tif"])
                    .argument(release.join("heightmaps/land.tif")),
            ),
        ];
        for (name, command) in commands {
            let old = json(release.join(format!("json/{name}.json")));
            assert_eq!(lost_fields(&old, &command.inside(folder.path()).json(), name), [""; 0]);
        }
    }
}
