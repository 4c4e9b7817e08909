//! Coordinate systems, units and voids, however a file gives them, and whether they survive writing.

use super::fixtures::{Field, band, encoded, grey_hills, levels, tiff};
use super::geotiff::{placed, tagged};
use super::{packed::floats, *};
use crate::format::geo::{System, Unit};
use crate::format::heightmap::NoData;
use glam::{DAffine2, DVec2};
use image::{ImageBuffer, ImageFormat, LumaA};
use proptest::prelude::*;

const RISING: [f32; 12] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 1000.0];
const GLOBE: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],UNIT["Degree",0.01745329]]"#;

/// A `.prj` of Web Mercator, as ArcGIS writes it.
pub fn web_mercator() -> String {
    format!(
        r#"PROJCS["Web",{GLOBE},PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["Standard_Parallel_1",0.0],UNIT["Meter",1.0]]"#
    )
}

fn metadata(xml: &'static str) -> Vec<(u16, Field)> {
    vec![(42112, Field::Text(xml))]
}

fn read(source: &Source) -> Heightmap {
    heightmap::read(source, &ReadOptions::default()).unwrap()
}

#[track_caller]
fn assert_cells(map: &Heightmap, wanted: [f64; 2]) {
    let cell = map.cell_metres().unwrap();
    assert!((cell / DVec2::from(wanted)).abs_diff_eq(DVec2::ONE, 0.01), "{cell} is not {wanted:?}");
}

