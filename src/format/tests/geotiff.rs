//! Heights from TIFF files, and their place on Earth.

use super::fixtures::{Field, band, encoded, grey_hills, levels, tiff};
use super::*;
use glam::Vec2;
use std::io::Cursor;
use tiff::encoder::{Compression, DeflateLevel, Predictor, TiffEncoder, colortype};

/// A float32 map of 4×3 samples with some more tags.
pub fn tagged(values: [f32; 12], tags: &[(u16, Field)]) -> Vec<u8> {
    tiff(
        false,
        (4, 3),
        &[values.iter().flat_map(|value| value.to_le_bytes()).collect()],
        &[&band(32, 3), tags].concat(),
    )
}

/// The tags that put a map's top left corner at some coordinates, with some GeoTIFF keys.
pub fn placed(corner: [f64; 2], step: [f64; 2], keys: &[(u16, u16)]) -> Vec<(u16, Field)> {
    let entries = keys.iter().flat_map(|&(key, value)| [key, 0, 1, value]);
    vec![
        (33550, Field::Doubles(vec![step[0], step[1], 0.0])),
        (33922, Field::Doubles(vec![0.0, 0.0, 0.0, corner[0], corner[1], 0.0])),
        (34735, Field::Shorts([1, 1, 0, keys.len() as u16].into_iter().chain(entries).collect())),
    ]
}

#[test]
fn every_sample_type_is_read_in_both_byte_orders() {
    for (bits, format) in [(8, 1), (16, 1), (32, 1), (64, 1), (8, 2), (16, 2), (32, 2), (64, 2), (32, 3), (64, 3)] {
        let wanted: Vec<f32> = levels(5, 4, if format == 1 { 0.0 } else { -900.0 }, 120.0)
            .iter()
            .map(|value| value.max(-128.0))
            .collect();
        for big_endian in [false, true] {
            let stored = |value: &f32| -> Vec<u8> {
                let mut bytes: Vec<u8> = match (bits, format) {
                    (32, 3) => value.to_le_bytes().to_vec(),
                    (64, 3) => f64::from(*value).to_le_bytes().to_vec(),
                    _ => (*value as i64).to_le_bytes()[..usize::from(bits / 8)].to_vec(),
                };
                if big_endian {
                    bytes.reverse();
                }
                bytes
            };
            let file: Vec<u8> =
                tiff(big_endian, (5, 4), &[wanted.iter().flat_map(stored).collect()], &band(bits, format));
            assert_eq!(heights("a.tif", file).unwrap().grid.values, wanted, "{bits} bits, format {format}");
        }
    }
}

#[test]
fn compressed_strips_with_a_predictor_are_read_from_tiff_and_bigtiff() {
    let wanted = levels(40, 30, -400.0, 3000.0);
    let stored: Vec<i16> = wanted.iter().map(|&value| value as i16).collect();
    for compression in [Compression::Lzw, Compression::Deflate(DeflateLevel::Fast), Compression::Packbits] {
        let (mut small, mut big): (Cursor<Vec<u8>>, Cursor<Vec<u8>>) = Default::default();
        let mut encoder = TiffEncoder::new(&mut small)
            .unwrap()
            .with_compression(compression)
            .with_predictor(Predictor::Horizontal);
        encoder.write_image::<colortype::GrayI16>(40, 30, &stored).unwrap();
        let mut encoder = TiffEncoder::new_big(&mut big).unwrap().with_compression(compression);
        encoder.write_image::<colortype::GrayI16>(40, 30, &stored).unwrap();
        for file in [small, big] {
            assert_eq!(heights("a.tiff", file.into_inner()).unwrap().grid.values, wanted);
        }
    }
}

