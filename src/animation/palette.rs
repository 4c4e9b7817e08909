//! 255 colours that suit a picture, and dithering with them.

use image::RgbImage;

/// The index that no colour has, which stands for a see-through pixel.
pub const CLEAR: u8 = 255;

/// Bayer's matrix. Unlike error diffusion it stands still from frame to frame, so what does not move does not shimmer.
const ORDER: [[i16; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

/// A palette, with the nearest of its colours to each that has been asked about.
pub struct Palette {
    /// The colours.
    pub colours: [[u8; 3]; CLEAR as usize],
    /// By six bits of each channel; [`CLEAR`] where it is not yet known.
    nearest: Vec<u8>,
}

impl Palette {
    /// The palette for a picture.
    pub fn of(picture: &RgbImage) -> Self {
        let learnt = gif::Frame::from_rgb_speed(picture.width() as u16, picture.height() as u16, picture, 10);
        let mut found: Vec<[u8; 3]> = learnt.palette.unwrap_or_default().as_chunks().0.to_vec();

        // One must make room for the see-through index: the one that is most like its neighbour.
        if found.len() > usize::from(CLEAR) {
            let spare = (1..found.len()).min_by_key(|&index| distance(found[index - 1], found[index]));
            found.remove(spare.unwrap_or(0));
        }

        let colours = std::array::from_fn(|index| found.get(index).copied().unwrap_or_default());
        Self { colours, nearest: vec![CLEAR; 1 << 18] }
    }

    /// How far a picture's colours are from their nearest ones, in levels.
    pub fn error(&mut self, picture: &RgbImage) -> f32 {
        let (mut sum, mut count) = (0.0, 0.0);
        for pixel in picture.pixels().step_by(7) {
            let index = self.nearest(pixel.0);
            sum += f64::from(distance(pixel.0, self.colours[usize::from(index)]));
            count += 1.0;
        }
        (sum / count).sqrt() as f32
    }

    /// The index of each pixel.
    pub fn dither(&mut self, picture: &RgbImage) -> Vec<u8> {
        let index = |(x, y, pixel): (u32, u32, &image::Rgb<u8>)| {
            let nudge = (ORDER[y as usize % 4][x as usize % 4] - 7) / 2;
            self.nearest(
                pixel
                    .0
                    .map(|channel| (i16::from(channel) + nudge).clamp(0, 255) as u8),
            )
        };
        picture.enumerate_pixels().map(index).collect()
    }

    fn nearest(&mut self, colour: [u8; 3]) -> u8 {
        let cell = colour
            .iter()
            .fold(0, |cell, channel| cell << 6 | usize::from(channel >> 2));
        if self.nearest[cell] == CLEAR {
            let middle = colour.map(|channel| channel & !3 | 2);
            let best = (0..CLEAR).min_by_key(|&index| distance(middle, self.colours[usize::from(index)]));
            self.nearest[cell] = best.unwrap_or(0);
        }
        self.nearest[cell]
    }
}

/// The squared distance.
fn distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    a.into_iter()
        .zip(b)
        .map(|(a, b)| u32::from(a.abs_diff(b)).pow(2))
        .sum()
}
