//! How models are shaded and cut out, and the formats other than OBJ.

use super::packed::{glb, gltf, ktx1, ktx2, ply, stl, zip};
use super::{fixtures::encoded, *};
use crate::format::mesh::{self, Mesh, Part};
use crate::format::{cubemap, texture};
use base64::{Engine, engine::general_purpose::STANDARD};
use glam::{DVec3, Vec2, Vec3};
use image::{GrayImage, ImageFormat, Luma, Rgba, RgbaImage};
use serde_json::{Value, json};

/// Two faces that meet at a ridge.
const ROOF: &str = "v 0 1 0\nv 0 1 1\nv 1 0 0\nv -1 0 0\n";

fn model(name: &str, bytes: impl AsRef<[u8]>) -> Result<Mesh> {
    mesh::read(&Scratch::new().put(name, bytes))
}

fn part(name: &str, bytes: impl AsRef<[u8]>) -> Part {
    model(name, bytes).unwrap().parts.remove(0)
}

/// Green, and clear on its left.
pub fn leaf() -> Vec<u8> {
    encoded(RgbaImage::from_fn(2, 2, |x, _| Rgba([0, 200, 0, 255 * x as u8])), ImageFormat::Png)
}

#[test]
fn smoothing_groups_decide_which_edges_are_sharp() {
    for (first, second, vertices) in [("", "", 4), ("s 1", "", 4), ("s off", "", 6), ("s 0", "", 6), ("s 1", "s 2", 6)]
    {
        let roof = part("a.obj", format!("{ROOF}{first}\nf 1 2 3\n{second}\nf 2 1 4"));
        let on_ridge = if vertices == 4 { Vec3::Y } else { Vec3::new(1.0, 1.0, 0.0).normalize() };
        assert_eq!(roof.positions.len(), vertices, "{first} {second}");
        assert!(roof.normals[0].abs_diff_eq(on_ridge, 1e-6));
    }
}

#[test]
fn vertex_colours_are_read_in_either_range() {
    for ending in [" 1 0.2 0\n", " 255 51 0\n", " 1 0.2 0 1\n"] {
        let roof = part("a.obj", format!("{}f 1 2 3", ROOF.replace('\n', ending)));
        assert_eq!((roof.tint(2), roof.colour), (Vec3::new(1.0, 0.2, 0.0), Vec3::ONE));
    }
}

#[test]
fn survey_coordinates_keep_their_centimetres() {
    let mesh = model(
        "a.obj",
        "v 412000.01 5150000.01 900\nv 412000.04 5150000.01 900\nv 412000.01 5150000.08 900\nf 1 2 3",
    )
    .unwrap();
    let (low, high) = mesh.bounds();
    assert!((high - low).abs_diff_eq(Vec3::new(0.03, 0.07, 0.0), 1e-6));
    assert_eq!(mesh.origin, DVec3::new(412_000.0, 5_150_000.0, 900.0));
    assert_noted(&mesh.notes, "survey");
}

#[test]
fn a_material_cuts_out_by_alpha_or_by_mask_and_scales_its_texture() {
    let scratch = Scratch::new();
    scratch.put("leaf.png", leaf());
    scratch.put("plain.png", encoded(RgbaImage::from_pixel(1, 1, Rgba([9, 8, 7, 255])), ImageFormat::Png));
    scratch.put("unused.png", encoded(RgbaImage::from_pixel(1, 1, Rgba([9, 8, 7, 0])), ImageFormat::Png));
    scratch.put("mask.png", encoded(GrayImage::from_fn(2, 2, |_, y| Luma([255 * y as u8])), ImageFormat::Png));
    let source = scratch.put("a.obj", format!("mtllib a.mtl\n{ROOF}vt 1 1\nusemtl m\nf 1/1 2/1 3/1"));
    let with = |statements: &str| -> Part {
        scratch.put("a.mtl", format!("newmtl m\n{statements}"));
        mesh::read(&source).unwrap().parts.remove(0)
    };

    assert_eq!(
        ["leaf", "plain", "unused"].map(|name| with(&format!("map_Kd {name}.png")).cut_out),
        [Some(0.5), None, None]
    );
    let masked = with("map_Kd plain.png\nmap_d mask.png");
    let texels = texture::read(&masked.texture.unwrap()).unwrap().picture;
    assert_eq!((masked.cut_out, texels[(1, 0)].0, texels[(1, 1)].0), (Some(0.5), [9, 8, 7, 0], [9, 8, 7, 255]));
    assert_eq!(with("map_Kd -o 0.5 -s 4 2 1 plain.png").uvs[0], Vec2::new(4.5, 2.0));
}

