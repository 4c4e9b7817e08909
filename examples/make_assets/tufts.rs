//! Four tufts of grass seen from the side.

use crate::atlas::{SHEET, sheet, strip};
use crate::canvas::{Canvas, EMPTY, Stroke, heading, pick, rgb};
use crate::land::random::Random;
use glam::{Vec2, Vec3};
use image::RgbaImage;
use std::f32::consts::TAU;

const SIDE: f32 = SHEET as f32;
/// Paths keep this far from the sides and the top, which leaves room for a flower and a clear margin.
const MARGIN: f32 = 26.0;
const LUSH: [Vec3; 5] = [rgb(116, 160, 60), rgb(136, 172, 66), rgb(96, 144, 62), rgb(152, 178, 74), rgb(114, 158, 80)];
const PALE: [Vec3; 4] = [rgb(150, 174, 70), rgb(172, 184, 84), rgb(128, 162, 64), rgb(190, 188, 104)];
const GOLD: [Vec3; 3] = [rgb(218, 192, 116), rgb(200, 172, 100), rgb(228, 210, 146)];

/// A path that leaves the bottom edge nearly upright and arches over by `arch` of its height.
fn rising(random: &mut Random, height: f32, arch: f32) -> [Vec2; 3] {
    // Roots gather in five crowns, as grass does, which leaves gaps to see the next tuft through.
    let crown = (random.bits() % 5) as f32 - 2.0;
    let within = random.unit() - random.unit();
    let root = Vec2::new(SIDE * (0.5 + 0.16 * crown + 0.09 * within), SIDE - 1.0);
    let lean = arch * (0.7 * within + 0.1 * crown + random.between(-0.7, 0.7));
    let room = if lean > 0.0 { SIDE - MARGIN - root.x } else { root.x - MARGIN };
    let sweep = lean.signum() * room * (lean.abs() * height / room).tanh();
    let droop: f32 = (1.1 * sweep.abs() / height).powi(2).min(0.5);
    [
        root,
        root + Vec2::new(0.22 * sweep, -height * (0.62 + droop)),
        root + Vec2::new(sweep, -height * (1.0 - 0.7 * droop)),
    ]
}

/// A tuft of blades up to `tallest` of the tile, darker towards the root and the back.
fn blades(random: &mut Random, palette: &[Vec3], count: usize, radius: f32, tallest: f32) -> Canvas {
    let mut canvas = sheet();
    for _ in 0..count {
        let height = SIDE * tallest * (0.22 + 0.78 * random.unit().powf(1.25));
        let depth = random.unit();
        let colour = pick(random, if depth < 0.025 { &GOLD } else { palette }, 0.08) * (0.82 + 0.22 * depth);
        let tip = colour * Vec3::new(1.16, 1.08, 1.1) * (0.88 + 0.2 * height / SIDE);
        canvas.stroke(&Stroke {
            path: rising(random, height, 0.62),
            radius: radius * random.between(0.6, 1.25),
            outline: Stroke::BLADE,
            colour: [colour * Vec3::new(0.62, 0.68, 0.64), tip],
            height: [depth; 2],
            fold: random.between(-0.09, 0.09),
        });
    }
    canvas
}

/// Paints a thin stalk whose tip keeps clear of the edges, and returns it.
fn stalk(canvas: &mut Canvas, random: &mut Random, heights: [f32; 2], tip: Vec3) -> Stroke {
    let height = SIDE * random.between(heights[0], heights[1]);
    let mut path = rising(random, height, 0.25);
    path[2].x = path[2].x.clamp(3.0 * MARGIN, SIDE - 3.0 * MARGIN);
    let stalk = Stroke {
        path,
        radius: 4.2,
        outline: Stroke::STEM,
        colour: [LUSH[2] * 0.7, tip],
        height: [0.3, 1.3],
        fold: 0.05,
    };
    canvas.stroke(&stalk);
    stalk
}

fn seed_head(canvas: &mut Canvas, random: &mut Random) {
    let stalk = stalk(canvas, random, [0.66, 0.93], GOLD[1]);
    for grain in 0..26 {
        let along = 0.76 + 0.24 * grain as f32 / 26.0;
        let splay = random.between(0.2, 0.6) * if grain % 2 == 0 { 1.0 } else { -1.0 };
        let reach = Vec2::from_angle(splay).rotate(stalk.direction(along)) * (46.0 - 0.8 * grain as f32);
        let colour = pick(random, &GOLD, 0.08);
        let path = Stroke::bowed(stalk.point(along), reach, 0.0);
        canvas.stroke(&Stroke {
            path,
            radius: 3.8,
            outline: Stroke::LEAF,
            colour: [colour * 0.85, colour],
            height: [2.0; 2],
            ..stalk
        });
    }
}

fn flower(canvas: &mut Canvas, random: &mut Random, colour: Vec3, petals: usize, radius: f32) {
    let stalk = stalk(canvas, random, [0.5, 0.88], LUSH[1]);
    let tilt = (heading(random) * 0.5 + Vec2::X).normalize();
    let foreshorten = Vec2::new(1.0, random.between(0.55, 0.9));
    for petal in 0..petals {
        let reach = tilt.rotate(Vec2::from_angle(petal as f32 * TAU / petals as f32) * foreshorten) * radius;
        canvas.stroke(&Stroke {
            path: Stroke::bowed(stalk.path[2], reach, 0.0),
            radius: 1.9 * radius / petals as f32,
            outline: |along| Stroke::LEAF(1.0 - along),
            colour: [colour * 0.86, colour],
            height: [2.0; 2],
            fold: 0.02,
        });
    }
    canvas.ball(stalk.path[2], radius * 0.25, rgb(232, 186, 52), 3.0);
}

/// Lush grass, fine yellow-green grass, grass in seed, and grass with wild flowers.
pub fn atlas() -> RgbaImage {
    let random = &mut Random::new(7);
    let mut tiles = [
        blades(random, &LUSH, 100, 8.0, 0.96),
        blades(random, &PALE, 165, 5.0, 0.92),
        blades(random, &[LUSH[0], LUSH[1], PALE[0]], 115, 6.6, 0.78),
        blades(random, &LUSH, 105, 7.6, 0.82),
    ];
    (0..11).for_each(|_| seed_head(&mut tiles[2], random));
    for (count, colour, petals, radius) in
        [(4, rgb(250, 250, 242), 11, 34.0), (3, rgb(250, 216, 60), 5, 25.0), (3, rgb(160, 126, 216), 6, 27.0)]
    {
        (0..count).for_each(|_| flower(&mut tiles[3], random, colour, petals, radius));
    }
    // The corners of leaning roots cross the bottom edge and come back in at the top.
    tiles
        .iter_mut()
        .for_each(|tile| tile.texels[..12 * SHEET].fill((Vec3::ZERO, EMPTY)));
    strip(tiles)
}
