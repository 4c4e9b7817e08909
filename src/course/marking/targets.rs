//! An exercise's target pictures as files: for the process that draws an answer, and in a students' copy.

use crate::course::exercise::Exercise;
use crate::format::{Source, texture};
use anyhow::{Result, ensure};
use image::RgbaImage;

/// The folder in a students' copy that has an exercise's pictures.
pub fn folder_of(exercise: &Exercise) -> String {
    format!("exercises/{}", exercise.name)
}

/// The file there of the first view at the size of a window, if the program cannot draw that itself.
pub const LARGE: &str = "large.png";

/// The file of the view with this index.
pub fn file_of(view: usize) -> String {
    format!("{}.png", view + 1)
}

pub fn read(folder: &Source, exercise: &Exercise) -> Result<Vec<RgbaImage>> {
    let mut pictures: Vec<RgbaImage> = Vec::new();
    for (index, view) in exercise.views.iter().enumerate() {
        let file = folder.child(&file_of(index));
        let picture = texture::read(&file)?.picture;
        ensure!(
            view.size == picture.dimensions().into(),
            "{file}: it is not of its view's size; pack the course again"
        );
        pictures.push(picture);
    }
    Ok(pictures)
}
