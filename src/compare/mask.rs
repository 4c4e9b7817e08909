//! Finding whatever lies over a view beside the panels that are known: text, tooltips, other windows.
//!
//! They are where the screenshot differs from the fitted frame and also has sharp level or upright edges that the frame
//! lacks. The second test keeps a true difference between the programs, such as other snow, in the error.

use super::{
    float_image::{FloatImage, Map, colour_error},
    frames::View,
    problem::Problem,
    region::Region,
    screenshot::Screenshot,
    sheet,
};
use crate::land::statistics::percentile;
use glam::{IVec2, UVec2, Vec2};
use image::RgbaImage;

/// The side of the cells that are judged, in pixels.
const CELL: usize = 4;
/// Cells this near one another belong together, as the letters of a line do.
const REACH: i32 = 3;
/// A step of brightness that drawn text has, and the scenes seldom.
const SHARP: f32 = 50.0;
/// The step at the rim of a panel.
const RIM: f32 = 8.0;
/// If more than this share would be masked, it is the fit that is wrong.
const MOST: f32 = 0.4;

/// All that lies over their view, given ours.
pub fn over_view(problem: &Problem, theirs: &Screenshot, view: &View) -> Vec<Region> {
    if problem.masks.is_some() {
        return theirs.masks.clone();
    }

    let size = theirs.crop.size();
    let ours = sheet::stretched(&view.picture, size);
    let areas = theirs.text_areas(problem);
    let mut masks = theirs.masks.clone();
    masks.extend(
        areas
            .first()
            .and_then(|&area| differing_part(&ours, &theirs.picture, area)),
    );

    // Ripples that are out of place look like lettering. So that counts only where the original has some, or if that
    // is not known, on anything but water.
    let lettered = |region: Region| -> Vec<Region> {
        let is_on_water = view
            .is_water
            .nearest((region.start() + region.size() / 2).as_vec2() / size.as_vec2());
        if areas.is_empty() && !theirs.has_panels && !is_on_water {
            return vec![region];
        }
        let parts = areas.iter().map(|&area| region.within(area).shifted(area.start()));
        parts.filter(|part| !part.is_empty()).collect()
    };
    let rest = sheet::patched(&theirs.picture, &ours, &masks);
    masks.extend(find(&FloatImage::new(&ours), &FloatImage::new(&rest), lettered));
    masks
}

/// The rectangle round all that plainly differs in an area.
fn differing_part(ours: &RgbaImage, theirs: &RgbaImage, area: Region) -> Option<Region> {
    let [ours, theirs] = [ours, theirs].map(|picture| FloatImage::new(&area.cut(picture)).blurred());
    let pixels = (0..ours.height).flat_map(|y| (0..ours.width).map(move |x| (x, y)));
    let differing = pixels.filter(|&(x, y)| colour_error(ours.at(x, y), theirs.at(x, y)) > SHARP);
    let corners = differing.map(|(x, y)| [UVec2::new(x as u32, y as u32); 2]);
    let [first, last] = corners.reduce(|[first, last], [pixel, _]| [first.min(pixel), last.max(pixel)])?;
    Some(Region::between(first.saturating_sub(UVec2::splat(3)), (last + 4).min(area.size())).shifted(area.start()))
}

