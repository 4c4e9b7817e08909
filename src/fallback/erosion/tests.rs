use super::*;
use crate::gl::capabilities::Version;
use crate::gl::headless::{self, Headless};
use crate::land::generate::{Recipe, generate};
use crate::land::{erosion::default_drops, random::Random};
use glam::UVec2;

fn context(ceiling: Option<Version>) -> Headless {
    headless::for_test(UVec2::ONE, 0, ceiling)
}

/// Mountains in metres, wider than they are deep.
fn mountains() -> Grid {
    let square = generate(&Recipe { size: 160, features: 2.0, ..Recipe::default() });
    Grid::from_fn(160, 112, |column, row| 2400.0 * square.at(column, row) - 300.0)
}

/// The change of each sample, and the tally. Checks that the heights keep their range and the soil is accounted for.
fn rained_on(gpu: Option<&Gpu>, before: &Grid, rain: Rain, drops: u64) -> (Vec<f64>, Tally) {
    let mut erosion = Erosion::new(gpu, &Library::default(), before, rain).unwrap();
    assert_eq!(erosion.backend(), if gpu.is_some_and(|gpu| gpu.capabilities().compute()) { "gpu" } else { "cpu" });
    erosion.rain(drops / 3);
    erosion.rain(drops - drops / 3);
    let after = erosion.heights();
    let tally = erosion.tally();
    gpu.inspect(|gpu| gpu.check("eroding").unwrap());
    let (low, high) = before.range();
    assert!(after.values.iter().all(|height| (low..=high).contains(height)));
    let changes: Vec<f64> = before
        .values
        .iter()
        .zip(&after.values)
        .map(|(&old, &new)| new as f64 - old as f64)
        .collect();
    let moved: f64 = changes.iter().map(|change| change.abs()).sum();
    assert!((changes.iter().sum::<f64>() + tally.washed_away).abs() <= 1e-4 * moved, "{tally:?} of {moved}");
    assert_eq!(tally.drops, drops);
    (changes, tally)
}

#[test]
fn both_back_ends_agree_in_their_statistics() {
    let headless = context(None);
    let map = mountains();
    let other = Rain {
        seed: 9,
        lifetime: 20,
        radius: 3,
        inertia: 0.6,
        friction: 0.1,
        ..Rain::default()
    };
    for rain in [Rain::default(), other] {
        let (on_cpu, cpu) = rained_on(None, &map, rain, default_drops(&map));
        let (on_gpu, gpu) = rained_on(Some(&headless.gpu), &map, rain, default_drops(&map));
        let dot = |a: &[f64], b: &[f64]| -> f64 { a.iter().zip(b).map(|(a, b)| a * b).sum() };
        let cpu_size = dot(&on_cpu, &on_cpu).sqrt();
        let gpu_size = dot(&on_gpu, &on_gpu).sqrt();
        let correlation = dot(&on_cpu, &on_gpu) / (cpu_size * gpu_size);

        assert!((gpu_size / cpu_size - 1.0).abs() < 0.02, "{cpu_size} {gpu_size}");
        assert!(correlation > 0.97, "{correlation}");
        assert!((gpu.steps as f64 / cpu.steps as f64 - 1.0).abs() < 0.01, "{cpu:?} {gpu:?}");
        assert!((gpu.washed_away / cpu.washed_away - 1.0).abs() < 0.05, "{cpu:?} {gpu:?}");
    }
}

#[test]
fn a_single_droplet_takes_the_same_path_on_both() {
    let headless = context(None);
    let map = mountains();
    let rain = Rain { lifetime: 10, ..Rain::default() };
    let (on_cpu, on_gpu): (Vec<f64>, Vec<f64>) = [None, Some(&headless.gpu)]
        .map(|gpu| {
            let mut erosion = Erosion::new(gpu, &Library::default(), &map, rain).unwrap();
            erosion.rain(1);
            erosion
                .heights()
                .values
                .iter()
                .zip(&map.values)
                .map(|(new, old)| (new - old) as f64)
                .collect()
        })
        .into();
    let deepest: f64 = -on_cpu.iter().copied().fold(0.0, f64::min);
    assert!(
        deepest > 0.05
            && on_cpu
                .iter()
                .zip(on_gpu)
                .all(|(cpu, gpu)| (cpu - gpu).abs() < 0.02 * deepest)
    );
}

#[test]
fn harsh_rain_on_rough_and_tiny_maps_keeps_their_range_and_soil() {
    let headless = context(None);
    for (columns, rows, radius) in [(1, 1, 2), (2, 2, 1), (3, 50, 6), (40, 30, 1)] {
        let map = Grid::from_fn(columns, rows, |x, y| 1e30 * Random::at(3, x as i32, y as i32).unit());
        let rain = Rain {
            lifetime: 200,
            radius,
            capacity: 16.0,
            erosion: 1.0,
            friction: 0.0,
            ..Rain::default()
        };
        rained_on(Some(&headless.gpu), &map, rain, 300);
    }
}

#[test]
fn no_rain_changes_no_bit() {
    let headless = context(None);
    assert!(
        Erosion::new(Some(&headless.gpu), &Library::default(), &mountains(), Rain::default())
            .unwrap()
            .heights()
            == mountains()
    );
}

#[test]
fn gl_3_3_falls_back_to_the_cpu() {
    let headless = context(Some(Version::GL_3_3));
    let map = mountains();
    assert!(rained_on(Some(&headless.gpu), &map, Rain::default(), 900) == rained_on(None, &map, Rain::default(), 900));
}

#[test]
fn heights_that_are_not_finite_are_refused() {
    let map = Grid { columns: 2, rows: 1, values: vec![0.0, f32::NAN] };
    assert_eq!(
        Erosion::new(None, &Library::default(), &map, Rain::default())
            .err()
            .unwrap()
            .to_string(),
        "some heights are not finite"
    );
}
