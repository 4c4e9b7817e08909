//! The files of the original samples: `.x` models, the XML dome, and truncated JPEGs.

use super::fixtures::{encoded, grey_hills};
use super::packed::{TRIANGLE, floats, words, xml_shape};
use super::*;
use crate::format::mesh::{self, Mesh};
use glam::{Vec2, Vec3};
use image::{GrayImage, ImageFormat, Luma};
use proptest::prelude::*;

/// Two meshes in nested frames. The first is a quad that faces the viewer.
pub const TEXT: &str = r#"xof 0303txt 0032
template Vector { <3d82ab5e-62da-11cf-ab39-0020af71e433> FLOAT x; array DWORD n[3]; [...] }
Material Bark { 0;0;0;1;; 8; 0;0;0;; 0;0;0;; TextureFilename { "maps\\bark.png"; } }
Frame Outer { // moved
 FrameTransformMatrix { 1,0,0,0, 0,1,0,0, 0,0,1,0, 10,0,5,1;; }
 Frame Inner { # stretched
  FrameTransformMatrix { 2,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1;; }
  Mesh { 4; 0;0;0;, 0;1;0;, 1;1;0;, 1;0;0;; 1; 4;0,1,2,3;;
   MeshNormals { 2; 0;0;-1;, 2;0;-1;; 1; 4;1,1,1,1;; }
   MeshTextureCoords { 4; 0;1;, 0;0.25;, 1;0;, 1;1;; }
   MeshMaterialList { 1; 1; 0;; { Bark } }
  }
 }
 Mesh 2 { 3; 0;0;0;, 0;0;1;, 1;0;0;; 2; 3;0,1,2;, 3;0,2,1;;
  MeshMaterialList { 2; 2; 0, 1;; Material { 1;0;0;1;; 8; 0;0;0;; 0;0;0;; } Material { 0;1;0;1;; 8; 0;0;0;; 0;0;0;; } }
 }
}
"#;

/// A binary file of one mesh, with a template before it.
pub fn binary(positions: &[f32], faces: &[[u32; 3]]) -> Vec<u8> {
    let token = |code: u16| code.to_le_bytes().to_vec();
    let name = |text: &str| [token(1), words(&[text.len() as u32]), text.into()].concat();
    let integers = |list: &[u32]| [token(6), words(&[list.len() as u32]), words(list)].concat();
    let face_list: Vec<u32> = [faces.len() as u32]
        .into_iter()
        .chain(faces.iter().flat_map(|&[a, b, c]| [3, a, b, c]))
        .collect();
    let template = [
        token(31),
        name("Mesh"),
        token(10),
        token(5),
        vec![7; 16],
        token(41),
        name("n"),
        token(20),
        token(11),
    ];
    let mesh = [
        name("Mesh"),
        token(10),
        integers(&[positions.len() as u32 / 3]),
        [token(7), words(&[positions.len() as u32]), floats(positions)].concat(),
        integers(&face_list),
        token(11),
    ];
    [b"xof 0303bin 0032".to_vec(), template.concat(), mesh.concat()].concat()
}

fn model(name: &str, bytes: impl AsRef<[u8]>) -> Result<Mesh> {
    mesh::read(&Scratch::new().put(name, bytes))
}

#[test]
fn frames_materials_and_handedness_are_converted() {
    let scratch = Scratch::new();
    let bark = scratch.put("Maps/Bark.png", "");
    let source = scratch.put("a.X", TEXT.replace('\n', "\r\n"));
    let mesh = mesh::read(&source).unwrap();
    let looks: Vec<_> = mesh
        .parts
        .iter()
        .map(|part| (part.colour, part.texture.clone()))
        .collect();
    assert_eq!(looks, [(Vec3::ONE, Some(bark)), (Vec3::X, None), (Vec3::Y, None)]);

    let quad = &mesh.parts[0];
    let corners = [[10.0, 0.0, -5.0], [12.0, 0.0, -5.0], [12.0, 1.0, -5.0], [10.0, 1.0, -5.0]];
    assert_eq!((&quad.positions[..], &quad.indices[..]), (&corners.map(Vec3::from)[..], &[0, 1, 2, 0, 2, 3][..]));
    assert!(quad.normals[0].abs_diff_eq(Vec3::new(1.0, 0.0, 1.0).normalize(), 1e-6));
    assert_eq!(quad.uvs[3], Vec2::new(0.0, 0.75));
    assert_eq!(mesh.parts[1].normals[0], Vec3::Y);

    assert_eq!(mesh::read_first(&source, 1).unwrap().parts.len(), 1);
}

