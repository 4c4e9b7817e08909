//! Heights as agencies hand them out: in archives, in tiles, and in ESRI's and plain text formats.

use super::elevation::{GRID, raw};
use super::fixtures::{encoded, grey_hills, levels};
use super::packed::{gzip, zip};
use super::{places::web_mercator, *};
use crate::format::kind::{self, Kind};
use crate::land::Grid;
use image::{GrayImage, ImageFormat, imageops};
use proptest::prelude::*;

fn read(source: &Source) -> Result<Heightmap> {
    heightmap::read(source, &ReadOptions::default())
}

/// An ASCII grid of 10 m cells whose heights tell their place: 100 × the row from the south + the column.
fn tile(left: usize, bottom: usize, size: usize) -> String {
    let values =
        (0..size * size).map(|index| format!(" {}", 100 * (bottom + size - 1 - index / size) + left + index % size));
    let (x, y) = (500_000 + 10 * left, 4_000_000 + 10 * bottom);
    format!(
        "ncols {size}\nnrows {size}\nxllcorner {x}\nyllcorner {y}\ncellsize 10\n{}",
        values.collect::<String>()
    )
}

#[test]
fn a_map_is_found_in_an_archive_with_its_sidecars() {
    let scratch = Scratch::new();
    let projection = web_mercator();
    let preview = encoded(grey_hills(4, 4), ImageFormat::Png);
    let files: [(&str, &[u8]); 5] = [
        ("readme.txt", b"hello"),
        ("preview.png", &preview),
        ("data\\a.asc", GRID.as_bytes()),
        ("data/a.prj", projection.as_bytes()),
        ("__MACOSX/data/._a.asc", b"\0\0"),
    ];
    scratch.put("a.prj", &projection);
    let (start, end) = GRID.as_bytes().split_at(40);

    for source in [
        scratch.put("b.ZIP", zip(&files)),
        scratch.source("b.ZIP/data/a.asc"),
        scratch.put("a.asc.gz", [gzip(start), gzip(end), gzip(b"")].concat()),
    ] {
        let map = read(&source).unwrap();
        assert_eq!(
            (map.grid, kind::of(source.path()).unwrap()),
            (heights("a.asc", GRID).unwrap().grid, Kind::Heightmap)
        );
        assert_eq!(map.placement.unwrap().system.unwrap().text.as_ref(), Some(&projection), "{source}");
    }
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 3);
}

#[test]
fn archives_past_their_limits_are_refused_from_what_they_declare() {
    let declaring = |count: usize, length: u32| -> Vec<u8> {
        let names: Vec<String> = (0..count).map(|index| format!("N{index:02}E000.hgt")).collect();
        let mut bytes = zip(&names
            .iter()
            .map(|name| (name.as_str(), &[0_u8; 800][..]))
            .collect::<Vec<_>>());
        let entries: Vec<usize> = (0..bytes.len())
            .filter(|&at| bytes[at..].starts_with(b"PK\x01\x02"))
            .collect();
        entries
            .into_iter()
            .for_each(|at| bytes[at + 24..at + 28].copy_from_slice(&length.to_le_bytes()));
        bytes
    };
    assert_refused(heights("a.zip", declaring(1, 3 << 30)), &["a.zip", "limit is 2048 MiB"]);
    assert_refused(heights("a.zip", declaring(9, 2_000_000_000)), &["a.zip", "limit is 16 GiB"]);
    assert_refused(heights("a.zip", declaring(30, 2 * 3601 * 3601)), &["a.zip", "30 tiles", "too large"]);
    assert_refused(heights("a.zip", declaring(1, 200)), &["a.zip", "N00E000.hgt"]);
    assert_refused(heights("a.zip", zip(&[("inner.zip", b"PK")])), &["a.zip", "no heightmap"]);
    assert_refused(heights("a.tar.gz", gzip(b"tar")), &["a.tar.gz", "unpack"]);
}

