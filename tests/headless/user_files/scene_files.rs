//! Scene files as people save them, and as they get them wrong.

use crate::support::*;
use glscape::Scene;
use image::RgbImage;
use std::fs;

#[test]
fn every_way_of_saving_a_file_draws_the_same() {
    let sketch = Sketch::new().land(hills).with("title = 'Île de Ré'");
    let expected = sketch.draw().picture;
    let text = sketch.text();
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let forms: [(&str, Vec<u8>); 7] = [
        ("bom.toml", format!("\u{feff}{text}").into()),
        ("crlf.toml", windows.clone().into()),
        ("cr.toml", text.replace('\n', "\r").into()),
        ("utf16le.toml", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("utf16be.toml", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked utf16.toml", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CAPITALS.TOML", text.trim_end().replace("'mesh'", "'Mesh'").into()),
    ];
    for (name, bytes) in forms {
        fs::write(sketch.path(name), bytes).unwrap();
        assert!(Glscape::new(["render"]).argument(sketch.path(name)).picture() == expected, "{name}");
    }
    fs::write(sketch.path("legacy.toml"), b"version = 1\ntitle = '\xCEle'\n").unwrap();
    let message = Scene::open(sketch.path("legacy.toml")).unwrap_err().to_string();
    assert!(
        ["legacy.toml", "line 2", "UTF-8"]
            .iter()
            .all(|word| message.contains(word)),
        "{message}"
    );
}

#[test]
fn paths_are_relative_to_the_file_whatever_letters_they_have() {
    let sketch = Sketch::new().with("ground.technique = 'height_bands'; terrain.height = 0");
    let folder = sketch.path("mes scènes");
    fs::create_dir_all(folder.join("地形 maps")).unwrap();
    RgbImage::from_pixel(2, 2, BLUE.into())
        .save(folder.join("地形 maps/grön äng.png"))
        .unwrap();
    for name in ["地形 maps/grön äng.png", r"地形 maps\grön äng.png", "../mes scènes/地形 maps/grön äng.png"]
    {
        let scene: Sketch = sketch.with(format!("terrain.heightmap = '{name}'; ground.height_bands.low = '{name}'"));
        fs::write(folder.join("ma scène.toml"), scene.text()).unwrap();
        let command = Glscape::new(["render", "mes scènes/ma scène.toml"]).inside(sketch.folder());
        assert_eq!(command.picture()[(48, 32)].0, BLUE, "{name}");
    }
}

#[test]
fn a_mistake_shows_its_line_and_key() {
    let cases: [(&str, &[&str]); 15] = [
        ("terrain.width =\u{a0}1", &["scene:2", "no-break"]),
        ("title = “mine”", &["scene:2", "curly quotes"]),
        ("[grass]\nenabeld = true", &["scene:3", "grass.enabeld", "did you mean grass.enabled?"]),
        ("[gras]\nenabled = true", &["scene:3", "did you mean grass.enabled?"]),
        ("\n\n[snow]\npile = 7", &["scene:5", "snow.pile", "from 0 to 1", "found 7"]),
        ("snow.pile = nan", &["scene:2", "snow.pile"]),
        ("camera.eye = [1, 2]", &["scene:2", "camera.eye", "3 numbers"]),
        ("water.enabled = 'yes'", &["scene:2", "water.enabled", "true or false"]),
        ("terrain.width = 1,5", &["scene:2", "terrain.width = 1,5"]),
        ("terrain.width = 1\nterrain.width = 2", &["scene:3", "duplicate"]),
        (r#"terrain.heightmap = "C:\maps\a.png""#, &["scene:2", "single quotes"]),
        ("grass.atlas = 'builtin:textures/tuft.png'", &["scene:2", "builtin:textures/tufts.png"]),
        ("[faithful]\nsun.azimut = 3", &["scene:3", "sun.azimuth"]),
        ("[[model]]\npositon = [0, 0, 0]", &["scene:3", "[[model]]", "position"]),
        ("[model]\nfile = 'a.obj'", &["scene:2", "[[model]]"]),
    ];
    for (text, words) in cases {
        let message = Scene::parse(&format!("version = 1\n{text}")).unwrap_err().to_string();
        assert!(words.iter().all(|word| message.contains(word)), "{text}: {message}");
    }
}

#[test]
fn the_version_is_required_and_a_newer_one_is_refused() {
    assert!(
        Scene::parse("title = 'a'")
            .unwrap_err()
            .to_string()
            .contains("version = 1")
    );
    assert!(
        Scene::parse("version = 2\nnew.key = 1")
            .unwrap_err()
            .to_string()
            .contains("needs a newer glscape")
    );
}

/// The fixture is never edited: a release that renames a key or narrows a range has to go on reading the old form.
#[test]
fn a_version_1_file_with_every_key_still_opens_and_draws() {
    let file = project().join("tests/fixtures/version-1.toml");
    let middle =
        |options: &str| -> Colour { Glscape::new(["render"]).argument(&file).words(options).picture()[(32, 30)].0 };
    assert_colour(middle(""), GREEN, "the scene");
    assert_colour(middle("--faithful"), RED, "its faithful table");
    assert_colour(middle("--step 1"), BLUE, "its step");
}
