//! Truncated and mutated files: each reader gives a sound result or a one-line message, and never panics.

use super::fixtures::{
    self, CUBE,
    DdsFormat::{Code, Dxgi, Masks},
    Field, VOLUME, dds, encoded, grey_hills, levels, noise,
};
use super::*;
use crate::format::{cubemap, kind, mesh, patches, text, texture};
use exr::prelude::{Encoding, FlatSamples};
use image::{DynamicImage, ImageFormat};
use proptest::{prelude::*, sample::Index};
use std::{io::Cursor, sync::LazyLock};
use tiff::encoder::{Compression, TiffEncoder, colortype::Gray8};

/// A sound file of every kind. Pictures have the proportions of skies, so that they reach those readers too.
static FILES: LazyLock<Vec<(&str, Vec<u8>)>> = LazyLock::new(|| {
    let hills: DynamicImage = grey_hills(16, 12).into();
    let samples = levels(16, 8, 0.0, 900.0);
    let tags = [geotiff::placed([7.0, 46.0], [0.1, 0.1], &[(1024, 2)]), vec![(42113, Field::Text("3"))]].concat();
    let mut lzw = Cursor::default();
    TiffEncoder::new(&mut lzw)
        .unwrap()
        .with_compression(Compression::Lzw)
        .write_image::<Gray8>(16, 12, hills.as_bytes())
        .unwrap();
    let faces = "mtllib a.mtl\nvt 0 1\nvn 0 1 0\nusemtl m\nf 1/1/1 2/1/1 3/1/1\nf -1 -2 -3 -4\n";
    vec![
        ("a.png", encoded(hills.to_luma16(), ImageFormat::Png)),
        ("a.jpg", encoded(hills.to_rgb8(), ImageFormat::Jpeg)),
        ("a.bmp", encoded(hills.to_rgb8(), ImageFormat::Bmp)),
        ("a.tga", encoded(grey_hills(4, 24), ImageFormat::Tga)),
        ("a.pgm", [b"P5 4 2 1023\n", &[1; 16][..]].concat()),
        ("a.hdr", encoded(hills.to_rgb32f(), ImageFormat::Hdr)),
        (
            "a.exr",
            fixtures::exr((16, 8), Encoding::SMALL_FAST_LOSSLESS, vec![("Y", FlatSamples::F32(samples.clone()))]),
        ),
        ("a.tif", geotiff::tagged(std::array::from_fn(|index| index as f32), &tags)),
        ("packed.tif", lzw.into_inner()),
        ("a.asc", elevation::GRID.into()),
        ("N10E010.hgt", elevation::raw(&samples[..64], "i16be")),
        ("a.raw", elevation::raw(&samples, "u16le")),
        ("a.r32", elevation::raw(&samples[..64], "f32le")),
        ("dxt5.dds", dds(Code(b"DXT5"), [8, 4, 0, 0], 0, &noise(32))),
        ("bc7.dds", dds(Dxgi(98), [8, 4, 0, 0], 0, &noise(32))),
        ("cube.dds", dds(Dxgi(95), [4, 4, 0, 2], CUBE, &noise(192))),
        ("volume.dds", dds(Masks(0x40, 16, [0xF800, 0x7E0, 0x1F, 0]), [2, 2, 2, 0], VOLUME, &noise(16))),
        ("a.obj", format!("{}{faces}", models::CORNERS).into()),
        ("a.mtl", b"newmtl m\nKd 1 0.5 0\nmap_Kd -s 1 1 1 ..\\b.png\n".into()),
        ("a.patch", models::PATCHES.into()),
        ("text.x", directx::TEXT.into()),
        ("binary.x", directx::binary(&packed::TRIANGLE, &[[0, 1, 2], [2, 1, 0]])),
        ("a.xml", packed::xml_shape()),
        ("a.glb", packed::glb(packed::gltf(&more_models::leaf()))),
        ("a.stl", packed::stl()),
        ("text.ply", packed::ply("ascii")),
        ("binary.ply", packed::ply("binary_little_endian")),
        ("a.ktx", packed::ktx1(&[[9; 3]; 6])),
        ("a.ktx2", packed::ktx2(&[[9; 3]; 6])),
        ("a.webp", encoded(hills.to_rgb8(), ImageFormat::WebP)),
        ("a.xyz", "x y z\n0 0 1\n2 0 2\n4 0 3\n0 2 4\n2 2 5\n4 2 6\n".into()),
        ("a.asc.gz", packed::gzip(elevation::GRID.as_bytes())),
        ("a.zip", packed::zip(&[("d/a.asc", elevation::GRID.as_bytes()), ("d/a.prj", b"EPSG:32632")])),
        ("side.hdr", "ncols 3\nnrows 2\nnbits 16\nnbands 1\nskipbytes 0\nxdim 2\nydim 2\nnodata -9".into()),
        ("side.prj", places::web_mercator().into()),
        ("side.blw", "10\n0\n0\n-10\n500000\n4000000\n".into()),
    ]
});

