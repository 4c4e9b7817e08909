//! Meshes and patches.

use super::*;
use crate::format::mesh::{self, Mesh, Part};
use crate::format::patches;
use glam::{Vec2, Vec3};
use include_dir::{Dir, DirEntry, File};

/// Four corners of the ground, anticlockwise from above.
pub const CORNERS: &str = "v 0 0 0\nv 0 0 1\nv 2 0 1\nv 2 0 0\n";
/// Two quads.
pub const PATCHES: &str = "4\n2\ny\n0,1,2,3\n3, 2, 4, 0\n5\n0, 0, 0\n0, 0, 0.5\n0.5, 9, 0.5\n0.5, 0, 0\n1, 0, 1\n";

fn model(text: impl AsRef<[u8]>) -> Result<Mesh> {
    mesh::read(&Scratch::new().put("a.obj", text))
}

#[test]
fn a_quad_is_the_same_however_it_is_written() {
    for text in [
        format!("{CORNERS}f 1 2 3 4").into_bytes(),
        format!("{CORNERS}f -4 -3 -2 -1\nl 1 2\n")
            .replace('\n', "\r\n")
            .into_bytes(),
        format!("\u{FEFF}{CORNERS}f\t1 2 \\\n 3 4 # ground").into_bytes(),
        format!("{CORNERS}vn nan nan nan\nf 1//1 2//1 3//1 4//1").into_bytes(),
        format!("{}f 1/1 2/2 3/3 4/4", CORNERS.replace('\n', " 1\n")).into_bytes(),
        [b"# Caf\xE9\n", CORNERS.as_bytes(), b"f 1 2 3\no other\nf 1 3 4"].concat(),
    ] {
        let mesh = model(text).unwrap();
        let [part]: &[Part; 1] = mesh.parts[..].try_into().unwrap();
        assert_eq!(
            (&part.indices, &part.normals, &part.uvs),
            (&vec![0, 1, 2, 0, 2, 3], &vec![Vec3::Y; 4], &vec![Vec2::ZERO; 4])
        );
        assert_eq!((mesh.bounds(), part.colour), ((Vec3::ZERO, Vec3::new(2.0, 0.0, 1.0)), Vec3::splat(0.8)));
    }
}

#[test]
fn a_concave_face_keeps_its_area_and_its_side_from_any_first_corner() {
    let letter_u: [[i32; 2]; 8] = [[0, 0], [0, 3], [1, 3], [1, 1], [2, 1], [2, 3], [3, 3], [3, 0]];
    let dart: [[i32; 2]; 4] = [[0, 0], [2, 4], [4, 0], [2, 1]];
    for (outline, area) in [(&letter_u[..], 7.0), (&dart[..], 6.0)] {
        let vertices: String = outline.iter().map(|[x, z]| format!("v {x} 5 {z}\n")).collect();
        let count = outline.len() as i32;
        for (first, way) in (0..count).flat_map(|first| [(first, 1), (first, -1)]) {
            // One way round by positive indices, and the other by negative ones.
            let index = |step: i32| (first + way * step).rem_euclid(count) + if way > 0 { 1 } else { -count };
            let face: String = (0..count).map(|step| format!(" {}", index(step))).collect();
            let part = model(format!("{vertices}f{face}")).unwrap().parts.remove(0);
            let upward_area = |triangle: &[u32; 3]| -> f32 {
                let [a, b, c] = triangle.map(|index| part.positions[index as usize]);
                (b - a).cross(c - a).y / 2.0 * way as f32
            };
            let areas: Vec<f32> = part.indices.as_chunks::<3>().0.iter().map(upward_area).collect();
            assert!(areas.iter().all(|&area| area >= 0.0) && areas.iter().sum::<f32>() == area, "{face}: {areas:?}");
        }
    }
}

#[test]
fn faces_with_and_without_attributes_keep_their_own() {
    let mesh = model(format!("{CORNERS}vt 0.5 0.25\nvn 2 0 0\nf 1 2 3\nf 1/1/1 3/1/1 4/1/1")).unwrap();
    assert_eq!(mesh.parts[0].normals, [[Vec3::Y; 3], [Vec3::X * 2.0; 3]].concat());
    assert_eq!(mesh.parts[0].uvs, [[Vec2::ZERO; 3], [Vec2::new(0.5, 0.25); 3]].concat());
}

