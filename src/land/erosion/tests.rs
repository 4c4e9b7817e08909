use super::*;
use crate::land::flow::drained_area;
use crate::land::generate::{Recipe, Style, generate};
use proptest::{prelude::*, test_runner::RngSeed};

fn hills(size: usize) -> Grid {
    generate(&Recipe { size, style: Style::Fractal, ..Recipe::default() })
}

fn eroded(heights: &Grid, rain: Rain, drops: u64) -> (Grid, Tally) {
    let mut droplets = Droplets::new(heights, rain);
    droplets.rain(drops);
    (droplets.heights(), droplets.tally())
}

fn changes<'a>(before: &'a Grid, after: &'a Grid) -> impl Iterator<Item = f64> + 'a {
    before
        .values
        .iter()
        .zip(&after.values)
        .map(|(&before, &after)| after as f64 - before as f64)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_rain_on_any_map_stays_in_range_and_accounts_for_its_soil(
        columns in 1usize..40, rows in 1usize..120, power in -20i32..30, seed: u32,
        lifetime in 0u32..50, radius in 0u32..8, shares in prop::array::uniform5(-0.1f32..1.1),
    ) {
        let scale = 10f32.powi(power);
        let before = Grid::from_fn(columns, rows, |x, y| scale * (Random::at(seed, x as i32, y as i32).unit() - 0.5));
        let [inertia, capacity, erosion, deposition, friction] = shares;
        let rain = Rain { seed, lifetime, radius, inertia, capacity: capacity * 16.0, erosion, deposition, friction };
        let (after, tally) = eroded(&before, rain, 501);
        let (low, high) = before.range();
        prop_assert!(after.values.iter().all(|height| (low..=high).contains(height)));
        prop_assert!((changes(&before, &after).sum::<f64>() + tally.washed_away).abs() < 1e-3 * scale as f64);
    }
}

#[test]
fn what_the_map_loses_was_washed_over_its_edges() {
    let before = hills(128);
    let (after, tally) = eroded(&before, Rain::default(), default_drops(&before));
    let moved: f64 = changes(&before, &after).map(f64::abs).sum();
    assert!(moved > 100.0 && tally.washed_away > 1.0, "{moved} {tally:?}");
    assert!((changes(&before, &after).sum::<f64>() + tally.washed_away).abs() < 1e-4 * moved);
    assert_eq!(tally.drops, 2 * 128 * 128);
    assert!((24 * tally.drops..32 * tally.drops).contains(&tally.steps));
}

#[test]
fn a_seed_gives_the_same_bits_on_any_number_of_threads() {
    let before = hills(400);
    let run = |threads: usize, seed: u32| -> (Grid, Tally) {
        let pool = crate::land::parallel::pool(threads).unwrap();
        pool.install(|| eroded(&before, Rain { seed, ..Rain::default() }, 20_000))
    };
    let alone = run(1, 5);
    assert!(alone == run(2, 5) && alone == run(7, 5));
    assert!(alone.0 != run(1, 6).0);
}

#[test]
fn pausing_between_showers_changes_nothing() {
    let before = hills(64);
    let mut droplets = Droplets::new(&before, Rain::default());
    droplets.rain(SHOWER);
    droplets.rain(SHOWER + 5);
    assert!((droplets.heights(), droplets.tally()) == eroded(&before, Rain::default(), 2 * SHOWER + 5));
}

#[test]
fn the_unit_of_height_does_not_matter() {
    let scaled = |grid: &Grid| -> Grid { Grid::from_fn(64, 64, |column, row| grid.at(column, row) * 4096.0) };
    let rained_on = |grid: &Grid| -> Grid { eroded(grid, Rain::default(), 4000).0 };
    assert!(rained_on(&scaled(&hills(64))) == scaled(&rained_on(&hills(64))));
}

#[test]
fn level_ground_and_dry_weather_change_no_bit() {
    let level = Grid::from_fn(20, 9, |_, _| -431.7);
    assert_eq!(eroded(&level, Rain::default(), 1000).0, level);
    assert_eq!(eroded(&hills(32), Rain::default(), 0).0, hills(32));
}

#[test]
fn rain_fills_pits_rather_than_digging_them() {
    let pits = |grid: &Grid| -> usize {
        let is_pit =
            |x: usize, y: usize| (0..9).all(|n| n == 4 || grid.at(x + n % 3 - 1, y + n / 3 - 1) > grid.at(x, y));
        (1..255).map(|y| (1..255).filter(|&x| is_pit(x, y)).count()).sum()
    };
    let before = hills(256);
    let after = eroded(&before, Rain::default(), default_drops(&before)).0;
    assert!(pits(&after) < pits(&before), "{} pits became {}", pits(&before), pits(&after));
}

#[test]
fn a_slope_gets_gullies_that_join_and_a_fan_at_its_foot() {
    let rough = |x: usize, y: usize| -> f32 { 0.3 * Random::at(1, x as i32, y as i32).unit() };
    let before = Grid::from_fn(128, 80, |x, y| (40.0 - y as f32).max(0.0) + rough(x, y) * f32::from(y < 40));
    let after = eroded(&before, Rain::default(), default_drops(&before)).0;
    let gain = |y: usize| -> f32 { (0..128).map(|x| after.at(x, y) - before.at(x, y)).sum::<f32>() / 128.0 };
    assert!(gain(8) < -0.5 && gain(43) > 0.5, "{} {}", gain(8), gain(43));
    // The share of a row's water in its wettest quarter rises as gullies gather it.
    let gathered = |grid: &Grid| -> f32 {
        let mut row = drained_area(grid).values[16 * 128..17 * 128].to_vec();
        row.sort_by(f32::total_cmp);
        row[96..].iter().sum::<f32>() / row.iter().sum::<f32>()
    };
    assert!(gathered(&after) > 1.5 * gathered(&before), "{} {}", gathered(&before), gathered(&after));
}