#[test]
fn overhanging_tiles_with_the_float_predictor_are_read() {
    let height = |x: usize, y: usize| -> f32 { x as f32 * 1.25 - y as f32 * 100.5 };
    let tile = |(left, top): (usize, usize)| -> Vec<u8> {
        let row = |y: usize| -> Vec<u8> {
            let planes: Vec<u8> = (0..64)
                .map(|index| height(left + index % 16, y).to_be_bytes()[index / 16])
                .collect();
            (0..64)
                .map(|index| planes[index].wrapping_sub(if index == 0 { 0 } else { planes[index - 1] }))
                .collect()
        };
        (top..top + 16).flat_map(row).collect()
    };
    let tags = [
        band(32, 3),
        [(317, 3), (322, 16), (323, 16)]
            .map(|(tag, value)| (tag, Field::Shorts(vec![value])))
            .to_vec(),
    ]
    .concat();
    let file = tiff(false, (20, 18), &[(0, 0), (16, 0), (0, 16), (16, 16)].map(tile), &tags);
    assert_eq!(heights("a.tif", file).unwrap().grid, crate::land::grid::Grid::from_fn(20, 18, height));
}

#[test]
fn tiles_that_a_sparse_file_leaves_out_are_voids_or_else_zero() {
    let tile = |level: u8| -> Vec<u8> { (0..=255).map(|index: u8| level + index % 16).collect() };
    let tiling: Vec<(u16, Field)> = [322, 323].map(|tag| (tag, Field::Shorts(vec![16]))).to_vec();
    let read = |more: &[(u16, Field)]| -> Heightmap {
        let tags: Vec<(u16, Field)> = [&band(8, 1), &tiling, more].concat();
        heights("a.tif", tiff(false, (20, 18), &[vec![], tile(50), tile(100), vec![]], &tags)).unwrap()
    };
    let stored = |x: usize, y: usize| -> f32 { [0, 50 + x % 16, 100 + x, 0][x / 16 + y / 16 * 2] as f32 };
    assert_eq!(read(&[]).grid, crate::land::grid::Grid::from_fn(20, 18, stored));
    let map = read(&[(42113, Field::Text("255"))]);
    assert_eq!((map.min, map.max, map.grid.at(19, 15), map.grid.at(3, 17)), (50.0, 115.0, 53.0, 103.0));
    assert!(map.is_void(15, 15) && map.is_void(16, 16) && !map.is_void(16, 15));
}

#[test]
fn a_strip_whose_length_is_left_at_zero_is_not_taken_for_a_missing_one() {
    let values: [f32; 12] = std::array::from_fn(|index| index as f32);
    assert_eq!(
        heights("a.tif", tagged(values, &[(279, Field::Longs(vec![0]))]))
            .unwrap()
            .grid
            .values,
        values
    );
}

#[test]
fn zstandard_and_jpeg_strips_are_read() {
    let picture = grey_hills(15, 16);
    // A frame of 240 bytes, in one last block that is stored as it is.
    let frame: Vec<u8> = [&[0x28, 0xB5, 0x2F, 0xFD, 0x20, 240, 0x81, 0x07, 0x00], &picture.as_raw()[..]].concat();
    for (code, strip, tolerance) in [(50000, frame, 0.0), (7, encoded(picture.clone(), image::ImageFormat::Jpeg), 4.0)]
    {
        let tags: Vec<(u16, Field)> = [band(8, 1), vec![(259, Field::Shorts(vec![code]))]].concat();
        let values = heights("a.tif", tiff(false, (15, 16), &[strip], &tags))
            .unwrap()
            .grid
            .values;
        assert!(
            values
                .iter()
                .zip(picture.iter())
                .all(|(read, &level)| (read - f32::from(level)).abs() <= tolerance)
        );
    }
}

#[test]
fn the_first_band_is_taken_as_it_is_stored() {
    let tags = |bands: u16, photometric: u16, planar: u16| -> Vec<(u16, Field)> {
        let single =
            [(277, bands), (262, photometric), (284, planar)].map(|(tag, value)| (tag, Field::Shorts(vec![value])));
        [&single[..], &[(258, Field::Shorts(vec![8; bands.into()]))]].concat()
    };
    for (chunks, tags) in [
        (vec![vec![1, 9, 2, 9, 3, 9, 4, 9]], tags(2, 1, 1)),
        (vec![vec![1, 2, 3, 4], vec![9; 4]], tags(2, 1, 2)),
        (vec![vec![1, 9, 9, 2, 9, 9, 3, 9, 9, 4, 9, 9]], tags(3, 2, 1)),
        (vec![vec![1, 2, 3, 4], vec![9; 4], vec![9; 4]], tags(3, 2, 2)),
        (vec![vec![1, 2, 3, 4]], tags(1, 0, 1)),
    ] {
        assert_eq!(
            heights("a.tif", tiff(false, (2, 2), &chunks, &tags))
                .unwrap()
                .grid
                .values,
            [1.0, 2.0, 3.0, 4.0]
        );
    }
}

