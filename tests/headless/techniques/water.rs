//! The two waters that mirror the world.

use crate::support::*;

/// Calm water at height 6 round a hill whose peak is at (10, 20, -20). The land is red above the water and turns
/// green below it, and the sky is blue.
fn lake(technique: &str) -> Sketch {
    Sketch::new()
        .land(|x, z| (20.0 - 0.9 * (x - 10.0).hypot(z + 20.0)).max(0.0))
        .ramp([GREEN, GREEN, RED, RED, RED, RED, RED])
        .look([0.0, 14.0, 48.0], [0.0, 4.0, -20.0])
        .with(format!(
            "frame.background = [0, 0, 1]; water.enabled = true; water.technique = '{technique}'; water.level = 0.3
             water.capture.distortion = 0; water.capture.tint = [1, 1, 1]; water.mirror.ripple_copies = 0
             water.mirror.refraction = false; water.mirror.glints = 0; water.mirror.clarity = 1"
        ))
}

/// Checks the reflection on either side of the hill's outline.
#[track_caller]
fn assert_mirrored(shot: &Shot, case: &str) {
    let inside: [(f32, f32); 3] = [(10.0, 16.0), (6.0, 12.0), (14.0, 12.0)];
    let outside: [(f32, f32); 4] = [(10.0, 23.0), (0.0, 17.0), (20.0, 17.0), (-10.0, 12.0)];
    for (points, colour) in [(&inside[..], RED), (&outside[..], BLUE)] {
        for &(x, y) in points {
            assert_colour(shot.at([x, y, -20.0]), colour, &format!("{case}: the hill at {x}, {y}"));
            assert_colour(shot.at([x, 12.0 - y, -20.0]), colour, &format!("{case}: its reflection at {x}, {y}"));
        }
    }
}

#[test]
fn the_hill_is_mirrored_at_any_size_from_a_back_buffer_or_a_multisampled_framebuffer() {
    for technique in ["capture", "mirror"] {
        for (width, height) in [(97, 61), (120, 150), (1100, 90)] {
            let sketch = lake(technique).with(format!("frame.width = {width}; frame.height = {height}"));
            let case = format!("{technique}, {width}x{height}");
            assert_mirrored(&sketch.draw(), &case);
            assert_mirrored(&sketch.with("frame.samples = 4").draw(), &format!("{case}, back buffer"));
            assert_mirrored(&Studio::new(&sketch).draw_in_framebuffer(&sketch), &format!("{case}, framebuffer"));
        }
        let speck = lake(technique).with("frame.width = 1; frame.height = 1; frame.samples = 4");
        assert_ne!(speck.draw().picture[(0, 0)].0, BLACK);
    }
}

#[test]
fn a_headless_frame_takes_the_literal_capture() {
    assert_eq!(Glscape::new(["info"]).json()["routes"]["water_capture"], "glCopyTexSubImage2D");
}

#[test]
fn the_peaks_reflection_is_where_geometry_puts_it() {
    for technique in ["capture", "mirror"] {
        let shot = lake(technique).with("frame.width = 300; frame.height = 200").draw();
        let lowest = shot
            .picture
            .enumerate_pixels()
            .filter(|(.., pixel)| gap(pixel.0, RED) < 100)
            .last()
            .unwrap();
        let (peak, _) = shot
            .points()
            .into_iter()
            .max_by(|a, b| a.0.y.total_cmp(&b.0.y))
            .unwrap();
        let (x, y) = shot.pixel_of(peak.with_y(12.0 - peak.y)).unwrap();
        assert!(lowest.0.abs_diff(x) <= 4 && lowest.1.abs_diff(y) <= 2, "{technique}: {lowest:?}, not {x}, {y}");
    }
}

#[test]
fn nothing_below_the_water_is_reflected_on_any_terrain() {
    for (technique, texture) in [("capture", "capture"), ("mirror", "reflection")] {
        let sketch = lake(technique).with(format!("debug.show = '{texture}'; water.mirror.depth_fade = false"));
        let mut studio = Studio::new(&sketch);
        for terrain in TERRAINS {
            let shot = studio.draw(&sketch.with(format!("terrain.technique = '{terrain}'")));
            assert!(shot.count(|colour| colour == RED) > 80, "{technique} on {terrain}");
            assert_eq!(shot.count(|[_, green, _]| green > 20), 0, "{technique} on {terrain}");
        }
    }
}

#[test]
fn ripples_move_the_reflection() {
    let rippled = "water.capture.distortion = 0.1; water.mirror.ripple_copies = 3; water.mirror.distortion = 0.4";
    for technique in ["capture", "mirror"] {
        let sketch = lake(technique).with("frame.width = 192; frame.height = 128");
        let mut studio = Studio::new(&sketch);
        let [calm, early, late] = [sketch.clone(), sketch.with(rippled), sketch.with(rippled).with("frame.time = 3")]
            .map(|s| studio.draw(&s));
        assert!(early.changed_from(&calm) > 30 && late.changed_from(&early) > 30, "{technique}");
    }
}

