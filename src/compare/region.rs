//! A rectangle of a picture.

use glam::UVec2;
use image::{RgbaImage, imageops};
use std::{fmt, str::FromStr};

/// A rectangle of pixels, counted from the top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    /// Its first column.
    pub x: u32,
    /// Its first row.
    pub y: u32,
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
}

impl Region {
    /// From `start` up to, but not including, `end`.
    pub fn between(start: UVec2, end: UVec2) -> Self {
        let size = end.saturating_sub(start);
        Self { x: start.x, y: start.y, width: size.x, height: size.y }
    }

    /// All of a picture.
    pub fn whole(picture: &RgbaImage) -> Self {
        Self::between(UVec2::ZERO, picture.dimensions().into())
    }

    /// Its first pixel.
    pub fn start(self) -> UVec2 {
        UVec2::new(self.x, self.y)
    }

    /// Its width and height.
    pub fn size(self) -> UVec2 {
        UVec2::new(self.width, self.height)
    }

    /// The pixel just past its last.
    pub fn end(self) -> UVec2 {
        self.start().saturating_add(self.size())
    }

    /// Whether a pixel lies in it.
    pub fn contains(self, pixel: UVec2) -> bool {
        pixel.cmpge(self.start()).all() && pixel.cmplt(self.end()).all()
    }

    /// The part of it that lies in `outer`, counted from the corner of `outer`.
    pub fn within(self, outer: Self) -> Self {
        let place = |corner: UVec2| corner.clamp(outer.start(), outer.end()) - outer.start();
        Self::between(place(self.start()), place(self.end()))
    }

    /// The same rectangle, counted from a corner that lies `by` up and to the left.
    pub fn shifted(self, by: UVec2) -> Self {
        Self::between(self.start() + by, self.end() + by)
    }

    /// Whether it has no pixels.
    pub fn is_empty(self) -> bool {
        self.size().min_element() == 0
    }

    /// A copy of this part of a picture.
    pub fn cut(self, picture: &RgbaImage) -> RgbaImage {
        imageops::crop_imm(picture, self.x, self.y, self.width, self.height).to_image()
    }

    /// x, y, width and height.
    pub fn to_array(self) -> [u32; 4] {
        [self.x, self.y, self.width, self.height]
    }
}

impl fmt::Display for Region {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{},{},{},{}", self.x, self.y, self.width, self.height)
    }
}

impl FromStr for Region {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers: Option<Vec<u32>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[x, y, width, height]) if width > 0 && height > 0 => Ok(Self { x, y, width, height }),
            _ => Err("expected X,Y,WIDTH,HEIGHT in pixels, such as 8,31,800,600"),
        }
    }
}

/// Whether two sizes have one shape, but for rounding.
pub fn same_shape(a: UVec2, b: UVec2) -> bool {
    let width = f64::from(b.x) * f64::from(a.y) / f64::from(b.y);
    (width - f64::from(a.x)).abs() <= 1.5
}
