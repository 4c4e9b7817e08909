//! The user's picture or video that the frame is compared with.

use crate::{
    compare::{problem::Problem, region::Region, screenshot::Layout, sheet, video::Video},
    gl::{Gpu, Sampling, Texture, target},
    land::field::Land,
    scene::{Request, Scene},
};
use anyhow::Result;
use glam::UVec2;
use image::RgbaImage;

/// A picture of the user's, and what they have said about it.
pub struct Reference {
    /// The picture as it was opened, or a video's latest frame.
    pub picture: RgbaImage,
    pub layout: Layout,
    /// The crop and the masks that the user has given, which a fit keeps.
    pub crop: Option<Region>,
    pub masks: Option<Vec<Region>>,
    /// The size of the scene's own window, which the picture's has taken the place of.
    pub own_size: UVec2,
    /// What the user asked for. A fit keeps the settings that this changes.
    pub asked: Request,
    /// The video, until the window begins to follow it.
    pub video: Option<Video>,
}

impl Reference {
    /// What a fit is told that starts from the scene as it is now.
    pub fn problem(&self, scene: &Scene, is_faithful: bool, land: &Land) -> Result<Problem> {
        let mut scene = scene.clone();
        (scene.settings.frame.width, scene.settings.frame.height) = self.own_size.into();

        let mut problem = Problem::new(&Request { faithful: is_faithful, ..self.asked.clone() }, &scene, land)?;
        (problem.crop, problem.masks) = (self.crop, self.masks.clone());
        Ok(problem)
    }
}

/// A reference on the GPU.
pub struct Uploaded {
    /// All of the picture.
    pub whole: Texture,
    /// Its view, at the size that our frame is drawn. Alpha is 0 where it is masked.
    pub view: Texture,
    pub view_pixels: RgbaImage,
}

impl Uploaded {
    pub fn new(gpu: &Gpu, Reference { picture, layout, .. }: &Reference) -> Result<Self> {
        target::check_size(gpu, UVec2::from(picture.dimensions()).max(layout.size))?;
        let mut masked = picture.clone();
        for (x, y, pixel) in masked.enumerate_pixels_mut() {
            let is_masked = layout.masks.iter().any(|mask| mask.contains(UVec2::new(x, y)));
            pixel[3] = if is_masked { 0 } else { u8::MAX };
        }

        let view_pixels = sheet::stretched(&layout.crop.cut(&masked), layout.size);
        Ok(Self {
            whole: Texture::from_picture(gpu, "their picture", &masked, Sampling::CLAMPED)?,
            view: Texture::from_picture(gpu, "their view", &view_pixels, Sampling::CLAMPED)?,
            view_pixels,
        })
    }
}
