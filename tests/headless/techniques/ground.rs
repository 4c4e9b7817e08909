//! The five grounds, and that techniques combine from scene text alone.

use crate::support::*;

/// Level ground at each height from 0 in the west to 20 in the east, near enough.
fn incline() -> Sketch {
    Sketch::new().land(|x, _| 10.0 + 0.2 * x).overhead()
}

fn at_level(shot: &Shot, level: f32) -> Colour {
    shot.at([100.0 * level - 50.0, 20.0 * level, 0.0])
}

#[test]
fn each_ground_draws_alike_on_each_terrain_and_snow_covers_them_all() {
    let sketch = Sketch::new()
        .land(hills)
        .with("water.level = 0.2; snow.colour = [1, 1, 1]; snow.octaves = 0");
    let mut studio = Studio::new(&sketch);
    let mut looks: Vec<Shot> = Vec::new();
    for ground in GROUNDS {
        let on = |terrain: &str| sketch.with(format!("ground.technique = '{ground}'; terrain.technique = '{terrain}'"));
        let reference = studio.draw(&on("mesh"));
        for terrain in TERRAINS {
            let bare = studio.draw(&on(terrain));
            let snowy = studio.draw(&on(terrain).with("snow.enabled = true"));
            let difference = mean_difference(&bare.picture, &reference.picture);
            assert!(difference < 1.5, "{ground} on {terrain}: {difference}");
            let white = |shot: &Shot| -> usize { 100 * shot.count(|c| gap(c, WHITE) < 20) / shot.points().len() };
            assert!(white(&bare) < 30 && white(&snowy) > 80, "{ground} on {terrain}: {}% white", white(&snowy));
        }
        assert!(looks.iter().all(|other| reference.changed_from(other) > 1000), "{ground} looks like another");
        looks.push(reference);
    }
}

#[test]
fn the_colour_ramp_has_a_colour_for_each_height_and_follows_the_water() {
    let sketch = incline().ramp([BLACK, RED, RED, GREEN, BLUE, BLUE, WHITE]);
    let shot = sketch.draw();
    for (level, colour) in [(0.05, BLACK), (0.25, RED), (0.8, BLUE)] {
        assert_colour(at_level(&shot, level), colour, "a stop");
    }
    assert!(gap(at_level(&shot, 0.4), [128, 128, 0]) < 12);
    let flooded =
        sketch.with("ground.colour_ramp.follows_water = true; ground.colour_ramp.shore = [0.5, 1]; water.level = 0.8");
    assert_colour(at_level(&flooded.draw(), 0.7), RED, "the shore");
}

#[test]
fn height_bands_lie_in_order_under_the_path() {
    let sketch = incline()
        .with("ground.technique = 'height_bands'; ground.height_bands.blends = [0.2, 0.3, 0.6, 0.7]")
        .map("terrain.path_map", |_, z| f32::from((z - 30.0).abs() > 8.0));
    let layers = [("low", RED), ("middle", GREEN), ("high", BLUE), ("path", WHITE)];
    let sketch = layers
        .iter()
        .fold(sketch, |sketch, (name, colour)| sketch.paint(&format!("ground.height_bands.{name}"), *colour));
    let shot = sketch.draw();
    for (level, colour) in [(0.1, RED), (0.45, GREEN), (0.9, BLUE)] {
        assert_colour(at_level(&shot, level), colour, "a band");
    }
    assert_colour(shot.at([0.0, 10.0, 30.0]), WHITE, "the path");
    assert_colour(at_level(&sketch.with("ground.height_bands.swap_low_channels = true").draw(), 0.1), BLUE, "swapped");
}

#[test]
fn lake_layers_go_from_bed_through_grass_to_dirt() {
    let shot = incline()
        .with("ground.technique = 'lake_layers'; water.level = 0.2")
        .with("ground.lake_layers.dirt_levels = [0.6, 0.8]; ground.lake_layers.shore = [0.7, 0.8]")
        .paint("ground.lake_layers.bed", BLUE)
        .paint("ground.lake_layers.grass", GREEN)
        .paint("ground.lake_layers.dirt", RED)
        .draw();
    for (level, colour) in [(0.1, BLUE), (0.4, GREEN), (0.9, RED)] {
        assert_colour(at_level(&shot, level), colour, "a layer");
    }
}

/// A beach, a lawn, a cliff and a summit, from west to east.
fn terraces(x: f32, _: f32) -> f32 {
    (0.3 * (x + 35.0)).clamp(0.0, 4.0) + (1.6 * (x - 5.0)).clamp(0.0, 15.0)
}

/// The weights of grass, rock, snow and sand, each as the red of a picture.
fn weights(sketch: &Sketch) -> [Shot; 4] {
    const LAYERS: [&str; 4] = ["grass", "rock", "snow", "sand"];
    let sketch = sketch.overhead().with(
        "ground.technique = 'slope_blend'; water.level = 0.05
         ground.slope_blend.rock_slopes = [28, 42]; ground.slope_blend.snow_levels = [0.6, 0.7]",
    );
    let mut studio = Studio::new(&sketch);
    LAYERS.map(|shown| {
        // The rock's green frays the borders, so it stays the same in all four.
        let paint = |sketch: Sketch, layer: &str| -> Sketch {
            let red: u8 = if layer == shown { 200 } else { 0 };
            sketch.texture(&format!("ground.slope_blend.{layer}"), |u, _| [red, (100.0 + 56.0 * u) as u8, 0, 255])
        };
        studio.draw(&LAYERS.into_iter().fold(sketch.clone(), paint))
    })
}

#[test]
fn the_four_weights_sum_to_one_everywhere() {
    let rough = Sketch::new().land(|x, z| 10.0 + 9.9 * (0.12 * x).sin() * (0.002 * z * z).cos());
    for switches in ["", "ground.slope_blend.with_rock = false", "ground.slope_blend.beach_levels = [0.3, 0.9]"] {
        let layers = weights(&rough.with(switches));
        for (x, y, _) in layers[0].picture.enumerate_pixels() {
            // A negative weight would be clipped to 0, and show as too large a sum.
            let sum: u32 = layers.iter().map(|layer| u32::from(layer.picture[(x, y)][0])).sum();
            assert!(sum.abs_diff(200) <= 2, "{switches}: {sum} at {x}, {y}");
        }
    }
}

#[test]
fn rock_goes_by_slope_sand_by_the_sea_and_snow_by_height() {
    let [grass, rock, snow, sand] = weights(&Sketch::new().land(terraces));
    for (layer, x) in [(sand, -42.0), (grass, -8.0), (rock, 8.0), (snow, 35.0)] {
        assert!(layer.at([x, terraces(x, 0.0), 0.0])[0] > 195, "at x = {x}");
    }
}

#[test]
fn highland_has_turf_on_the_level_and_rock_on_cliffs() {
    let shot = Sketch::new()
        .land(terraces)
        .overhead()
        .with("ground.technique = 'highland'; water.level = 0.02; ground.highland.rock_colour = [0.7, 0, 0]")
        .with("ground.highland.turf_levels = [1.5, 2]; ground.highland.shingle = 0.5")
        .paint("ground.highland.turf", [0, 128, 0])
        .draw();
    let ([turf_red, turf_green, _], [rock_red, rock_green, _]) =
        (shot.at([-8.0, 4.0, 0.0]), shot.at([10.0, 12.0, 0.0]));
    assert!(turf_green > 80 && turf_red < 20 && rock_red > 80 && rock_green < 20);
}
