//! The sun's colour, its shadows, the haze and the computed sky.

use crate::support::*;
use glam::Vec3;

/// Grey ground in clear air, with the sun in the east.
fn day() -> Sketch {
    Sketch::new().ramp([[150; 3]; 7]).with(
        "quality = 'low'; daylight.enabled = true; daylight.haze = 0; daylight.dither = false; camera.far = 5000
         sun.azimuth = 90; sun.elevation = 25",
    )
}

fn brightness(colour: Colour) -> u32 {
    colour.map(u32::from).iter().sum()
}

#[test]
fn a_peak_casts_its_shadow_away_from_the_sun_and_hides_some_sky() {
    let sketch = day().land(|x, z| (20.0 - 2.0 * x.hypot(z)).max(0.0)).overhead();
    let mut studio = Studio::new(&sketch);
    let east = studio.draw(&sketch);
    let west = studio.draw(&sketch.with("sun.azimuth = -90"));
    let none = studio.draw(&sketch.with("daylight.shadows = false"));
    let shaded = |shot: &Shot, x: f32| brightness(shot.at([x, 0.0, 0.0])) + 60 < brightness(none.at([x, 0.0, 0.0]));
    assert_eq!([-47.0, -20.0, 20.0].map(|x| shaded(&east, x)), [false, true, false]);
    assert_eq!([-20.0, 20.0, 47.0].map(|x| shaded(&west, x)), [false, true, false]);
    let open = studio.draw(&sketch.with("daylight.occlusion = false"));
    assert!(brightness(east.at([-11.0, 0.0, 0.0])) + 6 < brightness(open.at([-11.0, 0.0, 0.0])));
}

#[test]
fn haze_makes_the_distance_paler_and_bluer_and_thins_with_height() {
    let sketch = day()
        .ramp([BLACK; 7])
        .look([0.0, 10.0, 50.0], [0.0, 0.0, 10.0])
        .with("daylight.haze = 1");
    let shot = sketch.draw();
    let colours = [30.0, 10.0, -35.0].map(|z| shot.at([0.0, 0.0, z]));
    assert!(colours.is_sorted_by(|&a, &b| brightness(a) + 20 < brightness(b)), "{colours:?}");
    assert!(colours.iter().all(|[red, _, blue]| blue > red), "{colours:?}");
    let raised = sketch
        .land(|_, _| 20.0)
        .look([0.0, 30.0, 50.0], [0.0, 20.0, 10.0])
        .draw();
    assert!(brightness(raised.at([0.0, 20.0, 10.0])) + 20 < brightness(colours[1]));
}

#[test]
fn a_low_sun_reddens_ground_and_sky_together_and_night_is_dark() {
    let sketch = day()
        .land(|x, _| (-x).clamp(0.0, 20.0))
        .with("sky.enabled = true; sky.technique = 'daylight'; sky.daylight.cover = 0");
    let mut studio = Studio::new(&sketch);
    let [noon, dusk, night] = [60, 3, -15].map(|elevation| {
        let sketch = sketch.with(format!("sun.elevation = {elevation}"));
        let slope = studio.draw(&sketch).at([-10.0, 10.0, 0.0]);
        [
            slope,
            studio
                .draw(&sketch.look([0.0, 30.0, 0.0], [100.0, 35.0, 30.0]))
                .at([100.0, 35.0, 30.0]),
        ]
    });
    let warmth = |[red, _, blue]: Colour| -> i32 { i32::from(red) - i32::from(blue) };
    for part in 0..2 {
        assert!(warmth(dusk[part]) > warmth(noon[part]) + 30, "{dusk:?} against {noon:?}");
        assert!(2 * brightness(night[part]) < brightness(noon[part]), "{night:?} against {noon:?}");
    }
}

#[test]
fn the_sun_stands_in_the_sky_where_its_light_comes_from() {
    let towards = Vec3::new(100.0 * 25_f32.to_radians().cos(), 100.0 * 25_f32.to_radians().sin(), 0.0);
    let shot = day()
        .with("terrain.enabled = false; sky.enabled = true; sky.technique = 'daylight'; sky.daylight.cover = 0")
        .look([0.0; 3], [100.0, 35.0, 20.0])
        .draw();
    let brightest = shot
        .picture
        .enumerate_pixels()
        .max_by_key(|(.., pixel)| brightness(pixel.0))
        .unwrap();
    let (x, y) = shot.pixel_of(towards).unwrap();
    assert!(brightest.0.abs_diff(x) <= 2 && brightest.1.abs_diff(y) <= 2, "{brightest:?}, not {x}, {y}");
}
