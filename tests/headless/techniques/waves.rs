//! The tessellated water. `sky` tests what it reflects.

use crate::support::*;
use glam::Vec3;

fn sea() -> Sketch {
    Sketch::new().overhead().with(
        "terrain.enabled = false; water.enabled = true; water.technique = 'waves'; water.level = 0.5
         water.waves.level = 64; water.waves.frequency = 10; water.waves.height = 0.05",
    )
}

#[test]
fn heights_read_back_equal_the_sum_of_sines() {
    let mut studio = Studio::new(&sea());
    for time in [0.0, 1.7, 1e6] {
        let formula = |point: Vec3| -> f64 {
            let u = f64::from(point.x) / 100.0 + 0.5;
            let v = f64::from(point.z) / 100.0 + 0.5;
            let main = (10.0 * (u + v - 1.0) + time).sin();
            let along_z = (20.0 * (v - 1.0) + 2.0 * time).sin();
            let along_x = (15.0 * (u - 1.0) + 2.0 * time + 200.0).sin();
            20.0 * (0.5 + 0.05 * (main + 0.1 * along_z + 0.2 * along_x))
        };
        let points = studio.draw(&sea().with(format!("frame.time = {time}"))).points();
        let worst: f64 = points
            .iter()
            .map(|&(at, _)| (f64::from(at.y) - formula(at)).abs())
            .fold(0.0, f64::max);
        assert!(points.len() == 100 * 100 && worst < 0.01, "at {time} s: off by {worst}");
    }
}

#[test]
fn foam_lies_only_within_the_cutoff() {
    for per_pixel in [true, false] {
        let sketch = sea()
            .land(|x, _| 10.0 + 0.2 * x)
            .with(format!("water.waves.per_pixel = {per_pixel}; water.waves.height = 0.01; sun.elevation = 90"));
        let mut studio = Studio::new(&sketch);
        let clear = studio.draw(&sketch.with("water.waves.foam_cutoff = 0"));
        let foamy = studio.draw(&sketch.with("water.waves.foam_cutoff = 0.2"));
        let mut whitened: usize = 0;
        for ((point, with), (_, without)) in foamy.points().into_iter().zip(clear.points()) {
            let depth = point.y - (10.0 + 0.2 * point.x);
            assert!(depth < 4.05 || with == without, "per_pixel = {per_pixel}: foam at a depth of {depth}");
            whitened += usize::from(depth > 0.0 && with[0] > without[0].saturating_add(30));
        }
        assert!(whitened > 1000, "per_pixel = {per_pixel}: {whitened}");
    }
}

#[test]
fn ground_under_a_boundless_sea_is_culled_unless_it_can_be_seen() {
    let island = Sketch::new().land(|x, z| (20.0 - x.hypot(z)).max(0.0)).with(
        "terrain.technique = 'patches'; terrain.patches.count = 10; terrain.patches.level = 16
         water.enabled = true; water.technique = 'waves'; water.level = 0.4; water.waves.level = 2",
    );
    for (height, boundless, is_culled) in [(30.0, true, true), (30.0, false, false), (4.0, true, false)] {
        let culled = island
            .look([0.0, height, 120.0], [0.0; 3])
            .with(format!("water.waves.boundless = {boundless}"));
        let whole = culled.with("speed.hide_deep_bed = false");

        assert!(culled.draw().picture == whole.draw().picture, "{height} {boundless}");
        assert_eq!(2 * culled.triangles("") < whole.triangles(""), is_culled, "{height} {boundless}");
    }
}
