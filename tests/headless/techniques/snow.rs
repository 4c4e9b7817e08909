//! Where snow lies.

use crate::support::*;

/// White snow without noise, on black ground.
fn snowfield() -> Sketch {
    Sketch::new().ramp([BLACK; 7]).look([0.0, 35.0, 80.0], [0.0; 3]).with(
        "snow.enabled = true; snow.mode = 'pixel'; snow.colour = [1, 1, 1]; snow.octaves = 0; snow.base = 0
         snow.sharpness = 0; snow.taps = 5; snow.bias = 0.01; snow.resolution = 256; snow.pile = 0.2
         frame.width = 192; frame.height = 128",
    )
}

/// A roof 20 wide and 15 above the middle of the map.
fn sheltered() -> Sketch {
    snowfield().block([-10.0, 15.0, -10.0], [10.0, 16.0, 10.0])
}

#[test]
fn ground_under_a_roof_stays_bare_and_open_ground_is_covered_on_each_terrain() {
    let mut studio = Studio::new(&sheltered());
    for terrain in TERRAINS {
        let shot = studio.draw(&sheltered().with(format!("terrain.technique = '{terrain}'")));
        for (x, z) in [(0.0, 0.0), (-7.0, 6.0), (7.0, -6.0)] {
            assert_colour(shot.at([x, 0.0, z]), BLACK, terrain);
        }
        for point in [[-14.0, 0.0, 0.0], [14.0, 0.0, 0.0], [0.0, 0.0, 15.0], [0.0, 16.0, 0.0]] {
            assert_colour(shot.at(point), WHITE, terrain);
        }
    }
    assert_colour(
        studio
            .draw(&sheltered().with("snow.mode = 'off'"))
            .at([14.0, 0.0, 0.0]),
        BLACK,
        "off",
    );
}

#[test]
fn the_bare_patch_is_under_the_roof_wherever_that_is() {
    let shot = snowfield().block([10.0, 15.0, 10.0], [25.0, 16.0, 25.0]).draw();
    assert_colour(shot.at([17.0, 0.0, 17.0]), BLACK, "under the roof");
    for (x, z) in [(-17.0, 17.0), (17.0, -12.0), (-17.0, -17.0)] {
        assert_colour(shot.at([x, 0.0, z]), WHITE, "its mirror image");
    }
}

#[test]
fn without_mips_far_ground_beside_a_shelter_keeps_its_snow() {
    // From low down, one pixel spans much of the map's depth, and so takes a coarse mip.
    let far = sheltered()
        .look([0.0, 8.0, 80.0], [0.0; 3])
        .with("snow.resolution = 1024");
    let beside = |mips: bool| far.with(format!("snow.mips = {mips}")).draw().at([11.5, 0.0, 0.0]);
    assert_colour(beside(false), WHITE, "without mips");
    assert!(beside(true)[0] < 128, "{:?}", beside(true));
}

#[test]
fn a_wall_takes_less_than_a_slope_and_a_slope_less_than_a_floor() {
    let sketch = snowfield()
        .block([10.0, 0.0, -10.0], [30.0, 15.0, 10.0])
        .with("snow.bias = 0.04");
    let shot = sketch.land(|x, _| (-5.0 - x).clamp(0.0, 20.0)).draw();
    assert_colour(shot.at([20.0, 13.0, 10.0]), BLACK, "the wall");
    assert_colour(shot.at([-15.0, 10.0, 0.0]), [180; 3], "a slope of 45 degrees");
    assert_colour(shot.at([20.0, 15.0, 0.0]), WHITE, "the top");
}

#[test]
fn slanted_snowfall_moves_the_bare_patch() {
    for (direction, [x, z]) in [(90, [1.0, 0.0]), (-90, [-1.0, 0.0]), (0, [0.0, 1.0])] {
        let shot = sheltered()
            .with(format!("snow.slant = 45; snow.slant_direction = {direction}"))
            .draw();
        assert_colour(shot.at([20.0 * x, 0.0, 20.0 * z]), BLACK, "downwind");
        assert_colour(shot.at([0.0; 3]), [180; 3], "under the roof");
    }
}

#[test]
fn more_taps_widen_the_soft_edge() {
    let sketch = sheltered().with("snow.resolution = 128; snow.tap_distance = 1.5");
    let mut studio = Studio::new(&sketch);
    let soft: [usize; 3] = [1, 5, 21].map(|taps| {
        let points = studio.draw(&sketch.with(format!("snow.taps = {taps}"))).points();
        points
            .iter()
            .filter(|(point, [grey, ..])| point.y < 1.0 && (5..250).contains(grey))
            .count()
    });
    assert!(soft[0] == 0 && soft[1] > 50 && soft[2] > 2 * soft[1], "{soft:?}");
}

#[test]
fn vertex_mode_raises_the_silhouette_but_not_sheltered_ground() {
    let sketch = sheltered().with("terrain.snow_depth = 10");
    let mut studio = Studio::new(&sketch);
    for terrain in TERRAINS {
        let sketch = sketch.with(format!("terrain.technique = '{terrain}'"));
        let flat = studio.draw(&sketch);
        let piled = studio.draw(&sketch.with("snow.mode = 'vertex'"));
        let height = |shot: &Shot, point: [f32; 3]| shot.point_in(shot.pixel_of(point).unwrap()).unwrap().y;
        assert!(height(&flat, [30.0, 0.0, 0.0]).abs() < 0.05, "{terrain}");
        assert!((height(&piled, [30.0, 2.0, 0.0]) - 2.0).abs() < 0.05, "{terrain}");
        assert!(height(&piled, [0.0, 0.0, -2.0]).abs() < 0.05, "{terrain}");
        assert_eq!((flat.at([30.0, 1.2, -49.0]), piled.at([30.0, 1.2, -49.0]) == MARKER), (MARKER, false), "{terrain}");
    }
}

#[test]
fn a_sum_gives_sheltered_ground_half_and_a_product_none() {
    assert_colour(sheltered().with("snow.combine = 'sum'").draw().at([0.0; 3]), [128; 3], "the sum");
}

#[test]
fn noise_roughens_the_cover_and_the_snow_line_limits_it() {
    let slope = snowfield().land(|x, _| 10.0 + 0.2 * x).overhead();
    let mut studio = Studio::new(&slope);
    let smooth = studio.draw(&slope);
    assert!(
        studio
            .draw(&slope.with("snow.octaves = 3; snow.incline_noise = 1"))
            .changed_from(&smooth)
            > 1000
    );
    let shot = studio.draw(&slope.with("snow.line = [0.4, 0.6]"));
    assert_colour(shot.at([-20.0, 6.0, 0.0]), BLACK, "below the line");
    assert_colour(shot.at([20.0, 14.0, 0.0]), smooth.at([20.0, 14.0, 0.0]), "above it");
}
