//! Whether a fit is to be believed.
//!
//! The mean error cannot say: a dark meadow from the wrong place scores as well as a bright one through a coarse JPEG.
//! What tells is whether the fine detail of the two pictures lies in the same places.

use super::{
    float_image::{FloatImage, Map, uv_of},
    frames::View,
    region::Region,
    screenshot::Screenshot,
};
use glam::Vec3A;

/// The side of the squares that are judged, in pixels.
const SIDE: usize = 10;
const MARGIN: usize = 2;
/// The least variance of a square, over both pictures and all channels, that counts as detail.
const DETAIL: f32 = 40.0;
/// The share of the detail that has to agree.
const ENOUGH: f32 = 0.85;
/// The share of a picture that has to be land.
const LEAST_LAND: f32 = 0.01;
/// Above this mean error the pictures differ plainly, wherever the camera is.
const PLAIN_ERROR: f64 = 10.0;

/// How far two pictures agree.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// The share of the squares with detail that agree: of those on land or of all, whichever is less.
    pub agreement: f32,
    /// The share of all of them that agree.
    overall: f32,
    /// The same, even where water does not count.
    pub with_water: f32,
    /// The share of the squares that show detail on land. The sky says little of where the eye is.
    land_share: f32,
}

impl Verdict {
    /// The pictures are judged with this many rows, where two drivers' grass looks the same.
    pub const ROWS: u32 = 240;

    /// Judges our view against theirs. The masks are counted from the corner of the crop.
    pub fn new(view: &View, screenshot: &Screenshot, masks: &[Region]) -> Self {
        // A picture that has been shrunk has kept little of its finest detail.
        let is_shrunk = screenshot.crop.height < screenshot.size.y;
        let theirs =
            &screenshot.shrunk(Self::ROWS.min(if is_shrunk { screenshot.crop.height * 2 / 3 } else { u32::MAX }));
        let ours = &view.image.resized(theirs.size());

        // A JPEG smears the window's frame over the outermost pixels.
        let inner = ours.size() - 2 * MARGIN as u32;
        let squares = Map::from_fn(inner / SIDE as u32, |x, y| (MARGIN + SIDE * x, MARGIN + SIDE * y));
        let (mut sky, mut land, mut water): (Vec<bool>, Vec<bool>, Vec<bool>) = Default::default();
        for &(x, y) in &squares.values {
            let uv = uv_of(x + SIDE / 2, y + SIDE / 2, ours.size());
            let corner = |by: usize| (uv_of(x + by, y + by, ours.size()) * screenshot.crop.size().as_vec2()).as_uvec2();
            let square = Region::between(corner(0), corner(SIDE));
            let masked = masks.iter().any(|mask| mask.within(square).size().min_element() > 0);
            if let Some(agrees) = agrees(ours, theirs, x, y).filter(|_| !masked) {
                match (view.inverse_depth.nearest(uv), view.is_water.nearest(uv)) {
                    (0.0, _) => sky.push(agrees),
                    (_, false) => land.push(agrees),
                    (_, true) => water.push(agrees),
                }
            }
        }

        // A Nature Scene in flight draws its reflection half a step early, so water counts only for want of land.
        let with_water = [&sky[..], &land, &water].concat();
        if land.len() < squares.values.len() / 20 {
            land.extend(water);
        }
        let all = [&sky[..], &land].concat();

        let share =
            |votes: &[bool]| 1.0 - votes.iter().filter(|&&vote| !vote).count() as f32 / votes.len().max(1) as f32;
        let land_share = land.len() as f32 / squares.values.len().max(1) as f32;
        Self {
            agreement: if land_share > LEAST_LAND {
                share(&all).min(share(&land))
            } else {
                share(&all)
            },
            overall: share(&all),
            with_water: share(&with_water),
            land_share,
        }
    }

    /// Whether the pictures show the same thing, so that looking further would be in vain.
    pub fn matches(&self) -> bool {
        self.agreement >= ENOUGH
    }

    /// Whether so much agrees that the camera is near, though the pictures may differ.
    pub fn is_near(&self) -> bool {
        self.overall > 0.6 && self.agreement > 0.3
    }

    /// Whether so little agrees that no refinement will help.
    pub fn is_hopeless(&self) -> bool {
        self.agreement < 0.03 && self.overall < 0.1
    }

    /// Why the camera should not be trusted, if there is a reason.
    pub fn doubt(&self, mean_error: f64) -> Option<String> {
        if !self.matches() {
            Some(format!("only {:.0}% of the detail lines up", (100.0 * self.agreement).floor()))
        } else if self.land_share <= LEAST_LAND {
            Some("the view shows too little land to tell where the eye is".into())
        } else if mean_error > PLAIN_ERROR {
            Some(format!("the shapes line up, but the colours are off by {mean_error:.0} levels"))
        } else {
            None
        }
    }
}

/// Whether a square has the same structure in both, or `None` if it has none in either.
fn agrees(ours: &FloatImage, theirs: &FloatImage, x: usize, y: usize) -> Option<bool> {
    let [ours, theirs] = [ours, theirs].map(|image| {
        let square: Vec<Vec3A> = (0..SIDE * SIDE)
            .map(|at| image.at(x + at % SIDE, y + at / SIDE))
            .collect();
        let mean = square.iter().sum::<Vec3A>() / square.len() as f32;
        square.into_iter().map(move |colour| colour - mean)
    });
    let (mut spread, mut mismatch) = (0.0, 0.0);
    for (ours, theirs) in ours.zip(theirs) {
        spread += ours.length_squared() + theirs.length_squared();
        mismatch += ours.distance_squared(theirs);
    }
    (spread > DETAIL * (SIDE * SIDE) as f32).then_some(mismatch < 0.3 * spread)
}
