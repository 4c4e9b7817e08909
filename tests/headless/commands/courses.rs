//! A lecturer's own course.

use crate::support::*;
use std::{fs, io::Write};
use zip::{ZipWriter, write::SimpleFileOptions};

const MANIFEST: &str = "version = 1\ntitle = \"地形\"\nlessons = [\"丘\"]\n";

const SCENE: &str = r#"version = 1
camera = { eye = [0, 45, 70], target = [0, 5, 0] }
sky.enabled = false
ground.technique = "colour_ramp"
terrain = { heightmap = "map.png", width = 100, height = 20 }

[[step]]
title = "Lines"
debug.wireframe = true

[[step]]
title = "Filled"
debug.wireframe = false
"#;

const PAGE: &str = "# 丘を描く\n\n## 背景\n\n### 歴史\n\n昔の話。\n\n## 手順\n\n### 線\n\n三角形。\n\n\
    - コード：`note.glsl`ではなく、これは本文です。\n- コード：`twice`（`note.glsl`）\n- 設定：`debug.wireframe`、`sun.azimuth`\n\n\
    ### 2．面\n\n- コード：`add_triangles`（`src/technique/terrain_mesh.rs`）\n\n\
    ## 試す\n\n```sh\n# 高く\nglscape lesson 丘 --set terrain.height=40 --course .\n```\n";

/// A course of one lesson that is not ours, in Japanese, as Notepad saves it.
fn own_course() -> Folder {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("own/lessons")).unwrap();
    let map = image::GrayImage::from_fn(16, 16, |x, y| [(x * y) as u8].into());
    map.save(folder.path("own/lessons/map.png")).unwrap();

    folder
        .with("own/course.toml", MANIFEST)
        .with("own/lessons/丘.toml", SCENE)
        .with("own/lessons/丘.md", &format!("\u{FEFF}{}", PAGE.replace('\n', "\r\n")))
        .with("own/lessons/note.glsl", "float twice(float x) {\n    return 2.0 * x;\n}\n")
}

#[test]
fn a_new_course_is_ours_with_no_dead_links_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.run("course new mine", 0);
    let listed = |option: &str| folder.run(&format!("lesson {option}"), 0).0;
    assert_eq!(listed("--course mine").replace(" --course mine", ""), listed(""));

    for (name, _) in lessons() {
        let page = String::from_utf8(folder.bytes(&format!("mine/lessons/{name}.md"))).unwrap();
        let prose: String = page.split("```").step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            assert!(link.contains("://") || folder.path("mine/lessons").join(link).is_file(), "{name}: {link}");
        }
    }

    let folder = folder.with("mine/course.toml", "version = 1\ntitle = 'Mine'\nlessons = ['skybox', 'terrain_mesh']");
    assert!(folder.run("course new mine", 0).1.contains("kept"));
    let listing = folder.run("lesson --course mine", 0).0;
    assert!(listing.contains(" 1  skybox") && listing.contains(" 2  terrain_mesh") && !listing.contains("snow"));

    let picture = |line: &str| {
        folder
            .command(&format!("render {line} --size 64x36 --step 1"))
            .picture()
    };
    assert!(picture("lesson-2 --course mine") == picture("lesson-terrain_mesh"));
    folder
        .command("lesson snow --course mine")
        .fail(2, &["unknown lesson snow"]);
    folder
        .command("render snow --course mine -o a.png")
        .fail(2, &["lesson-NAME"]);
}

#[test]
fn a_lesson_of_ones_own_in_any_language_is_read_from_a_folder_or_its_zip() {
    let folder = own_course();
    let mut zip = ZipWriter::new(fs::File::create(folder.path("own.zip")).unwrap());
    for name in ["course.toml", "lessons/丘.toml", "lessons/丘.md", "lessons/map.png", "lessons/note.glsl"] {
        let name = format!("own/{name}");
        zip.start_file(&name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&folder.bytes(&name)).unwrap();
    }
    zip.finish().unwrap();

    let picture = |line: &str| {
        folder
            .command(&format!("render {line} --size 64x36 --step 1"))
            .picture()
    };
    for course in ["own", "own.zip"] {
        let listing = folder.run(&format!("lesson --course {course}"), 0).0;
        assert!(
            ["地形", "丘を描く", "step 1: 線", "step 2: 面"]
                .iter()
                .all(|text| listing.contains(text)),
            "{listing}"
        );
        assert!(picture(&format!("lesson-丘 --course {course}")) == picture("own/lessons/丘.toml"));
        folder.run(&format!("course check {course}"), 0);
    }
}

#[test]
fn each_mistake_in_a_course_is_told_with_its_file_and_cause() {
    let mistakes = [
        ("course.toml", "version = 1", "version = 2", "course.toml:1: version 2 needs a newer glscape"),
        ("course.toml", "lessons =", "lesons =", "course.toml:3: unknown key lesons; did you mean lessons?"),
        ("course.toml", "[\"丘\"]", "[]", "at least one"),
        ("course.toml", "[\"丘\"]", "\"丘\"", "expected a list"),
        ("course.toml", "\"丘\"", "\"丘\", \"丘\"", "listed twice"),
        ("course.toml", "\"丘\"", "\"../丘\"", "cannot be a lesson's name"),
        ("course.toml", "\"丘\"", "\"sea\"", "no file own/lessons/sea.md"),
        ("lessons/丘.toml", "sky.enabled", "sky.enabld", "丘.toml:3"),
        ("lessons/丘.toml", "map.png", "gone.png", "gone.png"),
        ("lessons/丘.toml", "\"Filled\"", "\"線\"", "is step 1, but step 2 of"),
        ("lessons/丘.md", "# 丘を描く", "丘を描く", "no title"),
        ("lessons/丘.md", "### 2．面", "面", "it has 1 steps"),
        ("lessons/丘.md", "`twice`", "`thrice`", "step 1: note.glsl: 0 lines have `thrice`"),
        ("lessons/丘.md", "（`note.glsl`）", "（`../../secret.glsl`）", "there is no file ../../secret.glsl"),
        ("lessons/丘.md", "sun.azimuth", "sun.azimut", "did you mean sun.azimuth?"),
        ("lessons/丘.md", "三角形。", "- Texture: `capture`", "has no texture capture"),
        ("lessons/丘.md", "terrain.height=40", "terrain.height=tall", "terrain.height"),
    ];

    for (file, right, wrong, cause) in mistakes {
        let (folder, name) = (own_course().with("secret.glsl", "twice"), format!("own/{file}"));
        let text = String::from_utf8(folder.bytes(&name)).unwrap();
        let (_, told) = folder
            .with(&name, &text.replace(right, wrong))
            .run("course check own", 1);
        assert!(told.contains(&name) && told.contains(cause), "{wrong}: {told}");
    }

    let folder = own_course().with("own/lessons/丘.png", "not a picture");
    assert!(folder.run("course check own", 1).1.contains("丘.png"));
    folder
        .command("lesson --course own/lessons")
        .fail(1, &["no course.toml"]);
    folder
        .command("lesson --course nowhere")
        .fail(1, &["nowhere: no such folder"]);
}
