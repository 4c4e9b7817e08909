//! A glacial valley: a long lake with a meadow at its south end and high peaks at its north end.
//! Lengths are metres, and heights are above the lake until the last step.

use super::sculpt::{Ridge, bell, bent, carve, ease, map, massif, outside, rained_on, remap, ridges, rounded, slump};
use crate::land::erosion::Rain;
use crate::land::grid::Grid;
use crate::land::{flow, noise};
use glam::{FloatExt, Vec2};

const WIDTH: f32 = 4096.0;
const HEIGHT: f32 = 1100.0;
const LAKE_LEVEL: f32 = 0.06 * HEIGHT;

#[rustfmt::skip]
const SHORE: &[[f32; 2]] = &[
    [0.0, 1005.0], [130.0, 1010.0], [270.0, 900.0], [390.0, 740.0], [330.0, 590.0], [130.0, 560.0], [90.0, 490.0],
    [300.0, 440.0], [430.0, 300.0], [450.0, 60.0], [330.0, -90.0], [190.0, -200.0], [300.0, -380.0], [230.0, -600.0],
    [0.0, -730.0], [-220.0, -660.0], [-440.0, -560.0], [-430.0, -300.0], [-330.0, -90.0], [-130.0, 60.0],
    [-200.0, 220.0], [-390.0, 370.0], [-400.0, 600.0], [-250.0, 740.0], [-230.0, 900.0], [-120.0, 1000.0], [0.0, 1005.0],
];

#[rustfmt::skip]
const RIDGES: &[Ridge] = &[
    // The head wall, and the arêtes that run from its summits to the lake.
    &[[-620.0, 760.0, -1720.0], [-330.0, 600.0, -1800.0], [90.0, 1060.0, -1640.0], [400.0, 690.0, -1650.0],
      [690.0, 930.0, -1420.0], [960.0, 640.0, -1330.0], [1280.0, 820.0, -1000.0], [1650.0, 560.0, -900.0], [2050.0, 680.0, -600.0]],
    &[[90.0, 1060.0, -1640.0], [-90.0, 680.0, -1380.0], [-140.0, 400.0, -1120.0], [-60.0, 200.0, -900.0]],
    &[[690.0, 930.0, -1420.0], [640.0, 560.0, -1030.0], [520.0, 380.0, -760.0], [400.0, 180.0, -560.0]],
    &[[-620.0, 760.0, -1720.0], [-720.0, 430.0, -1350.0], [-640.0, 200.0, -1000.0]],
    &[[690.0, 930.0, -1420.0], [1150.0, 640.0, -1850.0], [1750.0, 820.0, -1800.0]],
    // The east side.
    &[[1280.0, 820.0, -1000.0], [1330.0, 470.0, -520.0], [1300.0, 560.0, -130.0], [1550.0, 400.0, 300.0],
      [1450.0, 500.0, 750.0], [1750.0, 330.0, 1250.0], [1600.0, 390.0, 1800.0]],
    &[[1300.0, 560.0, -130.0], [760.0, 250.0, -240.0], [330.0, 80.0, -210.0]],
    &[[1450.0, 500.0, 750.0], [850.0, 210.0, 540.0], [430.0, 50.0, 510.0]],
    &[[1550.0, 400.0, 300.0], [2050.0, 520.0, 250.0]],
    // The west side, which leaves a gap in the north-west for the setting sun.
    &[[-2050.0, 420.0, 150.0], [-1600.0, 400.0, 420.0], [-1280.0, 540.0, 480.0], [-1400.0, 340.0, 950.0],
      [-1550.0, 430.0, 1350.0], [-1900.0, 340.0, 1900.0]],
    &[[-1280.0, 540.0, 480.0], [-760.0, 180.0, 200.0], [-300.0, 75.0, 80.0]],
    &[[-1400.0, 340.0, 950.0], [-850.0, 170.0, 900.0], [-450.0, 45.0, 800.0]],
    &[[-2050.0, 330.0, -700.0], [-1500.0, 270.0, -550.0], [-850.0, 150.0, -330.0]],
    &[[-620.0, 760.0, -1720.0], [-1050.0, 430.0, -1900.0], [-1600.0, 300.0, -1800.0], [-2050.0, 260.0, -1400.0]],
    // The hills behind the meadow.
    &[[-1900.0, 340.0, 1900.0], [-700.0, 270.0, 1950.0], [0.0, 170.0, 2040.0], [700.0, 290.0, 1900.0], [1600.0, 390.0, 1800.0]],
];

