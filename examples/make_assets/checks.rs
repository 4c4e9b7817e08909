//! Checks of the files in `assets/` as they stand, since painting them again would be slow.

use crate::output::path;
use crate::sky::{FACES, direction};
use glam::{IVec3, Vec2, Vec3};
use image::imageops::{crop_imm, rotate90};
use image::{Rgba, RgbaImage};
use std::collections::HashMap;

fn open(name: &str) -> RgbaImage {
    image::load_from_memory(&std::fs::read(path(name)).expect(name))
        .expect(name)
        .into_rgba8()
}

fn colour(pixel: &Rgba<u8>) -> Vec3 {
    Vec3::new(pixel[0].into(), pixel[1].into(), pixel[2].into())
}

/// The step from the last row to the first, relative to the larger steps between other rows.
fn seam(picture: &RgbaImage) -> f32 {
    let step = |y: u32| -> f32 {
        let below = (y + 1) % picture.height();
        (0..picture.width())
            .map(|x| colour(&picture[(x, y)]).distance(colour(&picture[(x, below)])))
            .sum()
    };
    let mut inner: Vec<f32> = (0..picture.height() - 1).map(step).collect();
    inner.sort_by(f32::total_cmp);
    step(picture.height() - 1) / inner[inner.len() * 19 / 20]
}

#[test]
fn textures_tile() {
    let photos = ["lawn", "scrub", "dirt", "lakebed", "scree", "litter", "sand", "snow", "rock", "bark", "planks"]
        .map(|name| format!("{name}.jpg"));
    for name in photos
        .into_iter()
        .chain(["clouds", "ripples", "rock_relief"].map(|name| format!("{name}.png")))
    {
        let picture = open(&format!("textures/{name}"));
        let seams = [seam(&picture), seam(&rotate90(&picture))];
        assert!(seams.iter().all(|&seam| seam < 1.25), "{name}: {seams:?}");
    }
}

#[test]
fn a_cropped_texture_would_not_pass_as_tiling() {
    assert!(seam(&crop_imm(&open("textures/rock.jpg"), 0, 0, 512, 300).to_image()) > 1.25);
}

#[test]
fn mipmaps_of_the_atlases_have_no_dark_fringe() {
    for (name, size) in ["tufts", "foliage"]
        .into_iter()
        .flat_map(|name| [2, 4, 8, 16].map(|size| (name, size)))
    {
        let atlas = open(&format!("textures/{name}.png"));
        for (left, top) in (0..1024)
            .step_by(size)
            .flat_map(|x| (0..256).step_by(size).map(move |y| (x, y)))
        {
            let block = (0..size * size).map(|n| atlas[((left + n % size) as u32, (top + n / size) as u32)]);
            // OpenGL averages colours whatever their alpha.
            let averaged = block.clone().map(|pixel| f32::from(pixel[1])).sum::<f32>() / (size * size) as f32;
            if let Some(darkest) = block
                .filter(|pixel| pixel[3] > 0)
                .map(|pixel| f32::from(pixel[1]))
                .reduce(f32::min)
            {
                assert!(averaged > 0.9 * darkest, "{name} at {left},{top}, {size} wide");
            }
        }
    }
}

#[test]
fn tufts_are_rooted_and_keep_clear_of_their_other_edges() {
    let atlas = open("textures/tufts.png");
    for (x, y, pixel) in atlas.enumerate_pixels() {
        assert!(pixel[3] == 0 || (y >= 3 && (3..253).contains(&(x % 256))), "{x},{y}");
    }
    for tile in 0..4 {
        assert!((0..256).filter(|x| atlas[(256 * tile + x, 255)][3] > 127).count() > 128);
    }
}

/// The colour of one face of a sky in a direction that meets it.
fn look(face: &RgbaImage, [middle, right, down]: [Vec3; 3], towards: Vec3) -> Vec3 {
    let place = Vec2::new(towards.dot(right), towards.dot(down)) / towards.dot(middle) * 0.5 + 0.5;
    let [x, y] = place
        .to_array()
        .map(|share| ((share * face.width() as f32) as u32).min(face.width() - 1));
    colour(&face[(x, y)])
}

#[test]
fn sky_faces_meet_and_the_sun_is_in_its_place() {
    for (sky, sun) in [("summer", direction(60.0, 38.0)), ("winter", direction(135.0, 28.0))] {
        let faces = FACES.map(|(name, axes)| (open(&format!("skies/{sky}/{name}.jpg")), axes));
        for (first, second) in faces
            .iter()
            .flat_map(|first| faces.iter().map(move |second| (first, second)))
        {
            let edge = first.1[0].cross(second.1[0]);
            if edge != Vec3::ZERO {
                let along = (0..200).map(|n| first.1[0] + second.1[0] + edge * (n as f32 / 100.0 - 0.997));
                let step: f32 = along
                    .map(|at| look(&first.0, first.1, at).distance(look(&second.0, second.1, at)))
                    .sum();
                assert!(step / 200.0 < 4.0, "{sky}: {} and {}", first.1[0], second.1[0]);
            }
        }
        assert!(look(&faces[0].0, faces[0].1, sun).min_element() > 250.0, "{sky}");
    }
}

#[test]
fn models_face_outward_and_reach_into_the_ground() {
    for name in ["bare_tree", "bare_sapling", "rock", "snowman", "shelter"] {
        let (parts, materials) =
            tobj::load_obj(path(&format!("models/{name}.obj")), &tobj::GPU_LOAD_OPTIONS).expect(name);
        for texture in materials
            .expect(name)
            .iter()
            .filter_map(|material| material.diffuse_texture.as_ref())
        {
            assert!(path("models").join(texture).is_file(), "{name}: {texture}");
        }
        for mesh in parts.iter().map(|part| &part.mesh) {
            let corner = |index: u32| -> Vec3 { Vec3::from_slice(&mesh.positions[3 * index as usize..]) - Vec3::Y };
            let volume: f32 = mesh
                .indices
                .chunks(3)
                .map(|at| corner(at[0]).dot(corner(at[1]).cross(corner(at[2]))))
                .sum();
            assert!(volume > 0.0, "{name}");
        }
        let lowest: f32 = parts
            .iter()
            .flat_map(|part| part.mesh.positions.chunks(3))
            .map(|at| at[1])
            .fold(1.0, f32::min);
        assert!((-0.5..0.0).contains(&lowest), "{name}");
    }
}

#[test]
fn snow_cannot_crack_the_roof_or_the_boulder() {
    for (name, above) in [("shelter", 2.3), ("rock", -1.0)] {
        let (parts, _) = tobj::load_obj(path(&format!("models/{name}.obj")), &tobj::GPU_LOAD_OPTIONS).expect(name);
        let mut seen: HashMap<IVec3, &[f32]> = HashMap::new();
        for (position, normal) in parts
            .iter()
            .flat_map(|part| part.mesh.positions.chunks(3).zip(part.mesh.normals.chunks(3)))
        {
            if position[1] > above {
                let place = (Vec3::from_slice(position) * 1000.0).round().as_ivec3();
                assert_eq!(*seen.entry(place).or_insert(normal), normal, "{name} at {position:?}");
            }
        }
        assert!(seen.len() > 500);
    }
}
