//! The cube map, in the sky and in the water, and the dome.

use crate::support::*;
use glam::Vec3;
use image::{Rgb, RgbImage};
use std::fs;

/// Each face's name and colour, the direction it lies in, and the viewer's right and up as they face it.
const FACES: [(&str, Colour, [Vec3; 3]); 6] = [
    ("right", [240, 0, 0], [Vec3::X, Vec3::Z, Vec3::Y]),
    ("left", [0, 240, 240], [Vec3::NEG_X, Vec3::NEG_Z, Vec3::Y]),
    ("top", [0, 240, 0], [Vec3::Y, Vec3::X, Vec3::Z]),
    ("bottom", [120, 0, 240], [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z]),
    ("front", [0, 0, 240], [Vec3::NEG_Z, Vec3::X, Vec3::Y]),
    ("back", [240, 240, 0], [Vec3::Z, Vec3::NEG_X, Vec3::Y]),
];
const LABEL: Colour = [240; 3];

/// A label that no turn or mirror leaves alone: of these places, right and up from the middle, the first alone has it.
const PLACES: [(f32, f32); 8] = [
    (0.6, 0.25),
    (-0.6, 0.25),
    (0.6, -0.25),
    (-0.6, -0.25),
    (0.25, 0.6),
    (-0.25, 0.6),
    (0.25, -0.6),
    (-0.25, -0.6),
];

/// The colour at a place on a face. All faces have a grey rim, so they meet however they are laid.
fn labelled(colour: Colour, right: f32, up: f32) -> Rgb<u8> {
    match (right.abs().max(up.abs()) > 0.85, (right - PLACES[0].0).hypot(up - PLACES[0].1) < 0.18) {
        (true, _) => [128; 3].into(),
        (_, true) => LABEL.into(),
        _ => colour.into(),
    }
}

/// The labelled sky as a folder of faces, a cross and a panorama.
fn write_skies(sketch: &Sketch) -> [&'static str; 3] {
    let place = |pixel: u32| -> f32 { (pixel as f32 + 0.5) / 32.0 - 1.0 };
    let mut cross = RgbImage::new(256, 192);
    fs::create_dir(sketch.path("faces")).unwrap();
    for ((name, colour, _), (column, row)) in FACES
        .into_iter()
        .zip([(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)])
    {
        let face = RgbImage::from_fn(64, 64, |x, y| labelled(colour, place(x), -place(y)));
        face.save(sketch.path(&format!("faces/{name}.png"))).unwrap();
        image::imageops::replace(&mut cross, &face, 64 * column, 64 * row);
    }
    cross.save(sketch.path("cross.png")).unwrap();
    let seen = |x: u32, y: u32| -> Rgb<u8> {
        let east = (x as f32 - 179.5).to_radians();
        let down = (y as f32 + 0.5).to_radians();
        let ray = Vec3::new(east.sin() * down.sin(), down.cos(), -east.cos() * down.sin());
        let (_, colour, [ahead, right, up]) = FACES
            .iter()
            .max_by_key(|face| (1e6 * face.2[0].dot(ray)) as i32)
            .unwrap();
        labelled(*colour, right.dot(ray) / ahead.dot(ray), up.dot(ray) / ahead.dot(ray))
    };
    RgbImage::from_fn(360, 180, seen)
        .save(sketch.path("panorama.png"))
        .unwrap();
    ["faces", "cross.png", "panorama.png"]
}

/// Each direction to look in, and the colour that lies there.
fn probes() -> impl Iterator<Item = (Vec3, Colour, &'static str)> {
    FACES.into_iter().flat_map(|(name, colour, [ahead, right, up])| {
        PLACES.map(|(x, y)| (ahead + x * right + y * up, if (x, y) == PLACES[0] { LABEL } else { colour }, name))
    })
}

#[test]
fn no_sky_is_missing_above_the_horizon_from_any_view() {
    let sky = Sketch::new()
        .land(hills)
        .with("sky.enabled = true; sky.technique = 'box'; frame.width = 120");
    for (number, far) in (0..24).zip([400, 25].into_iter().cycle()) {
        let (sine, cosine) = (2.4 * number as f32).sin_cos();
        let (x, z) = (1.5 * number as f32 * sine, 30.0 * cosine);
        let eye = [x, hills(x, z) + 2.5, z];
        let view = sky.with(format!("camera.far = {far}; camera.near = 0.2; camera.fov = {}", 30 + 4 * number));
        let view = view.look(eye, [x + cosine, eye[1] + 0.4 * (number % 5 - 2) as f32, z + sine]);
        assert_eq!(view.draw().count(|colour| colour == MARKER), 0, "{number}");
    }
}

#[test]
fn labelled_faces_appear_in_the_right_place_and_unmirrored_in_the_sky() {
    let sketch = Sketch::new().with("terrain.enabled = false; frame.width = 9; frame.height = 9; camera.fov = 2");
    let flight = sketch.flight(probes().map(|(ray, ..)| (Vec3::ZERO, ray)));
    for sky in write_skies(&sketch) {
        let film = flight
            .command("render")
            .words("--skybox")
            .argument(sketch.path(sky))
            .sequence(48);
        for (picture, (ray, colour, face)) in film.iter().zip(probes()) {
            assert_colour(picture[(4, 4)].0, colour, &format!("{sky}, {face}, towards {ray}"));
        }
    }
}

