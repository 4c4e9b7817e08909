//! Tileable ground seen from above, built up blade by blade and stone by stone.

use crate::canvas::{Canvas, Stroke, heading, pick, rgb};
use crate::land::random::Random;
use crate::noise::{cell, fractal, gradient, ramp, warp};
use glam::{Vec2, Vec3};
use image::RgbImage;
use std::f32::consts::TAU;

/// Twice the size of the finished picture, for antialiasing.
const SIZE: usize = 1024;
const FRESH: [Vec3; 5] = [rgb(104, 146, 56), rgb(122, 158, 62), rgb(88, 132, 60), rgb(142, 166, 72), rgb(106, 150, 74)];
const STRAW: [Vec3; 3] = [rgb(190, 176, 112), rgb(164, 146, 92), rgb(172, 172, 96)];
const OLIVE: [Vec3; 4] = [rgb(126, 138, 68), rgb(146, 148, 78), rgb(104, 126, 62), rgb(160, 152, 88)];
const FIELD_STONES: [Vec3; 4] = [rgb(178, 162, 138), rgb(150, 140, 128), rgb(170, 140, 108), rgb(196, 184, 162)];
const PEBBLES: [Vec3; 6] = [
    rgb(156, 150, 136),
    rgb(124, 126, 124),
    rgb(172, 150, 116),
    rgb(190, 184, 166),
    rgb(146, 120, 98),
    rgb(108, 112, 106),
];

/// Crumbly bare soil to build on.
fn soil(seed: u32, colour: Vec3) -> Canvas {
    Canvas::from_fn(SIZE, |place| {
        let tone: f32 = 1.0 + 0.06 * fractal(seed, place, [8, 8], 7, 0.85);
        (colour * tone, 4.0 * fractal(seed + 1, place, [14, 14], 6, 0.6))
    })
}

/// One blade lying along `reach`, its tip `rise` above the ground.
fn blade(canvas: &mut Canvas, random: &mut Random, root: Vec2, reach: Vec2, radius: f32, colour: Vec3, rise: f32) {
    canvas.stroke(&Stroke {
        path: Stroke::bowed(root, reach, random.between(-0.3, 0.3)),
        radius,
        outline: Stroke::BLADE,
        colour: [colour * 0.8, colour * Vec3::new(1.15, 1.1, 1.05)],
        height: [rise * 0.4, rise],
        fold: random.between(-0.1, 0.1),
    });
}

/// Thin dead stalks lying flat.
fn thatch(canvas: &mut Canvas, random: &mut Random, count: usize, rise: f32) {
    for _ in 0..count {
        let root = canvas.anywhere(random);
        let reach = heading(random) * random.between(12.0, 44.0);
        let colour = pick(random, &STRAW, 0.15);
        let rise = rise * random.between(0.5, 1.0);
        blade(canvas, random, root, reach, 1.0, colour, rise);
    }
}

/// Blades that fan out from one spot.
fn tussock(canvas: &mut Canvas, random: &mut Random, palette: &[Vec3], blades: usize, length: f32, radius: f32) {
    let centre = canvas.anywhere(random);
    let lean = heading(random) * 0.55;
    let family = pick(random, palette, 0.08);
    for _ in 0..blades {
        let outward = heading(random);
        let root = centre + (outward + heading(random)) * random.unit() * length * 0.3;
        let reach = (outward + lean) * length * random.between(0.4, 1.0);
        let colour = family.lerp(pick(random, palette, 0.3), 0.5);
        let rise: f32 = 6.0 + length * random.between(0.15, 0.45);
        blade(canvas, random, root, reach, radius, colour, rise);
    }
}

