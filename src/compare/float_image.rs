//! Pictures in floats, for measuring.

use glam::{UVec2, Vec2, Vec3A};
use image::RgbaImage;

/// A value for each pixel, from the top row down. A *uv* is a place in it, from 0 to 1 each way.
#[derive(Clone)]
pub struct Map<T> {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Row after row.
    pub values: Vec<T>,
}

/// Colours, in levels of 255.
pub type FloatImage = Map<Vec3A>;

impl<T: Copy> Map<T> {
    /// Asks for the value of each column and row.
    pub fn from_fn(size: UVec2, mut value: impl FnMut(usize, usize) -> T) -> Self {
        let (width, height) = (size.x as usize, size.y as usize);
        let mut values = Vec::with_capacity(width * height);
        for y in 0..height {
            for x in 0..width {
                values.push(value(x, y));
            }
        }
        Self { width, height, values }
    }

    /// Its width and height.
    pub fn size(&self) -> UVec2 {
        UVec2::new(self.width as u32, self.height as u32)
    }

    /// The value of a pixel.
    #[inline(always)]
    pub fn at(&self, x: usize, y: usize) -> T {
        self.values[y * self.width + x]
    }

    /// The value of the pixel nearest to a uv.
    #[inline(always)]
    pub fn nearest(&self, uv: Vec2) -> T {
        let x = (uv.x * self.width as f32) as usize;
        let y = (uv.y * self.height as f32) as usize;
        self.at(x.min(self.width - 1), y.min(self.height - 1))
    }

    /// Turned upside down.
    pub fn flipped(&self) -> Self {
        Self::from_fn(self.size(), |x, y| self.at(x, self.height - 1 - y))
    }

    /// Each value, with its uv.
    pub fn pixels(&self) -> impl Iterator<Item = (Vec2, T)> {
        (0..self.values.len()).map(|at| (uv_of(at % self.width, at / self.width, self.size()), self.values[at]))
    }
}

/// The uv of a pixel's middle.
#[inline(always)]
pub fn uv_of(x: usize, y: usize, size: UVec2) -> Vec2 {
    Vec2::new(x as f32 + 0.5, y as f32 + 0.5) / size.as_vec2()
}

/// The mean absolute difference of red, green and blue.
#[inline(always)]
pub fn colour_error(a: Vec3A, b: Vec3A) -> f32 {
    (a - b).abs().element_sum() * (1.0 / 3.0)
}

/// How much each channel adds to luma, which a JPEG or a video keeps far better than hue.
pub const LUMA: Vec3A = Vec3A::new(0.299, 0.587, 0.114);

impl FloatImage {
    /// The colours of a picture.
    pub fn new(picture: &RgbaImage) -> Self {
        let (bytes, width) = (picture.as_raw(), picture.width() as usize);
        Self::from_fn(picture.dimensions().into(), |x, y| {
            let at = 4 * (y * width + x);
            Vec3A::new(bytes[at].into(), bytes[at + 1].into(), bytes[at + 2].into())
        })
    }

    /// The colour at a uv, between pixels.
    pub fn sample(&self, uv: Vec2) -> Vec3A {
        let size = self.size().as_vec2();
        let place = (uv * size - 0.5).clamp(Vec2::ZERO, size - 1.0);
        let (x, y) = (place.x as usize, place.y as usize);
        let (right, below) = ((x + 1).min(self.width - 1), (y + 1).min(self.height - 1));
        let row = |y: usize| self.at(x, y).lerp(self.at(right, y), place.x - x as f32);
        row(y).lerp(row(below), place.y - y as f32)
    }

    /// At another size, each new pixel being the mean of the area that it covers.
    pub fn resized(&self, size: UVec2) -> Self {
        if size == self.size() {
            return self.clone();
        }
        let columns = spans(self.width, size.x as usize);
        let rows = spans(self.height, size.y as usize);
        Self::from_fn(size, |x, y| {
            let mut sum = Vec3A::ZERO;
            for &(row, row_share) in &rows[y] {
                for &(column, share) in &columns[x] {
                    sum += self.at(column, row) * (share * row_share);
                }
            }
            sum
        })
    }

    /// Softened by one pixel each way, which takes out jagged edges and JPEG noise.
    pub fn blurred(&self) -> Self {
        let (right, bottom) = (self.width - 1, self.height - 1);
        let across = Self::from_fn(self.size(), |x, y| {
            0.5 * self.at(x, y) + 0.25 * (self.at(x.saturating_sub(1), y) + self.at(right.min(x + 1), y))
        });
        Self::from_fn(self.size(), |x, y| {
            0.5 * across.at(x, y) + 0.25 * (across.at(x, y.saturating_sub(1)) + across.at(x, bottom.min(y + 1)))
        })
    }

    /// The mean [`colour_error`] to an image of the same size, counting no pixel for more than `cap`.
    pub fn capped_error(&self, other: &Self, cap: f32) -> f32 {
        let gaps = self
            .values
            .iter()
            .zip(&other.values)
            .map(|(&a, &b)| f64::from(colour_error(a, b).min(cap)));
        gaps.sum::<f64>() as f32 / self.values.len() as f32
    }
}

/// For each new pixel of a line, the old ones under it and their shares.
fn spans(old: usize, new: usize) -> Vec<Vec<(usize, f32)>> {
    let span = |pixel: usize| {
        let (from, to) = (pixel * old, (pixel + 1) * old);
        let overlap = |under: usize| to.min((under + 1) * new) - from.max(under * new);
        (from / new..to.div_ceil(new))
            .map(|under| (under, overlap(under) as f32 / old as f32))
            .collect()
    };
    (0..new).map(span).collect()
}