#[test]
fn heights_in_feet_are_known_however_that_is_said() {
    let on = |keys: &[(u16, u16)]| placed([5e5, 4e6], [10.0, 10.0], keys);
    let band_unit =
        metadata(r#"<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">Feet</Item></GDALMetadata>"#);
    for (tags, top, cell) in [
        ([on(&[(1024, 1), (3072, 26913)]), band_unit].concat(), 304.8, 10.0),
        (on(&[(1024, 1), (3072, 26913), (4096, 6360)]), 304.8006, 10.0),
        (on(&[(1024, 1), (3072, 26913), (4096, 8228)]), 304.8, 10.0),
        (on(&[(1024, 1), (3072, 26913), (4099, 9002)]), 304.8, 10.0),
        (placed([9e5, 7e5], [10.0, 10.0], &[(1024, 1), (3072, 2264)]), 304.8006, 3.048),
        (placed([9e5, 7e5], [10.0, 10.0], &[(1024, 1), (3072, 2264), (4096, 5703)]), 1000.0, 3.048),
    ] {
        let scratch = Scratch::new();
        let map = heights("a.tif", tagged(RISING, &tags)).unwrap();
        for name in ["b.tif", "b.asc"] {
            heightmap::write(&scratch.path(name), &map).unwrap();
        }
        for map in [map, read(&scratch.source("b.tif")), read(&scratch.source("b.asc"))] {
            assert!((map.measure.metres(map.max).unwrap() - top).abs() < 2e-4, "{:?}", map.measure);
            assert_cells(&map, [cell; 2]);
        }
    }
}

#[test]
fn the_unit_and_the_voids_can_be_overruled() {
    let scratch = Scratch::new();
    let source = scratch.put(
        "a.tif",
        tagged(RISING, &[placed([5e5, 4e6], [10.0, 10.0], &[]), vec![(42113, Field::Text("0"))]].concat()),
    );
    let with = |no_data: &str| ReadOptions {
        no_data: no_data.parse().ok(),
        height_unit: "ft".parse().ok(),
        ..ReadOptions::default()
    };
    let ranges = ["", "none", "1000"].map(|word| {
        heightmap::read(&source, &with(word))
            .map(|map| (map.min, map.max))
            .unwrap()
    });
    assert_eq!(ranges, [(1.0, 1000.0), (0.0, 1000.0), (0.0, 10.0)]);
    assert_eq!(heightmap::read(&source, &with("")).unwrap().measure.unit, Some(Unit::FOOT));
}

#[test]
fn a_projection_file_gives_true_cell_sizes_in_each_of_its_dialects() {
    let moon =
        r#"GEOGCRS["Moon",DATUM["Moon",ELLIPSOID["Moon",1737.4,0,LENGTHUNIT["kilometre",1000]]],CS[ellipsoidal,2]]"#;
    let mars = r#"PROJCS["Mars",GEOGCS["Mars",DATUM["Mars",SPHEROID["Mars",3396190,0]]],PROJECTION["Equirectangular"],UNIT["Meter",1]]"#;
    for (text, bottom, step, wanted, on_earth) in [
        (web_mercator(), 8_399_738.0, 10.0, [5.0, 5.0], true),
        (System::from_epsg(3857).unwrap().text.unwrap(), 8_399_738.0, 10.0, [5.0, 5.0], true),
        (web_mercator().replace("\"Meter\",1.0", "\"Foot\",0.3048"), 0.0, 10.0, [3.048, 3.048], true),
        (moon.to_owned(), 60.0, 0.001, [15.16, 30.32], false),
        (mars.to_owned(), 3_556_481.0, 10.0, [5.0, 10.0], false),
        (
            "Projection    GEOGRAPHIC\r\nZunits NO\r\nUnits DD".to_owned(),
            0.0,
            0.25,
            [27_830.0, 27_830.0],
            true,
        ),
    ] {
        let scratch = Scratch::new();
        scratch.put("a.PRJ", &text);
        let map = read(
            &scratch
                .put("a.asc", format!("ncols 2\nnrows 2\nxllcorner 7\nyllcorner {bottom}\ncellsize {step}\n1 2 3 4")),
        );
        heightmap::write(&scratch.path("b.tif"), &map).unwrap();
        heightmap::write(&scratch.path("c.asc"), &map).unwrap();

        for map in [map, read(&scratch.source("b.tif")), read(&scratch.source("c.asc"))] {
            assert_cells(&map, wanted);
            assert_eq!(map.placement.unwrap().system.unwrap().is_on_earth(), on_earth, "{text}");
        }
    }
}

#[test]
fn another_planet_is_known_by_the_radius_in_its_keys() {
    let mut tags = placed([137.0, 0.0], [0.001, 0.001], &[]);
    tags.push((34735, Field::Shorts(vec![1, 1, 0, 3, 1024, 0, 1, 2, 2048, 0, 1, 32767, 2057, 34736, 1, 0])));
    tags.push((34736, Field::Doubles(vec![3_396_190.0])));
    assert_cells(&heights("a.tif", tagged(RISING, &tags)).unwrap(), [59.27, 59.27]);
}

#[test]
fn grids_of_known_places_give_their_latitude() {
    for (code, point, latitude) in
        [(32632, [412e3, 5150e3], 46.498), (28992, [155e3, 463e3], 52.156), (2056, [26e5, 12e5], 46.952)]
    {
        let found = System::from_epsg(code).unwrap().on_globe(point.into()).unwrap();
        assert!((found.y - latitude).abs() < 0.01, "{code}: {found}");
    }
}

#[test]
fn a_world_file_places_a_picture_and_its_rotation_is_kept_or_mentioned() {
    let scratch = Scratch::new();
    scratch.put("a.pgw", "4\r\n3\r\n3\r\n-4\r\n412003,5\r\n5149999.5\r\n");
    let map = read(&scratch.put("a.png", encoded(grey_hills(4, 4), ImageFormat::Png)));
    let wanted = DAffine2::from_cols_array(&[4.0, 3.0, 3.0, -4.0, 412_000.0, 5_150_000.0]);
    assert_cells(&map, [5.0, 5.0]);

    heightmap::write(&scratch.path("b.tif"), &map).unwrap();
    assert_eq!(read(&scratch.source("b.tif")).placement.unwrap().transform, wanted);
    assert_noted(&heightmap::write(&scratch.path("b.asc"), &map).unwrap(), "rotation");

    scratch.put("a.pgw", "4\n0\n0");
    assert_noted(&read(&scratch.source("a.png")).notes, "a.pgw was not used");
}

#[test]
fn the_north_west_corner_comes_first_whichever_way_the_file_runs() {
    for (across, down, first) in [(10.0, -10.0, 0.0), (10.0, 10.0, 8.0), (-10.0, -10.0, 3.0), (-10.0, 10.0, 1000.0)] {
        let matrix = [
            [across, 0.0, 0.0, 5e5 - 2.0 * across],
            [0.0, down, 0.0, 4e6 - 1.5 * down],
            [0.0; 4],
            [0.0, 0.0, 0.0, 1.0],
        ];
        let map = heights("a.tif", tagged(RISING, &[(34264, Field::Doubles(matrix.concat()))])).unwrap();
        assert_eq!(map.grid.at(0, 0), first);
        assert_eq!(map.placement.unwrap().transform.to_cols_array(), [10.0, 0.0, 0.0, -10.0, 499_980.0, 4_000_015.0]);
    }
}

#[test]
fn voids_are_found_under_alpha_and_in_sidecars() {
    let scratch = Scratch::new();
    let stored: Vec<u8> = vec![0, 20, 30, 40];
    let plain = tiff(false, (2, 2), std::slice::from_ref(&stored), &band(8, 1));
    let with_alpha = [
        (258, Field::Shorts(vec![32; 2])),
        (339, Field::Shorts(vec![3; 2])),
        (277, Field::Shorts(vec![2])),
        (338, Field::Shorts(vec![2])),
    ];
    let alpha_band = floats(&[0.0, 0.0, 20.0, 255.0, 30.0, 255.0, 40.0, 255.0]);
    let alpha: ImageBuffer<LumaA<u16>, Vec<u16>> =
        ImageBuffer::from_vec(2, 2, vec![0, 0, 20, 1, 30, 256, 40, 65535]).unwrap();
    scratch.put(
        "noted.tif.aux.xml",
        r#"<PAMDataset><PAMRasterBand band="1"><NoDataValue>0.0E+00</NoDataValue></PAMRasterBand></PAMDataset>"#,
    );
    scratch.put("masked.tif.msk", tiff(false, (2, 2), &[vec![0b0100_0000, 0b1100_0000]], &band(1, 1)));

    for source in [
        scratch.put("a.png", encoded(alpha, ImageFormat::Png)),
        scratch.put("a.tif", tiff(false, (2, 2), &[alpha_band], &with_alpha)),
        scratch.put("noted.tif", &plain),
        scratch.put("masked.tif", &plain),
    ] {
        let map = read(&source);
        assert_eq!((map.min, map.max, &map.voids[..]), (20.0, 40.0, &[true, false, false, false][..]), "{source}");
        let whole = heightmap::read(&source, &ReadOptions { no_data: Some(NoData::Nothing), ..ReadOptions::default() });
        assert_eq!(whole.unwrap().min, 0.0);
    }
}

#[test]
fn white_far_above_the_land_is_a_void_but_a_clipped_peak_is_not() {
    let with = |values: Vec<f32>| {
        let picture: ImageBuffer<image::Luma<u16>, Vec<u16>> =
            ImageBuffer::from_vec(30, 20, values.iter().map(|&value| value as u16).collect()).unwrap();
        heights("a.png", encoded(picture, ImageFormat::Png)).unwrap()
    };
    for marker in [32767.0, 65535.0] {
        let mut values = levels(30, 20, 400.0, 1300.0);
        values[..7].fill(marker);
        let map = with(values);
        assert!(map.max <= 1300.0 && map.voids.iter().filter(|void| **void).count() == 7);
    }
    assert_eq!(with(levels(30, 20, 0.0, 90_000.0)).max, 65535.0);
    assert_eq!(with([0.0, 65535.0].repeat(300)).max, 65535.0);
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_placement_survives_a_geotiff(angle in -1.5_f64..1.5, step in 0.5_f64..90.0, x in 2e5_f64..8e5, y in 1e6_f64..6e6, by_middles: bool) {
        let (sine, cosine) = angle.sin_cos();
        let matrix = [[step * cosine, step * sine, 0.0, x], [step * sine, -step * cosine, 0.0, y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
        let keys = placed([0.0; 2], [0.0; 2], &[(1024, 1), (1025, 1 + u16::from(by_middles)), (3072, 32632)]).remove(2);
        let map = heights("a.tif", tagged(RISING, &[(34264, Field::Doubles(matrix.concat())), keys])).unwrap();

        let scratch = Scratch::new();
        heightmap::write(&scratch.path("b.tif"), &map).unwrap();
        let (before, after) = (map.placement.unwrap(), read(&scratch.source("b.tif")).placement.unwrap());
        prop_assert!(before.transform.abs_diff_eq(after.transform, 1e-6));
        prop_assert_eq!(before.system, after.system);
    }
}
