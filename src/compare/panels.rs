//! Finding an original's panels by their outlines. They keep their size in its pixels whatever the window's, so they
//! also tell how a screenshot has been scaled.

use super::{float_image::FloatImage, original::Area, region::Region};
use glam::{IVec2, Vec2, Vec3A};
use std::ops::RangeInclusive;

/// The least contrast of an outline, in the measure of [`warmth`].
const FAINTEST: f32 = 30.0;
/// The same for one that has not been scaled.
const SHARP: f32 = 120.0;
/// How many pixels a crop's corner may be off.
const SLACK: i32 = 4;
/// The scales that are tried are the powers of this, from about a quarter to three.
const SCALE_STEP: f32 = 1.005;
const SCALE_STEPS: RangeInclusive<i32> = -270..=225;
/// A panel grows to the right with its longest line of text, by up to this many pixels.
const GROWTH: f32 = 12.0;

/// The panels that a view shows.
pub struct Panels {
    /// The view's pixels for each of the original's.
    pub scale: f32,
    /// What they cover.
    pub masks: Vec<Region>,
    /// How plainly they show.
    pub contrast: f32,
}

/// The panels in a view, if the first of them is there.
pub fn find(view: &FloatImage, panels: &[Area]) -> Option<Panels> {
    let scales = SCALE_STEPS.map(|step| at_scale(view, panels, SCALE_STEP.powi(step)));
    scales.flatten().max_by(|a, b| a.contrast.total_cmp(&b.contrast))
}

/// A crop of a picture that has not been scaled, with its corners moved to where the panels say that they are. A title
/// bar may have the very colour of the sky under it.
pub fn anchored(picture: &FloatImage, crop: Region, panels: &[Area]) -> Region {
    let shift_of = |panel: &Area, rows: RangeInclusive<i32>, top: u32| {
        let corners = panel
            .corners(crop.size(), 1.0)
            .map(|corner| corner + crop.start().with_y(top).as_vec2());
        let shifts = rows.flat_map(|y| (-SLACK..=SLACK).map(move |x| IVec2::new(x, y)));
        let contrasts =
            shifts.map(|shift| (outline_contrast(picture, corners.map(|corner| corner + shift.as_vec2()), 1.0), shift));
        contrasts
            .filter(|(contrast, _)| *contrast > SHARP)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, shift)| shift)
    };

    let Some(shift) = panels.first().and_then(|left| shift_of(left, -SLACK..=SLACK, crop.y)) else {
        return crop;
    };
    let start = crop.start().saturating_add_signed(shift);
    let shift = panels
        .get(1)
        .and_then(|right| shift_of(right, 0..=0, start.y))
        .unwrap_or_default();
    Region::between(start, crop.end().saturating_add_signed(shift).min(picture.size()))
}

/// The panels at a known scale.
pub fn at_scale(view: &FloatImage, panels: &[Area], scale: f32) -> Option<Panels> {
    let contrasts = panels
        .iter()
        .map(|&panel| (panel, outline_contrast(view, panel.corners(view.size(), scale), scale)));
    let mut shown = contrasts
        .enumerate()
        .filter(|(_, (_, contrast))| *contrast > FAINTEST)
        .peekable();
    shown.peek().filter(|(number, _)| *number == 0)?;

    let mut found = Panels { scale, masks: Vec::new(), contrast: 0.0 };
    for (number, (panel, contrast)) in shown {
        // A JPEG rings for a few pixels beside an outline.
        let mut mask = panel.region(view.size(), scale, Vec2::splat(2.0));
        if number == 0 {
            mask.width = (mask.width + (GROWTH * scale) as u32).min(view.size().x - mask.x);
        }
        found.masks.push(mask);
        found.contrast += contrast;
    }
    Some(found)
}

/// The least contrast of a panel's left, top and bottom lines. A scaled view's corner is known only to half a pixel.
fn outline_contrast(view: &FloatImage, [start, end]: [Vec2; 2], scale: f32) -> f32 {
    if start.min_element() < 0.0 || end.cmpgt(view.size().as_vec2()).any() {
        return 0.0;
    }

    let (start, end) = (start + 0.5 * scale, end - 0.5 * scale);
    let beside = (2.0 * scale).max(2.0);
    let line = |from: Vec2, to: Vec2, across: Vec2| {
        let shifted = [-0.4, 0.0, 0.4]
            .map(|shift| line_contrast(view, from + shift * across, to + shift * across, beside * across));
        shifted.into_iter().fold(0.0, f32::max)
    };
    let left = line(start, start.with_y(end.y), Vec2::X);
    let top = line(start, start.with_x(end.x), Vec2::Y);
    let bottom = line(end.with_x(start.x), end, Vec2::Y);
    left.min(top).min(bottom)
}

/// How much warmer a line is than the warmer of its two sides, on average.
fn line_contrast(view: &FloatImage, from: Vec2, to: Vec2, beside: Vec2) -> f32 {
    const TAPS: usize = 10;
    let at = |pixel: Vec2| warmth(view.sample(pixel / view.size().as_vec2()));
    let contrast = |tap: usize| {
        let pixel = from.lerp(to, (tap as f32 + 1.0) / (TAPS as f32 + 1.5));
        at(pixel) - at(pixel + beside).max(at(pixel - beside))
    };
    (0..TAPS).map(contrast).sum::<f32>() / TAPS as f32
}

/// High for a golden outline, even where a JPEG has lost its hue.
fn warmth(colour: Vec3A) -> f32 {
    colour.x + colour.y - colour.z
}
