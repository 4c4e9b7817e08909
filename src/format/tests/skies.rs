//! One known sky, saved under each convention, must come back the same.

use super::fixtures::{self, CUBE, DdsFormat, encoded};
use super::*;
use crate::format::cubemap::{self, CubeMap};
use glam::Vec3;
use image::imageops::{self, flip_vertical, rotate90, rotate180, rotate270};
use image::{DynamicImage, ImageFormat, Rgb, Rgb32FImage, Rgba, RgbaImage};
use std::f32::consts::{PI, TAU};

const SIDE: u32 = 32;
const PLAIN: [&str; 6] = ["right", "left", "top", "bottom", "front", "back"];

/// Every direction has a colour of its own, and it is brighter above.
fn colour(direction: Vec3) -> Rgba<u8> {
    let [red, green, blue] = (direction.normalize() * 127.0 + 128.0)
        .to_array()
        .map(|value| value as u8);
    Rgba([red, green, blue, 255])
}

/// The faces, from the table in the OpenGL specification.
fn faces() -> [RgbaImage; 6] {
    std::array::from_fn(|face| {
        RgbaImage::from_fn(SIDE, SIDE, |x, y| {
            let [s, t] = [x, y].map(|pixel| (2 * pixel + 1) as f32 / SIDE as f32 - 1.0);
            colour(
                [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]][face].into(),
            )
        })
    })
}

fn folder(names: &[impl AsRef<str>], pictures: &[RgbaImage]) -> Result<CubeMap> {
    let scratch = Scratch::new();
    for (name, picture) in names.iter().zip(pictures) {
        scratch.put(&format!("sky/{}.png", name.as_ref()), encoded(picture.clone(), ImageFormat::Png));
    }
    scratch.put("sky/preview.png", "never opened");
    cubemap::read(&scratch.source("sky"))
}

fn sheet(cells: [(u32, u32); 6], pictures: &[RgbaImage; 6]) -> RgbaImage {
    let (across, down): (u32, u32) = cells
        .iter()
        .fold((0, 0), |size, cell| (size.0.max(cell.0 + 1), size.1.max(cell.1 + 1)));
    let mut sheet = RgbaImage::from_pixel(across * SIDE, down * SIDE, Rgba([255; 4]));
    for ((column, row), picture) in cells.into_iter().zip(pictures) {
        imageops::replace(&mut sheet, picture, (column * SIDE).into(), (row * SIDE).into());
    }
    sheet
}

fn single(picture: impl Into<DynamicImage>, format: ImageFormat) -> Result<CubeMap> {
    cubemap::read(&Scratch::new().put("sky.pic", encoded(picture, format)))
}

fn panorama() -> RgbaImage {
    RgbaImage::from_fn(4 * SIDE, 2 * SIDE, |x, y| {
        let east = ((x as f32 + 0.5) / 128.0 - 0.5) * TAU;
        let down = (y as f32 + 0.5) / 64.0 * PI;
        colour(Vec3::new(east.sin() * down.sin(), down.cos(), -east.cos() * down.sin()))
    })
}

