//! `glscape shaders --flat`.

use crate::support::*;
use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

fn listed(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect()
}

#[test]
fn each_flat_program_links_as_it_is_and_no_stage_is_left_out() {
    let folder = tempfile::tempdir().unwrap();
    Glscape::new(["shaders", "--flat"]).argument(folder.path()).succeed();

    let mut headings = BTreeSet::new();
    for program in listed(folder.path()) {
        let stages = listed(&program);
        let outcome = Command::new("glslangValidator")
            .arg("-l")
            .args(&stages)
            .output()
            .unwrap();
        assert!(outcome.status.success(), "{}", String::from_utf8_lossy(&outcome.stdout));

        for text in stages.iter().map(|stage| fs::read_to_string(stage).unwrap()) {
            assert_eq!(text.lines().filter(|line| line.starts_with('#')).count(), 1, "{}", program.display());
            headings.insert(text.lines().nth(2).unwrap().to_owned());
        }
    }

    // A user's own shaders make the programs of `pass`.
    let taught = listed(&project().join("glsl"))
        .into_iter()
        .filter(|part| !["overlay", "speed", "pass"].iter().any(|other| part.ends_with(other)));
    for stage in taught
        .flat_map(|part| listed(&part))
        .filter(|file| file.extension().unwrap() != "glsl")
    {
        let text = fs::read_to_string(&stage).unwrap();
        assert!(headings.contains(text.lines().next().unwrap()), "{} is in no program", stage.display());
    }

    let grass = fs::read_to_string(folder.path().join("grass_geometry/tuft.geom")).unwrap();
    assert!(grass.contains("max_vertices = 12") && !grass.contains("fog_at") && grass.lines().count() < 250);
}

#[test]
fn shared_patch_edges_are_worked_out_precisely() {
    let folder = tempfile::tempdir().unwrap();
    Glscape::new(["shaders", "--flat"]).argument(folder.path()).succeed();
    for (stage, line) in [
        ("terrain_patches/terrain.tesc", "precise float level"),
        ("terrain_patches/terrain.tese", "precise vec2 point"),
        ("water_waves/water.tese", "precise vec2 point"),
    ] {
        assert!(fs::read_to_string(folder.path().join(stage)).unwrap().contains(line), "{stage}");
    }
}
