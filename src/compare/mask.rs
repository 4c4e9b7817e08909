//! Finding the panels and text that lie over a view.
//!
//! They are where the screenshot differs from the fitted frame and also has sharp level or upright edges that the frame
//! lacks. The second test keeps a true difference between the programs, such as other snow, in the error.

use super::{
    plate::{Map, Plate, gap},
    region::Region,
};
use crate::land::order;
use glam::{IVec2, UVec2, Vec2};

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

/// The rectangles of `theirs` that are no part of the scene.
pub fn find(ours: &Plate, theirs: &Plate) -> Vec<Region> {
    // Twigs that are a fraction of a pixel apart differ little once blurred.
    let (soft_ours, soft_theirs) = (ours.blurred(), theirs.blurred());
    let errors = Map::from_fn(ours.size() / CELL as u32, |column, row| {
        let pixels = (0..CELL * CELL).map(|at| (CELL * column + at % CELL, CELL * row + at / CELL));
        pixels
            .map(|(x, y)| gap(soft_ours.at(x, y), soft_theirs.at(x, y)))
            .sum::<f32>()
            / (CELL * CELL) as f32
    });
    let mut sorted = errors.values.clone();
    order::sort(&mut sorted);
    let limit = 12.0 + 3.0 * sorted.get(sorted.len() / 2).unwrap_or(&0.0);
    let mut foreign = Map::from_fn(errors.size(), |column, row| errors.at(column, row) > limit);

    let change = Plate::from_fn(ours.size(), |x, y| theirs.at(x, y) - ours.at(x, y));
    let mut masks = Vec::new();
    while let Some((start, end)) = take_cluster(&mut foreign) {
        // A cell to spare takes in a JPEG's ringing.
        let start = start.saturating_sub(UVec2::ONE) * CELL as u32;
        let region = Region::between(start, ((end + 1) * CELL as u32).min(ours.size()));
        if looks_drawn(ours, theirs, &change, region) {
            masks.push(region);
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

/// Whether a region has a straight rim or lettering that our frame lacks.
fn looks_drawn(ours: &Plate, theirs: &Plate, change: &Plate, region: Region) -> bool {
    let (start, size) = (region.start().max(UVec2::ONE), region.size());
    let pixels = (start.y..region.end().y).flat_map(|y| (start.x..region.end().x).map(move |x| UVec2::new(x, y)));
    let steps = |plate: &Plate, pixel: UVec2| {
        let (x, y) = (pixel.x as usize, pixel.y as usize);
        Vec2::new(gap(plate.at(x, y), plate.at(x - 1, y)), gap(plate.at(x, y), plate.at(x, y - 1)))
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
    let boxed = has_rim(&rows, size.x) && has_rim(&columns, size.y);
    boxed || (gained > 2 * lost + 12 && gained > size.element_product() / 100)
}
