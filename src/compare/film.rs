//! A frame of the film that sets their video beside ours, over a graph of the error.

use super::{
    sheet::{self, GAP, LINE, PAPER, STRIPE},
    track::Tracked,
};
use glam::{UVec2, Vec2};
use image::{Rgba, RgbaImage, imageops};

const GRAPH_HEIGHT: u32 = 96;
/// The error at the graph's top, in levels of 255. It has a line for each quarter of that.
const GRAPH_TOP: f64 = 12.0;
/// The most seconds that the graph shows at once.
const GRAPH_SECONDS: f64 = 30.0;
const RULE: Rgba<u8> = Rgba([52, 58, 64, 255]);
const LOST: Rgba<u8> = Rgba([255, 110, 70, 255]);

/// The layout of one film, and the errors so far.
pub struct SideBySide {
    /// The size of each of the two pictures.
    view: UVec2,
    /// The seconds across the graph.
    span: f64,
    /// The time, the error and whether the camera was found, for each frame.
    errors: Vec<(f64, f64, bool)>,
}

impl SideBySide {
    /// For views of this size, from a video of so many seconds.
    pub fn new(view: UVec2, seconds: Option<f64>) -> Self {
        Self {
            view,
            span: seconds.unwrap_or(GRAPH_SECONDS).clamp(0.1, GRAPH_SECONDS),
            errors: Vec::new(),
        }
    }

    /// The size of its frames. A video's sides have to be even.
    pub fn size(&self) -> UVec2 {
        UVec2::new(2 * self.view.x + 3 * GAP, self.view.y + 2 * LINE + GRAPH_HEIGHT + GAP)
            .map(|side| side.next_multiple_of(2))
    }

    /// The next frame.
    pub fn frame(&mut self, Tracked { at, picture, fit }: &Tracked) -> RgbaImage {
        let mut frame = RgbaImage::from_pixel(self.size().x, self.size().y, PAPER);
        let ours = if fit.doubt.is_none() { "ours" } else { "ours (camera not sure)" };
        let columns = [("theirs", &fit.layout.crop.cut(picture)), (ours, &fit.ours)];
        for ((label, picture), left) in columns.into_iter().zip([GAP, self.view.x + 2 * GAP]) {
            imageops::replace(&mut frame, &sheet::stretched(picture, self.view), left.into(), LINE.into());
            sheet::write(&mut frame, label, UVec2::new(left, 0), self.view.x);
        }

        let caption = format!("{at:5.1} s   mean error {:.2}, on a scale of 0 to {GRAPH_TOP} levels", fit.mean_error);
        sheet::write(&mut frame, &caption, UVec2::new(GAP, LINE + self.view.y), 2 * self.view.x);
        self.errors.push((*at, fit.mean_error, fit.doubt.is_none()));
        self.errors.retain(|&(then, ..)| then >= at - self.span);
        self.draw_graph(&mut frame, (at - self.span).max(0.0));
        frame
    }

    fn draw_graph(&self, frame: &mut RgbaImage, start: f64) {
        let corner = UVec2::new(GAP, self.view.y + 2 * LINE).as_vec2();
        let size = UVec2::new(2 * self.view.x + GAP - 2, GRAPH_HEIGHT - 2).as_vec2();
        let mut line = |from: Vec2, to: Vec2, colour: Rgba<u8>, width: u32| {
            let steps = ((to - from) * size).length().ceil().max(1.0);
            for step in 0..=steps as u32 {
                let pixel = (corner + from.lerp(to, step as f32 / steps) * size).as_uvec2();
                (0..width * width).for_each(|at| frame.put_pixel(pixel.x + at % width, pixel.y + at / width, colour));
            }
        };

        for height in [0.0, 0.25, 0.5, 0.75, 1.0] {
            line(Vec2::new(0.0, height), Vec2::new(1.0, height), RULE, 1);
        }
        let point = |&(at, error, _): &(f64, f64, bool)| {
            Vec2::new(((at - start) / self.span) as f32, 1.0 - (error / GRAPH_TOP) as f32).clamp(Vec2::ZERO, Vec2::ONE)
        };
        for pair in self.errors.windows(2) {
            line(point(&pair[0]), point(&pair[1]), if pair[1].2 { STRIPE } else { LOST }, 2);
        }
    }
}