#[test]
fn labelled_faces_appear_in_the_right_place_and_unmirrored_in_the_water() {
    let sketch = Sketch::new().paint("water.ripples", [128, 128, 255]).with(
        "terrain.enabled = false; terrain.origin_at_corner = true; frame.width = 9; frame.height = 9; camera.fov = 2
         water.enabled = true; water.technique = 'waves'; water.level = 0.5; water.waves.height = 0
         water.waves.reflection = 1; water.colour = [0, 0, 0]; water.waves.shallows = [0, 0, 0]; sun.elevation = 90",
    );
    // Each view meets the water in the middle of the map, and bounces off along its probe.
    let upward = || probes().filter(|(ray, ..)| ray.y > 0.0);
    let spot = Vec3::new(50.0, 10.0, 50.0);
    let flight = sketch.flight(upward().map(|(ray, ..)| (spot + 30.0 * ray * Vec3::new(-1.0, 1.0, -1.0), spot)));
    let hue = |colour: Colour| -> Vec3 { Vec3::from(colour.map(f32::from)).normalize() };
    for sky in write_skies(&sketch) {
        for per_pixel in [true, false] {
            let command = flight
                .with(format!("water.waves.per_pixel = {per_pixel}"))
                .command("render");
            let film = command
                .words("--skybox")
                .argument(sketch.path(sky))
                .sequence(upward().count());
            for (picture, (ray, colour, face)) in film.iter().zip(upward()) {
                let found = picture[(4, 4)].0;
                assert!(hue(found).distance(hue(colour)) < 0.05, "{sky}, {face}, towards {ray}: {found:?}");
            }
        }
    }
}

#[test]
fn the_skybox_travels_with_the_eye_and_stays_behind_everything() {
    let sketch = Sketch::new()
        .ramp([MARKER; 7])
        .with("sky.enabled = true; camera.far = 200");
    let mut studio = Studio::new(&sketch);
    let here = studio.draw(&sketch.look([0.0, 10.0, 0.0], [0.0, 60.0, -50.0]));
    let there = studio.draw(&sketch.look([5000.0, 10.0, 0.0], [5000.0, 60.0, -50.0]));
    assert!(here.count(|colour| colour == MARKER) == 0 && mean_difference(&here.picture, &there.picture) < 0.05);
    assert_eq!(studio.draw(&sketch).at([0.0, 0.0, -45.0]), MARKER);
}

#[test]
fn cube_edges_are_filtered_across() {
    let sides = [
        ("positive_x", RED),
        ("negative_x", RED),
        ("positive_y", RED),
        ("negative_y", RED),
        ("positive_z", BLUE),
        ("negative_z", BLUE),
    ];
    let sketch = Sketch::new().with("sky.enabled = true; terrain.enabled = false; camera.fov = 1");
    let sketch = sides
        .iter()
        .fold(sketch, |sketch, (side, colour)| sketch.paint(&format!("sky.picture.{side}"), *colour));
    let [red, _, blue] = sketch.look([0.0; 3], [10.0, 0.0, 10.0]).draw().at([10.0, 0.0, 10.0]);
    assert!(red > 110 && blue > 110, "{red}, {blue}");
}

#[test]
fn the_dome_is_tinted_by_height_and_its_clouds_follow_its_box() {
    let sketch = Sketch::new().look([0.0; 3], [0.0, 10.0, -10.0]).with(
        "terrain.enabled = false; sky.enabled = true; sky.technique = 'dome'; sky.dome.cover = 0; camera.fov = 88
         sky.dome.haziness = 0; sky.dome.backlight = [0, 0, 0]; sky.dome.intensity = [1, 1, 1]; sky.dome.divisor = 2.8",
    );
    let clear = sketch.paint("sky.dome.clouds", BLACK).draw();
    let zenith = clear.picture[(48, 0)].0;
    let horizon = clear.picture[(48, 63)].0;
    // Blue is e to the power of the altitude, over the divisor.
    assert_colour(zenith, [7, 7, 248], "the zenith");
    assert!(horizon[0] > 140 && horizon[2] < 115, "{horizon:?}");

    let striped = sketch.texture("sky.dome.clouds", |u, _| [if u < 0.5 { 255 } else { 0 }; 4]);
    let edges = |cloudiness: u32| -> usize {
        let shot = striped
            .with(format!("sky.dome.cloudiness = {cloudiness}; frame.width = 400"))
            .draw();
        (1..400)
            .filter(|&x| (shot.picture[(x, 5)][0] > 150) != (shot.picture[(x - 1, 5)][0] > 150))
            .count()
    };
    assert!(edges(0) == 0 && edges(1) > 0 && edges(3) > 2 * edges(1));
}