/// The valley's heights in 0..1.
pub fn valley() -> Grid {
    let outline = rounded(SHORE);
    let shore = map(1024, WIDTH, |point| {
        let point = bent(point, 170.0, 36.0, 3);
        outside(point, &outline).max(38.0 - ((point - Vec2::new(-150.0, 470.0)) * Vec2::new(0.8, 1.1)).length())
    });
    let inland = |point: Vec2| -> f32 { shore.sample(point / WIDTH + 0.5) };

    // Valleys are cut coarse to fine, so that each size of gully branches from a larger one.

    let mut land = carve(&map(128, WIDTH, |point| layout(point, inland(point))), 30, 0.02, 9);
    land = carve(&roughened(&land, 256, 300.0), 10, 0.016, 16)
        .resized(512, 512)
        .smoothed();
    // Rivers blunt the summits, which frost keeps sharp.
    land = remap(&land, WIDTH, |point, height| {
        let uncut = layout(point, inland(point));
        height.lerp(uncut, 0.35 + 0.55 * ease(450.0, 900.0, uncut))
    });
    land = carve(&roughened(&land, 512, 150.0), 16, 0.018, 28);
    land = carve(&roughened(&land, 1024, 60.0), 7, 0.018, 48);

    // Hard rock stands in cliffs; soft rock and the lower slopes lie at the angle of scree.
    let steepest = remap(&land, WIDTH, |point, height| {
        let strata = noise::fractal(Vec2::new(point.x / 700.0, (height + 0.25 * point.x) / 70.0), 8, 2, 0.5);
        let hardness = ease(100.0, 520.0, height + 260.0 * noise::fractal(point / 260.0, 9, 3, 0.5));
        4.0 * (0.68 + hardness * (1.0 + 2.0 * strata).max(0.2))
    });
    land = slump(&land, &steepest, 24);
    land = buried(&land, 40);
    land = coned(&ledged(&land), &shore);
    land = rained_on(
        &land,
        0.3,
        Rain {
            lifetime: 128,
            inertia: 0.3,
            capacity: 0.3,
            erosion: 0.05,
            deposition: 0.2,
            ..Rain::default()
        },
    );

    let scale = (HEIGHT - LAKE_LEVEL) / land.range().1;
    remap(&land, WIDTH, |point, height| {
        let inland = inland(point);
        let height = height * scale;
        let height = lowland(point, inland).lerp(height, ease(-10.0, 70.0, inland) * (1.0 - meadow(point)));
        (height
            .max(0.03 * inland.min(60.0))
            .min(if inland < 0.0 { lowland(point, inland) } else { HEIGHT })
            + LAKE_LEVEL)
            / HEIGHT
    })
}

/// The land before any water has run over it.
fn layout(point: Vec2, inland: f32) -> f32 {
    let ranges = massif(bent(point, 600.0, 90.0, 5), RIDGES, 1.15 + 0.55 * ease(-500.0, -1000.0, point.y));
    let crags = ridges(point / 520.0, 6, 5, 0.5);
    let foothills = ease(0.0, 700.0, inland) * (45.0 + 70.0 * crags);
    // The glacier left a trough, widest at the head of the lake.
    let reach: f32 = 380.0 + 260.0 * ease(-250.0, -700.0, point.y);
    let trough: f32 = 1.0 - (1.0 - (inland / reach).clamp(0.0, 1.0)).powf(1.4);
    let mountains = ranges * (0.82 + 0.16 * crags) + foothills;
    // Knolls of harder rock, which the ice rode over.
    let knolls: f32 =
        75.0 * bell(point, [400.0, -200.0], [200.0, 130.0]) + 40.0 * bell(point, [-300.0, 80.0], [170.0, 110.0]);
    lowland(point, inland) + knolls * ease(0.0, 130.0, inland) + mountains * trough * (1.0 - meadow(point))
}

