//! What holds for every frame: it has no memory, and time never wears out.

use crate::support::*;
use image::RgbImage;

#[test]
fn a_frame_depends_only_on_scene_camera_and_time() {
    let scenes = busy_scenes().map(|sketch| sketch.with("frame.time = 2.5"));
    let fresh = scenes.each_ref().map(|sketch| sketch.draw().picture);
    let mut studio = Studio::new(&scenes[2]);
    for (sketch, fresh) in scenes.iter().zip(fresh) {
        for (eye, time) in [([-45.0, 20.0, -45.0], 90), ([0.0, 3.0, 10.0], 1), ([40.0, 300.0, 0.0], 7)] {
            let elsewhere = sketch
                .look(eye, [0.0; 3])
                .with(format!("frame.time = {time}; sun.azimuth = {time}"));
            assert!(studio.draw(&elsewhere).picture != fresh);
        }
        assert!(studio.draw(sketch).picture == fresh, "{}", sketch.text());
    }
}

#[test]
fn everything_that_moves_is_still_smooth_after_a_million_seconds() {
    let base = Sketch::new()
        .land(hills)
        .look([0.0, 25.0, 50.0], [0.0, 15.0, 0.0])
        .with("water.level = 0.5");
    let movers = [
        "grass.enabled = true; grass.technique = 'tufts'; wind.gusts = 0.5",
        "grass.enabled = true; grass.technique = 'geometry'",
        "trees.enabled = true; trees.line = 2; trees.cover = 1; trees.height = 10; trees.sway = 0.2",
        "water.enabled = true; water.technique = 'capture'; water.capture.distortion = 0.2",
        "water.enabled = true; water.technique = 'mirror'",
        "water.enabled = true; water.technique = 'waves'",
        "sky.enabled = true; sky.technique = 'dome'; sky.dome.scrolling_speed = 1; camera.target = [0, 80, 0]",
        "sky.enabled = true; sky.technique = 'daylight'; quality = 'low'; wind.strength = 20; camera.target = [0, 80, 0]",
    ];
    let mut studio = Studio::new(&base);
    for mover in movers {
        studio.draw(&base.with(mover));
        // An f32 has steps of 1/16 s there, so it would give some frames twice and then jump.
        let mut frame = |number: u32| -> RgbImage {
            studio.renderer.draw(96, 64, 1e6 + f64::from(number) / 60.0).unwrap();
            studio.picture()
        };
        let film: Vec<RgbImage> = (0..9).map(&mut frame).collect();
        let mut steps: Vec<f64> = film
            .windows(2)
            .map(|pair| mean_difference(&pair[0], &pair[1]))
            .collect();
        steps.sort_by(f64::total_cmp);
        assert!(steps[0] > 0.0 && steps[7] < 3.0 * steps[0], "{mover}: {steps:?}");
    }
}