#[test]
fn voids_stay_out_of_the_range_whether_tagged_or_not() {
    for (void, tag) in [
        (0.0, Some("0")),
        (-3.4e38, Some("-3.39999999999999996e+38")),
        (f32::NAN, Some("nan")),
        (f32::NAN, None),
        (-32768.0, None),
        (-9999.0, None),
        (f32::MIN, None),
        (f32::INFINITY, None),
    ] {
        let values: [f32; 12] = [10.0, 20.0, 30.0, 40.0, 10.0, void, 30.0, 40.0, 10.0, 20.0, 30.0, 40.0];
        let map = heights("a.tif", tagged(values, tag.map(|tag| (42113, Field::Text(tag))).as_slice())).unwrap();
        assert_eq!((map.min, map.max, map.grid.at(1, 1)), (10.0, 40.0, 20.0), "{void}");
        assert!(map.is_void(1, 1) && !map.is_void(2, 1));
        assert_noted(&map.notes, "1 of 12 samples");
    }
    assert_refused(heights("a.tif", tagged([f32::NAN; 12], &[])), &["no heights"]);
}

#[test]
fn a_trench_that_reaches_a_marker_value_is_no_void() {
    let map: Heightmap =
        heights("a.tif", tagged(std::array::from_fn(|index| -9999.0 + 50.0 * index as f32), &[])).unwrap();
    assert_eq!((map.min, map.voids.len()), (-9999.0, 0));
}

#[test]
fn cell_sizes_are_true_on_the_ground() {
    let decimetres: (u16, Field) = (
        42112,
        Field::Text(r#"<GDALMetadata><Item name="SCALE" sample="0" role="scale">0.1</Item></GDALMetadata>"#),
    );
    let turned: Vec<f64> = [[3.0, 4.0, 0.0, 5e5], [4.0, -3.0, 0.0, 5e6], [0.0; 4], [0.0, 0.0, 0.0, 1.0]].concat();
    for (tags, wanted) in [
        (placed([5e5, 5e6], [30.0, 20.0], &[(1024, 1)]), Vec2::new(30.0, 20.0)),
        (placed([10.0, 60.0], [0.001, 0.001], &[(1024, 2)]), Vec2::new(55.66, 111.32)),
        (placed([0.0, 8_399_738.0], [10.0, 10.0], &[(1024, 1), (3072, 3857)]), Vec2::splat(5.0)),
        (placed([5e5, 5e6], [10.0, 10.0], &[(1024, 1), (3076, 9002), (4099, 9001)]), Vec2::splat(3.048)),
        (placed([5e5, 5e6], [10.0, 10.0], &[(1024, 1), (3076, 9002)]), Vec2::splat(10.0)),
        ([placed([5e5, 5e6], [2.0, 2.0], &[(1024, 1)]), vec![decimetres]].concat(), Vec2::splat(20.0)),
        (vec![(34264, Field::Doubles(turned))], Vec2::splat(5.0)),
    ] {
        let scratch = Scratch::new();
        let map = heights("a.tif", tagged([1.0; 12], &tags)).unwrap();
        assert!(map.cell_size.unwrap().abs_diff_eq(wanted, 0.01), "{:?} is not {wanted}", map.cell_size);
        heightmap::write(&scratch.path("b.tif"), &map).unwrap();
        assert_eq!(
            heightmap::read(&scratch.source("b.tif"), &ReadOptions::default())
                .unwrap()
                .placement,
            map.placement
        );
    }
    assert_eq!(heights("a.tif", tagged([1.0; 12], &[])).unwrap().cell_size, None);
}

#[test]
fn an_unsupported_compression_is_named_with_a_way_out() {
    assert_refused(
        heights("a.tif", tagged([1.0; 12], &[(259, Field::Shorts(vec![34887]))])),
        &["34887", "gdal_translate"],
    );
}
