//! The 3D view of a picture, made ready to be fitted.

use super::{
    crop,
    float_image::FloatImage,
    panels,
    problem::Problem,
    region::{Region, same_shape},
};
use glam::{UVec2, Vec2};
use image::RgbaImage;

/// More rows than this would add time, and little else.
const MOST_ROWS: u32 = 720;

/// Where a picture has its 3D view.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// The view, in the picture.
    pub crop: Region,
    /// The size that it was drawn at. It is not the crop's if the picture has been scaled since.
    pub size: UVec2,
    /// What is left out of the error, in the picture.
    pub masks: Vec<Region>,
}

impl Layout {
    /// A view that has not been scaled.
    pub fn unscaled(crop: Region, masks: Vec<Region>) -> Self {
        Self { crop, size: crop.size(), masks }
    }

    /// The likeliest view of a picture, before any frame has been drawn.
    pub fn guessed(picture: &RgbaImage, problem: &Problem) -> Self {
        let Screenshot { crop, size, masks, .. } = Screenshot::new(picture, crop::find(picture, problem)[0], problem);
        Self {
            crop,
            size,
            masks: masks.iter().map(|mask| mask.shifted(crop.start())).collect(),
        }
    }

    /// The masks, counted from the corner of the crop.
    pub fn masks_in_crop(&self) -> Vec<Region> {
        self.masks.iter().map(|mask| mask.within(self.crop)).collect()
    }
}

/// The view to be matched.
#[derive(Clone)]
pub(super) struct Screenshot {
    /// Where it lies in the picture.
    pub crop: Region,
    /// The size that it was drawn at.
    pub size: UVec2,
    /// Whether it shows the original's panels, which make that size certain.
    pub has_panels: bool,
    /// Its own pixels.
    pub picture: RgbaImage,
    /// Its colours, at the size that the finest frames are matched.
    pub image: FloatImage,
    /// Its panels, or what the user has masked, counted from the corner of the crop.
    pub masks: Vec<Region>,
}

impl Screenshot {
    /// Cuts the view out of a picture.
    pub fn new(picture: &RgbaImage, crop: Region, problem: &Problem) -> Self {
        let picture = crop.cut(picture);
        let colours = FloatImage::new(&picture);
        let panels = problem
            .original
            .and_then(|original| panels::find(&colours, original.panels));

        // A desktop may have stretched the scene's own window, and a web page shrunk an original's.
        let may_be_scaled = crop.height > problem.size.y || problem.original.is_some();
        let size = match &panels {
            Some(panels) => {
                let height = (crop.height as f32 / panels.scale).round();
                Vec2::new(height * crop.width as f32 / crop.height as f32, height)
                    .round()
                    .as_uvec2()
            }
            None if may_be_scaled && same_shape(crop.size(), problem.size) => problem.size,
            None => crop.size(),
        };

        let has_panels = panels.is_some();
        let masks = match &problem.masks {
            Some(masks) => masks.iter().map(|mask| mask.within(crop)).collect(),
            None => panels.map(|panels| panels.masks).unwrap_or_default(),
        };
        let image = colours.resized(with_rows(size.min(crop.size()), MOST_ROWS));
        Self { crop, size, has_panels, picture, image, masks }
    }

    /// The view of another frame of the same video. Panels may have been shown or hidden since.
    pub fn following(picture: &RgbaImage, layout: &Layout, problem: &Problem) -> Self {
        let Layout { crop, size, .. } = *layout;
        let picture = crop.cut(picture);
        let colours = FloatImage::new(&picture);

        let scale = crop.height as f32 / size.y as f32;
        let panels = problem
            .original
            .and_then(|original| panels::at_scale(&colours, original.panels, scale));
        let has_panels = panels.is_some();
        let masks = match panels {
            Some(panels) if problem.masks.is_none() => panels.masks,
            _ => layout.masks_in_crop(),
        };
        let image = colours.resized(with_rows(size.min(crop.size()), MOST_ROWS));
        Self { crop, size, has_panels, picture, image, masks }
    }

    /// The same view, taken as drawn at its own size.
    pub fn unscaled(&self) -> Self {
        let image = FloatImage::new(&self.picture).resized(with_rows(self.crop.size(), MOST_ROWS));
        Self { size: self.crop.size(), image, ..self.clone() }
    }

    /// Where its original may have written text, counted from the corner of the crop.
    pub fn text_areas(&self, problem: &Problem) -> Vec<Region> {
        let scale = self.crop.height as f32 / self.size.y as f32;
        let areas = problem.original.iter().flat_map(|original| original.text);
        areas
            .map(|area| area.region(self.crop.size(), scale, Vec2::ZERO))
            .collect()
    }

    /// Width over height.
    pub fn aspect(&self) -> f32 {
        self.size.x as f32 / self.size.y as f32
    }

    /// The size to draw it at, with at most this many rows.
    pub fn drawn_size(&self, rows: u32) -> UVec2 {
        with_rows(self.size, rows.min(2 * MOST_ROWS))
    }

    /// The size to match it at, with at most this many rows.
    pub fn size_with(&self, rows: u32) -> UVec2 {
        with_rows(self.image.size(), rows)
    }

    /// Its colours, with at most this many rows.
    pub fn shrunk(&self, rows: u32) -> FloatImage {
        self.image.resized(self.size_with(rows))
    }

    /// Whether a uv is masked.
    pub fn is_masked(&self, uv: Vec2) -> bool {
        let pixel = (uv * self.crop.size().as_vec2()).as_uvec2();
        self.masks.iter().any(|mask| mask.contains(pixel))
    }
}

fn with_rows(size: UVec2, most: u32) -> UVec2 {
    let scale = (most as f32 / size.y as f32).min(1.0);
    (size.as_vec2() * scale).round().as_uvec2().max(UVec2::ONE)
}