/// The rectangles of `theirs` that are no part of the scene. A box with a rim may lie anywhere. `lettered` is given
/// what looks like bare text, and answers with the parts of it that may be.
pub fn find(ours: &FloatImage, theirs: &FloatImage, lettered: impl Fn(Region) -> Vec<Region>) -> Vec<Region> {
    // Twigs that are a fraction of a pixel apart differ little once blurred.
    let (soft_ours, soft_theirs) = (ours.blurred(), theirs.blurred());
    let errors = Map::from_fn(ours.size() / CELL as u32, |column, row| {
        let pixels = (0..CELL * CELL).map(|at| (CELL * column + at % CELL, CELL * row + at / CELL));
        pixels
            .map(|(x, y)| colour_error(soft_ours.at(x, y), soft_theirs.at(x, y)))
            .sum::<f32>()
            / (CELL * CELL) as f32
    });
    let limit = 12.0 + 3.0 * percentile(errors.values.iter().copied(), 0.5);
    let mut foreign = Map::from_fn(errors.size(), |column, row| errors.at(column, row) > limit);

    let change = FloatImage::from_fn(ours.size(), |x, y| theirs.at(x, y) - ours.at(x, y));
    let mut masks = Vec::new();
    while let Some((start, end)) = take_cluster(&mut foreign) {
        // A cell to spare takes in a JPEG's ringing.
        let start = start.saturating_sub(UVec2::ONE) * CELL as u32;
        let region = Region::between(start, ((end + 1) * CELL as u32).min(ours.size()));
        match kind_of(ours, theirs, &change, region) {
            Kind::Boxed => masks.push(region),
            Kind::Lettering => masks.extend(lettered(region)),
            Kind::Scene => {}
        }
    }

    // What is written on a panel needs no mask of its own.
    let covers = |outer: &Region, inner: &Region| outer != inner && inner.within(*outer).size() == inner.size();
    let outermost = masks
        .iter()
        .filter(|inner| !masks.iter().any(|outer| covers(outer, inner)));
    let masks: Vec<Region> = outermost.copied().collect();

    let area: u32 = masks.iter().map(|mask| mask.width * mask.height).sum();
    if area as f32 > MOST * ours.values.len() as f32 { Vec::new() } else { masks }
}

/// Clears one cluster of marked cells, and gives its first cell and the one past its last.
fn take_cluster(marked: &mut Map<bool>) -> Option<(UVec2, UVec2)> {
    let first = marked.values.iter().position(|&marked| marked)?;
    marked.values[first] = false;

    let first = IVec2::new((first % marked.width) as i32, (first / marked.width) as i32);
    let (mut low, mut high, mut waiting) = (first, first, vec![first]);
    while let Some(cell) = waiting.pop() {
        (low, high) = (low.min(cell), high.max(cell));
        let from = (cell - REACH).max(IVec2::ZERO);
        let to = (cell + REACH).min(marked.size().as_ivec2() - 1);
        for y in from.y..=to.y {
            for x in from.x..=to.x {
                if std::mem::take(&mut marked.values[y as usize * marked.width + x as usize]) {
                    waiting.push(IVec2::new(x, y));
                }
            }
        }
    }
    Some((low.as_uvec2(), high.as_uvec2() + 1))
}

/// What a region that differs looks like.
enum Kind {
    /// It has a straight rim that our frame lacks.
    Boxed,
    /// It has sharp edges that our frame lacks.
    Lettering,
    Scene,
}

fn kind_of(ours: &FloatImage, theirs: &FloatImage, change: &FloatImage, region: Region) -> Kind {
    let (start, size) = (region.start().max(UVec2::ONE), region.size());
    let pixels = (start.y..region.end().y).flat_map(|y| (start.x..region.end().x).map(move |x| UVec2::new(x, y)));
    let steps = |image: &FloatImage, pixel: UVec2| {
        let (x, y) = (pixel.x as usize, pixel.y as usize);
        Vec2::new(colour_error(image.at(x, y), image.at(x - 1, y)), colour_error(image.at(x, y), image.at(x, y - 1)))
    };

    let (mut gained, mut lost) = (0, 0);
    let (mut columns, mut rows) = (vec![0; size.x as usize], vec![0; size.y as usize]);
    for pixel in pixels {
        let gain = steps(theirs, pixel) - steps(ours, pixel);
        gained += u32::from(gain.max_element() > SHARP);
        lost += u32::from(gain.min_element() < -SHARP);

        let rim = steps(theirs, pixel).min(steps(change, pixel));
        columns[(pixel.x - region.x) as usize] += u32::from(rim.x > RIM);
        rows[(pixel.y - region.y) as usize] += u32::from(rim.y > RIM);
    }

    // A rim is a long line that stands out from the others.
    let has_rim = |lines: &[u32], length: u32| {
        let usual = lines.iter().sum::<u32>() / lines.len() as u32;
        length >= 40
            && lines
                .iter()
                .any(|&count| count > length * 2 / 3 && count > usual + length / 4)
    };
    if has_rim(&rows, size.x) && has_rim(&columns, size.y) {
        Kind::Boxed
    } else if gained > 2 * lost + 12 && gained > size.element_product() / 100 {
        Kind::Lettering
    } else {
        Kind::Scene
    }
}