/// The lake bed and the gently rolling ground around it.
fn lowland(point: Vec2, inland: f32) -> f32 {
    if inland < 0.0 {
        return 0.07 * inland.max(-100.0) - 48.0 * ease(-10.0, -190.0, inland);
    }
    let swell: f32 = 5.0 * noise::fractal(point / 110.0, 4, 3, 0.4) * ease(5.0, 90.0, inland);
    let knolls: f32 =
        14.0 * bell(point, [-150.0, 470.0], [55.0, 45.0]) + 16.0 * bell(point, [220.0, 505.0], [120.0, 60.0]);
    2.6 * (1.0 - (-inland / 22.0).exp()) + 0.035 * inland.min(600.0) + swell + knolls * ease(0.0, 40.0, inland)
}

/// The land with scree and soil creeping into its hollows, most of all low down, where only the ribs stay bare.
fn buried(land: &Grid, rounds: u32) -> Grid {
    let cover = remap(land, WIDTH, |point, height| {
        ease(340.0, 40.0, height + 240.0 * noise::fractal(point / 330.0, 10, 2, 0.5)).powi(2)
    });
    (0..rounds).fold(land.clone(), |land, _| {
        let soft = land.smoothed();
        Grid::from_fn(land.columns, land.rows, |x, y| {
            let fill = soft.at(x, y) - land.at(x, y);
            land.at(x, y) + cover.at(x, y) * fill.max(0.05 * fill)
        })
    })
}

/// The land with its steep faces broken into ledges and blocks.
fn ledged(land: &Grid) -> Grid {
    let soft = land.smoothed().smoothed();
    remap(land, WIDTH, |point, height| {
        let rise = |step: Vec2| -> f32 {
            soft.sample((point + step) / WIDTH + 0.5) - soft.sample((point - step) / WIDTH + 0.5)
        };
        let slope = rise(Vec2::X * 4.0).hypot(rise(Vec2::Y * 4.0)) / 8.0;
        let bed = height + 0.3 * point.x + 30.0 * noise::gradient(point / 140.0, 11);
        let ledges: f32 = 11.0 * noise::gradient(Vec2::new(point.x / 260.0, bed / 36.0), 12);
        let blocks: f32 = 7.0 * (ridges(point / 26.0, 13, 2, 0.6) - 0.45);
        height + (ledges + blocks) * (0.12 * ease(5.0, 60.0, height) + ease(0.7, 1.4, slope))
    })
}

/// The land with a cone of scree under each gully that leaves a cliff.
fn coned(land: &Grid, shore: &Grid) -> Grid {
    let area = flow::drained_area(&land.smoothed());
    let place = |index: usize| -> Vec2 {
        (Vec2::new((index % land.columns) as f32, (index / land.columns) as f32) / land.span() - 0.5) * WIDTH
    };
    // A cone's top is as high as it can be with its foot still on the shore.
    let is_mouth = |&index: &usize| -> bool {
        let height = land.values[index];
        area.values[index] > 250.0
            && (130.0..300.0).contains(&height)
            && (0.4..0.52).contains(&(height / shore.values[index]))
            && place(index).y < -300.0
    };
    let mut mouths: Vec<usize> = (0..land.values.len()).filter(is_mouth).collect();
    mouths.sort_by(|&a, &b| land.values[b].total_cmp(&land.values[a]));
    let mut tops: Vec<(Vec2, f32)> = Vec::new();
    for mouth in mouths {
        if tops.iter().all(|(top, _)| top.distance(place(mouth)) > 120.0) {
            tops.push((place(mouth), land.values[mouth] + 17.0));
        }
    }
    remap(land, WIDTH, |point, height| {
        let cone = |&(top, level): &(Vec2, f32)| -> f32 {
            let streaks: f32 = 1.0 + 0.02 * noise::gradient((point - top).normalize_or_zero() * 6.0 + top, 14);
            level - 0.6 * point.distance(top) * streaks
        };
        tops.iter().map(cone).fold(height, f32::max)
    })
}

/// 1 on the meadow, 0 away from it.
fn meadow(point: Vec2) -> f32 {
    ease(0.15, 0.8, bell(point, [0.0, 1130.0], [420.0, 330.0]))
}

/// The land on a finer grid, with crags of a size on its heights.
fn roughened(land: &Grid, size: usize, crag: f32) -> Grid {
    remap(&land.resized(size, size).smoothed(), WIDTH, |point, height| {
        let relief = ridges(point / crag, size as u32, 3, 0.5) - 0.45;
        height + relief * crag * 0.27 * ease(0.0, 600.0, height)
    })
}
