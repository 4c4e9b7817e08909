//! Whole skies in one picture.

use super::geometry::{self, BACK, BOTTOM, FRONT, LEFT, RIGHT, TOP};
use super::{cube::CubeMap, panorama, seams};
use image::{RgbaImage, imageops};

/// The column and row of each face, in OpenGL's order.
type Cells = [(u32, u32); 6];

/// How a picture holds a sky, which its proportions tell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    /// Equirectangular, 2:1.
    Panorama,
    /// Faces in cells, so many across and down.
    Cells(u32, u32),
}

impl Layout {
    /// The layout for a size, allowing for pictures that were scaled or cropped by a few pixels.
    pub fn of(width: u32, height: u32) -> Option<Self> {
        let is = |across: u32, down: u32| -> bool {
            let ratio = (width as f32 * down as f32) / (height as f32 * across as f32);
            width >= across && height >= down && (ratio - 1.0).abs() < 0.015
        };
        let cells = [(4, 3), (3, 4), (6, 1), (1, 6)]
            .into_iter()
            .find(|&(across, down)| is(across, down));
        cells
            .map(|(across, down)| Self::Cells(across, down))
            .or(is(2, 1).then_some(Self::Panorama))
    }

    pub fn cut(self, picture: &RgbaImage) -> CubeMap {
        let Self::Cells(across, down) = self else {
            return CubeMap::from_faces(panorama::to_faces(picture));
        };
        let sheet = Sheet { picture, across, down };
        match (across, down) {
            (4, 3) => seams::arrange(sheet.faces([(2, 1), (0, 1), sheet.arm(0), sheet.arm(2), (1, 1), (3, 1)])),
            (3, 4) => {
                let stands = sheet.detail((0, 1)) + sheet.detail((2, 1)) >= sheet.detail((0, 2)) + sheet.detail((2, 2));
                let (bar, far): (u32, u32) = if stands { (1, 3) } else { (2, 0) };
                let mut faces = sheet.faces([(2, bar), (0, bar), (1, bar - 1), (1, bar + 1), (1, bar), (1, far)]);
                // Reached over the bottom or top, the back is upside down.
                imageops::rotate180_in_place(&mut faces[BACK]);
                seams::arrange(faces)
            }
            _ => sheet.strip(),
        }
    }
}

struct Sheet<'a> {
    picture: &'a RgbaImage,
    across: u32,
    down: u32,
}

impl Sheet<'_> {
    /// The pixels wholly inside a cell. Where the size does not divide, those on a border are mixed with the background.
    fn cell(&self, (column, row): (u32, u32)) -> RgbaImage {
        let span = |index: u32, length: u32, cells: u32| -> (u32, u32) {
            let start = (index * length).div_ceil(cells);
            (start, ((index + 1) * length / cells).saturating_sub(start).max(1))
        };
        let (x, width) = span(column, self.picture.width(), self.across);
        let (y, height) = span(row, self.picture.height(), self.down);
        imageops::crop_imm(self.picture, x, y, width, height).to_image()
    }

    fn faces(&self, cells: Cells) -> [RgbaImage; 6] {
        cells.map(|cell| self.cell(cell))
    }

    /// How much a cell differs from the background, which is the colour of most of the picture's corners.
    fn detail(&self, (column, row): (u32, u32)) -> f32 {
        const PROBES: u32 = 16;
        let (width, height) = self.picture.dimensions();
        let corners = [(0, 0), (width - 1, 0), (0, height - 1), (width - 1, height - 1)]
            .map(|(x, y)| geometry::colour(self.picture, x, y));
        let spread = |colour: &glam::Vec4| -> f32 { corners.iter().map(|corner| corner.distance(*colour)).sum() };
        let background = corners
            .into_iter()
            .min_by(|a, b| spread(a).total_cmp(&spread(b)))
            .unwrap_or_default();
        let difference = |probe: u32| -> f32 {
            let x = (2 * (column * PROBES + probe % PROBES) + 1) * width / (2 * PROBES * self.across);
            let y = (2 * (row * PROBES + probe / PROBES) + 1) * height / (2 * PROBES * self.down);
            geometry::colour(self.picture, x, y).distance(background)
        };
        (0..PROBES * PROBES).map(difference).sum::<f32>() / (PROBES * PROBES) as f32
    }

    /// The cell that is in use in the top or bottom row of a lying cross: the second, unless that is empty.
    fn arm(&self, row: u32) -> (u32, u32) {
        let cells: [(u32, u32); 3] = [(2, row), (0, row), (3, row)];
        cells
            .into_iter()
            .fold((1, row), |held, next| if self.detail(next) > 2.0 * self.detail(held) + 8.0 { next } else { held })
    }

    /// A strip is in OpenGL's order, unless it fits far better with its four sides first or last.
    fn strip(&self) -> CubeMap {
        let orders = [
            [RIGHT, LEFT, TOP, BOTTOM, FRONT, BACK],
            [LEFT, FRONT, RIGHT, BACK, TOP, BOTTOM],
            [TOP, BOTTOM, LEFT, FRONT, RIGHT, BACK],
        ];
        let [usual, others @ ..] = orders.map(|order| {
            let mut cells = Cells::default();
            for (index, face) in (0u32..).zip(order) {
                cells[face] = (index % self.across, index / self.across);
            }
            seams::arrange(self.faces(cells))
        });
        others.into_iter().fold(usual, |held, next| {
            if seams::mean_jump(&next.faces) < 0.5 * seams::mean_jump(&held.faces) {
                next
            } else {
                held
            }
        })
    }
}
