//! Every number that a setting accepts must draw.

use super::*;
use crate::common::models::Model;
use crate::scene::file::settings::key;
use crate::setting::{Field, Section, Slot};
use crate::technique::daylight;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Both ends of a numeric setting's range, as `--set` takes them.
fn ends(field: &Field) -> Vec<String> {
    let count: usize = match &field.slot {
        Slot::Count(_) | Slot::Seconds(_) => 1,
        Slot::Numbers(numbers) => numbers.len(),
        Slot::Colour(_) => 3,
        _ => return Vec::new(),
    };
    let low = *field.range.start();
    let high = *field.range.end();
    // The last is a pair of limits the wrong way round.
    let lists = [vec![low; count], vec![high; count]]
        .into_iter()
        .chain((count == 2).then(|| vec![high, low]));
    lists
        .map(|list| list.iter().map(f64::to_string).collect::<Vec<String>>().join(","))
        .collect()
}

/// The changes that put each numeric setting of the sections in use at its ends.
fn extremes(scene: &Scene) -> Vec<String> {
    let mut settings = scene.settings.clone();
    let off = |name: &str| -> bool {
        matches!(scene.settings.clone().field(&key(name, "enabled")), Ok(Field { slot: Slot::Switch(false), .. }))
            && !(name == "daylight" && scene.settings.uses(&daylight::TECHNIQUE))
    };
    let mut changes: Vec<String> = Vec::new();
    for (name, _, section) in settings
        .sections()
        .into_iter()
        .filter(|(name, in_use, _)| *in_use && !off(name))
    {
        for field in section.fields() {
            changes.extend(
                ends(&field)
                    .iter()
                    .map(|end| format!("{}={end}", key(name, field.name))),
            );
        }
    }
    changes
}

#[test]
fn the_rigs_reach_every_numeric_setting() {
    let tried: Vec<String> = rigs().iter().flat_map(extremes).collect();
    let tried: BTreeSet<&str> = tried.iter().filter_map(|change| change.split('=').next()).collect();
    for (key, field) in Scene::default().settings.fields() {
        assert!(ends(&field).is_empty() || tried.contains(key.as_str()), "no rig uses {key}");
    }
}

#[test]
fn every_numeric_setting_draws_at_both_ends_of_its_range() {
    let mut failures: Vec<String> = Vec::new();
    for (number, rig) in rigs().into_iter().enumerate() {
        let mut bench = Bench::new(&rig, [16, 12], 0, None);
        let mut scenes: Vec<(String, Scene)> = Vec::new();
        // A map of 4096² samples takes seconds to make, so only the lightest rig tries it.
        for change in extremes(&rig)
            .into_iter()
            .filter(|change| number == 4 || change != "terrain.resolution=4096")
        {
            scenes.push((change.clone(), changed(&rig, &change)));
        }
        for (index, field) in Model::default()
            .fields()
            .iter()
            .enumerate()
            .filter(|_| rig.settings.snow.enabled)
        {
            for end in ends(field) {
                let mut scene = rig.clone();
                scene.models[0].fields()[index].assign_text(&end).unwrap();
                scenes.push((format!("model.{}={end}", field.name), scene));
            }
        }
        // A camera that sees nothing is refused when the scene is loaded.
        for (change, scene) in scenes
            .iter()
            .filter(|(_, scene)| scene.settings.camera.check().is_ok())
        {
            match catch_unwind(AssertUnwindSafe(|| bench.draw(scene))) {
                Ok(Ok(())) => {}
                Ok(Err(error)) => failures.push(format!("rig {number}, {change}: {error:#}")),
                Err(_) => failures.push(format!("rig {number}, {change}: a panic")),
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn settings_that_leave_nothing_to_see_get_a_notice() {
    let rig = changed(&rigs()[0], "underwater.enabled=true");
    let mut bench = Bench::new(&rig, [16, 12], 0, None);
    assert_eq!(bench.renderer.notices().count(), 0);

    for (changes, words) in [
        ("grass.spacing=0.01", "grow only within 2.1 of the eye"),
        ("water.level=5 underwater.visibility=1", "no light"),
        ("camera.eye=0,1000,1", "beyond camera.far"),
        ("camera.near=300", "nearer than camera.near"),
        ("camera.near=0.0001", "depth buffer"),
        ("terrain.width=0.1 camera.eye=0,300,1", "less than a pixel"),
        ("trees.enabled=true trees.height=10000", "no tree"),
        ("water.technique=mirror water.mirror.boundless=true camera.eye=0,20,90", "terrain.coast"),
    ] {
        bench.renderer.update(&changed(&rig, changes)).unwrap();
        let notices: Vec<String> = bench.renderer.notices().collect();
        assert!(notices.iter().any(|notice| notice.contains(words)), "{changes}: {notices:?}");
    }
}

#[test]
fn a_boundless_sea_is_the_same_however_far_the_camera_sees() {
    let sea = "water.mirror.boundless=true camera.near=0.01 camera.far=1e4 snow.enabled=false";
    let rig = changed(&rigs()[3], sea);
    let mut bench = Bench::new(&rig, [64, 40], 0, None);
    let usual = bench.picture(&rig);

    let far = bench.picture(&changed(&rig, "camera.far=1e7"));
    let differing = usual
        .iter()
        .zip(far.iter())
        .filter(|(a, b)| a.abs_diff(**b) > 24)
        .count();
    assert!(differing < usual.len() / 100, "{differing}");
}