#[test]
fn tiles_are_joined_by_their_coordinates_with_gaps_as_voids() {
    let scratch = Scratch::new();
    scratch.put("apart/a.asc", tile(4, 0, 4));
    scratch.put("apart/b.asc.gz", gzip(tile(0, 4, 4).as_bytes()));
    scratch.put("apart/c.zip", zip(&[("c.txt", tile(0, 0, 4).as_bytes())]));
    let map = read(&scratch.source("apart")).unwrap();
    assert_eq!((map.grid.columns, map.grid.rows, map.grid.at(0, 0), map.grid.at(7, 7)), (8, 8, 700.0, 7.0));
    assert!(map.is_void(4, 3) && map.voids.iter().filter(|void| **void).count() == 16);
    assert_eq!(map.placement.unwrap().transform.translation.to_array(), [500_000.0, 4_000_080.0]);

    for (name, height) in [("N46E007", 1.0), ("N46E008", 2.0)] {
        scratch.put(&format!("srtm/{name}.hgt"), raw(&[height; 25], "i16be"));
    }
    let map = read(&scratch.source("srtm")).unwrap();
    assert_eq!((map.grid.columns, map.grid.rows, map.grid.at(3, 0), map.grid.at(5, 0)), (9, 5, 1.0, 2.0));
}

#[test]
fn tiles_that_do_not_belong_together_are_refused_by_name() {
    for (other, cause) in [
        (tile(0, 0, 4), "same ground"),
        (tile(4, 0, 4).replace("cellsize 10", "cellsize 5"), "different sizes"),
        (tile(4, 0, 4).replace("500040", "500045"), "one grid"),
    ] {
        let files: [(&str, &[u8]); 2] = [("a.asc", &tile(0, 0, 4).into_bytes()), ("b.asc", other.as_bytes())];
        assert_refused(heights("all.zip", zip(&files)), &["all.zip", "a.asc and b.asc", cause]);
    }
}

#[test]
fn tiles_are_joined_by_their_names_whichever_way_y_runs() {
    for (side, stride, y_runs_up) in [(16, 16, false), (17, 16, false), (17, 16, true), (16, 16, true)] {
        let scratch = Scratch::new();
        let whole: GrayImage = grey_hills(stride + side, stride + side);
        for (x, y) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let part = imageops::crop_imm(&whole, x * stride, y * stride, side, side).to_image();
            scratch
                .put(&format!("box3_X{x}_Y{}.png", if y_runs_up { 1 - y } else { y }), encoded(part, ImageFormat::Png));
        }
        assert_eq!(kind::of(&scratch.path("")).unwrap(), Kind::Heightmap);
        let wanted: Vec<f32> = whole.iter().map(|&level| level.into()).collect();
        assert_eq!(read(&scratch.source("")).unwrap().grid.values, wanted, "{side} {y_runs_up}");
    }
}

#[test]
fn web_tiles_are_placed_by_zoom_x_and_y() {
    let scratch = Scratch::new();
    for x in [2048, 2049] {
        scratch.put(
            &format!("12/{x}/2048.png"),
            encoded(image::RgbImage::from_pixel(4, 4, [128, x as u8, 0].into()), ImageFormat::Png),
        );
    }
    let options = ReadOptions { encoding: "terrarium".parse().ok(), ..ReadOptions::default() };
    let map = heightmap::read(&scratch.source("12"), &options).unwrap();
    assert_eq!((map.grid.columns, map.grid.at(3, 0), map.grid.at(4, 0)), (8, 0.0, 1.0));
    assert!((map.cell_metres().unwrap().x - 2446.0).abs() < 1.0);
}

#[test]
fn esri_binary_grids_follow_their_headers() {
    let wanted = levels(5, 4, -300.0, 900.0);
    let two_bands: Vec<f32> = wanted.chunks(5).flat_map(|row| [row, &[7.0; 5]].concat()).collect();
    let by_middle = "NROWS 4\r\nNCOLS 5\r\nULXMAP 500005\r\nULYMAP 4000035\r\nXDIM 10\r\nYDIM 10\r\n";
    let by_corner = "ncols 5\nnrows 4\nxllcorner 500000\nyllcorner 4000000\ncellsize 10\n";
    for (name, header, bytes) in [
        ("a.bil", format!("{by_middle}NBITS 16\nPIXELTYPE SIGNEDINT\nBYTEORDER I"), raw(&wanted, "i16le")),
        ("a.DEM", format!("{by_middle}NBITS 16\nBYTEORDER M\nNODATA -9999"), raw(&wanted, "i16be")),
        (
            "a.bil",
            format!("{by_middle}NBITS 32\nPIXELTYPE FLOAT\nNBANDS 2\nSKIPBYTES 3"),
            [vec![9; 3], raw(&two_bands, "f32le")].concat(),
        ),
        ("a.flt", format!("{by_corner}byteorder MSBFIRST"), raw(&wanted, "f32be")),
    ] {
        let scratch = Scratch::new();
        let (header, data) = (scratch.put("a.hdr", header), scratch.put(name, &bytes));
        for map in [read(&data).unwrap(), read(&header).unwrap()] {
            assert_eq!(map.grid.values, wanted, "{name}");
            assert_eq!(map.placement.unwrap().transform.translation.to_array(), [500_000.0, 4_000_040.0]);
        }
        assert_refused(read(&scratch.put(name, &bytes[..30])), &[name, "truncated"]);
    }
    assert_refused(heights("a.bil", [0; 40]), &["a.hdr", "--raw"]);
}