#[test]
fn stl_and_ply_are_the_same_triangle_in_every_form() {
    let text = "SOLID\r\n facet normal 0 0 0\r\n outer loop\r\n vertex 0 0 0\r\n vertex 0 0 1E0\r\n vertex 2 0 0\r\n endloop\r\n endfacet\r\nENDSOLID\r\n";
    let forms = ["ascii", "binary_little_endian", "binary_big_endian"].map(|form| ("a.ply", ply(form)));
    for (name, bytes) in forms.into_iter().chain([("a.STL", stl()), ("a.stl", text.into())]) {
        let triangle = part(name, bytes);
        assert_eq!(
            (&triangle.positions[..], triangle.normals[0]),
            (&[Vec3::ZERO, Vec3::Z, 2.0 * Vec3::X][..], Vec3::Y)
        );
        assert_eq!(triangle.colours.first().copied(), (name == "a.ply").then_some(Vec3::new(1.0, 0.0, 0.2)));
    }
    assert_eq!(part("a.stl", text.repeat(2)).indices.len(), 6);

    let cloud = String::from_utf8(ply("ascii")).unwrap().replace("face 1", "face 0");
    assert_refused(model("a.ply", cloud), &["cloud of points"]);
    assert_refused(model("a.stl", &stl()[..120]), &["truncated"]);
}

fn changed(change: impl Fn(&mut Value)) -> Result<Mesh> {
    let (mut document, buffer) = gltf(&leaf());
    change(&mut document);
    model("a.glb", glb((document, buffer)))
}

#[test]
fn gltf_finds_its_buffer_wherever_it_is() {
    let scratch = Scratch::new();
    let (document, buffer) = gltf(&leaf());
    let with_uri = |uri: String| {
        let mut document = document.clone();
        document["buffers"][0]["uri"] = uri.into();
        document.to_string()
    };
    let beside = with_uri("my%20data.bin".into());
    scratch.put("my data.bin", &buffer);

    for source in [
        scratch.put("a.glb", glb(gltf(&leaf()))),
        scratch.put("b.gltf", &beside),
        scratch.put("c.gltf", with_uri(format!("data:application/octet-stream;base64,{}", STANDARD.encode(&buffer)))),
        scratch.put("d.zip", zip(&[("model/scene.gltf", beside.as_bytes()), ("model/my data.bin", &buffer)])),
    ] {
        let triangle = mesh::read(&source).unwrap().parts.remove(0);
        assert_eq!((triangle.positions[2], triangle.normals[0], triangle.uvs[0]), (2.0 * Vec3::X, Vec3::Y, Vec2::Y));
        assert_eq!(texture::read(&triangle.texture.unwrap()).unwrap().picture[(1, 0)].0, [0, 200, 0, 255]);
    }
    assert_refused(model("a.gltf", beside), &["a.gltf", "data.bin is not beside it"]);
}

#[test]
fn gltf_nodes_place_each_use_of_a_mesh_and_keep_its_front() {
    let mesh = changed(|document| {
        document["nodes"] =
            json!([{ "translation": [0, 3, 0], "children": [1], "mesh": 0 }, { "scale": [-2, 1, 1], "mesh": 0 }]);
    });
    let mesh = mesh.unwrap();
    assert_eq!(mesh.bounds(), (Vec3::new(-4.0, 3.0, 0.0), Vec3::new(2.0, 3.0, 1.0)));
    assert!(mesh.parts[0].indices.len() == 6 && mesh.parts[0].normals.iter().all(|normal| *normal == Vec3::Y));
}

#[test]
fn gltf_cuts_out_only_where_its_material_says_so() {
    let cut = |mode: &str| {
        let mesh = changed(|document| {
            document["materials"][0]["alphaMode"] = mode.into();
            document["materials"][0]["alphaCutoff"] = 0.25.into();
        });
        mesh.unwrap().parts[0].cut_out
    };
    assert_eq!(["OPAQUE", "MASK", "BLEND"].map(cut), [None, Some(0.25), Some(0.5)]);
}

