//! The lessons are complete, and their steps show something.

use crate::support::*;
use glscape::Scene;
use image::RgbImage;
use std::{collections::BTreeSet, fs};

fn stems(folder: &str, ending: &str) -> BTreeSet<String> {
    let names = project()
        .join(folder)
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    names
        .filter_map(|name| Some(name.to_str()?.strip_suffix(ending)?.to_owned()))
        .collect()
}

#[test]
fn every_technique_has_a_lesson_with_a_scene_and_a_page_in_the_listed_order() {
    let names: Vec<String> = lessons().into_iter().map(|(name, _)| name).collect();
    assert_eq!(BTreeSet::from_iter(names.clone()), stems("assets/lessons", ".toml"));
    let read = |name: &str| fs::read_to_string(project().join(format!("docs/lessons/{name}.md"))).unwrap();
    let (index, pages): (String, String) = (read("README"), names.iter().map(|name| read(name)).collect());
    let places: Vec<usize> = names
        .iter()
        .map(|name| index.find(&format!("]({name}.md)")).expect(name))
        .collect();
    assert!(places.is_sorted());
    for module in stems("src/technique", ".rs")
        .into_iter()
        .filter(|module| !["mod", "models"].contains(&&**module))
    {
        assert!(pages.contains(&format!("src/technique/{module}.rs")), "no lesson teaches {module}");
    }
}

#[test]
fn each_step_changes_the_picture_and_the_last_is_the_finished_lesson() {
    for (name, steps) in lessons() {
        // In mid swing, so that what only motion shows is seen too.
        let draw = |step: &str| -> RgbImage {
            Glscape::new(["render", &format!("lesson-{name}")])
                .words("--size 96x54")
                .words("--time 2")
                .words(step)
                .picture()
        };
        let pictures: Vec<RgbImage> = (1..=steps).map(|step| draw(&format!("--step {step}"))).collect();
        assert!(steps >= 3 && pictures[steps - 1] == draw(""), "{name}");
        for (pair, step) in pictures.windows(2).zip(2..) {
            assert!(mean_difference(&pair[0], &pair[1]) > 0.3, "{name}: step {step} shows nothing new");
        }
    }
}

#[test]
fn a_reflection_that_a_step_shows_is_whole() {
    for (name, texture) in [("water_capture", "capture"), ("water_mirror", "reflection")] {
        let line = format!("--step 2 --size 64x36 --set debug.show={texture}");
        let picture = Glscape::new(["render", &format!("lesson-{name}")])
            .words(&line)
            .picture();
        assert!(picture.pixels().all(|pixel| pixel.0 != [0; 3]), "{name}");
    }
}

#[test]
fn every_lesson_has_a_small_diagram_with_a_source_and_a_description() {
    for (name, _) in lessons() {
        let page = page(&name);
        let described = section(&page, "The idea").split_once("![").expect(&name).1;
        let (words, _) = described.split_once(&format!("]({name}.png)")).expect(&name);
        assert!(words.len() > 40, "{name}");

        let file = project().join(format!("docs/lessons/{name}.png"));
        assert!(read_picture(&file).dimensions() == (960, 480) && file.metadata().unwrap().len() < 30_000, "{name}");
        assert!(project().join(format!("docs/images/diagrams/{name}.svg")).is_file(), "{name}");
    }
}

#[test]
fn every_quirk_is_a_setting() {
    let mut scene = Scene::parse("version = 1").unwrap();
    let mut quirks: u32 = 0;
    for (name, _) in lessons() {
        let page = fs::read_to_string(project().join(format!("docs/lessons/{name}.md"))).unwrap();
        let code = page
            .split('`')
            .skip(1)
            .step_by(2)
            .filter(|code| !code.contains(char::is_whitespace));
        for (key, value) in code.filter_map(|code| code.split_once('=')) {
            scene
                .set(key, value)
                .unwrap_or_else(|error| panic!("{name}.md: {error}"));
            quirks += 1;
        }
    }
    assert!(quirks > 30);
}

#[test]
fn a_lesson_opens_by_name_or_number_and_a_wrong_one_gets_a_hint() {
    // Without a display, the window's place is taken by a PNG.
    let open = |name: &str| -> RgbImage {
        let folder = tempfile::tempdir().unwrap();
        Glscape::new(["lesson", name])
            .words("--step 1 --size 64x36")
            .inside(folder.path())
            .succeed();
        read_picture(folder.path().read_dir().unwrap().next().unwrap().unwrap().path())
    };
    let expected = Glscape::new(["render", "lesson-terrain_mesh"])
        .words("--step 1 --size 64x36")
        .picture();
    assert!(
        ["terrain_mesh", "terrain-mesh", "1"]
            .into_iter()
            .all(|name| open(name) == expected)
    );
    Glscape::new(["lesson", "skydome"]).fail(2, &["did you mean sky_dome?"]);
    Glscape::new(["lesson", "99"]).fail(2, &["from 1 to"]);
    Glscape::new(["render", "lesson-skydome", "-o", "a.png"]).fail(2, &["did you mean lesson-sky_dome?"]);
}

fn page(name: &str) -> String {
    fs::read_to_string(project().join(format!("docs/lessons/{name}.md")))
        .unwrap()
        .replace('\r', "")
}

fn section<'a>(page: &'a str, heading: &str) -> &'a str {
    page.split("\n## ")
        .find(|section| section.starts_with(heading))
        .expect(heading)
}

fn quoted(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

/// Whether Rust code makes a call. glow has `glCopyTexSubImage2D` as `copy_tex_sub_image_2d`, and adds its arguments'
/// types to some names, as in `uniform_4_f32_slice`.
fn calls(code: &str, call: &str) -> bool {
    const TYPES: [(&str, &str); 3] = [("fv", "f32slice"), ("f", "f32"), ("i", "i32")];
    let name = call[2..].to_lowercase();
    let typed = TYPES
        .iter()
        .find_map(|(short, long)| Some(format!("{}{long}", name.strip_suffix(short)?)));
    let spellings = [name.clone(), format!("{name}f32"), format!("{name}u8slice"), typed.unwrap_or(name)];

    let mut functions = code.split('(').filter_map(|before| before.rsplit(['.', ' ']).next());
    code.contains(&format!("c\"{call}\"")) || functions.any(|function| spellings.contains(&function.replace('_', "")))
}

#[test]
fn every_gl_call_that_a_lesson_names_is_in_a_file_that_it_lists() {
    let mut missing: Vec<String> = Vec::new();
    for (name, _) in lessons() {
        let page = page(&name);
        let files = quoted(section(&page, "The code")).filter(|file| file.starts_with("src/"));
        let text: String = files
            .map(|file| fs::read_to_string(project().join(file)).expect(file))
            .collect();
        let code: String = text
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();

        let is_call = |word: &&str| {
            word.strip_prefix("gl")
                .is_some_and(|rest| rest.starts_with(char::is_uppercase))
        };
        let named: Vec<&str> = quoted(&page).filter(is_call).collect();
        assert!(!named.is_empty(), "{name}");
        missing.extend(
            named
                .iter()
                .filter(|call| !calls(&code, call))
                .map(|call| format!("{name}: {call}")),
        );
    }
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
fn every_example_is_linked_from_a_lesson() {
    let pages: String = lessons().iter().map(|(name, _)| page(name)).collect();
    let examples = stems("examples", ".rs");
    assert!(examples.len() >= 7);
    // That one is about the library, and no idiom.
    for example in examples.into_iter().filter(|example| example != "embed") {
        assert!(pages.contains(&format!("(../../examples/{example}.rs)")), "{example}");
    }
}
