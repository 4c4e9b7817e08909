//! Heights from pictures.

use super::fixtures::{self, encoded, grey_hills, levels};
use super::*;
use crate::format::heightmap::Encoding;
use exr::prelude::{Encoding as Compression, FlatSamples, f16};
use image::{DynamicImage, GrayImage, ImageBuffer, ImageFormat, Luma, Rgb, RgbImage};

#[test]
fn eight_bit_pictures_of_every_colour_type_give_their_levels() {
    let grey: DynamicImage = grey_hills(13, 7).into();
    for (name, format) in [
        ("a.png", ImageFormat::Png),
        ("a.BMP", ImageFormat::Bmp),
        ("a.tga", ImageFormat::Tga),
        ("a.pnm", ImageFormat::Pnm),
    ] {
        for picture in [grey.clone(), grey.to_luma_alpha8().into(), grey.to_rgb8().into(), grey.to_rgba8().into()] {
            let map = heights(name, encoded(picture, format)).unwrap();
            assert_eq!((map.grid.columns, map.grid.rows, map.full_scale), (13, 7, Some(255.0)), "{name}");
            assert_eq!((map.grid.values, map.notes), (levels(13, 7, 0.0, 255.0), vec![]), "{name}");
        }
    }
}

#[test]
fn sixteen_bit_pngs_keep_every_level() {
    let wanted = levels(9, 5, 0.0, 65535.0);
    let grey: DynamicImage = ImageBuffer::from_fn(9, 5, |x, y| Luma([wanted[(y * 9 + x) as usize] as u16])).into();
    for picture in [grey.to_luma_alpha16().into(), grey.to_rgb16().into(), grey.to_rgba16().into(), grey] {
        let map = heights("a.png", encoded(picture, ImageFormat::Png)).unwrap();
        assert_eq!((&map.grid.values, map.full_scale), (&wanted, Some(65535.0)));
    }
}

#[test]
fn a_palette_is_looked_up_and_a_bad_ancillary_checksum_is_passed_over() {
    let mut bytes: Vec<u8> = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 2);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(vec![200, 200, 200, 10, 10, 10, 90, 90, 90]);
    encoder.add_text_chunk("Title".into(), "hills".into()).unwrap();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&[0, 1, 2, 1])
        .unwrap();
    let title = bytes.windows(5).position(|word| word == b"hills").unwrap();
    bytes[title] = b'm';
    assert_eq!(heights("a.png", bytes).unwrap().grid.values, [200.0, 10.0, 90.0, 10.0]);
}

#[test]
fn a_jpeg_is_read_whatever_its_name_and_refused_if_cut_short() {
    let bytes = encoded(grey_hills(64, 48), ImageFormat::Jpeg);
    let map = heights("misnamed.png", &bytes).unwrap();
    assert!(
        map.grid
            .values
            .iter()
            .zip(levels(64, 48, 0.0, 255.0))
            .all(|(read, wanted)| (read - wanted).abs() < 6.0)
    );
    assert_refused(heights("a.jpg", &bytes[..bytes.len() - 60]), &["a.jpg", "truncated"]);
}

#[test]
fn a_tga_stored_bottom_first_comes_out_top_first() {
    let file: Vec<u8> = [&[0, 0, 11, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0, 8, 0][..], &[0x81, 7, 0x01, 1, 2]].concat();
    assert_eq!(heights("a.tga", file).unwrap().grid.values, [1.0, 2.0, 7.0, 7.0]);
}

#[test]
fn a_pgm_gives_its_stored_values_under_any_maximum() {
    for white in [100u16, 255, 1023, 40000, 65535] {
        let values: Vec<u16> = (0..=white).chain(0..=white).collect();
        let header = format!("\n# a comment\n{} 2\n{white}\n", values.len() / 2);
        let binary = values
            .iter()
            .flat_map(|value| value.to_be_bytes().into_iter().skip(usize::from(white < 256)));
        let words: String = values.iter().map(|value| format!("{value}\r\n")).collect();
        for file in [format!("P5{header}").bytes().chain(binary).collect(), format!("P2{header}{words}").into_bytes()] {
            let map = heights("a.pgm", file).unwrap();
            assert!(
                map.grid
                    .values
                    .iter()
                    .zip(&values)
                    .all(|(&read, &stored)| read == f32::from(stored)),
                "{white}"
            );
            assert_eq!(map.full_scale, Some(white.into()));
        }
    }
}

