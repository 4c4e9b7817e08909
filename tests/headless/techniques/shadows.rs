//! The shadow map: where shadows fall, on what, and that they hold still.

use crate::support::*;
use glam::Vec3;

/// White ground under a sun that stands 45° high in the east, so that a shadow is as long as its caster is tall.
fn sunny() -> Sketch {
    Sketch::new().ramp([WHITE; 7]).with(
        "sun.azimuth = 90; sun.elevation = 45; sun.colour = [1, 1, 1]; sun.ambient = [0.2, 0.2, 0.2]
         shadow_map.enabled = true; shadow_map.resolution = 512; shadow_map.reach = 3; frame.width = 192; frame.height = 128",
    )
}

fn is_shaded(colour: Colour) -> bool {
    colour != MARKER && colour != BLACK && colour[1] < 120
}

#[test]
fn a_model_shades_the_ground_as_far_as_geometry_says_on_every_terrain_and_version() {
    for terrain in TERRAINS {
        let sketch = sunny()
            .block([10.0, 0.0, -10.0], [14.0, 30.0, 10.0])
            .with(format!("terrain.technique = '{terrain}'"));
        let shot = sketch.draw();
        let shaded = [[0.0, 0.0, 0.0], [-17.0, 0.0, 0.0], [-24.0, 0.0, 0.0], [0.0, 0.0, 16.0], [30.0, 0.0, 5.0]];
        assert_eq!(shaded.map(|point| is_shaded(shot.at(point))), [true, true, false, false, false], "{terrain}");

        for version in ["3.1", "es3.0"] {
            let older = sketch.command("render").words("--gl").words(version).picture();
            assert!(mean_difference(&older, &shot.picture) < 0.5, "{terrain}, {version}");
        }
    }
}

#[test]
fn slopes_that_face_the_sun_have_no_acne_but_for_want_of_a_bias() {
    let sketch = sunny().land(hills).with("sun.elevation = 60");
    let unshadowed = sketch.with("shadow_map.enabled = false").draw();
    assert_eq!(sketch.draw().changed_from(&unshadowed), 0);
    assert!(sketch.with("shadow_map.bias = 0").draw().changed_from(&unshadowed) > 1000);
}

#[test]
fn a_hill_shades_the_plain_behind_it_and_the_grass_there() {
    let ridge = sunny()
        .land(|x, _| (20.0 - 2.0 * (x - 20.0).abs()).max(0.0))
        .with("sun.elevation = 22");
    let shot = ridge.draw();
    assert!(is_shaded(shot.at([-15.0, 0.0, 10.0])) && !is_shaded(shot.at([-40.0, 0.0, 10.0])));

    for technique in GRASSES {
        let meadow = ridge.paint("grass.atlas", WHITE).with(format!(
            "grass.enabled = true; grass.technique = '{technique}'; grass.height = [2, 2]; grass.keeps_clear = false"
        ));
        let shot = meadow.draw();
        assert!(shot.at([-10.0, 1.0, 10.0])[1] + 80 < shot.at([-42.0, 1.0, 10.0])[1], "{technique}");
    }
}

#[test]
fn the_shadows_of_trees_move_in_the_wind() {
    let wood = sunny().with(
        "water.level = -0.5; trees.enabled = true; trees.height = 20; trees.spacing = 1.2; trees.cover = 1; trees.line = 5
         trees.mesh_pixels = [0, 0]; wind.gusts = 1; frame.width = 288; frame.height = 192",
    );
    let is_ground = |shot: &Shot, pixel: (u32, u32)| shot.point_in(pixel).is_some_and(|point| point.y.abs() < 0.05);
    let moved = |sway: f32| -> usize {
        let [early, late] =
            [0.0, 1.5].map(|time| wood.with(format!("trees.sway = {sway}; frame.time = {time}")).draw());
        let changed = early.picture.enumerate_pixels().filter(|&(x, y, colour)| {
            is_ground(&early, (x, y)) && is_ground(&late, (x, y)) && gap(colour.0, late.picture[(x, y)].0) > 40
        });
        changed.count()
    };
    let [still, swaying] = [0.0, 0.1].map(moved);
    assert!(still == 0 && swaying > 30, "{still} {swaying}");
}

#[test]
fn an_edge_holds_still_while_the_camera_moves() {
    // From overhead, moving the camera by whole pixels only slides the picture.
    let sketch = sunny().block([10.0, 0.0, -10.0], [14.0, 30.0, 10.0]).overhead().with(
        "sun.azimuth = 70; shadow_map.resolution = 64; shadow_map.cascades = 1; shadow_map.reach = 4
         camera.fov = 30; camera.near = 100",
    );
    let pixel = 2.0 * 190.0 * 15_f32.to_radians().tan() / 100.0;
    let shimmer = |stable: bool| {
        let [first, second] = [0.0, 3.0 * pixel].map(|z| {
            sketch
                .look([0.0, 190.0, z], [0.0, 0.0, z])
                .with(format!("shadow_map.stable = {stable}"))
                .draw()
        });
        let ground = first
            .points()
            .into_iter()
            .filter(|(point, _)| point.distance(Vec3::NEG_X * 20.0) < 25.0);
        ground
            .map(|(point, colour)| gap(colour, second.at(point)))
            .max()
            .unwrap()
    };
    assert!(shimmer(true) <= 2 && shimmer(false) > 10, "{} {}", shimmer(true), shimmer(false));
}

#[test]
fn no_cascade_shows_where_it_begins() {
    // One long shadow, which runs through all of them.
    let wall = sunny()
        .block([5.0, 0.0, -50.0], [6.0, 14.0, 50.0])
        .look([0.0, 4.0, 45.0], [0.0, 0.0, 20.0]);
    let points = wall
        .with("shadow_map.cascades = 4; shadow_map.reach = 1.5")
        .draw()
        .points();
    let mut ground = points
        .iter()
        .filter(|(point, _)| point.y < 0.01 && point.x < 3.0 && point.z > -45.0);
    assert!(ground.all(|&(point, colour)| (point.x + 9.0).abs() < 1.5 || is_shaded(colour) == (point.x > -9.0)));
}
