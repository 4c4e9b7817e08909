//! Builders of archives, and of the models and textures that come in binary containers.

use flate2::{Compression, write::GzEncoder};
use serde_json::{Value, json};
use std::io::{Cursor, Write};
use zip::{ZipWriter, write::SimpleFileOptions};

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn floats(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// A right triangle on the ground, anticlockwise from above.
pub const TRIANGLE: [f32; 9] = [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 0.0, 0.0];

/// The JSON and the buffer of a glTF file with [`TRIANGLE`], whose texture is `picture`.
pub fn gltf(picture: &[u8]) -> (Value, Vec<u8>) {
    let buffer =
        [floats(&TRIANGLE), floats(&[0.0, 0.0, 0.0, 1.0, 1.0, 0.0]), words(&[0, 1, 2]), picture.to_vec()].concat();
    let views = [(0, 36), (36, 24), (60, 12), (72, picture.len())];
    let views = views.map(|(start, length)| json!({ "buffer": 0, "byteOffset": start, "byteLength": length }));
    let accessors = [(0, 5126, "VEC3"), (1, 5126, "VEC2"), (2, 5125, "SCALAR")].map(
        |(view, component, shape)| json!({ "bufferView": view, "componentType": component, "count": 3, "type": shape }),
    );
    let document = json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "TEXCOORD_0": 1 }, "indices": 2, "material": 0 }] }],
        "materials": [{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }],
        "textures": [{ "source": 0 }],
        "images": [{ "bufferView": 3 }],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{ "byteLength": buffer.len() }],
    });
    (document, buffer)
}

pub fn glb((document, mut buffer): (Value, Vec<u8>)) -> Vec<u8> {
    let mut text = document.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    buffer.resize(buffer.len().next_multiple_of(4), 0);

    let chunk = |kind: &[u8], data: &[u8]| [&words(&[data.len() as u32]), kind, data].concat();
    let body = [chunk(b"JSON", &text), chunk(b"BIN\0", &buffer)].concat();
    [b"glTF".to_vec(), words(&[2, 12 + body.len() as u32]), body].concat()
}

/// A binary STL of [`TRIANGLE`], whose title starts as a text one does.
pub fn stl() -> Vec<u8> {
    [
        format!("{:80}", "solid part\n").into_bytes(),
        words(&[1]),
        floats(&[0.0; 3]),
        floats(&TRIANGLE),
        vec![0; 2],
    ]
    .concat()
}

/// A PLY of [`TRIANGLE`] with red corners: `ascii`, `binary_little_endian` or `binary_big_endian`.
pub fn ply(form: &str) -> Vec<u8> {
    let ordered = |bytes: [u8; 4]| {
        if form.contains("big") {
            u32::from_le_bytes(bytes).to_be_bytes()
        } else {
            bytes
        }
    };
    let header = format!(
        "ply\nformat {form} 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n\
         property uchar red\nproperty uchar green\nproperty uchar blue\n\
         element face 1\nproperty list uchar int vertex_indices\nend_header\n"
    );
    if form == "ascii" {
        return format!("{header}0 0 0 255 0 51\n0 0 1 255 0 51\n2 0 0 255 0 51\n3 0 1 2\n").into();
    }
    let vertex = |point: &[f32]| {
        point
            .iter()
            .flat_map(|value| ordered(value.to_le_bytes()))
            .chain([255, 0, 51])
            .collect::<Vec<u8>>()
    };
    let face = [0_u32, 1, 2]
        .into_iter()
        .flat_map(|index| ordered(index.to_le_bytes()));
    header
        .bytes()
        .chain(TRIANGLE.chunks(3).flat_map(vertex))
        .chain([3])
        .chain(face)
        .collect()
}

/// A shape of Nature Scene's with [`TRIANGLE`]. Its normals come first, and hold a `<`.
pub fn xml_shape() -> Vec<u8> {
    let block = |parent: &str, data: Vec<u8>| {
        let opening = format!("  <{parent}>\r\n    <RawData length = \"{}\">", data.len());
        [opening.into_bytes(), data, format!("    </RawData>\r\n  </{parent}>\r\n").into_bytes()].concat()
    };
    let normals = floats(&[f32::from_le_bytes(*b"<a>\0"), 1.0, 0.0].repeat(3));
    let blocks = [block("Normals", normals), block("Vertices", floats(&TRIANGLE)), block("Indices", words(&[0, 1, 2]))];
    [
        &b"<Shape>\r\n<Geometry type         = \"TRIANGLES\">\r\n"[..],
        &blocks.concat(),
        b"</Geometry>\r\n</Shape>",
    ]
    .concat()
}

/// A KTX 1 file of 8-bit RGB faces, 3 texels square, so that its rows are padded.
pub fn ktx1(faces: &[[u8; 3]]) -> Vec<u8> {
    let header = words(&[0x0403_0201, 0x1401, 1, 0x1907, 0x8051, 0x1907, 3, 3, 0, 0, faces.len() as u32, 1, 0, 36]);
    let data = faces
        .iter()
        .flat_map(|colour| [colour.repeat(3), vec![0; 3]].concat().repeat(3));
    b"\xABKTX 11\xBB\r\n\x1A\n"
        .iter()
        .copied()
        .chain(header)
        .chain(data)
        .collect()
}

/// A KTX 2 file of 8-bit RGBA faces, 2 texels square, packed with Zstandard.
pub fn ktx2(faces: &[[u8; 3]]) -> Vec<u8> {
    let plain: Vec<u8> = faces
        .iter()
        .flat_map(|&[red, green, blue]| [red, green, blue, 255].repeat(4))
        .collect();
    let level = zstd::encode_all(&plain[..], 1).unwrap();
    let header = words(&[37, 1, 2, 2, 0, 0, faces.len() as u32, 1, 2, 104, 4, 0, 0, 0, 0, 0, 0]);
    let index = words(&[108, 0, level.len() as u32, 0, plain.len() as u32, 0, 4]);
    [b"\xABKTX 20\xBB\r\n\x1A\n".to_vec(), header, index, level].concat()
}