/// Gives a file to every reader, and returns the heights if it has any.
fn read_every_way(name: &str, bytes: &[u8]) -> Option<Heightmap> {
    let scratch = Scratch::new();
    let source = scratch.put(name, bytes);
    if name.starts_with("side.") {
        // A sidecar is read along with its map, and gives at worst a message about that.
        if name != "side.hdr" {
            scratch.put(
                "side.hdr",
                if name == "side.prj" {
                    "ncols 3\nnrows 2\ncellsize 9"
                } else {
                    "ncols 3\nnrows 2"
                },
            );
        }
        _ = heightmap::read(&scratch.put("side.bil", [1; 12]), &ReadOptions::default());
        return None;
    }
    let model = if name == "a.mtl" {
        scratch.put("a.mtl.obj", &FILES[17].1)
    } else {
        source.clone()
    };
    fn judged<T>(name: &str, result: Result<T>) -> Option<T> {
        let message = result.as_ref().err().map(|error| format!("{error:#}"));
        assert!(
            message
                .as_ref()
                .is_none_or(|text| text.contains(name) && !text.contains('\n')),
            "{message:?}"
        );
        result.ok()
    }
    judged(name, kind::of(source.path()));
    judged(name, text::read(&source));
    judged(name, texture::read(&source));
    judged(name, patches::read(&source));
    if name == "a.jpg" {
        judged(name, heightmap::read_mask(&source, true));
    }
    if let Some(volume) = judged(name, texture::read_volume(&source)) {
        assert_eq!(volume.texels.len() as u32, volume.width * volume.height * volume.depth);
    }
    if let Some(sky) = judged(name, cubemap::read(&source)) {
        assert!(
            sky.faces
                .iter()
                .all(|face| face.dimensions() == (sky.faces[0].width(), sky.faces[0].width()))
        );
    }
    for part in judged(name, mesh::read(&model)).iter().flat_map(|mesh| &mesh.parts) {
        assert!(
            part.indices
                .iter()
                .all(|&index| (index as usize) < part.positions.len())
        );
        assert_eq!((part.normals.len(), part.uvs.len()), (part.positions.len(), part.positions.len()));
    }
    judged(name, heightmap::read(&source, &ReadOptions::default())).inspect(|map| {
        assert_eq!(map.grid.values.len(), map.grid.columns * map.grid.rows);
        assert!(
            map.grid
                .values
                .iter()
                .all(|value| value.is_finite() && (map.min..=map.max).contains(value))
        );
    })
}

proptest! {
    #![proptest_config(fuzzing())]

    #[test]
    fn a_truncated_file_is_refused_or_read_whole(cut: Index) {
        for (name, bytes) in FILES.iter() {
            let map = read_every_way(name, &bytes[..cut.index(bytes.len())]);
            // Without a header, or within the last number of a text, a cut can leave a sound file.
            if let Some(map) = map.filter(|_| !["N10E010.hgt", "a.raw", "a.r32", "a.asc", "a.xyz"].contains(name)) {
                prop_assert_eq!(map.grid, heights(name, bytes).unwrap().grid, "{}", name);
            }
        }
    }

    #[test]
    fn a_mutated_file_never_panics(changes in prop::collection::vec((any::<Index>(), byte()), 1..5)) {
        for (name, bytes) in FILES.iter() {
            let mut mutated = bytes.clone();
            for (place, value) in &changes {
                mutated[place.index(bytes.len())] = *value;
            }
            read_every_way(name, &mutated);
        }
    }
}

/// A quick run, or with `GLSCAPE_FUZZ=N` one of N cases from another seed.
fn fuzzing() -> Config {
    match std::env::var("GLSCAPE_FUZZ")
        .ok()
        .and_then(|cases| cases.parse::<u32>().ok())
    {
        Some(cases) => Config { rng_seed: RngSeed::Fixed(cases.into()), ..seeded(cases) },
        None => seeded(100),
    }
}

/// Any byte, but mostly those that mean something in a header or a text.
fn byte() -> impl Strategy<Value = u8> {
    prop_oneof![any::<u8>(), 0u8..9, Just(255), prop::sample::select(b"0123456789-./e, \n".to_vec())]
}