/// Stones half sunk in what is there, most of them near the smaller radius.
fn strew(canvas: &mut Canvas, random: &mut Random, palette: &[Vec3], count: usize, radii: [f32; 2], wear: f32) {
    for _ in 0..count {
        let centre = canvas.anywhere(random);
        let radius = radii[0] + (radii[1] - radii[0]) * random.unit().powi(3);
        let colour = pick(random, palette, 0.14);
        let base = canvas.height(centre).min(5.0) - 0.08 * radius;
        canvas.stone(random, centre, radius, colour, base, wear);
    }
}

/// Three round leaflets, each with clover's pale band.
fn clover(canvas: &mut Canvas, random: &mut Random, centre: Vec2) {
    let turn = random.unit() * TAU;
    let radius = random.between(3.6, 6.0);
    let height = random.between(13.0, 21.0);
    let family = pick(random, &[rgb(98, 140, 70), rgb(114, 152, 72)], 0.1);
    for leaflet in 0..3 {
        let stalk = Vec2::from_angle(turn + leaflet as f32 * TAU / 3.0) * radius * 1.1;
        let colour = family * random.between(0.9, 1.12);
        canvas.stamp(centre + stalk, radius, |offset| {
            let band = ramp(0.3, 0.0, ((offset + stalk).length() / radius - 1.1).abs());
            (offset.length() < radius).then(|| (colour + 22.0 * band, height))
        });
    }
}

/// Short, fresh meadow grass with clover.
pub fn lawn() -> RgbImage {
    let random = &mut Random::new(1);
    let mut canvas = soil(1, rgb(78, 92, 46));
    thatch(&mut canvas, random, 3500, 9.0);
    for (count, blades, length, radius) in [(4200, 10, 20.0, 1.3), (800, 18, 32.0, 1.6), (90, 30, 46.0, 1.9)] {
        (0..count).for_each(|_| tussock(&mut canvas, random, &FRESH, blades, length, radius));
    }
    for _ in 0..130 {
        let patch = canvas.anywhere(random);
        for _ in 0..random.between(2.0, 12.0) as usize {
            let centre = patch + heading(random) * random.between(4.0, 56.0);
            clover(&mut canvas, random, centre);
        }
    }
    thatch(&mut canvas, random, 420, 22.0);
    canvas.light(0.1, 0.4, 0.2);
    canvas.finish(rgb(98, 128, 58))
}

/// Dry upland turf with tussocks and a few stones.
pub fn scrub() -> RgbImage {
    let random = &mut Random::new(2);
    let mut canvas = soil(2, rgb(128, 112, 78));
    strew(&mut canvas, random, &FIELD_STONES, 1500, [2.0, 7.0], 0.4);
    thatch(&mut canvas, random, 5000, 7.0);
    (0..4200).for_each(|_| tussock(&mut canvas, random, &OLIVE, 16, 13.0, 1.1));
    for _ in 0..46 {
        let centre = canvas.anywhere(random);
        let radius = random.between(7.0, 18.0);
        let colour = pick(random, &[rgb(150, 146, 122), rgb(146, 136, 108)], 0.1);
        canvas.stone(random, centre, radius, colour, 7.0, 0.3);
    }
    (0..210).for_each(|_| tussock(&mut canvas, random, &OLIVE, 110, 30.0, 1.1));
    (0..60).for_each(|_| tussock(&mut canvas, random, &[STRAW[1], STRAW[2], OLIVE[1]], 170, 40.0, 1.0));
    canvas.light(0.22, 0.36, 0.18);
    canvas.finish(rgb(124, 126, 72))
}

