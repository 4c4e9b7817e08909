//! ESRI grids, SRTM tiles and headerless files.

use super::fixtures::{hills, levels, noise};
use super::*;
use crate::format::heightmap::RawLayout;
use glam::Vec2;

/// A small ESRI grid with one void.
pub const GRID: &str =
    "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4000000\ncellsize 2.5\nNODATA_value -1\n1.5 2 3\n4 -1 6e1\n";

pub fn raw(values: &[f32], sample: &str) -> Vec<u8> {
    let stored = |&value: &f32| -> Vec<u8> {
        let mut bytes = match &sample[..2] {
            "u8" => vec![value as u8],
            "f3" => value.to_le_bytes().to_vec(),
            _ => (value as i32).to_le_bytes()[..2].to_vec(),
        };
        if sample.ends_with("be") {
            bytes.reverse();
        }
        bytes
    };
    values.iter().flat_map(stored).collect()
}

#[test]
fn an_esri_grid_reads_the_same_however_it_was_saved() {
    let wanted = heights("a.asc", GRID).unwrap();
    assert_eq!(
        (wanted.min, wanted.max, wanted.grid.at(2, 0), wanted.cell_size),
        (1.5, 60.0, 3.0, Some(Vec2::splat(2.5)))
    );
    for bytes in [
        GRID.replace('\n', "\r\n").into_bytes(),
        GRID.replace('\n', "\r").into_bytes(),
        GRID.replace(' ', " \t").replace('\n', " \n\n ").into_bytes(),
        GRID.to_uppercase().into_bytes(),
        GRID.replace('.', ",").into_bytes(),
        GRID.replace("3\n4 ", "3 4\n").trim_end().into(),
        GRID.replace("cellsize 2.5", "dx 2.5\ndy 2.5").into_bytes(),
        GRID.replace("corner 500000", "center 500001.25")
            .replace("corner 4000000", "center 4000001.25")
            .into_bytes(),
        GRID.replace("-1", "nan").into_bytes(),
        GRID.replace("NODATA_value -1\n", "")
            .replace("-1", "-9999")
            .into_bytes(),
        format!("\u{FEFF}{GRID}\x1A").into_bytes(),
        GRID.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        for name in ["a.asc", "a.txt"] {
            let map = heights(name, &bytes).unwrap();
            assert_eq!((&map.grid, &map.voids, &map.placement), (&wanted.grid, &wanted.voids, &wanted.placement));
        }
    }
}

#[test]
fn a_faulty_esri_grid_is_refused_with_its_line() {
    for (from, to, phrases) in [
        (" 6e1", "", ["truncated", "5 of the 3x2"]),
        ("6e1", "6 7", ["line 8", "more than"]),
        ("6e1", "n/a", ["line 8", "n/a"]),
        ("6e1", "1,234", ["line 8", "thousands"]),
        ("nrows 2\n", "", ["a.asc", "nrows"]),
        ("cellsize", "celsize", ["line 5", "celsize"]),
        ("2.5", "0", ["cell size", "above 0"]),
    ] {
        assert_refused(heights("a.asc", GRID.replace(from, to)), &phrases);
    }
}

