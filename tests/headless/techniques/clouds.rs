//! The ray-marched clouds: their light, and what they do to the world.

use crate::support::*;

/// White ground and a black sky, so that all that is pale in the sky is cloud. The layer lies from 20 to 57.
fn overcast() -> Sketch {
    Sketch::new().ramp([WHITE; 7]).with(
        "frame.background = [0, 0, 0]; sun.colour = [0.9, 0.9, 0.9]; sun.ambient = [0.3, 0.3, 0.3]; sun.elevation = 70
         clouds.enabled = true; clouds.base = 0.2; clouds.shafts = 0; terrain.width = 100",
    )
}

fn mean_green(shot: &Shot) -> f32 {
    let pale: Vec<f32> = shot
        .picture
        .pixels()
        .map(|pixel| f32::from(pixel[1]))
        .filter(|&green| green > 60.0)
        .collect();
    assert!(pale.len() > 300, "{}", pale.len());
    pale.iter().sum::<f32>() / pale.len() as f32
}

#[test]
fn tops_are_brighter_than_bases() {
    let sky = overcast().with("terrain.enabled = false; clouds.cover = 0.8");
    let tops = mean_green(&sky.look([0.0, 150.0, 1.0], [0.0; 3]).draw());
    let bases = mean_green(&sky.look([0.0, -110.0, 1.0], [0.0; 3]).draw());
    assert!(tops > bases + 40.0, "{tops} {bases}");
}

#[test]
fn they_shade_the_ground_and_their_shadows_drift() {
    let under = overcast()
        .with("clouds.cover = 0.8")
        .look([0.0, 18.0, 60.0], [0.0, 0.0, 30.0]);
    let shaded = |sketch: &Sketch| {
        sketch
            .draw()
            .points()
            .iter()
            .filter(|(_, colour)| colour[1] < 180)
            .count()
    };
    assert!(shaded(&under) > 300);
    assert_eq!(shaded(&under.with("clouds.shadows = 0")), 0);
    assert!(under.with("frame.time = 60").draw().changed_from(&under.draw()) > 500);
}

#[test]
fn they_hide_a_peak_that_stands_in_them_and_nothing_that_stands_before_them() {
    let sketch = overcast()
        .with("clouds.cover = 1")
        .look([0.0, 8.0, 90.0], [0.0, 22.0, 0.0]);
    let veiled = |sketch: Sketch, above: f32| {
        let points = sketch.draw().points();
        let wall = points
            .iter()
            .filter(|(point, _)| point.y > above && point.y < above + 12.0);
        wall.filter(|(_, colour)| colour[1] > 60).count()
    };
    let far_wall = sketch.block([-60.0, 0.0, -50.0], [60.0, 45.0, -49.0]);
    assert!(veiled(far_wall.clone(), 28.0) > 100);
    assert_eq!(veiled(far_wall, 1.0), 0);
    assert_eq!(veiled(sketch.block([-3.0, 0.0, 70.0], [3.0, 16.0, 71.0]), 1.0), 0);
}

#[test]
fn both_kinds_of_reflection_show_them() {
    for technique in ["mirror", "capture"] {
        let lake = overcast()
            .ramp([BLACK; 7])
            .look([0.0, 14.0, 50.0], [0.0, 0.0, 10.0])
            .with(format!(
                "water.enabled = true; water.level = 0.3; water.technique = '{technique}'; water.colour = [0, 0, 0]
             water.mirror.refraction = false; water.mirror.glints = 0; clouds.cover = 0.8; camera.fov = 25"
            ));
        let pale = |sketch: &Sketch| sketch.draw().count(|colour| colour[1] > 60);
        assert!(pale(&lake) > 500 && pale(&lake.with("clouds.enabled = false")) == 0, "{technique}");
    }
}

#[test]
fn low_quality_keeps_the_flat_layer_and_a_frame_does_not_depend_on_those_before_it() {
    let sketch = overcast()
        .with("sky.enabled = true; sky.technique = 'daylight'")
        .look([0.0, 5.0, 50.0], [0.0, 20.0, 0.0]);
    let low = sketch.with("quality = 'low'");
    assert!(low.draw().picture == low.with("clouds.enabled = false").draw().picture);

    let fresh = sketch.draw().picture;
    let mut studio = Studio::new(&sketch);
    for change in [
        "sun.azimuth = 10",
        "clouds.density = 0.1",
        "clouds.thickness = 2",
        "frame.time = 9",
        "clouds.base = 1",
    ] {
        assert!(studio.draw(&sketch.with(change)).picture != fresh, "{change}");
        assert!(studio.draw(&sketch).picture == fresh, "{change}");
    }
}
