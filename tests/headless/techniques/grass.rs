//! Both kinds of grass.

use crate::support::*;
use glam::Vec3;

/// Solid white quads, 5 tall and 4 wide, in still air.
fn meadow(technique: &str) -> Sketch {
    Sketch::new().paint("grass.atlas", WHITE).with(format!(
        "grass.enabled = true; grass.technique = '{technique}'; grass.spacing = 6; grass.width = 4
         grass.height = [5, 5]; grass.sink = 0; grass.tufts.sway = 4; grass.geometry.bend = 0.3
         wind.strength = 0; wind.direction = 90; water.level = -1"
    ))
}

/// A few tufts without their ground, from the side and from afar, with their roots on the frame's middle line.
fn in_profile(technique: &str) -> Sketch {
    meadow(technique)
        .look([0.0, 0.0, 300.0], [0.0; 3])
        .with("terrain.enabled = false; terrain.width = 10; camera.fov = 2.5; frame.width = 256; frame.height = 128")
}

/// The middle of the grass in the row of pixels at a height.
fn middle_at(shot: &Shot, height: f32) -> f32 {
    let (_, row) = shot.pixel_of([0.0, height, 0.0]).unwrap();
    let columns: Vec<u32> = (0..shot.picture.width())
        .filter(|&x| shot.picture[(x, row)].0 != MARKER)
        .collect();
    (columns[0] + columns[columns.len() - 1]) as f32 / 2.0
}

#[test]
fn roots_stay_still_while_tips_move() {
    for technique in GRASSES {
        let sketch = in_profile(technique).with("wind.strength = 4");
        let mut studio = Studio::new(&sketch);
        let shots: Vec<Shot> = (0..6)
            .map(|time| studio.draw(&sketch.with(format!("frame.time = {time}"))))
            .collect();
        let travel = |height: f32| -> f32 {
            let middles = || shots.iter().map(|shot| middle_at(shot, height));
            middles().fold(f32::MIN, f32::max) - middles().fold(f32::MAX, f32::min)
        };
        assert!(travel(0.05) <= 1.0 && travel(4.7) > 10.0, "{technique}: {} and {}", travel(0.05), travel(4.7));
    }
}

#[test]
fn alpha_to_coverage_gives_intermediate_edge_pixels_and_none_when_off() {
    // A soft blob that keeps clear of its quad's edges, on quads that none sees edge on.
    let blob = |u: f32, v: f32| -> [u8; 4] {
        [255, 255, 255, (255.0 * (1.0 - 2.8 * ((4.0 * u).fract() - 0.5).hypot(v - 0.5))) as u8]
    };
    for technique in GRASSES {
        let sketch = in_profile(technique)
            .texture("grass.atlas", blob)
            .paint("grass.tufts.variety_map", BLACK);
        let sketch =
            sketch.with("frame.background = [0, 0, 0]; grass.geometry.scattered = false; grass.filter = 'bilinear'");
        let greys_and_whites = |changes: &str| -> (usize, usize) {
            let shot = sketch.with(changes).draw();
            (shot.count(|colour| colour != BLACK && colour != WHITE), shot.count(|colour| colour == WHITE))
        };
        let (greys, _) = greys_and_whites("frame.samples = 4");
        assert!(greys > 300, "{technique}: {greys}");
        for changes in ["frame.samples = 4; grass.alpha_to_coverage = false", "frame.samples = 0"] {
            let (greys, whites) = greys_and_whites(changes);
            let (_, solid) = greys_and_whites(&format!("{changes}; grass.alpha_threshold = 0"));
            assert!(greys == 0 && whites > 300 && whites < solid, "{technique}, {changes}: {greys}, {whites}, {solid}");
        }
    }
}

