//! The picture of the user's own terrain: what is guessed about it, and what that draws.

use crate::support::Folder;
use image::{Rgb, RgbImage};

const MARS: &str = r#"PROJCS["Mars",GEOGCS["Mars",DATUM["Mars",SPHEROID["Mars",3396190,0]]],UNIT["Meter",1]]"#;
/// Straight down on the whole map, in even light.
const FROM_ABOVE: &str =
    "--eye 0,5600,0 --target 0,0,0 --set daylight.haze=0 --set sun.elevation=60 --set camera.far=30000";
const NO_DATA: f32 = -9999.0;

/// A map 20 km wide in a folder of its own.
struct Map(Folder);

struct Shown {
    picture: RgbImage,
    notices: String,
}

impl Map {
    /// A round hill. `height` is given the distance from its middle, which is 1 at the sides.
    fn hill(system: &str, northing: u32, height: impl Fn(f32) -> f32) -> Self {
        let distance = |index: u16| (f32::from(index % 41) - 20.0).hypot(f32::from(index / 41) - 20.0) / 20.0;
        let values: String = (0..41 * 41)
            .map(|index| format!(" {}", height(distance(index))))
            .collect();
        let header = format!(
            "ncols 41\nnrows 41\nxllcorner 500000\nyllcorner {northing}\ncellsize 500\nnodata_value {NO_DATA}\n"
        );

        Self(Folder::new().with("a.asc", &(header + &values)).with("a.prj", system))
    }

    /// A hill at 46° north.
    fn alpine(height: impl Fn(f32) -> f32) -> Self {
        Self::hill("EPSG:32632", 5_100_000, height)
    }

    fn render(&self, options: &str) -> Shown {
        let small = "--size 96x96 --set quality=low --set terrain.resolution=128";
        let (_, notices) = self.0.run(&format!("render a.asc -o a.png {small} {options}"), 0);
        Shown { picture: self.0.picture("a.png"), notices }
    }
}

impl Shown {
    /// The mean colour round a pixel.
    fn at(&self, x: u32, y: u32) -> [f32; 3] {
        let pixels = || (0..25).map(|index| self.picture[(x + index % 5 - 2, y + index / 5 - 2)]);
        [0, 1, 2].map(|channel| pixels().map(|pixel| f32::from(pixel[channel])).sum::<f32>() / 25.0)
    }

    /// What the summit and a corner look like from above.
    fn covers(&self) -> [&'static str; 2] {
        [self.at(48, 48), self.at(10, 10)].map(|[red, green, blue]| match () {
            _ if red.min(green) > 200.0 && blue > 200.0 => "snow",
            _ if blue > red + 30.0 => "water",
            _ if green > red + 5.0 && green > blue => "plants",
            _ => "bare",
        })
    }
}

#[test]
fn the_sea_is_sea_however_it_is_stored() {
    let island = |distance: f32| 700.0 - 1000.0 * distance;
    for (kind, map) in [
        ("depths", Map::alpine(island)),
        ("zero", Map::alpine(|distance| island(distance).max(0.0))),
        ("no data", Map::alpine(|distance| if island(distance) > 0.0 { island(distance) } else { NO_DATA })),
    ] {
        let shown = map.render(FROM_ABOVE);
        assert_eq!(shown.covers(), ["plants", "water"], "{kind}");
        assert!(shown.notices.contains("water.enabled=false"), "{}", shown.notices);
    }
}

#[test]
fn polders_and_borders_stay_dry() {
    let polder = Map::alpine(|distance| 3.0 - 6.0 * distance).render(FROM_ABOVE);
    assert!(
        polder.covers() == ["plants"; 2] && polder.notices.contains("water.enabled=true"),
        "{}",
        polder.notices
    );

    let country = Map::alpine(|distance| if distance < 0.8 { 900.0 - 500.0 * distance } else { NO_DATA });
    assert_eq!(country.render(FROM_ABOVE).covers(), ["plants"; 2]);
}