#[track_caller]
fn assert_is_the_sky(sky: &CubeMap, tolerance: u8) {
    for (index, (face, wanted)) in sky.faces.iter().zip(faces()).enumerate() {
        let worst = face.iter().zip(wanted.iter()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(
            face.dimensions() == (SIDE, SIDE) && worst <= Some(tolerance),
            "face {index} is off by {worst:?}: {:?}",
            sky.notes
        );
    }
}

#[test]
fn the_usual_names_are_understood_and_a_plain_sky_is_left_alone() {
    for names in [
        PLAIN.map(String::from),
        ["posx", "negx", "posy", "negy", "posz", "negz"].map(String::from),
        ["px", "nx", "py", "ny", "pz", "nz"].map(|word| format!("sunny-{word}")),
        ["rt", "lf", "up", "dn", "ft", "bk"].map(|word| format!("desert{word}")),
        ["Right", "Left", "Up", "Bottom", "Front", "Back"].map(|word| format!("Bright Backyard {word} 2k")),
        ["+x", "-x", "+y", "-y", "+z", "-z"].map(String::from),
        ["right1", "left2", "top3", "bottom4", "front5", "back6"].map(|word| format!("space_{word}")),
    ] {
        let sky = folder(&names, &faces()).unwrap();
        assert_is_the_sky(&sky, 0);
        assert!(sky.notes.is_empty(), "{:?}", sky.notes);
    }
}

#[test]
fn other_engines_conventions_are_undone() {
    let [right, left, top, bottom, front, back] = faces();
    for pictures in [
        [right.clone(), left.clone(), top.clone(), bottom.clone(), back.clone(), front.clone()],
        [right.clone(), left.clone(), rotate90(&top), rotate270(&bottom), front.clone(), back.clone()],
        [right.clone(), left.clone(), rotate180(&top), flip_vertical(&bottom), back.clone(), front.clone()],
        [right, left, bottom, top, front, back],
        faces().map(|face| flip_vertical(&face)),
    ] {
        let sky = folder(&PLAIN, &pictures).unwrap();
        assert_is_the_sky(&sky, 0);
        assert_noted(&sky.notes, "to make its edges meet");
    }
}

#[test]
fn sides_in_any_order_end_up_meeting() {
    let perfect = CubeMap::from_faces(faces()).edge_mismatch();
    for [a, b, c] in [[0, 1, 5], [0, 5, 1], [1, 0, 5], [1, 5, 0], [5, 0, 1], [5, 1, 0]] {
        let sky = folder(&[a, b, 2, 3, 4, c].map(|face| PLAIN[face]), &faces()).unwrap();
        assert!(sky.edge_mismatch() < perfect + 0.1, "{:?}", sky.notes);
    }
}

#[test]
fn a_missing_bottom_is_made_to_meet_and_a_missing_side_is_named() {
    let sky = folder(&["right", "left", "top", "unused", "front", "back"], &faces()).unwrap();
    assert!(sky.edge_mismatch() < CubeMap::from_faces(faces()).edge_mismatch() + 0.1);
    assert_noted(&sky.notes, "no bottom");
    assert_refused(folder(&PLAIN[..5], &faces()), &["sky", "no picture for: back"]);
    assert_refused(folder(&["holiday"], &faces()), &["sky", "no sky faces"]);
}

#[test]
fn faces_of_different_sizes_are_brought_to_one() {
    let mut pictures = faces();
    pictures[3] = imageops::resize(&pictures[3], 16, 12, imageops::Triangle);
    assert_is_the_sky(&folder(&PLAIN, &pictures).unwrap(), 8);
}

#[test]
fn faces_that_cannot_meet_are_reported() {
    let pictures: [RgbaImage; 6] = std::array::from_fn(|face| RgbaImage::from_pixel(4, 4, Rgba([50 * face as u8; 4])));
    assert_noted(&folder(&PLAIN, &pictures).unwrap().notes, "do not meet");
}

#[test]
fn crosses_and_strips_are_cut_up() {
    let mut hanging = faces();
    hanging[5] = rotate180(&hanging[5]);
    let mut shifted = faces();
    (shifted[2], shifted[3]) = (rotate90(&shifted[2]), rotate270(&shifted[3]));
    for picture in [
        sheet([(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)], &faces()),
        sheet([(2, 1), (0, 1), (2, 0), (2, 2), (1, 1), (3, 1)], &shifted),
        sheet([(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (1, 3)], &hanging),
        sheet([(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (1, 3)], &faces()),
        sheet([(2, 2), (0, 2), (1, 1), (1, 3), (1, 2), (1, 0)], &hanging),
        sheet([0, 1, 2, 3, 4, 5].map(|column| (column, 0)), &faces()),
        sheet([0, 1, 2, 3, 4, 5].map(|row| (0, row)), &faces()),
        sheet([2, 0, 4, 5, 1, 3].map(|column| (column, 0)), &faces()),
    ] {
        assert_is_the_sky(&single(picture, ImageFormat::Png).unwrap(), 0);
    }
    assert_refused(single(RgbaImage::new(30, 30), ImageFormat::Png), &["sky.pic", "30x30", "not a sky"]);
}

#[test]
fn a_cross_whose_size_does_not_divide_shows_no_background() {
    let cross = sheet([(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)], &faces());
    assert_is_the_sky(&single(imageops::resize(&cross, 131, 98, imageops::Nearest), ImageFormat::Png).unwrap(), 8);
}

#[test]
fn a_panorama_is_wrapped_round_the_cube() {
    assert_is_the_sky(&single(panorama(), ImageFormat::Png).unwrap(), 3);
}

#[test]
fn a_radiance_panorama_looks_the_same_at_any_exposure_and_despite_its_sun() {
    let [dim, bright] = [4.0, 4096.0].map(|scale| {
        let shown = panorama();
        let mut light = Rgb32FImage::from_fn(128, 64, |x, y| Rgb([f32::from(shown[(x, y)][1]) / 255.0 * scale; 3]));
        light[(0, 20)] = Rgb([scale * 1e5; 3]);
        single(light, ImageFormat::Hdr).unwrap()
    });
    assert_eq!(dim.faces, bright.faces);
    let [zenith, horizon]: [u8; 2] = [2, 0].map(|face| dim.faces[face][(16, 16)][0]);
    assert!((200..250).contains(&zenith) && (150..zenith - 20).contains(&horizon), "{zenith} {horizon}");
}

#[test]
fn a_dds_cube_is_taken_as_it_is_past_its_mip_levels() {
    let mut pictures = faces();
    pictures.swap(4, 5);
    let data: Vec<u8> = pictures
        .iter()
        .flat_map(|face| [face.as_raw(), &[0; 4 * (256 + 64)][..]].concat())
        .collect();
    for format in [DdsFormat::Dxgi(28), DdsFormat::Masks(0x41, 32, [0xFF, 0xFF00, 0xFF_0000, 0xFF00_0000])] {
        let file = fixtures::dds(format, [SIDE, SIDE, 0, 3], CUBE, &data);
        assert_eq!(cubemap::read(&Scratch::new().put("a.dds", file)).unwrap().faces, pictures);
    }
}
