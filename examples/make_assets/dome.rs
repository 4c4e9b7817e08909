//! The sky dome: a shallow cap, like a real layer of cloud, closed underneath by a bowl.

use std::f32::consts::{FRAC_PI_2, TAU};

const RADIUS: f32 = 4200.0;
const APEX: f32 = 900.0;
const DEPTH: f32 = 1800.0;
const SECTORS: usize = 40;
const CAP_RINGS: usize = 15;
const BOWL_RINGS: usize = 4;

/// The text of an OBJ file with positions only, wound to be seen from inside.
pub fn obj() -> String {
    let sphere = (RADIUS * RADIUS + APEX * APEX) / (2.0 * APEX);
    let cap = (1..=CAP_RINGS).map(|ring| {
        let radius = RADIUS * (1.0 - (1.0 - ring as f32 / CAP_RINGS as f32).powf(1.5));
        (radius, ((sphere * sphere - radius * radius).sqrt() - sphere + APEX).max(0.0))
    });
    let bowl = (1..=BOWL_RINGS).map(|ring| {
        let angle = FRAC_PI_2 * (ring as f32 / (BOWL_RINGS + 1) as f32).powf(1.3);
        (RADIUS * angle.cos(), -DEPTH * angle.sin())
    });
    let mut text = format!("o dome\nv 0 {APEX} 0\n");
    for (radius, height) in cap.chain(bowl) {
        for angle in (0..SECTORS).map(|sector| sector as f32 * TAU / SECTORS as f32) {
            text += &format!("v {:.1} {height:.1} {:.1}\n", radius * angle.cos(), radius * angle.sin());
        }
    }
    text += &format!("v 0 -{DEPTH} 0\n");

    let rings = CAP_RINGS + BOWL_RINGS;
    let index = |ring: usize, sector: usize| -> usize {
        if ring == 0 {
            1
        } else {
            (2 + (ring - 1) * SECTORS + sector % SECTORS).min(2 + rings * SECTORS)
        }
    };
    for (ring, sector) in (0..=rings).flat_map(|ring| (0..SECTORS).map(move |sector| (ring, sector))) {
        let [a, b, c, d]: [usize; 4] =
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(down, round)| index(ring + down, sector + round));
        if b != c {
            text += &format!("f {a} {b} {c}\n");
        }
        if a != d {
            text += &format!("f {a} {c} {d}\n");
        }
    }
    text
}
