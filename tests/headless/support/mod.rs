//! What the tests share: scenes written on the spot, two ways to draw them, and measures of the result.

mod command;
mod folder;
mod shot;
mod sketch;
mod studio;

pub use command::Glscape;
pub use folder::Folder;
pub use shot::{Shot, mean_difference};
pub use sketch::Sketch;
pub use studio::Studio;

/// Red, green and blue bytes.
pub type Colour = [u8; 3];

pub const BLACK: Colour = [0, 0, 0];
pub const WHITE: Colour = [255, 255, 255];
pub const RED: Colour = [255, 0, 0];
pub const GREEN: Colour = [0, 255, 0];
pub const BLUE: Colour = [0, 0, 255];
/// The background of a sketch, which nothing else has.
pub const MARKER: Colour = [255, 0, 255];

/// Newer versions of Mesa dither alpha-to-coverage and older ones do not, so pictures are compared without.
pub const UNDITHERED: &str = "--set frame.dither_coverage=false";

pub const TERRAINS: [&str; 3] = ["mesh", "cells", "patches"];
pub const GROUNDS: [&str; 5] = ["lake_layers", "height_bands", "slope_blend", "colour_ramp", "highland"];
pub const GRASSES: [&str; 2] = ["tufts", "geometry"];

/// The picture in a file. `image::open` is generic, and would compile every decoder again for each test program.
#[track_caller]
pub fn read_picture(file: impl AsRef<std::path::Path>) -> image::RgbImage {
    image::load_from_memory(&std::fs::read(file).unwrap())
        .unwrap()
        .into_rgb8()
}

/// The largest difference between two colours in any channel.
pub fn gap(first: Colour, second: Colour) -> u8 {
    (0..3)
        .map(|channel| first[channel].abs_diff(second[channel]))
        .fold(0, u8::max)
}

/// Fails unless the colours agree but for rounding.
#[track_caller]
pub fn assert_colour(found: Colour, expected: Colour, what: &str) {
    assert!(gap(found, expected) <= 4, "{what}: expected {expected:?}, found {found:?}");
}

/// Rolling ground between heights 2 and 18.
pub fn hills(x: f32, z: f32) -> f32 {
    10.0 + 5.0 * (0.11 * x + 1.0).sin() * (0.09 * z).cos() + 3.0 * (0.21 * z + 0.13 * x).sin()
}

/// Scenes that have every technique between them.
pub fn busy_scenes() -> [Sketch; 3] {
    let base = Sketch::new().land(hills).with(
        "sun.colour = [0.7, 0.7, 0.7]; sun.ambient = [0.3, 0.3, 0.3]; sky.enabled = true; frame.samples = 4
         water.enabled = true; water.level = 0.35; grass.enabled = true; grass.spacing = 3; camera.eye = [0, 30, 60]",
    );
    [
        "ground.technique = 'lake_layers'; water.technique = 'capture'; sky.technique = 'dome'
         grass.spacing = 1; grass.distance = 30",
        "terrain.technique = 'cells'; ground.technique = 'height_bands'; water.technique = 'waves'
         grass.technique = 'geometry'; snow.enabled = true",
        "terrain.technique = 'patches'; terrain.patches.segment_pixels = 4; ground.technique = 'highland'
         water.technique = 'mirror'; sky.technique = 'daylight'; trees.enabled = true; trees.height = 8
         trees.line = 1; wind.gusts = 1; quality = 'medium'",
    ]
    .map(|changes| base.with(changes))
}

/// The names of the built-in scenes.
pub fn built_in_scenes() -> Vec<String> {
    let listing = Glscape::new(["scenes"]).succeed().out;
    listing
        .lines()
        .filter_map(|line| Some(line.split_whitespace().next()?.to_owned()))
        .collect()
}

/// The name of each lesson and the number of its steps, in order.
pub fn lessons() -> Vec<(String, usize)> {
    let mut lessons: Vec<(String, usize)> = Vec::new();
    for line in Glscape::new(["lesson"]).succeed().out.lines() {
        match line.split_whitespace().collect::<Vec<&str>>()[..] {
            ["step", ..] => lessons.last_mut().unwrap().1 += 1,
            [number, name, ..] if number.parse() == Ok(lessons.len() + 1) => lessons.push((name.into(), 0)),
            _ => {}
        }
    }
    lessons
}

/// The folder that holds `Cargo.toml`.
pub fn project() -> &'static std::path::Path {
    env!("CARGO_MANIFEST_DIR").as_ref()
}
