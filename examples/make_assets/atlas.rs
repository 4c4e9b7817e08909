//! Turns four cut-out paintings into one RGBA strip whose mipmaps have no dark fringe.

use crate::canvas::{Canvas, EMPTY, bytes};
use glam::{Vec3, Vec4, Vec4Swizzles};
use image::{Rgba, RgbaImage};

/// Pixels along the side of a tile.
pub const TILE: usize = 256;
/// Texels along the side of the canvas that a tile is painted on.
pub const SHEET: usize = 1024;

/// An empty canvas for one tile.
pub fn sheet() -> Canvas {
    Canvas::from_fn(SHEET, |_| (Vec3::ZERO, EMPTY))
}

/// A square of premultiplied colours at half the size.
fn halved(level: &[Vec4]) -> Vec<Vec4> {
    let size = level.len().isqrt() / 2;
    let mean = |x: usize, y: usize| {
        (0..4)
            .map(|n| level[(2 * y + n / 2) * 2 * size + 2 * x + n % 2])
            .sum::<Vec4>()
            / 4.0
    };
    (0..size * size)
        .map(|index| mean(index % size, index / size))
        .collect()
}

/// The tiles side by side. A clear pixel takes its colour from the first mipmap in which it is not clear.
pub fn strip(tiles: [Canvas; 4]) -> RgbaImage {
    let pyramids: [Vec<Vec<Vec4>>; 4] = tiles.map(|tile| {
        let premultiply =
            |&(colour, height): &(Vec3, f32)| if height > EMPTY { colour.extend(1.0) } else { Vec4::ZERO };
        let painted: Vec<Vec4> = tile.texels.iter().map(premultiply).collect();
        std::iter::successors(Some(painted), |level| (level.len() > 1).then(|| halved(level)))
            .filter(|level| level.len() <= TILE * TILE)
            .collect()
    });
    RgbaImage::from_fn(4 * TILE as u32, TILE as u32, |x, y| {
        let pyramid = &pyramids[x as usize / TILE];
        let x = x as usize % TILE;
        let y = y as usize;
        let at = |level: usize| -> Vec4 { pyramid[level][(y >> level) * (TILE >> level) + (x >> level)] };
        let source = (0..pyramid.len())
            .map(at)
            .find(|texel| texel.w > 0.0)
            .unwrap_or(Vec4::W);
        // Steps of four cannot be seen in foliage, and make the file a third smaller.
        let [red, green, blue] = bytes((source.xyz() / source.w / 4.0).round() * 4.0);
        Rgba([red, green, blue, (at(0).w * 255.0).round() as u8])
    })
}
