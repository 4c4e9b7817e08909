//! The built-in heightmaps: laid out from a few outlines and ridges, then weathered.

mod sculpt;
mod small;
mod valley;

pub use small::{hilltop, island, lake, meadow};
pub use valley::valley;

use crate::land::grid::Grid;
use image::{GrayImage, ImageBuffer, Luma};

/// Heights in 0..1 as 16-bit grey. Steep ground, where no one can see it, gives up its low bits to keep the file small.
pub fn heights(grid: Grid) -> ImageBuffer<Luma<u16>, Vec<u16>> {
    ImageBuffer::from_fn(grid.columns as u32, grid.rows as u32, |column, row| {
        let at =
            |right: isize, down: isize| -> f32 { 65535.0 * grid.clamped(column as isize + right, row as isize + down) };
        let rise: f32 = (at(1, 0) - at(-1, 0)).hypot(at(0, 1) - at(0, -1)) / 2.0;
        let step: f32 = (1 << ((rise / 8.0) as u32).clamp(1, 8).ilog2()) as f32;
        Luma([((at(0, 0) / step).round() * step) as u16])
    })
}

/// A mask in 0..1 as 8-bit grey.
pub fn mask(grid: Grid) -> GrayImage {
    GrayImage::from_fn(grid.columns as u32, grid.rows as u32, |column, row| {
        Luma([(grid.at(column as usize, row as usize) * 255.0).round() as u8])
    })
}
