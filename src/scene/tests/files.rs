//! Scene text: written and read back, laid over, and mutated.

use super::*;
use crate::scene::file::{
    built_in::{BUILT_IN, built_in_text},
    request::Request,
};
use crate::setting::Slot;
use proptest::test_runner::{Config, RngSeed};
use proptest::{prelude::*, sample::Index};

#[track_caller]
fn assert_round_trip(scene: &Scene) {
    let read = Scene::parse(&scene.to_text(None), "saved", Path::new("")).unwrap();
    assert!(
        read.settings == scene.settings && read.models == scene.models && read.path == scene.path,
        "{}",
        scene.name
    );
}

#[test]
fn every_built_in_scene_reads_back_from_its_own_text() {
    for name in BUILT_IN {
        let mut scene = Scene::built_in(name).unwrap();
        assert_round_trip(&scene);
        scene.make_faithful().unwrap();
        assert_round_trip(&scene);
    }
}

#[test]
fn a_saved_scene_draws_the_same_frame_even_after_its_heights_were_edited() {
    let folder = tempfile::tempdir().unwrap();
    let mut scene = changed(&rigs()[0], "frame.time=12.3");
    let mut bench = Bench::new(&scene, [64, 48], 0, None);
    let before = bench.picture(&scene);
    assert!(bench.picture(&Scene::read(&scene.save(&folder.path().join("a.toml")).unwrap()).unwrap()) == before);
    scene
        .edit_heights(scene.heights().unwrap().height_map.flipped())
        .unwrap();
    let edited = bench.picture(&scene);
    let file = scene.save(&folder.path().join("a.toml")).unwrap();
    assert!(edited != before && bench.picture(&Scene::read(&file).unwrap()) == edited);
    assert!(
        bench.picture(&Scene::read(&folder.path().join("a.toml")).unwrap()) == before,
        "nothing is overwritten"
    );
}

#[test]
fn overlays_apply_in_their_documented_order() {
    let folder = tempfile::tempdir().unwrap();
    let text = "version = 1\nframe.time = 1\noriginals.frame.time = 2\nfaithful.frame.time = 3
        baseline.frame.time = 4\nstep = [{ title = 'a', frame.time = 5 }, { title = 'b', sun.azimuth = 6 }]";
    let mut request = Request { scene: folder.path().join("a.toml"), ..Request::default() };
    std::fs::write(&request.scene, text).unwrap();
    let layers: [&dyn Fn(&mut Request); 6] = [
        &|_| {},
        &|request| request.assets = Some(folder.path().into()),
        &|request| request.faithful = true,
        &|request| request.baseline = true,
        &|request| request.step = Some(2),
        &|request| request.changes = vec![("frame.time".into(), "6".into())],
    ];
    for (layer, time) in layers.into_iter().zip(1..) {
        layer(&mut request);
        assert_eq!(request.load().unwrap().settings.frame.time, f64::from(time));
    }
}

const SPLINTERS: [&str; 20] = [
    "",
    "\n",
    "=",
    "[",
    "]]",
    "{",
    "\"",
    "'",
    ".",
    ",",
    "-",
    "\\",
    "é",
    "\0",
    "nan",
    "1e999",
    "[[model]]\n",
    "[[step]]\n",
    "[[path]]\n",
    "99999999999999999999",
];

proptest! {
    #![proptest_config(Config { cases: 300, failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

    #[test]
    fn mutated_text_is_read_or_refused_by_name(scene: Index, edits in prop::collection::vec(any::<(Index, u8, Index)>(), 1..4)) {
        let mut letters: Vec<char> = built_in_text(BUILT_IN[scene.index(BUILT_IN.len())]).unwrap().chars().collect();
        for (place, length, splinter) in edits {
            let from = place.index(letters.len());
            letters.splice(from..(from + usize::from(length % 12)).min(letters.len()), splinter.get(&SPLINTERS).chars());
        }
        match Scene::parse(&String::from_iter(letters), "mutant", Path::new("")) {
            Ok(scene) => prop_assert!(Scene::parse(&scene.to_text(None), "saved", Path::new("")).is_ok()),
            Err(error) => prop_assert!(format!("{error:#}").starts_with("mutant"), "{:#}", error),
        }
    }

    #[test]
    fn any_values_in_range_read_back(shares in prop::collection::vec(0.0..=1.0_f64, 61), title in prop::collection::vec(any::<char>(), 0..9)) {
        let mut scene = Scene::default();
        let mut shares = shares.into_iter().cycle();
        for (_, field) in scene.settings.fields() {
            // Both ends come up often, because that is where rounding to f32 could leave the range.
            let mut share = || -> f64 { (1.2 * shares.next().unwrap() - 0.1).clamp(0.0, 1.0) };
            let within = |share: f64| -> f64 { field.range.start() * (1.0 - share) + field.range.end() * share };
            match field.slot {
                Slot::Switch(on) => *on = share() > 0.5,
                Slot::Count(count) => *count = within(share()).round() as u32,
                Slot::Seconds(seconds) => *seconds = within(share()),
                Slot::Numbers(numbers) => numbers.fill_with(|| within(share()) as f32),
                Slot::Colour(colour) => colour.fill_with(|| within(share()) as f32),
                Slot::Choice(choice) => choice.choose((share() * (choice.names().len() - 1) as f64).round() as usize),
                Slot::Text(text) => *text = title.iter().collect(),
                Slot::File(_) => {}
            }
        }
        assert_round_trip(&scene);
    }
}

#[test]
fn changes_carry_over_as_text() {
    let (mut edited, mut other): (Scene, Scene) = Default::default();
    for (key, value) in [("title", "a \"b\" \\"), ("sun.colour", "1,0.5,0"), ("quality", "low")] {
        edited.set(key, value).unwrap();
    }
    let changes = other.settings.changes_to(&edited.settings);
    changes.iter().for_each(|(key, value)| other.set(key, value).unwrap());
    assert_eq!((changes.len(), other.settings), (3, edited.settings));
}

#[test]
fn a_key_is_idle_for_the_first_switch_that_keeps_its_technique_off() {
    let cases = [
        ("water.enabled=false underwater.enabled=true", "underwater.beams", Some("water.enabled is false")),
        ("water.enabled=true", "underwater.beams", Some("underwater.enabled is false")),
        ("terrain.enabled=false", "ground.slope_blend.tiling", Some("terrain.enabled is false")),
        ("sky.technique=dome", "sky.box.turn", Some("sky.technique is dome")),
        ("clouds.enabled=true quality=low", "clouds.cover", Some("quality is low")),
        ("sky.technique=daylight", "daylight.haze", None),
        ("snow.enabled=true snow.mode=off", "snow.mode", None),
    ];
    for (changes, key, expected) in cases {
        let idle = changed(&Scene::default(), changes).settings.idle_keys();
        assert_eq!(idle.iter().find(|idle| idle.0 == key).map(|idle| &*idle.1), expected, "{changes}");
    }
}
