//! When the empty parts of a grass quad may be cut off, and what is left.

use super::outline::Outline;
use crate::stage::{
    grass::{Atlas, Grass},
    view::View,
};

/// Below this alpha in the atlas, the faint rim that mips spread round a tuft begins to show.
const FAINTEST: f32 = 0.04;

/// The outline of each of the atlas's tufts. Six corners save about as much as eight.
pub fn outlines(atlas: &Atlas) -> [Outline; 4] {
    std::array::from_fn(|tile| Outline::of(&atlas.read.picture, tile, 6))
}

/// Whether the quads themselves are on show, and not only their blades. None may then be trimmed or left out.
pub fn quads_show(view: &View, grass: &Grass, is_laid_bare: bool) -> bool {
    let by_coverage = grass.alpha_to_coverage && view.target.samples > 0;
    is_laid_bare || (!by_coverage && grass.alpha_threshold <= FAINTEST * grass.alpha_multiplier)
}
