//! The diver's view, under each kind of water.

use crate::support::*;

const WATERS: [&str; 3] = ["capture", "mirror", "waves"];

/// A white bed, 12 below the surface, under a red sky.
fn pool(technique: &str) -> Sketch {
    Sketch::new().ramp([WHITE; 7]).with(format!(
        "water.enabled = true; water.technique = '{technique}'; water.level = 0.6; water.waves.height = 0
         underwater.enabled = true; underwater.beams = 0; underwater.caustics = 0; underwater.visibility = 60
         frame.background = [1, 0, 0]; sun.colour = [0.3, 0.3, 0.3]; sun.ambient = [0.5, 0.5, 0.5]; sun.elevation = 80"
    ))
}

#[test]
fn the_bed_loses_its_red_with_distance_and_caustics_move_over_it() {
    for technique in WATERS {
        let sketch = pool(technique).look([0.0, 5.0, 30.0], [0.0, 0.0, 15.0]);
        let shot = sketch.draw();
        let [near, far] = [22.0, -20.0].map(|z| shot.at([0.0, 0.0, z]));
        assert!(near[0] > far[0] + 40 && far[2] > far[0] + 30, "{technique}: {near:?} {far:?}");

        let lit = sketch.with("underwater.caustics = 1");
        assert!(lit.draw().changed_from(&lit.with("frame.time = 1").draw()) > 1000, "{technique}");
    }
}

#[test]
fn the_sky_shows_only_within_the_critical_angle() {
    for technique in WATERS {
        let calm = pool(technique).with("underwater.ripple_tilt = 0; camera.fov = 120");
        let shot = calm.look([0.0, 10.0, 0.0], [0.0, 20.0, -4.0]).draw();
        let is_sky = |degrees: f32| {
            let [red, _, blue] = shot.at([0.0, 12.0, -2.0 * degrees.to_radians().tan()]);
            red > blue
        };
        assert_eq!([25.0, 43.0, 52.0, 70.0].map(is_sky), [true, true, false, false], "{technique}");
    }
}

#[test]
fn a_camera_in_the_surface_sees_the_dry_frame_above_the_line_and_water_below_it() {
    for technique in WATERS {
        for height in [11.9, 12.1] {
            let sketch = pool(technique).look([0.0, height, 30.0], [0.0, height, 0.0]);
            let picture = sketch.draw().picture;
            assert!((0..24).all(|row| picture[(48, row)].0 == RED), "{technique}, {height}");
            assert!((42..64).all(|row| picture[(48, row)][2] > picture[(48, row)][0]), "{technique}, {height}");
        }
        let above = pool(technique);
        assert!(above.draw().picture == above.with("underwater.enabled = false").draw().picture, "{technique}");
    }
}

#[test]
fn the_edge_of_a_sea_bed_does_not_show() {
    let sea = pool("mirror")
        .with("water.mirror.boundless = true")
        .look([0.0, 6.0, 62.0], [0.0, 0.0, 45.0]);
    let picture = sea.draw().picture;
    assert!((20..63).all(|row| gap(picture[(48, row)].0, picture[(48, row + 1)].0) < 12));
}

#[test]
fn no_sky_shows_through_the_sea_where_a_deep_bed_ends() {
    let sea = pool("mirror").look([0.0, 40.0, 0.0], [0.0, 0.0, 50.0]).with(
        "water.mirror.boundless = true; water.mirror.reflection = false; water.mirror.clarity = 10
         water.colour = [0, 0, 1]; frame.width = 300; frame.height = 200",
    );
    let sloping = sea.land(|_, z| (0.4 * (49.0 - z)).clamp(0.0, 8.0));
    assert_eq!(sloping.draw().count(|[red, green, _]| red > green.saturating_add(8)), 0);
}
