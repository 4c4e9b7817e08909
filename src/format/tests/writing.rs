//! Heightmaps written and read back.

use super::fixtures::{Field, hills, levels};
use super::geotiff::{placed, tagged};
use super::*;
use crate::land::Grid;

fn through(name: &str, map: &Heightmap) -> (Heightmap, Vec<String>) {
    let scratch = Scratch::new();
    let notes = heightmap::write(&scratch.path(name), map).unwrap();
    (heightmap::read(&scratch.source(name), &ReadOptions::default()).unwrap(), notes)
}

fn small(values: [f32; 4], full_scale: Option<f32>) -> Heightmap {
    Heightmap::from_grid(Grid { columns: 2, rows: 2, values: values.into() }, full_scale)
}

#[test]
fn what_a_format_can_hold_comes_back_exactly_and_without_a_note() {
    let whole = Grid { columns: 33, rows: 33, values: levels(33, 33, 0.0, 65535.0) };
    for (names, grid) in [(["a.tif", "a.asc", "a.r32"], hills(33, 33)), (["a.PNG", "a.r16", "a.raw"], whole)] {
        for name in names {
            let (map, notes) = through(name, &Heightmap::from_grid(grid.clone(), None));
            assert_eq!((&map.grid, notes), (&grid, vec![]), "{name}");
        }
    }
}

#[test]
fn scaling_and_rounding_to_sixteen_bits_are_spelled_out() {
    for (map, stored, note) in [
        (small([0.0, 1.5, 100.0, 255.0], Some(255.0)), [0.0, 386.0, 25700.0, 65535.0], "round(height * 257)"),
        (
            small([0.2, 1.7, 100.0, 65535.0], Some(65535.0)),
            [0.0, 2.0, 100.0, 65535.0],
            "rounded to whole numbers",
        ),
        (small([-5.0, 0.0, 5.0, 10.0], None), [0.0, 21845.0, 43690.0, 65535.0], "height = -5 + stored / 4369"),
        (small([-5.5; 4], None), [0.0; 4], "height = -5.5 + stored / 1"),
    ] {
        let (read, notes) = through("a.png", &map);
        assert_eq!(read.grid.values, stored);
        assert_noted(&notes, note);
    }
}

#[test]
fn voids_and_georeferencing_survive_where_the_format_allows() {
    let mut values: [f32; 12] = std::array::from_fn(|index| index as f32 + 0.25);
    values[5] = -3.4e38;
    let tags = [placed([7.0, 46.0], [0.002, 0.001], &[(1024, 2)]), vec![(42113, Field::Text("-3.4e38"))]].concat();
    let map = heights("a.tif", tagged(values, &tags)).unwrap();
    for read in [through("b.tif", &map).0, through("b.asc", &map).0, through("c.tif", &through("b.asc", &map).0).0] {
        assert_eq!(
            (&read.grid, &read.voids, read.no_data, read.cell_size),
            (&map.grid, &map.voids, map.no_data, map.cell_size)
        );
    }
    let (_, notes) = through("b.png", &map);
    assert_noted(&notes, "georeferencing");
    assert_noted(&notes, "voids");
}

#[test]
fn a_height_that_lands_on_the_void_marker_does_not_become_a_void() {
    let mut map = heights("a.asc", super::elevation::GRID).unwrap();
    map.grid.values[0] = -1.0;
    let (read, notes) = through("b.asc", &map);
    assert_eq!((read.min, read.voids), (-1.0, map.voids));
    assert_noted(&notes, "-9999");
}

#[test]
fn a_cell_size_without_a_place_is_kept() {
    let map = Heightmap { cell_size: Some(glam::Vec2::new(1.0, 0.75)), ..small([1.0; 4], None) };
    assert_eq!(["a.tif", "a.asc"].map(|name| through(name, &map).0.cell_size), [map.cell_size; 2]);
}

#[test]
fn a_hopeless_path_is_refused_up_front() {
    let scratch = Scratch::new();
    assert_refused(heightmap::check_writable(&scratch.path("a.jpg")), &["a.jpg", ".tif"]);
    assert_refused(heightmap::check_writable(&scratch.path("gone/a.png")), &["a.png", "no folder"]);
    heightmap::check_writable(&scratch.path("a.png")).unwrap();
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 0);
}
