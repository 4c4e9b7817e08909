//! Text, output, and telling kinds of file apart.

use super::fixtures::{CUBE, DdsFormat, VOLUME, dds, encoded, grey_hills};
use super::*;
use crate::format::kind::{self, Kind};
use crate::format::{mesh, output, text, texture};
use image::{ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn text_is_the_same_in_every_encoding_and_line_ending(lines in prop::collection::vec("key = \"[a-z éß山🌲]{0,8}\"", 1..6)) {
        for (mark, ending) in [("", "\n"), ("", "\r\n"), ("", "\r"), ("\u{FEFF}", "\n"), ("\u{FEFF}", "\r\n")] {
            let saved = format!("{mark}{}", lines.join(ending));
            let [little, big] = [u16::to_le_bytes, u16::to_be_bytes].map(|order| saved.encode_utf16().flat_map(order).collect());
            for bytes in [saved.into_bytes(), little, big] {
                prop_assert_eq!(text::decode(&bytes).unwrap(), lines.join("\n"));
            }
        }
    }
}

#[test]
fn a_legacy_code_page_is_refused_with_its_line() {
    assert_refused(
        text::read(&Scratch::new().put("a.toml", b"a = 1\r\n\r\nb = \"H\xF6he\"")),
        &["a.toml", "line 3", "UTF-8"],
    );
}

#[test]
fn writing_replaces_a_file_and_leaves_nothing_else() {
    let scratch = Scratch::new();
    output::write(&scratch.path("a.png"), b"old").unwrap();
    output::write(&scratch.path("a.png"), b"new").unwrap();
    assert_eq!(fs::read(scratch.path("a.png")).unwrap(), b"new");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 1);
    scratch.put("folder/ordinary", "");
    let [written, ordinary] =
        ["a.png", "folder/ordinary"].map(|name| fs::metadata(scratch.path(name)).unwrap().permissions());
    assert_eq!(written, ordinary);
    assert_refused(output::write(&scratch.path("folder"), b""), &["cannot write", "it is a folder"]);
}

#[test]
fn a_new_file_never_takes_an_old_name() {
    let scratch = Scratch::new();
    for (index, name) in (0u8..).zip(["a.b.png", "a.b-2.png", "a.b-3.png"]) {
        assert_eq!(output::write_new(&scratch.path("a.b.png"), &[index]).unwrap(), scratch.path(name));
    }
    assert_eq!(fs::read(scratch.path("a.b.png")).unwrap(), [0]);
}

#[test]
fn a_saved_picture_is_opaque() {
    let bytes = output::png_bytes(&RgbaImage::from_pixel(3, 2, Rgba([1, 2, 3, 0]))).unwrap();
    assert_eq!(
        image::load_from_memory(&bytes).unwrap().as_rgb8(),
        Some(&RgbImage::from_pixel(3, 2, Rgb([1, 2, 3])))
    );
}

#[test]
fn kinds_are_told_apart() {
    let scratch = Scratch::new();
    let coloured = |width: u32| encoded(RgbImage::from_pixel(width, 8, Rgb([90, 140, 220])), ImageFormat::Png);
    let surface = |shape: u32| dds(DdsFormat::Dxgi(61), [2, 2, 2, 0], shape, &[0; 24]);
    for (name, bytes, wanted) in [
        (
            "wide.png",
            encoded(image::DynamicImage::from(grey_hills(16, 8)).to_rgb8(), ImageFormat::Png),
            Kind::Heightmap,
        ),
        ("square.png", coloured(8), Kind::Heightmap),
        ("a.R16", vec![0; 8], Kind::Heightmap),
        ("panorama.png", coloured(16), Kind::CubeMap),
        ("flat.dds", surface(0), Kind::Texture),
        ("cube.dds", surface(CUBE), Kind::CubeMap),
        ("volume.dds", surface(VOLUME), Kind::Volume),
        ("a.OBJ", vec![], Kind::Mesh),
        ("a.patch", vec![], Kind::Patches),
    ] {
        assert_eq!(kind::of(scratch.put(name, bytes).path()).unwrap(), wanted, "{name}");
    }
    for face in ["px", "nx", "py", "pz", "nz"] {
        scratch.put(&format!("sky/{face}.png"), "");
    }
    assert_eq!(kind::of(&scratch.path("sky")).unwrap(), Kind::CubeMap);
    assert_refused(kind::of(scratch.put("a.pdf", "%PDF").path()), &["a.pdf", "not a kind of file"]);
    let readers = [heightmap::is_readable, texture::is_readable, mesh::is_readable];
    let readable = |name: &str| readers.map(|is_readable| is_readable(name.as_ref()));
    assert_eq!(
        ["a.JPG", "a.Hgt", "a.obj"].map(readable),
        [[true, true, false], [true, false, false], [false, false, true]]
    );
}
