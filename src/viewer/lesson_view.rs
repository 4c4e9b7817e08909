//! A lesson in the window: its text, which follows the page as that is saved, and its diagram.

use super::{watch::Watch, window::fonts};
use crate::course::{Course, lesson::Lesson};
use crate::gl::{Gpu, Sampling, Texture};
use crate::scene::Request;
use anyhow::Result;
use image::{DynamicImage, Rgba, RgbaImage, imageops};
use std::rc::Rc;

/// The most texels along a diagram's side.
pub const LARGEST_DIAGRAM: u32 = 2048;

pub struct LessonView {
    pub lesson: Rc<Lesson>,
    pub diagram: Option<Texture>,
    /// Whether the diagram shows in place of the picture.
    pub diagram_is_large: bool,
    pub page_watch: Watch,
}

impl LessonView {
    /// The lesson whose scene is asked for, if any. A heightmap of the user's ends it: its steps are about its own land.
    pub fn of(gpu: &Gpu, course: &Course, request: &Request) -> Result<Option<Self>> {
        let name = course.lesson_of(request).filter(|_| request.heightmap.is_none());
        name.map(|name| Self::new(gpu, course, name)).transpose()
    }

    pub fn new(gpu: &Gpu, course: &Course, name: &str) -> Result<Self> {
        let lesson = Lesson::read(course, name)?;
        fonts::want(&course.text(&format!("lessons/{name}.md"))?);

        let sampling = Sampling::new(glow::LINEAR_MIPMAP_LINEAR, glow::CLAMP_TO_EDGE);
        let upload = |picture: RgbaImage| Texture::from_picture(gpu, "diagram", &on_paper(picture), sampling);
        Ok(Self {
            diagram: lesson.diagram(course)?.map(upload).transpose()?,
            diagram_is_large: false,
            page_watch: Watch::new(course.path().map(|_| lesson.page.path())),
            lesson: Rc::new(lesson),
        })
    }
}

/// A picture of a size that suits a texture, and white where it was transparent, as a drawing program showed it.
fn on_paper(mut picture: RgbaImage) -> RgbaImage {
    if picture.width().max(picture.height()) > LARGEST_DIAGRAM {
        picture = DynamicImage::from(picture)
            .thumbnail(LARGEST_DIAGRAM, LARGEST_DIAGRAM)
            .into_rgba8();
    }

    let mut paper = RgbaImage::from_pixel(picture.width(), picture.height(), Rgba([u8::MAX; 4]));
    imageops::overlay(&mut paper, &picture, 0, 0);
    paper
}