/// Dry earth with hairline cracks, clods and small stones.
pub fn dirt() -> RgbImage {
    let random = &mut Random::new(3);
    let earth = rgb(164, 132, 96);
    let mut canvas = Canvas::from_fn(SIZE, |place| {
        let baked = ramp(-0.1, 0.5, fractal(30, place, [6, 6], 3, 0.5));
        let crack = baked * ramp(0.06, 0.0, cell(31, warp(32, place, 24, 4, 0.008), [15, 15]).border);
        let tone: f32 = 1.0 + 0.04 * fractal(33, place, [8, 8], 7, 0.95) + 0.04 * baked - 0.14 * crack;
        let rough = fractal(34, place, [64, 64], 4, 0.65) * (1.7 - baked);
        (earth * tone, 4.0 * fractal(35, place, [10, 10], 3, 0.5) + rough - 3.0 * crack)
    });
    strew(&mut canvas, random, &[earth], 9000, [1.8, 7.0], 0.7);
    strew(&mut canvas, random, &FIELD_STONES, 3400, [1.6, 7.0], 0.4);
    strew(&mut canvas, random, &FIELD_STONES, 300, [6.0, 20.0], 0.25);
    thatch(&mut canvas, random, 130, 9.0);
    canvas.light(0.5, 0.42, 0.28);
    canvas.finish(rgb(152, 124, 92))
}

/// Rounded pebbles on silt, with algae on and between them.
pub fn lakebed() -> RgbImage {
    let random = &mut Random::new(4);
    let mut canvas = soil(4, rgb(132, 122, 94));
    strew(&mut canvas, random, &PEBBLES, 9000, [3.0, 11.0], 0.9);
    // Large pebbles go down first and keep apart, so that they touch without cutting through each other.
    let mut laid: Vec<(Vec2, f32)> = Vec::new();
    for attempt in 0..9000 {
        let radius: f32 = 11.0 + 32.0 / (1.0 + attempt as f32 / 260.0) * random.between(0.5, 1.0);
        let centre = canvas.anywhere(random);
        let apart = |&(other, reach): &(Vec2, f32)| -> bool {
            let gap = (centre - other).abs();
            gap.min(SIZE as f32 - gap).length() > 0.74 * (radius + reach)
        };
        if laid.iter().all(apart) {
            laid.push((centre, radius));
            let colour = pick(random, &PEBBLES, 0.12);
            let base = random.between(3.0, 9.0);
            canvas.stone(random, centre, radius, colour, base, 0.95);
        }
    }
    canvas.tint(|place, colour, height| {
        let growth = ramp(-0.2, 0.9, fractal(41, place, [9, 9], 6, 0.7) + (14.0 - height) * 0.035);
        colour.lerp(rgb(92, 118, 58) * (1.0 + 0.2 * gradient(42, place, [260, 260])), 0.72 * growth)
    });
    (0..90).for_each(|_| tussock(&mut canvas, random, &[rgb(84, 116, 54), rgb(108, 130, 60)], 36, 20.0, 0.9));
    canvas.light(0.36, 0.5, 0.2);
    canvas.finish(rgb(120, 124, 96))
}

/// Sharp fragments of rock, of every size, on grit.
pub fn scree() -> RgbImage {
    const FRAGMENTS: [Vec3; 4] = [rgb(150, 148, 146), rgb(132, 132, 134), rgb(168, 162, 152), rgb(148, 138, 126)];
    let random = &mut Random::new(6);
    let mut canvas = soil(6, rgb(118, 112, 104));
    for (count, radii) in [(16_000, [2.0, 7.0]), (3600, [6.0, 18.0]), (330, [14.0, 44.0])] {
        strew(&mut canvas, random, &FRAGMENTS, count, radii, 0.05);
    }
    canvas.tint(|place, colour, _| colour * (1.0 + 0.07 * fractal(61, place, [90, 90], 3, 0.8)));
    canvas.light(0.5, 0.5, 0.25);
    canvas.finish(rgb(134, 130, 126))
}

