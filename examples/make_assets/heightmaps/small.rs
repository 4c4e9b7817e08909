//! The maps of the five ported scenes. North is -z and the top row.

use super::sculpt::{
    Ridge, bell, bent, carve, distance, ease, map, massif, outside, rained_on, remap, ridges, rounded,
};
use crate::land::erosion::Rain;
use crate::land::generate::stretched;
use crate::land::grid::Grid;
use crate::land::noise::fractal;
use glam::{FloatExt, Vec2};

#[rustfmt::skip]
const LAKE_SHORE: &[[f32; 2]] = &[
    [0.0, 1520.0], [420.0, 1640.0], [900.0, 1500.0], [1330.0, 1100.0], [1150.0, 760.0], [520.0, 780.0], [330.0, 560.0],
    [850.0, 380.0], [1150.0, 0.0], [750.0, -420.0], [200.0, -330.0], [-250.0, -580.0], [-800.0, -350.0], [-760.0, 50.0],
    [-420.0, 260.0], [-950.0, 520.0], [-1150.0, 1000.0], [-750.0, 1330.0], [-380.0, 1440.0], [0.0, 1520.0],
];

#[rustfmt::skip]
const LAKE_RIDGES: &[Ridge] = &[
    &[[-2400.0, 600.0, -1700.0], [-1500.0, 720.0, -2100.0], [-700.0, 520.0, -2300.0], [0.0, 620.0, -2250.0],
      [750.0, 900.0, -1950.0], [1500.0, 620.0, -2000.0], [2300.0, 720.0, -1500.0]],
    &[[750.0, 900.0, -1950.0], [250.0, 380.0, -1450.0], [-50.0, 150.0, -1050.0]],
    &[[-2400.0, 600.0, -1700.0], [-1700.0, 480.0, -950.0], [-800.0, 230.0, -1050.0]],
    &[[-2400.0, 330.0, 100.0], [-1500.0, 260.0, -50.0], [-900.0, 150.0, 150.0]],
    &[[2300.0, 720.0, -1500.0], [1750.0, 470.0, -650.0], [1250.0, 200.0, -500.0]],
];

/// The hills around the lake, 5100 wide and 900 high, and the mask that sinks the lake into them below 0.8.
pub fn lake() -> (Grid, Grid) {
    const WIDTH: f32 = 5100.0;
    let outline = rounded(LAKE_SHORE);
    let inland = |point: Vec2| -> f32 { outside(bent(point, 420.0, 70.0, 11), &outline) };
    let layout = map(256, WIDTH, |point| {
        let rolling: f32 = 130.0 + 120.0 * fractal(point / 650.0, 12, 3, 0.4);
        let rim: f32 = 170.0 * ease(1500.0, 2500.0, point.abs().max_element());
        let hills =
            massif(bent(point, 800.0, 140.0, 13), LAKE_RIDGES, 0.85) * (0.85 + 0.2 * ridges(point / 700.0, 14, 5, 0.5));
        let spits: f32 =
            45.0 * (bell(point, [800.0, 600.0], [420.0, 220.0]) + bell(point, [-850.0, 230.0], [350.0, 260.0]));
        (0.7 * rolling + rim * ease(400.0, 0.0, hills)) * ease(-100.0, 650.0, inland(point))
            + hills * ease(-300.0, 1300.0, inland(point))
            + spits * ease(0.0, 240.0, inland(point))
            - 1.0
    });
    let worn = rained_on(&carve(&layout, 30, 0.014, 10).smoothed(), 0.15, Rain::default());
    let shaped = remap(&worn, WIDTH, |point, height| {
        let height = layout
            .sample(point / WIDTH + 0.5)
            .lerp(height, 0.25 + 0.75 * ease(100.0, 380.0, height));
        let bank: f32 = 0.125 * (inland(point) - 40.0).max(0.0) * (1.0 + 0.3 * fractal(point / 260.0, 15, 2, 0.4));
        height
            .max(0.0)
            .lerp(bank, ease(0.1, 0.7, bell(point, [0.0, 1850.0], [750.0, 480.0])))
            * ease(30.0, 110.0, inland(point))
    });
    // The water's edge, 10 below the mask's 0.8, falls on the outline.
    let mask = map(256, WIDTH, |point| {
        let inland = inland(point);
        if inland > 0.0 {
            (0.733 + inland * 0.0015).min(1.0)
        } else {
            0.733 * ease(-340.0, 0.0, inland).lerp((1.0 + inland / 340.0).max(0.0), 0.6)
        }
    });
    (stretched(shaped), mask)
}