#[test]
fn exr_heights_come_from_the_red_or_only_channel() {
    let wanted = levels(20, 12, -100.0, 900.0);
    let floats = || FlatSamples::F32(wanted.clone());
    let other = || FlatSamples::F32(vec![1.0; wanted.len()]);
    for (compression, channels) in [
        (Compression::SMALL_FAST_LOSSLESS, vec![("Y", floats())]),
        (
            Compression::SMALL_LOSSLESS,
            vec![("Y", FlatSamples::F16(wanted.iter().map(|&value| f16::from_f32(value)).collect()))],
        ),
        (Compression::FAST_LOSSLESS, vec![("A", other()), ("B", other()), ("G", other()), ("R", floats())]),
        (Compression::UNCOMPRESSED, vec![("A", other()), ("elevation", floats())]),
    ] {
        let map = heights("a.exr", fixtures::exr((20, 12), compression, channels)).unwrap();
        assert_eq!((&map.grid.values, map.grid.columns, map.full_scale), (&wanted, 20, None));
    }
}

#[test]
fn rgb_encodings_are_hinted_at_and_decoded() {
    let metres: Vec<f32> = fixtures::hills(64, 32)
        .values
        .iter()
        .map(|height| height * 1500.0 - 200.0)
        .collect();
    for (encoding, offset, steps) in [(Encoding::TerrainRgb, 10_000.0, 10.0), (Encoding::Terrarium, 32_768.0, 256.0)] {
        let picture = RgbImage::from_fn(64, 32, |x, y| {
            let [_, colour @ ..] =
                (((f64::from(metres[(y * 64 + x) as usize]) + offset) * steps).round() as u32).to_be_bytes();
            Rgb(colour)
        });
        let scratch = Scratch::new();
        let source = scratch.put("tile.png", encoded(picture, ImageFormat::Png));
        assert_noted(
            &heightmap::read(&source, &ReadOptions::default()).unwrap().notes,
            &format!("--encoding {encoding}"),
        );
        let options = ReadOptions { encoding: encoding.to_string().parse().ok(), ..ReadOptions::default() };
        let map = heightmap::read(&source, &options).unwrap();
        assert!(
            map.grid
                .values
                .iter()
                .zip(&metres)
                .all(|(read, wanted)| (read - wanted).abs() < 0.6 / steps as f32)
        );
        assert_eq!(map.full_scale, None);
        let grey = scratch.put("grey.png", encoded(grey_hills(4, 4), ImageFormat::Png));
        assert_refused(heightmap::read(&grey, &options), &["grey.png", "colour picture"]);
    }
}

#[test]
fn an_ordinary_colour_picture_gives_its_red_channel() {
    let picture = RgbImage::from_fn(16, 16, |x, y| Rgb([(x * 16) as u8, (y * 16) as u8, 40]));
    let map = heights("a.png", encoded(picture, ImageFormat::Png)).unwrap();
    assert_eq!(map.grid.at(3, 9), 48.0);
    assert_noted(&map.notes, "red channel");
}

#[test]
fn a_flat_map_is_read_and_a_single_row_is_not() {
    let map = heights("a.png", encoded(GrayImage::from_pixel(4, 4, Luma([9])), ImageFormat::Png)).unwrap();
    assert_eq!((map.min, map.max), (9.0, 9.0));
    assert_refused(heights("a.png", encoded(grey_hills(8, 1), ImageFormat::Png)), &["8x1 is too small"]);
}

#[test]
fn an_oversized_map_is_refused_from_its_header() {
    let mut png: Vec<u8> = Vec::new();
    png::Encoder::new(&mut png, 20_000, 20_000)
        .write_header()
        .unwrap()
        .write_chunk(png::chunk::IDAT, &[0; 8])
        .unwrap();
    for (name, bytes) in [
        ("a.png", png),
        ("a.pgm", b"P5 20000 20000 255 ".to_vec()),
        ("a.asc", b"ncols 20000\nnrows 20000\n1 2".to_vec()),
        ("a.tif", fixtures::tiff(false, (20_000, 20_000), &[vec![0; 4]], &fixtures::band(8, 1))),
        ("a.dds", fixtures::dds(fixtures::DdsFormat::Code(b"DXT1"), [20_000, 20_000, 0, 0], 0, &[])),
    ] {
        assert_refused(heights(name, bytes), &[name, "20000x20000 is too large", "16385x16385"]);
    }
    assert_refused(heights("a.asc", "ncols 16385\nnrows 16385\n1 2"), &["truncated"]);
}

#[test]
fn a_wrong_file_is_named_with_the_cause() {
    assert_refused(heights("a.png", ""), &["a.png", "empty"]);
    assert_refused(heights("a.tif", "<html>Not found</html>"), &["a.tif", "not those of a .tif"]);
    assert_refused(heights("a.doc", "Dear reader"), &["a.doc", "not a kind of file"]);
    assert_refused(heightmap::read(&Scratch::new().source("gone.png"), &ReadOptions::default()), &["gone.png"]);
}
