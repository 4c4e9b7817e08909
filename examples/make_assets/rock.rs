//! Broken rock, close up and as a whole mountain face.

use crate::canvas::{Canvas, bytes, heading, rgb};
use crate::noise::{Cell, cell, fractal, gradient, ramp, sites, warp};
use glam::{Vec2, Vec3};
use image::{Rgb, RgbImage};

/// Overlapping, lopsided pyramids: flat facets that meet in sharp ridges and gullies. About -0.5..0.5.
pub fn facets(seed: u32, place: Vec2, cells: [i32; 2]) -> f32 {
    sites(seed, place, cells, 2).fold(-0.6, |highest, (offset, mut random)| {
        let apex = random.between(0.3, 0.6);
        // No face falls more gently than this, so most pyramids need no closer look.
        let bound = apex - 0.6 * offset.length();
        if bound < highest {
            return highest;
        }
        let local = heading(&mut random).rotate(offset);
        let falls: [f32; 4] = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
            .map(|side| (side + side.perp() * random.between(-0.5, 0.5)).dot(local) * random.between(0.7, 1.6));
        highest.max(bound.min(apex - falls.into_iter().fold(0.0, f32::max)))
    })
}

/// Blocks that have slipped against each other: the height, a tone for the block, and the distance from its joints.
fn blocks(seed: u32, place: Vec2, cells: [i32; 2]) -> (f32, f32, f32) {
    let Cell { offset, border, mut random } = cell(seed, place, cells);
    (
        random.between(-0.5, 0.5) + 0.7 * heading(&mut random).dot(offset),
        random.between(-1.0, 1.0),
        border,
    )
}

/// A weathered cliff: beds that run across the picture, joints, chipped facets, stains and lichen.
pub fn cliff() -> RgbImage {
    let mut canvas = Canvas::from_fn(1024, |place| {
        let bent = warp(71, warp(70, place, 3, 2, 0.022), 22, 4, 0.003);
        let (slab, slab_tone, joint) = blocks(72, bent, [4, 10]);
        let (flake, flake_tone, seam) = blocks(73, bent, [9, 30]);
        let open = ramp(-0.2, 0.5, fractal(74, place, [7, 7], 2, 0.5));
        let crack = ramp(0.05, 0.0, joint) * open + 0.45 * ramp(0.06, 0.0, seam) * (1.0 - open).powi(3);
        let beds = fractal(75, bent + Vec2::Y * slab * 0.03, [2, 30], 3, 0.7);
        let height: f32 = 17.0 * slab + 6.0 * flake * (1.0 - open) + 2.0 * ramp(-0.15, 0.15, beds) - 5.0 * crack
            + 54.0 * facets(76, bent, [6, 9])
            + 17.0 * facets(77, bent, [17, 26])
            + 3.5 * facets(78, bent, [52, 64])
            + 0.7 * fractal(79, place, [100, 130], 3, 0.7);

        let rust = ramp(-0.3, 0.9, fractal(80, bent, [5, 12], 5, 0.65) + 0.3 * slab_tone);
        let streaks = ramp(0.1, 0.9, fractal(81, place, [34, 4], 4, 0.65));
        let grain = fractal(82, place, [40, 48], 4, 1.0);
        let tone =
            1.0 + 0.05 * slab_tone + 0.035 * flake_tone + 0.05 * beds + 0.045 * grain - 0.1 * streaks - 0.3 * crack;
        let stone = rgb(150, 147, 143).lerp(rgb(165, 151, 132), rust) * tone;
        let lichen = |seed: u32, rarity: f32| -> f32 {
            ramp(
                rarity,
                rarity + 0.2,
                0.8 * gradient(seed, place, [9, 9]) + 0.6 * fractal(seed + 1, place, [40, 40], 4, 0.7),
            )
        };
        (
            stone
                .lerp(rgb(186, 190, 168), 0.65 * lichen(83, 0.6))
                .lerp(rgb(172, 164, 92), 0.6 * lichen(85, 0.78)),
            height,
        )
    });
    canvas.light(0.42, 0.36, 0.26);
    canvas.finish(rgb(142, 135, 124))
}

/// A craggy face about 100 m across. Red and green are the normal, +y up the picture; blue is dark in cavities.
pub fn relief() -> RgbImage {
    const SIZE: usize = 512;
    let face = Canvas::from_fn(SIZE, |place| {
        let bent = warp(87, warp(86, place, 4, 2, 0.014), 20, 2, 0.0012);
        let buttresses: f32 = 56.0 * facets(88, bent, [5, 3]) + 26.0 * facets(89, bent, [11, 6]);
        let crags: f32 =
            10.5 * facets(90, bent, [22, 15]) + 3.0 * facets(91, bent, [43, 36]) + 0.6 * facets(92, bent, [89, 84]);
        // Beds dip gently and wrap round the buttresses; each juts out as a ledge and recedes below.
        let bedding: f32 = 14.0 * bent.y + 2.0 * bent.x + buttresses / 34.0 + 0.5 * gradient(93, bent, [2, 9]);
        let bed = bedding.rem_euclid(1.0);
        let ledge: f32 = (ramp(0.0, 0.12, bed) - bed) * ramp(-0.15, 0.45, fractal(94, bent, [6, 13], 2, 0.5));
        (Vec3::ZERO, buttresses + crags + 6.5 * ledge)
    });
    let cracks = face.prominence(2);
    let gullies = face.prominence(9);
    RgbImage::from_fn(SIZE as u32, SIZE as u32, |x, y| {
        let normal = (face.slope(Vec2::new(x as f32, y as f32)) * Vec2::new(-1.0, 1.0))
            .extend(1.0)
            .normalize();
        let open = 0.6 * cracks.at(x as usize, y as usize) + 0.12 * gullies.at(x as usize, y as usize);
        let texel = normal.with_z(0.8 * open.tanh());
        // Steps of eight are lost among the facets, and halve the file.
        Rgb(bytes(128.0 + (texel * 16.0).round() * 8.0))
    })
}