#[rustfmt::skip]
const PATHS: [&[[f32; 2]]; 2] = [
    &[[8.0, 175.0], [-3.0, 125.0], [1.0, 100.0], [12.0, 76.0], [-2.0, 52.0], [-20.0, 30.0], [-8.0, 2.0], [18.0, -20.0],
      [14.0, -48.0], [-6.0, -72.0], [-4.0, -110.0], [8.0, -175.0]],
    &[[-15.0, 21.0], [-17.0, 14.0], [-34.0, -6.0], [-66.0, -10.0], [-88.0, -36.0], [-120.0, -44.0], [-175.0, -30.0]],
];

/// The meadow, 300 wide and 45 high, and its footpath, black on white.
pub fn meadow() -> (Grid, Grid) {
    const WIDTH: f32 = 300.0;
    let paths = PATHS.map(rounded);
    let off_path = |point: Vec2| -> f32 { distance(point, &paths[0]).min(distance(point, &paths[1])) };
    let heights: Grid = map(256, WIDTH, |point| {
        let rise: f32 = 9.0 * bell(point, [0.0, 128.0], [85.0, 62.0]) - 3.0 * bell(point, [-10.0, 25.0], [70.0, 40.0]);
        let rim: f32 = 22.0
            * ease(15.0, 155.0, (point * Vec2::new(0.9, 1.0) - Vec2::new(0.0, 22.0)).length())
            * ease(200.0, 60.0, point.y);
        let knolls: f32 = [
            ([38.0, -104.0], 24.0, 15.0),
            ([-46.0, -112.0], 32.0, 13.0),
            ([92.0, -88.0], 20.0, 8.0),
            ([-108.0, -98.0], 22.0, 7.0),
        ]
        .map(|(centre, radius, height)| height * bell(bent(point, 30.0, 8.0, 21), centre, [radius * 1.2, radius]))
        .iter()
        .sum();
        let rock = ease(4.0, 11.0, knolls) * 3.6 * (ridges(point / 17.0, 22, 4, 0.55) - 0.4);
        let swell: f32 = 6.5 * fractal(point / 55.0, 23, 3, 0.3)
            + 8.0 * bell(point, [58.0, 12.0], [42.0, 22.0])
            + 6.0 * bell(point, [-52.0, -42.0], [38.0, 18.0]);
        rise + rim + knolls + rock + swell - 0.3 * ease(4.5, 1.0, off_path(point))
    });
    let path = map(512, WIDTH, |point| ease(1.4, 3.6, off_path(point) + 0.7 * fractal(point / 5.0, 24, 3, 0.6)));
    (stretched(heights), path)
}

#[rustfmt::skip]
const COAST: &[[f32; 2]] = &[
    [100.0, 650.0], [480.0, 800.0], [650.0, 1350.0], [1150.0, 1050.0], [1100.0, 450.0], [1650.0, 100.0], [1450.0, -500.0],
    [950.0, -650.0], [850.0, -1350.0], [200.0, -1500.0], [-200.0, -1000.0], [-800.0, -1400.0], [-1400.0, -850.0],
    [-1100.0, -250.0], [-1650.0, 250.0], [-1250.0, 750.0], [-750.0, 1350.0], [-380.0, 1100.0], [-330.0, 700.0], [100.0, 650.0],
];

#[rustfmt::skip]
const ISLAND_RIDGES: &[Ridge] = &[
    &[[-950.0, 260.0, -800.0], [-550.0, 400.0, -350.0], [-200.0, 330.0, -300.0], [250.0, 520.0, -380.0], [700.0, 310.0, -50.0], [1200.0, 220.0, -100.0]],
    &[[250.0, 520.0, -380.0], [420.0, 270.0, -1050.0]],
    &[[-550.0, 400.0, -350.0], [-850.0, 270.0, 350.0], [-720.0, 130.0, 950.0]],
    &[[700.0, 310.0, -50.0], [800.0, 150.0, 800.0]],
];