#[test]
fn a_faulty_x_file_is_refused_with_its_cause() {
    for (from, to, cause) in [
        ("txt ", "tzip", "compressed"),
        ("4;0,1,2,3", "4;0,1,2,9", "no vertex 9"),
        ("Mesh { 4;", "Mesh { 4000000000;", "fewer numbers"),
        ("2; 2; 0, 1", "2; 2; 0, 7", "no material 7"),
        ("\n }\n}\n", "\n }\n", "truncated"),
    ] {
        assert_refused(model("a.x", TEXT.replace(from, to)), &["a.x", cause]);
    }
    assert_refused(model("a.x", format!("xof 0303txt 0032{}", "Frame {".repeat(100_000))), &["nested"]);
}

#[test]
fn a_shape_is_read_by_the_parents_of_its_blocks() {
    let part = model("dome.xml", xml_shape()).unwrap().parts.remove(0);
    assert_eq!(part.positions, TRIANGLE.chunks(3).map(Vec3::from_slice).collect::<Vec<Vec3>>());
    assert!(part.normals[0].abs_diff_eq(Vec3::Y, 1e-6));

    let scratch = Scratch::new();
    assert!(mesh::is_model(&scratch.put("dome.xml", xml_shape())));
    assert!(!mesh::is_model(&scratch.put("shader.xml", "<Shaders><RawData>void main() {}</RawData></Shaders>")));
}

fn both_ways(bytes: &[u8]) -> [Vec<f32>; 2] {
    let scratch = Scratch::new();
    let source = scratch.put("a.jpg", bytes);
    [false, true].map(|truncate_jpeg| {
        heightmap::read(&source, &ReadOptions { truncate_jpeg, ..ReadOptions::default() })
            .unwrap()
            .grid
            .values
    })
}

#[test]
fn truncation_lowers_about_half_of_a_jpeg_by_one_level() {
    let hills = grey_hills(70, 45);
    for bytes in [
        encoded(image::DynamicImage::from(hills.clone()).to_rgb8(), ImageFormat::Jpeg),
        encoded(hills, ImageFormat::Jpeg),
    ] {
        let [rounded, truncated] = both_ways(&bytes);
        let drops: Vec<f32> = rounded.iter().zip(&truncated).map(|(a, b)| a - b).collect();
        assert!(drops.iter().all(|drop| (0.0..=1.0).contains(drop)));
        assert!((0.4..0.6).contains(&(drops.iter().sum::<f32>() / drops.len() as f32)));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_flat_jpeg_loses_nothing_to_truncation(level: u8, width in 2_u32..40, height in 2_u32..40) {
        let [rounded, truncated] = both_ways(&encoded(GrayImage::from_pixel(width, height, Luma([level])), ImageFormat::Jpeg));
        prop_assert_eq!(rounded, truncated);
    }

    #[test]
    fn text_and_binary_give_the_same_model(
        positions in prop::collection::vec(-1000.0_f32..1000.0, 24),
        faces in prop::collection::vec(prop::array::uniform3(0_u32..8), 1..12),
    ) {
        let numbers: String = positions.iter().map(|value| format!("{:e};", f64::from(*value))).collect();
        let list: String = faces.iter().map(|[a, b, c]| format!("3;{a},{b},{c};,\n")).collect();
        let text = format!("xof 0302txt 0064\nMesh{{8;{numbers}{};{list}}}", faces.len());
        let [from_text, from_binary] = [text.into(), binary(&positions, &faces)].map(|bytes| model("a.x", bytes).unwrap().parts.remove(0));

        prop_assert_eq!(from_binary.indices.len(), 3 * faces.len());
        prop_assert_eq!(from_binary.positions[0], Vec3::from_slice(&positions[3 * faces[0][0] as usize..]) * Vec3::new(1.0, 1.0, -1.0));
        prop_assert_eq!((from_text.positions, from_text.indices), (from_binary.positions, from_binary.indices));
    }
}
