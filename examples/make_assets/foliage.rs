//! The atlas of the trees grown at run time: a spruce bough, a leafy branch, a bush spray and bark.

use crate::atlas::{SHEET, TILE, sheet, strip};
use crate::canvas::{Canvas, Stroke, heading, pick, rgb};
use crate::land::random::Random;
use crate::noise::{mix, ramp};
use crate::wood::bark;
use glam::{Vec2, Vec3};
use image::RgbaImage;

const SIDE: f32 = SHEET as f32;
const FOOT: Vec2 = Vec2::new(SIDE / 2.0, SIDE - 4.0);
const NEEDLES: [Vec3; 3] = [rgb(52, 90, 54), rgb(62, 100, 54), rgb(50, 88, 64)];
const NEW_NEEDLES: Vec3 = rgb(108, 142, 72);
const LEAVES: [Vec3; 4] = [rgb(94, 136, 52), rgb(114, 150, 56), rgb(78, 122, 52), rgb(132, 160, 64)];
const BUSH_LEAVES: [Vec3; 3] = [rgb(84, 126, 60), rgb(106, 140, 62), rgb(72, 112, 60)];

/// Paints a twig and returns it.
fn twig(canvas: &mut Canvas, path: [Vec2; 3], radius: f32, height: f32) -> Stroke {
    let colour = [rgb(88, 70, 52), rgb(98, 94, 54)];
    let twig = Stroke {
        path,
        radius,
        outline: Stroke::STEM,
        colour,
        height: [height; 2],
        fold: 0.1,
    };
    canvas.stroke(&twig);
    twig
}

/// A shoot bristling with needles, which are `young` in 0..1 at its tip.
fn shoot(canvas: &mut Canvas, random: &mut Random, path: [Vec2; 3], height: f32, young: f32) -> Stroke {
    let shoot = twig(canvas, path, 4.0, height + 0.1);
    let family = pick(random, &NEEDLES, 0.1) * (0.8 + 0.35 * height);
    let length = path[0].distance(path[2]);
    for _ in 0..(length * 0.9) as usize {
        let along = random.unit();
        let reach =
            Vec2::from_angle(random.between(-0.95, 0.95)).rotate(shoot.direction(along)) * random.between(17.0, 27.0);
        let colour =
            family.lerp(NEW_NEEDLES, young * ramp(85.0, 5.0, length * (1.0 - along))) * random.between(0.85, 1.15);
        canvas.stroke(&Stroke {
            path: Stroke::bowed(shoot.point(along), reach, 0.0),
            radius: 2.7,
            outline: Stroke::BLADE,
            colour: [colour * 0.85, colour * 1.15],
            height: [height, height + 0.2],
            fold: 0.0,
        });
    }
    shoot
}

fn spruce(random: &mut Random) -> Canvas {
    let mut canvas = sheet();
    let spine = shoot(
        &mut canvas,
        random,
        Stroke::bowed(FOOT - Vec2::Y * 10.0, Vec2::NEG_Y * (SIDE - 60.0), 0.015),
        1.0,
        1.0,
    );
    twig(&mut canvas, [FOOT, spine.point(0.2), spine.point(0.4)], 10.0, 1.15);
    for n in 0..24 {
        let along = 0.015 + 0.0375 * n as f32;
        let side: f32 = if n % 2 == 0 { 1.0 } else { -1.0 };
        let out: f32 =
            450.0 * (0.9 + 2.0 * along).min(1.0) * (1.0 - (along / 0.96).powf(2.7)) * random.between(0.86, 1.03);
        let reach = Vec2::new(side * out, -out * random.between(0.55, 0.75));
        let height = random.unit();
        let branch = shoot(&mut canvas, random, Stroke::bowed(spine.point(along), reach, -0.08 * side), height, 1.0);
        let shoots = (reach.length() / 34.0) as usize;
        for k in 1..shoots {
            let along = k as f32 / shoots as f32 * 0.9;
            let splay = Vec2::from_angle(random.between(0.55, 0.85) * if k % 2 == 0 { 1.0 } else { -1.0 });
            let reach = splay.rotate(branch.direction(along)) * mix(115.0, 42.0, along) * random.between(0.7, 1.1);
            let height = height + random.between(-0.3, 0.1);
            if (branch.point(along) + reach - SIDE / 2.0).abs().max_element() < SIDE / 2.0 - 36.0 {
                shoot(&mut canvas, random, Stroke::bowed(branch.point(along), reach, 0.0), height, 0.15 + 0.7 * along);
            }
        }
    }
    canvas
}