#[test]
fn snow_follows_metres_and_latitude() {
    let mountain = |distance: f32| 3700.0 - 2500.0 * distance;
    assert_eq!(Map::alpine(mountain).render(FROM_ABOVE).covers(), ["snow", "plants"]);
    assert_eq!(
        Map::alpine(mountain)
            .render(&format!("{FROM_ABOVE} --height-unit ft"))
            .covers(),
        ["plants"; 2]
    );
    assert_ne!(Map::hill("EPSG:32632", 500_000, mountain).render(FROM_ABOVE).covers()[0], "snow");
}

#[test]
fn other_planets_and_the_sea_floor_are_bare_and_dry() {
    let mars = Map::hill(MARS, 0, |distance| 1000.0 - 2000.0 * distance);
    assert_eq!(mars.render(FROM_ABOVE).covers(), ["bare"; 2]);

    let ridge =
        Map::alpine(|distance| -2000.0 - 1500.0 * distance).render(&format!("{FROM_ABOVE} --set daylight.air_share=0"));
    assert!(ridge.covers() == ["bare"; 2] && ridge.notices.contains("sea floor"), "{}", ridge.notices);
}

#[test]
fn a_drape_lies_with_north_at_its_top_and_each_look_differs() {
    let map = Map::alpine(|distance| 1500.0 - 900.0 * distance);
    let quarters = RgbImage::from_fn(32, 32, |x, y| Rgb([u8::from(x < 16) * 255, u8::from(y < 16) * 255, 0]));
    quarters.save(map.0.path("drape.png")).unwrap();
    let draped = map.render(&format!("{FROM_ABOVE} --set ground.landscape.drape=drape.png"));
    let lit = [(24, 24), (72, 24), (24, 72)].map(|(x, y)| draped.at(x, y).map(|channel| channel > 100.0));
    assert_eq!(lit, [[true, true, false], [false, true, false], [true, false, false]]);

    let looks = ["arid", "polar"].map(|look| map.render(&format!("{FROM_ABOVE} --set ground.landscape.look={look}")));
    assert_eq!(looks.each_ref().map(|shown| shown.covers()[1]), ["bare", "snow"]);
    assert!(!looks[0].notices.contains("taken to be temperate"));
}

#[test]
fn land_fills_the_frame_under_a_sky_at_any_exaggeration() {
    let map = Map::alpine(|distance| 140.0 - 40.0 * distance + 10.0 * (9.0 * distance).cos());
    let marked = "--set sky.enabled=false --set frame.background=1,0,1";
    assert!(map.render("").notices.contains("times as steep"));

    for factor in [1, 20, 100] {
        let picture = map
            .render(&format!("{marked} --set terrain.exaggeration={factor}"))
            .picture;
        let sky_in = |row: u32| (0..96).filter(|&x| picture[(x, row)].0 == [255, 0, 255]).count();
        assert_eq!((sky_in(12), sky_in(70), sky_in(95)), (96, 0, 0), "{factor}");
    }
}

#[test]
fn the_block_is_all_in_view_with_its_shadow_away_from_the_sun() {
    let map = Map::alpine(|distance| 3000.0 - 1500.0 * distance);
    let block = "--set terrain.block.enabled=true --set terrain.block.sides=1,0,0";
    let picture = map.render(block).picture;
    let is_side = |pixel: &Rgb<u8>| pixel[0] > 100 && pixel[1] < 20;
    assert!(picture.pixels().filter(|pixel| is_side(pixel)).count() > 100);
    assert!((0..96).all(|at| [(at, 0), (0, at), (at, 95)].iter().all(|&rim| picture[rim][1] > 200)));

    let from_above = map.render(&format!("{block} {FROM_ABOVE} --fov 62 --set sun.elevation=20 --set sun.azimuth=-90"));
    assert!(from_above.at(82, 48)[1] < 0.8 * from_above.at(13, 48)[1]);
}
