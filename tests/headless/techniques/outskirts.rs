//! The land beyond the map.

use crate::support::*;

fn ringed() -> Sketch {
    Sketch::new()
        .land(hills)
        .with("outskirts.enabled = true; outskirts.haze = 0; water.level = -1")
}

#[test]
fn no_crack_opens_along_the_rim_of_any_terrain() {
    for terrain in TERRAINS {
        for eye in [[50.0, 45.0, 55.0], [80.0, 40.0, 0.0], [20.0, 40.0, 0.0]] {
            let sketch = ringed().look(eye, [50.0, 10.0, 0.0]).with(format!(
                "terrain.technique = '{terrain}'; terrain.patches.level = 5; frame.width = 240; frame.height = 160"
            ));
            assert_eq!(sketch.draw().count(|colour| colour == MARKER), 0, "{terrain} from {eye:?}");
            assert!(
                sketch
                    .with("outskirts.enabled = false")
                    .draw()
                    .count(|colour| colour == MARKER)
                    > 3000
            );
        }
    }
}

#[test]
fn the_ground_has_no_step_at_the_rim_and_is_no_mirror_image() {
    let shot = ringed()
        .look([0.0, 600.0, 0.0], [0.0; 3])
        .with("camera.fov = 20; camera.near = 400; frame.width = 300; frame.height = 200")
        .draw();
    let height = |x: f32, z: f32| shot.point_in(shot.pixel_of([x, 10.0, z]).unwrap()).unwrap().y;
    let along = (-4..=4).map(|step| 10.0 * step as f32);
    assert!(along.clone().all(|z| (height(49.0, z) - height(51.0, z)).abs() < 2.0));
    assert!(along.map(|z| (height(10.0, z) - height(90.0, z)).abs()).sum::<f32>() > 9.0);
}

#[test]
fn it_fades_into_the_sky_before_it_ends() {
    let steepest_step = |sketch: &Sketch| {
        let picture = sketch
            .with("outskirts.relief = 0")
            .ramp([BLACK; 7])
            .look([0.0, 200.0, 1.0], [0.0, 0.0, -200.0])
            .draw()
            .picture;
        (0..63)
            .map(|row| gap(picture[(48, row)].0, picture[(48, row + 1)].0))
            .max()
            .unwrap()
    };
    assert_eq!(steepest_step(&ringed()), 255);
    assert!(steepest_step(&ringed().with("outskirts.haze = 1")) < 30);
}

#[test]
fn thick_haze_hides_grass_trees_and_every_water_as_it_does_the_ground() {
    let afar = ringed()
        .look([0.0, 200.0, 200.0], [0.0; 3])
        .with("outskirts.haze = 8; camera.fov = 15; frame.background = [0.6, 0.6, 0.6]");
    let flooded = |technique: &str| format!("water.enabled = true; water.level = 0.5; water.technique = '{technique}'");
    let grassy = |technique: &str| format!("grass.enabled = true; grass.spacing = 3; grass.technique = '{technique}'");
    let wooded = "trees.enabled = true; trees.height = 8; trees.line = 2; trees.cover = 1".to_owned();
    let things = ["capture", "mirror", "waves"]
        .map(flooded)
        .into_iter()
        .chain(GRASSES.map(grassy));

    let clear = afar.with("outskirts.haze = 0");
    let bare = clear.draw().picture;
    for thing in things.chain([wooded]) {
        assert!(mean_difference(&clear.with(&thing).draw().picture, &bare) > 1.0, "out of sight: {thing}");
        assert_eq!(afar.with(&thing).draw().count(|colour| gap(colour, [153; 3]) > 2), 0, "{thing}");
    }
}

#[test]
fn a_sea_runs_on_and_a_lake_has_no_twins() {
    let overhead = ringed()
        .look([0.0, 600.0, 0.0], [0.0; 3])
        .with("camera.fov = 30; camera.near = 400; water.level = 0.2");
    let beyond = |sketch: Sketch| -> Vec<f32> {
        let points = sketch.draw().points().into_iter();
        points
            .filter(|(point, _)| point.x.abs().max(point.z.abs()) > 90.0)
            .map(|(point, _)| point.y)
            .collect()
    };
    let bowl = |x: f32, z: f32| (x.hypot(z) / 2.5).min(20.0);
    assert!(beyond(overhead.land(bowl)).iter().all(|&height| height > 4.0));
    let island = beyond(overhead.land(|x, z| 20.0 - bowl(x, z)).with("outskirts.relief = 0"));
    assert!(island.len() > 1000 && island.iter().all(|&height| height < 4.0));
}