#[test]
fn a_faulty_gltf_is_refused_with_its_cause() {
    assert_refused(changed(|document| document["nodes"][0]["children"] = json!([0])), &["contain each other"]);
    assert_refused(changed(|document| document["accessors"][0]["count"] = 4e9_f64.to_bits().into()), &["past the end"]);
    assert_refused(changed(|document| document["nodes"][0]["mesh"] = 5.into()), &["refers to nothing"]);
    assert_refused(
        changed(|document| document["extensionsRequired"] = json!(["KHR_draco_mesh_compression"])),
        &["Draco"],
    );
}

#[test]
fn ktx_of_both_versions_gives_skies_and_textures() {
    let colours: [[u8; 3]; 6] = std::array::from_fn(|face| [40 * face as u8, 7, 200]);
    let scratch = Scratch::new();
    for build in [ktx1, ktx2] {
        let sky = cubemap::read(&scratch.put("a.ktx", build(&colours))).unwrap();
        assert_eq!(sky.faces.map(|face| face[(1, 1)].0[..3].to_vec()), colours);
        assert_eq!(
            texture::read(&scratch.put("a.ktx2", build(&colours[1..2])))
                .unwrap()
                .picture[(1, 1)]
                .0,
            [40, 7, 200, 255]
        );
    }
}

#[test]
fn gltf_instances_are_each_placed_within_their_node() {
    let mesh = changed(|document| {
        // The triangle's own corners serve as the translations.
        let instancing = json!({ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": 0 } } });
        document["nodes"] = json!([{ "mesh": 0, "scale": [10, 1, 1], "extensions": instancing }]);
    });
    let mesh = mesh.unwrap();
    assert_eq!((mesh.parts[0].indices.len(), mesh.bounds()), (9, (Vec3::ZERO, Vec3::new(40.0, 0.0, 2.0))));
}

#[test]
fn valid_gltf_is_read_whatever_else_it_holds() {
    let hidden = json!({ "mesh": 0, "extensions": { "KHR_node_visibility": { "visible": false } } });
    let pointer = json!({ "sampler": 0, "target": { "path": "pointer" } });
    for (part, value) in [
        ("scenes", json!([{ "nodes": [0] }, { "name": "Spare" }])),
        ("scenes", json!([{}, { "nodes": [0] }])),
        ("animations", json!([{ "channels": [pointer], "samplers": [{ "input": 0, "output": 0 }] }])),
        ("cameras", json!([{ "type": "perspective", "perspective": {} }])),
        ("nodes", json!([{ "mesh": 0.0, "children": [1] }, hidden])),
    ] {
        let mesh = changed(|document| document[part] = value.clone());
        assert_eq!(mesh.unwrap().parts[0].indices.len(), 3, "{value}");
    }

    let unknown = changed(|document| document["extensionsRequired"] = json!(["EXT_new"]));
    assert_noted(&unknown.unwrap().notes, "EXT_new");
}

#[test]
fn gloss_in_alpha_makes_no_holes_unless_the_material_asks() {
    let scratch = Scratch::new();
    scratch.put("skin.png", encoded(RgbaImage::from_fn(256, 1, |x, _| Rgba([9, 8, 7, x as u8])), ImageFormat::Png));
    let source = scratch.put("a.obj", format!("mtllib a.mtl\n{ROOF}usemtl m\nf 1 2 3"));

    scratch.put("a.mtl", "newmtl m\nmap_Kd skin.png");
    let whole = mesh::read(&source).unwrap();
    assert_eq!(whole.parts[0].cut_out, None);
    assert_noted(&whole.notes, "alpha of skin.png looks like gloss");

    scratch.put("a.mtl", "newmtl m\nmap_Kd skin.png\nmap_d skin.png");
    assert_eq!(mesh::read(&source).unwrap().parts[0].cut_out, Some(0.5));
}

#[test]
fn too_many_triangles_are_refused_from_the_header() {
    let count = crate::format::limits::MAX_TRIANGLES + 1;

    // Were it read, its first triangle would be refused as not finite.
    let scratch = Scratch::new();
    let source = scratch.put("a.stl", [&[0; 80][..], &(count as u32).to_le_bytes(), &[0xFF; 50]].concat());
    let file = fs::File::options().write(true).open(source.path()).unwrap();
    file.set_len(84 + 50 * count).unwrap();
    assert_refused(mesh::read(&source), &["too large"]);

    let header = String::from_utf8(ply("ascii")).unwrap();
    assert_refused(model("a.ply", header.replace("face 1", &format!("face {count}"))), &["too large"]);
    assert_refused(changed(|document| document["accessors"][2]["count"] = (3 * count).into()), &["too large"]);
}