/// A fan of twigs set with leaves `leaf` texels long, with a ragged, roughly round outline.
fn spray(random: &mut Random, palette: &[Vec3], twigs: usize, leaf: f32) -> Canvas {
    let mut canvas = sheet();
    let middle = Vec2::new(0.5, 0.47) * SIDE;
    let mut wood = vec![twig(&mut canvas, Stroke::bowed(FOOT, Vec2::new(20.0, leaf + 30.0 - SIDE), 0.05), 10.0, 0.3)];
    for n in 0..twigs {
        // Tips spiral inward; each twig springs from the point that gives it a short way back to the foot.
        let out: f32 = (1.0 - n as f32 / twigs as f32).powf(0.56) * random.between(0.92, 1.08);
        let bearing = Vec2::from_angle(n as f32 * 2.4);
        let tip = middle + bearing / bearing.abs().max_element().sqrt() * out * (0.5 * SIDE - 0.7 * leaf);
        let cost = |point: &Vec2| -> f32 { point.distance(tip) + 0.78 * point.distance(FOOT) };
        let forks = wood
            .iter()
            .flat_map(|twig| (1..8).map(|step| twig.point(step as f32 / 9.0)));
        let root = forks.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(FOOT);
        let path = Stroke::bowed(root, tip - root, random.between(-0.14, 0.14));
        wood.push(twig(&mut canvas, path, 3.0 + root.distance(tip) / 130.0, 0.3));
    }
    for twig in &wood {
        let length = twig.path[0].distance(twig.path[2]);
        let layer = random.unit();
        for n in 0..6 {
            let along: f32 = (1.0 - n as f32 * 0.42 * leaf / length).max(0.0);
            let splay = random.between(0.6, 1.3) * if n == 0 { 0.2 } else { (-1.0_f32).powi(n) };
            let reach = Vec2::from_angle(splay).rotate(twig.direction(along)) * leaf * random.between(0.75, 1.15);
            let height = 0.6 * layer + 0.4 * random.unit();
            let colour = pick(random, palette, 0.08) * (0.76 + 0.42 * height);
            if (twig.point(along) + reach - SIDE / 2.0).abs().max_element() < SIDE / 2.0 - 16.0 {
                canvas.stroke(&Stroke {
                    path: Stroke::bowed(twig.point(along), reach, random.between(-0.12, 0.12)),
                    radius: leaf * random.between(0.22, 0.33),
                    outline: Stroke::LEAF,
                    colour: [colour * 0.88, colour * 1.1],
                    height: [height; 2],
                    fold: random.between(-0.08, 0.08),
                });
            }
        }
    }
    canvas
}

/// The four tiles. Each spray's stem starts at the bottom centre of its tile.
pub fn atlas() -> RgbaImage {
    let random = &mut Random::new(11);
    let mut bush = spray(random, &BUSH_LEAVES, 82, 72.0);
    for _ in 0..7 {
        let bunch = SIDE / 2.0 + heading(random) * random.between(90.0, 340.0);
        for _ in 0..3 {
            bush.ball(bunch + heading(random) * 13.0, 10.0, pick(random, &[rgb(182, 54, 44)], 0.15), 2.0);
        }
    }
    let picture = bark();
    let trunk = Canvas::from_fn(SHEET, |place| {
        let pixel = place * TILE as f32;
        (Vec3::from(picture[(pixel.x as u32, pixel.y as u32)].0.map(f32::from)), 0.0)
    });
    strip([spruce(random), spray(random, &LEAVES, 42, 98.0), bush, trunk])
}
