//! Where trees stand, how they move, and their far versions.

use crate::support::*;
use glam::Vec3;

fn wood() -> Sketch {
    Sketch::new().with(
        "terrain.enabled = false; water.level = -0.5; trees.enabled = true; trees.height = 12; trees.spacing = 1
         trees.cover = 1; trees.line = 5; trees.mesh_pixels = [0, 0]; frame.width = 192; frame.height = 128",
    )
}

#[test]
fn trees_keep_out_of_the_water_off_cliffs_and_below_the_tree_line() {
    // From west to east: a lake, a terrace, a cliff, another terrace, and a summit.
    let steps = |x: f32, _: f32| {
        (0.5 * (x + 36.0)).clamp(0.0, 2.0) + (0.9 * (x + 12.0)).clamp(0.0, 11.0) + (0.5 * (x - 20.0)).clamp(0.0, 7.0)
    };
    let sketch = wood()
        .land(steps)
        .overhead()
        .with("trees.height = 3; trees.spacing = 0.4; trees.bushes = 0.5");
    let wooded = |changes: &str| -> [bool; 5] {
        let points = sketch
            .with(changes)
            .with("frame.width = 200; frame.height = 200")
            .draw()
            .points();
        [-44.0, -22.0, -6.0, 10.0, 42.0].map(|x| points.iter().any(|(point, _)| (point.x - x).abs() < 2.0))
    };
    assert_eq!(
        wooded("water.level = 0.05; trees.line = 0.9; trees.steepest = 35"),
        [false, true, false, true, false]
    );
    assert_eq!(wooded("trees.steepest = 90"), [true; 5]);
}

#[test]
fn the_wind_bends_crowns_and_still_air_does_not() {
    let mut studio = Studio::new(&wood());
    let mut moved = |changes: &str| -> usize {
        let sketch = wood().with("trees.sway = 0.05; wind.gusts = 1").with(changes);
        studio
            .draw(&sketch)
            .changed_from(&studio.draw(&sketch.with("frame.time = 1.5")))
    };
    assert_eq!(moved("wind.strength = 0"), 0);
    assert!(moved("wind.strength = 8") > 500);
}

#[test]
fn far_versions_are_cheap_and_look_like_the_near_ones() {
    let versions = ["[0, 0]", "[0, 9999]", "[9999, 9999]"].map(|pixels| {
        wood()
            .look([0.0, 25.0, 130.0], [0.0; 3])
            .with(format!("trees.mesh_pixels = {pixels}"))
    });
    let [full, reduced, pictures] = versions.each_ref().map(|sketch| sketch.triangles(""));
    assert!(reduced < full && pictures * 10 < reduced, "{full}, {reduced}, {pictures}");
    let [near, rest @ ..] = versions.map(|sketch| {
        let points = sketch.draw().points();
        (
            points.len() as f32,
            points.iter().map(|(_, colour)| f32::from(colour[1])).sum::<f32>() / points.len() as f32,
        )
    });
    for (area, green) in rest {
        assert!((area / near.0 - 1.0).abs() < 0.3 && (green / near.1 - 1.0).abs() < 0.3, "{area}, {green}: {near:?}");
    }
}

#[test]
fn snow_whitens_trees_above_its_line() {
    let snowy = wood().with("snow.enabled = true; snow.taps = 0; snow.colour = [1, 1, 1]");
    let pale = |sketch: Sketch| -> usize { sketch.draw().count(|[_, green, blue]| green > 130 && blue > 130) };
    assert!(pale(snowy.clone()) > 100 + 5 * pale(snowy.with("snow.line = [2, 3]")));
}

#[test]
fn with_a_blend_no_tree_changes_its_detail_in_one_step() {
    let sketch = wood()
        .with("trees.spacing = 2; trees.bushes = 0")
        .look([0.0, 20.0, 90.0], [0.0; 3]);
    let mut studio = Studio::new(&sketch);
    let mut largest_step = |blend: f32| {
        let at = |step: u32| {
            sketch.with(format!("trees.blend = {blend}; trees.mesh_pixels = [{}, 9999]", 14.0 + 0.25 * step as f32))
        };
        let shots: Vec<Shot> = (0..60).map(|step| studio.draw(&at(step))).collect();
        shots
            .windows(2)
            .map(|pair| pair[0].changed_from(&pair[1]))
            .max()
            .unwrap()
    };
    let [sudden, blended] = [0.0, 0.5].map(&mut largest_step);
    assert!(2 * blended < sudden, "{blended} {sudden}");
}

#[test]
fn a_wood_keeps_snow_off_the_ground_with_or_without_daylight() {
    for daylight in [false, true] {
        let snowy = wood().ramp([BLACK; 7]).overhead().with(format!(
            "terrain.enabled = true; snow.enabled = true; snow.taps = 0; trees.spacing = 0.5; daylight.enabled = {daylight}
             daylight.shadows = false; daylight.occlusion = false; daylight.haze = 0"
        ));
        let bare = |sketch: &Sketch| -> Vec<Vec3> {
            let points = sketch.draw().points().into_iter();
            let dark_ground = points.filter(|(point, colour)| point.y.abs() < 0.2 && colour[2] < 64);
            dark_ground.map(|(point, _)| point).collect()
        };
        let [open, sheltered] = [0, 1].map(|shelter| bare(&snowy.with(format!("trees.shelter = {shelter}"))));
        assert!(sheltered.len() > open.len() + 200, "{daylight}: {} {}", open.len(), sheltered.len());

        // This corner is a clearing.
        let in_the_clearing = sheltered.iter().filter(|point| point.x > 10.0 && point.z > 10.0);
        assert!(5 * in_the_clearing.count() < sheltered.len(), "{daylight}");
    }
}

#[test]
fn leaves_dissolve_near_the_camera_and_nowhere_else() {
    let level = wood().land(|_, _| 0.0).with("trees.seed = 3");
    let changed = |sketch: Sketch| sketch.with("trees.near_fade = 2").draw().changed_from(&sketch.draw());
    assert!(changed(level.look([0.0, 5.0, 0.0], [10.0, 5.0, 3.0])) > 1000);
    assert_eq!(changed(level), 0);
}