#[test]
fn an_esri_grid_in_degrees_is_recognised_unless_its_projection_says_otherwise() {
    let scratch = Scratch::new();
    let source = scratch.put("a.asc", "ncols 2\nnrows 2\nxllcorner 7\nyllcorner 60\ndx 0.002\ndy 0.001\n1 2 3 4");
    let cell_size = || -> Vec2 {
        heightmap::read(&source, &ReadOptions::default())
            .unwrap()
            .cell_size
            .unwrap()
    };
    assert!(cell_size().abs_diff_eq(Vec2::splat(111.32), 0.01));
    scratch.put("a.prj", r#"PROJCS["Flume",GEOGCS["WGS 84"]]"#);
    assert_eq!(cell_size(), Vec2::new(0.002, 0.001));
}

#[test]
fn a_wide_void_in_a_slope_is_bridged_by_that_slope() {
    let height = |index: usize| {
        if (20..44).contains(&(index % 64)) && (12..36).contains(&(index / 64)) {
            f32::NAN
        } else {
            (index % 64) as f32
        }
    };
    let options = ReadOptions { raw: "64x48:f32le".parse().ok(), ..ReadOptions::default() };
    let file = raw(&(0..64 * 48).map(height).collect::<Vec<f32>>(), "f32le");
    let map = heightmap::read(&Scratch::new().put("a.dat", file), &options).unwrap();
    let worst: f32 = map
        .grid
        .values
        .iter()
        .enumerate()
        .map(|(index, value)| (value - (index % 64) as f32).abs())
        .fold(0.0, f32::max);
    assert!(worst < 1.0, "{worst}");
}

#[test]
fn srtm_tiles_of_both_resolutions_are_placed_by_their_name() {
    for (name, side, wanted) in
        [("N59E010.hgt", 1201, Vec2::new(47.08, 92.77)), ("s01w072.SRTMGL1.HGT", 3601, Vec2::splat(30.92))]
    {
        let mut bytes = 300i16.to_be_bytes().repeat(side * side);
        bytes[2 * side..2 * side + 4].copy_from_slice(&raw(&[-12.0, -32768.0], "i16be"));
        let map = heights(name, &bytes).unwrap();
        assert_eq!(
            (map.grid.columns, map.min, map.max, map.grid.at(0, 1), map.is_void(1, 1)),
            (side, -12.0, 300.0, -12.0, true)
        );
        assert!(map.cell_size.unwrap().abs_diff_eq(wanted, 0.01), "{:?}", map.cell_size);
    }
    assert_refused(heights("N59E010.hgt", [0; 1000]), &["truncated"]);
}

#[test]
fn a_raw_layout_is_guessed_from_smoothness() {
    for (columns, rows) in [(64, 64), (129, 129), (128, 64), (60, 150), (257, 65)] {
        let scaled =
            |values: Vec<f32>, factor: f32| -> Vec<f32> { values.iter().map(|value| value * factor).collect() };
        for (sample, values) in [
            ("u8", levels(columns, rows, 0.0, 255.0)),
            ("u8", levels(columns, rows, 60.0, 90.0)),
            ("u16le", levels(columns, rows, 0.0, 65535.0)),
            ("u16le", levels(columns, rows, 0.0, 200.0)),
            ("u16le", scaled(levels(columns, rows, 0.0, 255.0), 257.0)),
            ("u16be", levels(columns, rows, 0.0, 65535.0)),
            ("u16be", levels(columns, rows, 100.0, 2000.0)),
            ("i16le", levels(columns, rows, -900.0, 900.0)),
            ("i16be", levels(columns, rows, -900.0, 900.0)),
            ("f32le", hills(columns, rows).values),
            ("f32le", levels(columns, rows, -200.0, 3000.0)),
            ("f32be", scaled(hills(columns, rows).values, 800.0)),
        ] {
            let layout = format!("{columns}x{rows}:{sample}");
            let map = heights("a.raw", raw(&values, sample)).expect(&layout);
            assert_noted(&map.notes, &layout);
            assert_eq!(map.grid.values, values);
        }
    }
}

#[test]
fn plain_ramps_are_guessed_too() {
    for (across, down) in [(300, 0), (0, 300), (300, 300), (170, 310)] {
        let values: Vec<f32> = (0..64 * 64)
            .map(|index| (index % 64 * across + index / 64 * down) as f32)
            .collect();
        assert_noted(&heights("a.r16", raw(&values, "u16le")).unwrap().notes, "64x64:u16le");
    }
}

#[test]
fn voids_mark_a_raw_file_as_signed() {
    let mut values = levels(65, 65, 100.0, 2000.0);
    values[700..705].fill(-32768.0);
    let map = heights("a.raw", raw(&values, "i16be")).unwrap();
    assert!(map.max <= 2000.0 && map.is_void(701 % 65, 701 / 65));
}

#[test]
fn an_ambiguous_or_truncated_raw_file_asks_for_its_layout() {
    for bytes in [vec![0; 4096], noise(4096)] {
        assert_refused(heights("a.raw", &bytes), &["a.raw", "--raw 64x64:u8", "--raw 32x32:f32le"]);
    }
    assert_eq!(heights("flat.r16", [1, 0].repeat(33 * 33)).unwrap().grid.values, [1.0; 33 * 33]);
    let whole = raw(&levels(129, 129, 0.0, 65535.0), "u16le");
    for length in [10_000, 16_384, 20_000, 30_000, 32_768, whole.len() - 2, whole.len() - 1] {
        for name in ["a.r16", "a.raw"] {
            assert_refused(heights(name, &whole[..length]).map(|map| (length, map.notes)), &["--raw"]);
        }
    }
}

#[test]
fn a_given_raw_layout_is_obeyed_and_checked() {
    let scratch = Scratch::new();
    let read = |layout: &str| {
        heightmap::read(
            &scratch.put("a.raw", [1, 2, 3, 4, 5, 6, 255, 254]),
            &ReadOptions { raw: layout.parse().ok(), ..ReadOptions::default() },
        )
    };
    assert_eq!(read("2x2:i16be").unwrap().grid.values, [258.0, 772.0, 1286.0, -2.0]);
    assert_eq!(read("4x2:u8").unwrap().grid.at(0, 1), 5.0);
    assert_refused(read("3x2:u8"), &["8 bytes", "3x2:u8 takes 6"]);
    assert_refused(read("99999999999x99999999999:u8"), &["too large"]);
    assert_eq!("7X5:F32LE".parse::<RawLayout>().unwrap().to_string(), "7x5:f32le");
    for wrong in ["", "4x4", "0x4:u8", "4x4:u12", "4:u8"] {
        assert_refused(wrong.parse::<RawLayout>(), &["WxH:TYPE"]);
    }
}