#[test]
fn tufts_are_the_same_from_frame_to_frame_and_from_any_view() {
    let tiles = |u: f32, _: f32| [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255; 4]][(4.0 * u) as usize];
    for technique in GRASSES {
        let sketch = meadow(technique)
            .land(hills)
            .ramp([BLACK; 7])
            .texture("grass.atlas", tiles)
            .with(
                "grass.spacing = 9; grass.width = 6; grass.height = [3, 9]; grass.filter = 'nearest'
             frame.width = 384; frame.height = 256",
            );
        let mut studio = Studio::new(&sketch);
        let first = studio.draw(&sketch);
        let other = studio.draw(&sketch.look([-40.0, 50.0, 80.0], [5.0, 0.0, 0.0]));
        assert!(studio.draw(&sketch.with("frame.time = 7.3")).picture == first.picture, "{technique}");
        assert!(
            [RED, GREEN, BLUE]
                .iter()
                .all(|&tile| first.count(|colour| colour == tile) > 100),
            "{technique}"
        );

        // Each point of a tuft is there in the other view too, in the same colour, unless something nearer hides it.
        let mut same: u32 = 0;
        let mut gone: u32 = 0;
        let distance = |point: Vec3| -> f32 { point.distance(Vec3::new(-40.0, 50.0, 80.0)) };
        for (point, colour) in first.points().into_iter().filter(|&(_, colour)| colour != BLACK) {
            let Some((x, y)) = other.pixel_of(point).filter(|&(x, y)| x % 383 > 0 && y % 255 > 0) else {
                continue;
            };
            let around = || (0..9).map(|n| (x + n % 3 - 1, y + n / 3 - 1));
            let behind = |pixel: (u32, u32)| other.point_in(pixel).map_or(f32::MAX, distance) - distance(point);
            if around().any(|pixel| behind(pixel).abs() < 1.0 && other.picture[pixel].0 == colour) {
                same += 1;
            } else if around().all(|pixel| behind(pixel) > -0.3) {
                gone += 1;
            }
        }
        assert!(same > 3000 && gone < same / 25, "{technique}: {same} points are the same, {gone} are gone");
    }
}

#[test]
fn either_grass_stands_on_each_terrain() {
    for technique in GRASSES {
        let sketch = meadow(technique).land(hills).ramp([BLACK; 7]);
        let mut studio = Studio::new(&sketch);
        for terrain in TERRAINS {
            let shot = studio.draw(&sketch.with(format!("terrain.technique = '{terrain}'")));
            let blades = shot.points().into_iter().filter(|&(_, colour)| colour == WHITE);
            let heights: Vec<f32> = blades.map(|(point, _)| point.y - hills(point.x, point.z)).collect();
            assert!(heights.len() > 500 && shot.count(|colour| colour == BLACK) > 500, "{technique} on {terrain}");
            assert!(heights.iter().all(|height| (-2.0..8.0).contains(height)), "{technique} on {terrain}");
            assert!(heights.iter().any(|&height| height < 0.3), "{technique} floats over {terrain}");
        }
    }
}

#[test]
fn tufts_lean_with_the_slope() {
    let sketch = in_profile("tufts")
        .with("terrain.width = 6; terrain.height = 3; terrain.origin = [0, -3, 0]; grass.height = [9, 9]");
    let lean = |sketch: Sketch| -> f32 {
        let shot = sketch.draw();
        middle_at(&shot, 2.5) - middle_at(&shot, 0.5)
    };
    assert!(lean(sketch.clone()).abs() <= 0.5);
    // A slope of one half, over 2 units of about 10 pixels each.
    let leaning = lean(sketch.land(|x, _| 10.0 + 0.2 * x));
    assert!((leaning + 9.8).abs() < 1.5, "{leaning}");
}

#[test]
fn grass_keeps_off_the_path_the_water_and_the_cliff() {
    for technique in GRASSES {
        let sketch = meadow(technique)
            .land(|x, _| (0.5 * (x + 36.0)).clamp(0.0, 4.0) + (x - 10.0).clamp(0.0, 16.0))
            .map("terrain.path_map", |_, z| f32::from(z.abs() > 10.0))
            .with("terrain.enabled = false; water.level = 0.1; grass.steepest = 35")
            // The water's own quad lies out of sight, so that it hides nothing.
            .with("water.enabled = true; water.technique = 'capture'; water.capture.area = [900, 900, 901, 901]")
            .with("grass.spacing = 2; grass.width = 1.5; grass.height = [2, 2]")
            .look([0.0, 130.0, 80.0], [0.0; 3]);
        let strays = |sketch: &Sketch| -> [bool; 4] {
            let points = sketch.with("frame.width = 200; frame.height = 200").draw().points();
            let any = |test: fn(Vec3) -> bool| -> bool { points.iter().any(|&(point, _)| test(point)) };
            [
                any(|p| p.x < -36.0),
                any(|p| p.z.abs() < 6.0),
                any(|p| (p.x - 18.0).abs() < 4.0),
                any(|p| p.x > 30.0),
            ]
        };
        assert_eq!(strays(&sketch), [false, false, false, true], "{technique}");
        assert_eq!(strays(&sketch.with("grass.keeps_clear = false; grass.steepest = 90")), [true; 4], "{technique}");
    }
}