#[test]
fn a_raw_file_of_grey_pixels_is_read_as_its_grey() {
    let grey = grey_hills(48, 48);
    let wanted: Vec<f32> = grey.iter().map(|&level| level.into()).collect();
    let picture = image::DynamicImage::from(grey);
    for bytes in [picture.to_rgb8().into_raw(), picture.to_rgba8().into_raw()] {
        assert_eq!(heights("a.raw", bytes).unwrap().grid.values, wanted);
    }
}

#[test]
fn an_archive_is_searched_right_up_to_its_limits() {
    let scratch = Scratch::new();
    let at_depth = |depth: usize| {
        scratch.put(&format!("{depth}.zip"), zip(&[(&format!("{}a.asc", "f/".repeat(depth)), GRID.as_bytes())]))
    };
    assert_eq!(read(&at_depth(8)).unwrap().max, 60.0);
    assert_refused(read(&at_depth(9)), &["8 folders deep"]);
    assert_refused(kind::of(at_depth(9).path()), &["8 folders deep"]);

    let mut writer = ::zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let stored = ::zip::write::SimpleFileOptions::default().compression_method(::zip::CompressionMethod::Stored);
    for name in (1..50_000)
        .map(|number| format!("{}/{number}", number % 2))
        .chain(["0/a.asc".into()])
    {
        writer.start_file(name, stored).unwrap();
    }
    std::io::Write::write_all(&mut writer, GRID.as_bytes()).unwrap();
    assert_eq!(
        read(&scratch.put("full.zip", writer.finish().unwrap().into_inner()))
            .unwrap()
            .max,
        60.0
    );
}

#[test]
fn points_that_are_no_grid_are_refused() {
    let scattered: String = (0..200)
        .map(|index| format!("{} {} 5\n", index * index % 977, index * 61 % 991))
        .collect();
    assert_refused(heights("a.xyz", scattered), &["a.xyz", "regular grid"]);
    assert_refused(heights("a.xyz", "0 0 1\n1 0 2\n0 1\n1 1 4"), &["line 3"]);
    assert_refused(heights("a.xyz", "0 0 1\n1 0 2\n0 1 3\n0 0 4"), &["two heights"]);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn points_make_the_same_grid_in_any_order_and_spelling(
        order in Just((1..20).collect::<Vec<usize>>()).prop_shuffle(),
        form in prop::sample::select(vec![(" ", "."), ("\t", ","), (",", "."), (", ", "."), (";", ",")]),
        header in prop::sample::select(vec!["", "X Y Z\r\n", "\"x\",\"y\",\"height\"\r\n"]),
    ) {
        let line = |&index: &usize| {
            let fields = [2_672_000.25 + (index % 5) as f64 / 2.0, 1_227_001.75 - (index / 5) as f64 / 2.0, index as f64 + 0.5];
            fields.map(|field| field.to_string().replace('.', form.1)).join(form.0) + "\r\n"
        };
        let map = heights("a.xyz", header.to_owned() + &order.iter().map(line).collect::<String>()).unwrap();
        let wanted = Grid::from_fn(5, 4, |column, row| (5 * row + column) as f32 + 0.5);
        prop_assert!(map.is_void(0, 0));
        prop_assert_eq!(&map.grid.values[1..], &wanted.values[1..]);
        prop_assert_eq!(map.cell_size, Some(glam::Vec2::splat(0.5)));
    }
}