/// The floor of a wood: fallen needles and twigs, with cushions of moss and some sorrel.
pub fn litter() -> RgbImage {
    const NEEDLES: [Vec3; 4] = [rgb(164, 120, 72), rgb(132, 96, 62), rgb(184, 148, 96), rgb(110, 86, 60)];
    let random = &mut Random::new(7);
    let mut canvas = soil(7, rgb(84, 64, 44));
    strew(&mut canvas, random, &FIELD_STONES, 120, [4.0, 20.0], 0.6);
    (0..4200).for_each(|_| tussock(&mut canvas, random, &NEEDLES, 7, 17.0, 1.0));
    canvas.tint(|place, colour, _| {
        let moss = ramp(0.1, 0.45, fractal(62, place, [6, 6], 5, 0.7));
        colour.lerp(rgb(98, 126, 52) * (1.0 + 0.3 * gradient(63, place, [240, 240])), 0.85 * moss)
    });

    for _ in 0..110 {
        let root = canvas.anywhere(random);
        let reach = heading(random) * random.between(40.0, 150.0);
        let colour = pick(random, &[rgb(150, 132, 110), rgb(96, 76, 58)], 0.15);
        let radius = random.between(1.6, 3.8);
        blade(&mut canvas, random, root, reach, radius, colour, 26.0);
    }
    for _ in 0..40 {
        let patch = canvas.anywhere(random);
        for _ in 0..7 {
            let centre = patch + heading(random) * random.between(4.0, 44.0);
            clover(&mut canvas, random, centre);
        }
    }
    canvas.light(0.3, 0.4, 0.2);
    canvas.finish(rgb(120, 104, 66))
}

/// The height of wind ripples in -1..1: a long windward slope, a short lee, and crests that fork and fade.
fn drift(seed: u32, place: Vec2, crests: Vec2) -> f32 {
    let train = |seed: u32| -> f32 {
        let phase = TAU * (place.dot(crests) + 1.1 * fractal(seed, place, [4, 4], 3, 0.38));
        (phase + 0.55 * phase.sin()).sin()
    };
    let share = ramp(-0.35, 0.35, gradient(seed + 2, place, [5, 6]));
    train(seed) * share + train(seed + 1) * (1.0 - share)
}

/// Rippled sand with grit and bits of shell.
pub fn sand() -> RgbImage {
    let random = &mut Random::new(5);
    let mut canvas = Canvas::from_fn(SIZE, |place| {
        let ripple = drift(50, place, Vec2::new(4.0, 19.0));
        let tone: f32 = 1.0 + 0.075 * gradient(53, place, [400, 400]) + 0.015 * fractal(54, place, [12, 12], 5, 0.9);
        (
            rgb(214, 194, 150) * (tone + 0.012 * ripple),
            1.9 * ripple + 0.5 * fractal(55, place, [40, 40], 4, 0.7),
        )
    });
    strew(
        &mut canvas,
        random,
        &[rgb(150, 130, 104), rgb(238, 228, 204), rgb(190, 164, 124)],
        2600,
        [1.0, 2.6],
        0.8,
    );
    strew(&mut canvas, random, &[FIELD_STONES[0], rgb(232, 222, 202)], 70, [3.0, 7.5], 0.8);
    canvas.light(0.36, 0.16, 0.2);
    canvas.finish(rgb(208, 190, 150))
}

/// Wind-packed snow, faintly blue in the lee of its ripples.
pub fn snow() -> RgbImage {
    let relief = Canvas::from_fn(SIZE, |place| {
        let ripple = drift(60, warp(63, place, 14, 4, 0.007), Vec2::new(-3.0, 13.0));
        (
            Vec3::ZERO,
            2.0 * ripple + 5.0 * fractal(64, place, [5, 11], 3, 0.5) + 0.45 * fractal(65, place, [60, 90], 3, 0.8),
        )
    });
    let lit = Canvas::from_fn(SIZE, |place| {
        let lee = -relief.slope(place * SIZE as f32).dot(Vec2::new(0.3, 0.9));
        let glint = ramp(0.7, 1.0, gradient(66, place, [330, 330]));
        (rgb(238, 242, 248) - lee * rgb(34, 26, 13) + 22.0 * glint, 0.0)
    });
    lit.finish(rgb(238, 242, 248))
}
