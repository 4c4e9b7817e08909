//! The 3D view of a picture, made ready to be fitted.

use super::{
    plate::Plate,
    problem::Problem,
    region::{Region, same_shape},
};
use glam::{UVec2, Vec2};
use image::RgbaImage;

/// More rows than this would add time, and little else.
const MOST_ROWS: u32 = 720;

/// The view to be matched.
pub struct Screenshot {
    /// Where it lies in the picture.
    pub crop: Region,
    /// Its own pixels.
    pub picture: RgbaImage,
    /// Its colours, at the size that the finest frames are drawn.
    pub plate: Plate,
    /// What the user has masked, counted from the corner of the crop.
    pub masks: Vec<Region>,
}

impl Screenshot {
    /// Cuts the view out of a picture.
    pub fn new(picture: &RgbaImage, crop: Region, problem: &Problem) -> Self {
        let picture = crop.cut(picture);

        // A desktop may have stretched the scene's own window.
        let stretched = same_shape(crop.size(), problem.size) && crop.height > problem.size.y;
        let size = with_rows(if stretched { problem.size } else { crop.size() }, MOST_ROWS);
        Self {
            crop,
            plate: Plate::new(&picture).resized(size),
            picture,
            masks: problem.masks.iter().flatten().map(|mask| mask.within(crop)).collect(),
        }
    }

    /// Width over height.
    pub fn aspect(&self) -> f32 {
        self.crop.width as f32 / self.crop.height as f32
    }

    /// A size of its shape, with at most this many rows.
    pub fn size_with(&self, rows: u32) -> UVec2 {
        with_rows(self.plate.size(), rows)
    }

    /// Its colours, with at most this many rows.
    pub fn shrunk(&self, rows: u32) -> Plate {
        self.plate.resized(self.size_with(rows))
    }

    /// Whether the user has masked a uv.
    pub fn is_masked(&self, uv: Vec2) -> bool {
        self.masks
            .iter()
            .any(|mask| mask.contains((uv * self.crop.size().as_vec2()).as_uvec2()))
    }
}

fn with_rows(size: UVec2, most: u32) -> UVec2 {
    let scale = (most as f32 / size.y as f32).min(1.0);
    (size.as_vec2() * scale).round().as_uvec2().max(UVec2::ONE)
}