/// A white bed that falls from the shore at x = 25 to a depth of 15 in the west.
fn shelf(technique: &str) -> Sketch {
    lake(technique)
        .land(|x, _| 10.0 + 0.2 * x)
        .ramp([WHITE; 7])
        .overhead()
        .with("water.level = 0.75; water.colour = [0, 0, 1]; water.mirror.refraction = true; water.mirror.clarity = 15")
}

#[test]
fn deeper_is_bluer() {
    for technique in ["capture", "mirror"] {
        let shot = shelf(technique).draw();
        let greens: [u8; 5] = [35.0, 18.0, 5.0, -10.0, -45.0].map(|x| shot.at([x, 15.0, 0.0])[1]);
        assert!(greens[0] == 255 && greens[4] < 25 && greens.is_sorted_by(|a, b| a > b), "{technique}: {greens:?}");
        assert_eq!(shot.count(|[.., blue]| blue < 250), 0, "{technique}");
    }
}

#[test]
fn the_mix_is_0_from_above_and_near_1_at_a_grazing_angle() {
    let sketch = lake("mirror").land(|_, _| 0.0).ramp([RED; 7]).with(
        "water.mirror.refraction = true; water.mirror.depth_fade = false; water.mirror.angle_power = 3; camera.fov = 1",
    );
    let mut studio = Studio::new(&sketch);
    let mut mirrored_at = |degrees: f32, changes: &str| -> f32 {
        let eye: [f32; 3] = [0.0, 6.0 + 40.0 * degrees.to_radians().sin(), 40.0 * degrees.to_radians().cos()];
        let shot = studio.draw(&sketch.with(changes).look(eye, [0.0, 6.0, 0.0]));
        // Past the map's end the refraction shows sky, so there it is the sky's colour that tells.
        f32::from(shot.at([0.0, 6.0, 0.0])[2]) / 255.0
    };
    let sea = "terrain.width = 1400";
    let shares: [f32; 4] = [89.0, 30.0, 10.0, 1.0].map(|degrees| mirrored_at(degrees, sea));
    assert!(shares[0] == 0.0 && shares[3] > 0.93 && shares.is_sorted_by(|a, b| a < b), "{shares:?}");
    assert!((mirrored_at(89.0, "water.mirror.by_angle = false") - 0.5).abs() < 0.01);
}

#[test]
fn the_shore_has_neither_gap_nor_halo() {
    let sketch = shelf("mirror")
        .ramp([[128; 3]; 7])
        .look([5.0, 22.0, 0.0], [25.0, 15.0, 0.0])
        .with("camera.near = 1; frame.background = [1, 0, 0]; water.mirror.ripple_copies = 3; frame.samples = 4");
    let shot = sketch.draw();
    let (_, shore) = shot.pixel_of([25.0, 15.0, 0.0]).unwrap();
    for x in 0..100 {
        // The land keeps its colour to the waterline, and from there the water sets in gently.
        let column: Vec<Colour> = (shore - 5..shore + 5).map(|y| shot.picture[(x, y)].0).collect();
        assert!(column[..5] == [[128; 3]; 5] && gap(shot.picture[(x, 99)].0, column[0]) > 8, "{column:?}");
        assert!(column.windows(2).all(|pair| gap(pair[0], pair[1]) <= 12), "{column:?}");
    }
}

#[test]
fn a_diver_sees_water_all_round() {
    let sketch = shelf("mirror").with("camera.near = 0.1; camera.fov = 60; frame.background = [1, 0, 0]");
    let shot = sketch.look([-20.0, 11.0, 0.0], [-50.0, 8.0, 10.0]).draw();
    // Overhead the red sky shows through the surface, but never undimmed.
    let (_, horizon) = shot.pixel_of([-50.0, 11.0, 10.0]).unwrap();
    assert!(
        shot.picture
            .enumerate_pixels()
            .all(|(_, y, pixel)| y < horizon || pixel[2] > pixel[0])
    );
    assert_eq!(shot.count(|[.., blue]| blue < 40), 0);
    assert!(shot.count(|[_, green, _]| green > 30) > 500, "the bed shows nearby");
}

#[test]
fn each_term_of_the_mirror_water_has_a_switch() {
    let sketch = lake("mirror").look([0.0, 25.0, 48.0], [0.0, 4.0, 0.0]).with(
        "water.mirror.refraction = true; water.mirror.ripple_copies = 3; water.mirror.glints = 1
         water.mirror.clarity = 10; water.mirror.diffuse = 1; water.mirror.ripple_tilt = 0.5
         water.colour = [0.2, 0.5, 0.5]; sun.azimuth = 180; sun.elevation = 25; sun.colour = [1, 1, 1]",
    );
    let mut studio = Studio::new(&sketch);
    let whole = studio.draw(&sketch);
    let terms = [
        "reflection = false",
        "refraction = false",
        "by_angle = false",
        "depth_fade = false",
        "ripple_copies = 2",
        "diffuse = 0",
        "glints = 0",
    ];
    for term in terms {
        assert!(
            studio
                .draw(&sketch.with(format!("water.mirror.{term}")))
                .changed_from(&whole)
                > 10,
            "{term}"
        );
    }
}