/// The island, with the sea at 0.4. It is modelled 4000 wide.
pub fn island() -> Grid {
    const WIDTH: f32 = 4000.0;
    const ISLETS: [([f32; 2], f32); 5] = [
        ([60.0, 1330.0], 120.0),
        ([1400.0, 1330.0], 105.0),
        ([1480.0, 850.0], 55.0),
        ([-1400.0, 1280.0], 95.0),
        ([1430.0, -1200.0], 120.0),
    ];
    let outline = rounded(COAST);
    let inland = |point: Vec2| -> f32 {
        let point = bent(point, 420.0, 170.0, 31);
        ISLETS
            .iter()
            .map(|&(centre, radius)| radius - point.distance(centre.into()))
            .fold(-outside(point, &outline), f32::max)
    };
    let layout: Grid = map(250, WIDTH, |point| {
        let crags = ridges(point / 480.0, 32, 5, 0.5);
        let peaks = massif(bent(point, 600.0, 110.0, 33), ISLAND_RIDGES, 1.0) * (0.8 + 0.25 * crags);
        let islets: f32 = ISLETS
            .iter()
            .map(|&(centre, radius)| 0.6 * radius * bell(point, centre, [radius; 2]))
            .sum();
        let beach: f32 = 90.0 * ease(-0.2, 0.3, fractal(point / 700.0, 34, 1, 0.5));
        0.1 * inland(point).min(150.0)
            + (peaks + 25.0 * crags) * ((inland(point) - beach) / 520.0).clamp(0.0, 1.0).powf(0.9)
            + islets * ease(0.0, 90.0, inland(point))
    });
    let coarse = carve(&layout, 40, 0.018, 9).resized(500, 500).smoothed();
    let land = rained_on(&carve(&coarse, 12, 0.02, 28).smoothed(), 0.12, Rain::default());
    let peak = land.range().1;
    remap(&land, WIDTH, |point, height| {
        let inland = inland(point);
        let deep = ease(-70.0, -520.0, inland).max(ease(1720.0, 1990.0, point.abs().max_element()));
        let bed: f32 =
            -0.05 * (1.0 - (inland.min(0.0) / 70.0).exp()) - deep * (0.2 + 0.04 * fractal(point / 400.0, 35, 3, 0.5));
        0.4 + bed + 0.6 * (height / peak).max(0.0) * ease(-5.0, 25.0, inland)
    })
}

/// The snow scene's hill, 60 wide and 14 high: nearly level at 0.7 around the centre.
pub fn hilltop() -> Grid {
    const WIDTH: f32 = 60.0;
    let crest = [Vec2::new(-16.0, -6.5), Vec2::new(-6.0, -16.5)];
    let hill = map(160, WIDTH, |point| {
        let out = point.abs().powf(2.4).element_sum().powf(1.0 / 2.4);
        let swell = fractal(point / 9.0, 41, 3, 0.35) * (0.012 + 0.06 * ease(9.0, 19.0, point.length()));
        (0.7 + swell)
            * ease(30.0, 11.5, out + 2.5 * (0.5 + fractal(point / 13.0, 42, 2, 0.4)).max(0.0) * ease(12.0, 20.0, out))
    });
    let crags = map(160, WIDTH, |point| {
        let ridge = ease(6.0, 0.0, distance(bent(point, 6.0, 1.6, 43), &crest)) * ease(11.0, 14.5, point.length());
        ridge * (0.9 + 0.45 * ridges(point / 4.5, 44, 4, 0.55))
    });
    let scale = hill
        .values
        .iter()
        .zip(&crags.values)
        .map(|(hill, crag)| (1.0 - hill) / crag)
        .fold(f32::MAX, f32::min);
    remap(&hill, WIDTH, |point, height| height + scale * crags.sample(point / WIDTH + 0.5))
}