#[test]
fn materials_make_parts_in_order_of_first_use_and_find_their_textures() {
    let scratch = Scratch::new();
    let bark = scratch.put("models/Maps/Old Bark.PNG", "");
    let leaf = scratch.put("models/leaf.png", "");
    let library = "newmtl rock\nKd 0.5\nmap_Kd gone.png\nnewmtl bark\nmap_Kd -s 2 2 1 maps\\old bark.png\n\
                         newmtl leaf\nKd 0 1 0\nmap_Kd C:\\Users\\me\\leaf.png";
    scratch.put("models/my tree.mtl", library);
    let faces = ["bark", "leaf", "bark", "rock"]
        .map(|name| format!("usemtl {name}\nf 1 2 3\n"))
        .concat();
    let mesh = mesh::read(&scratch.put("models/a.obj", format!("mtllib My Tree.mtl\n{CORNERS}{faces}"))).unwrap();
    let parts: Vec<_> = mesh
        .parts
        .into_iter()
        .map(|part| (part.indices.len(), part.colour, part.texture))
        .collect();
    assert_eq!(parts, [(6, Vec3::ONE, Some(bark)), (3, Vec3::Y, Some(leaf)), (3, Vec3::splat(0.5), None)]);
    assert_eq!(mesh.notes, ["the texture gone.png was not found"]);
}

#[test]
fn a_missing_material_file_is_only_a_note() {
    let mesh = model(format!("mtllib gone.mtl\n{CORNERS}usemtl a\nf 1 2 3\nusemtl b\nf 1 3 4")).unwrap();
    assert_eq!((mesh.parts.len(), mesh.notes.len()), (2, 1));
    assert_noted(&mesh.notes, "gone.mtl");
}

#[test]
fn an_embedded_model_finds_a_texture_in_another_folder() {
    static ROOT: Dir = Dir::new(
        "",
        &[
            DirEntry::Dir(Dir::new(
                "models",
                &[
                    DirEntry::File(File::new(
                        "models/a.obj",
                        b"mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl m\nf 1 2 3",
                    )),
                    DirEntry::File(File::new("models/a.mtl", b"newmtl m\nmap_Kd ../textures/Bark.jpg")),
                ],
            )),
            DirEntry::Dir(Dir::new("textures", &[DirEntry::File(File::new("textures/bark.jpg", b"bark"))])),
        ],
    );
    let mut mesh: Mesh = mesh::read(&Source::Embedded { name: "models/a.obj".into(), root: &ROOT }).unwrap();
    let texture = mesh.parts[0].texture.take().unwrap();
    assert_eq!(
        (texture.to_string(), &*texture.bytes().unwrap()),
        ("builtin:textures/bark.jpg".to_owned(), &b"bark"[..])
    );
    assert_refused(texture.sibling("moss.jpg").bytes(), &["builtin:textures/moss.jpg"]);
}

#[test]
fn a_faulty_model_is_refused_with_its_line() {
    for (ending, cause) in [
        ("f 1 2 5", "no vertex 5"),
        ("f 0 1 2", "no vertex 0"),
        ("f -9 1 2", "no vertex -9"),
        ("f 1 2", "3 corners"),
        ("v 1 2", "3 numbers"),
        ("v 1,5 2 3", "1,5"),
    ] {
        assert_refused(model(format!("{CORNERS}{ending}")), &["a.obj", "line 5", cause]);
    }
    assert_refused(model(CORNERS), &["no faces"]);
    assert_refused(model([0x64, 0x86, 0, 0, 0, 0, 3, 0]), &["not a text file"]);
}

#[test]
fn patches_give_their_corners_on_the_ground() {
    let read = |text: &str| patches::read(&Scratch::new().put("a.patch", text));
    let wanted = [Vec2::new(0.5, 0.0), Vec2::splat(0.5), Vec2::ONE, Vec2::ZERO];
    assert_eq!(read(&PATCHES.replace('\n', "\r\n")).unwrap()[1..], [wanted]);
    assert_refused(read(&PATCHES.replace("4, 0", "5, 0")), &["a.patch", "point 5"]);
    assert_refused(read(&PATCHES.replace("0,1,2,3", "0,1,2")), &["line 4", "four indices"]);
    assert_refused(read(&PATCHES[..14]), &["truncated"]);
    assert_refused(read("16\n1\n"), &["only quads"]);
}
