//! Files that the user brings: an original's data, a heightmap, a sky.

use crate::support::*;
use image::{GrayImage, RgbImage};
use std::{fs, path::Path};

#[test]
fn assets_are_found_by_stem_in_any_case_and_format_and_reported() {
    let sketch = Sketch::new()
        .land(|x, _| 10.0 + 0.2 * x)
        .overhead()
        .paint("ground.height_bands.high", BLUE);
    let sketch = sketch.with(
        "ground.technique = 'height_bands'
         originals.ground.height_bands = { low = 'Moss', middle = 'heath', high = 'scree' }",
    );
    fs::create_dir_all(sketch.path("data/deep down")).unwrap();
    for (name, colour) in [("deep down/MOSS.TGA", RED), ("Heath.bmp", GREEN), ("heath.jpg", WHITE)] {
        RgbImage::from_pixel(4, 4, colour.into())
            .save(sketch.path(&format!("data/{name}")))
            .unwrap();
    }
    fs::write(sketch.path("data/scree.doc"), "no picture").unwrap();
    let (picture, notices) = sketch
        .command("render")
        .words("--assets data")
        .inside(sketch.folder())
        .picture_and_notices();
    assert_eq!([5, 50, 95].map(|x| picture[(x, 50)].0), [RED, GREEN, BLUE]);
    let line = |about: &str| -> &str { notices.lines().find(|line| line.contains(about)).unwrap_or("") };
    assert!(line("replaced").contains("MOSS.TGA") && line("replaced").contains("Heath.bmp"), "{notices}");
    assert!(line("did not find").contains("scree"), "{notices}");
}

#[test]
fn a_folder_without_the_originals_files_leaves_our_scene() {
    let folder = tempfile::tempdir().unwrap();
    let render = || Glscape::new(["render", "island", "--size", "64x36"]);
    let (picture, notices) = render()
        .words("--assets")
        .argument(folder.path())
        .picture_and_notices();
    assert!(
        picture == render().picture() && notices.contains("did not find") && notices.contains("hmap"),
        "{notices}"
    );
}

/// The columns and rows in which the ground shows.
fn extent(picture: &RgbImage) -> [f32; 2] {
    let ground = || picture.enumerate_pixels().filter(|(.., pixel)| pixel.0 != MARKER);
    let span = |of: Vec<u32>| -> f32 { (of.iter().max().unwrap() - of.iter().min().unwrap() + 1) as f32 };
    [span(ground().map(|(x, ..)| x).collect()), span(ground().map(|(_, y, _)| y).collect())]
}

/// A ridge 300 high, on a map 2000 wide and 1000 deep.
fn write_survey(file: &Path) {
    let row: Vec<String> = (0..=40_i32)
        .map(|column| (1300 - 15 * (column - 20).abs()).to_string())
        .collect();
    let header = "ncols 41\nnrows 21\nxllcorner 500000\nyllcorner 4000000\ncellsize 50\n";
    fs::write(file, header.to_owned() + &(row.join(" ") + "\n").repeat(21)).unwrap();
}

#[test]
fn a_heightmap_keeps_its_proportions_and_a_georeferenced_one_its_true_height() {
    let sketch = Sketch::new().with("frame.width = 200; frame.height = 200; camera.far = 9000");
    GrayImage::from_fn(21, 81, |x, y| [(x + y) as u8].into())
        .save(sketch.path("strip.png"))
        .unwrap();
    write_survey(&sketch.path("survey.asc"));
    let measure = |options: &str| -> f32 {
        let command = sketch
            .command("render")
            .words("--fov 2")
            .words(options)
            .inside(sketch.folder());
        let [across, down] = extent(&command.picture());
        down / across
    };
    assert!((measure("--heightmap strip.png --eye 0,3500,0 --target 0,0,0") - 4.0).abs() < 0.15);
    assert!((measure("--heightmap survey.asc --eye 0,3500,0 --target 0,0,0") - 0.5).abs() < 0.02);
    // From the end of the ridge and a little above, its outline is its height and a sliver of its length.
    let side = "--heightmap survey.asc --eye 0,150,3500 --target 0,0,0";
    assert!((measure(side) - 0.17).abs() < 0.02, "{}", measure(side));
    assert!((measure(&format!("{side} --set terrain.exaggeration=2")) - 0.32).abs() < 0.02);
}

#[test]
fn a_heightmap_alone_is_a_scene_framed_and_lit() {
    let folder = tempfile::tempdir().unwrap();
    GrayImage::from_pixel(16, 16, [90].into())
        .save(folder.path().join("flat.png"))
        .unwrap();
    let ridges = |x: u32, y: u32| [(12.0 * hills(x as f32, y as f32)) as u8].into();
    GrayImage::from_fn(40, 130, ridges)
        .save(folder.path().join("långsmal ö.png"))
        .unwrap();
    write_survey(&folder.path().join("survey.asc"));
    for name in ["flat.png", "långsmal ö.png", "survey.asc"] {
        let render = || {
            Glscape::new(["render", name])
                .words("--size 96x54 --set quality=low")
                .inside(folder.path())
        };
        let shown = render().picture();
        let marked = render()
            .words("--set sky.enabled=false --set frame.background=1,0,1")
            .picture();
        let land = marked.pixels().filter(|pixel| pixel.0 != MARKER).count();
        assert!(land > 96 * 54 / 10 && marked[(48, 27)].0 != MARKER && marked[(0, 0)].0 == MARKER, "{name}: {land}");
        assert!(gap(shown[(48, 27)].0, BLACK) > 30 && gap(shown[(48, 27)].0, shown[(0, 0)].0) > 15, "{name}");
    }
}

#[test]
fn a_sky_replaces_that_of_any_scene() {
    let sketch = Sketch::new().look([0.0, 10.0, 0.0], [0.0, 30.0, -100.0]);
    RgbImage::from_pixel(64, 32, GREEN.into())
        .save(sketch.path("panorama.png"))
        .unwrap();
    for sky in ["sky.enabled = false", "sky.enabled = true; sky.technique = 'dome'", "sky.enabled = true"] {
        let command = sketch.with(sky).command("render").words("--skybox panorama.png");
        assert_colour(command.inside(sketch.folder()).picture()[(48, 5)].0, GREEN, sky);
    }
}
