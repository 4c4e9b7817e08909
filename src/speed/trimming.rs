//! When the empty parts of a grass quad may be cut off, and what is left.

use super::silhouettes::{Silhouettes, TILES};
use crate::stage::{grass::Grass, view::View};
use glam::Vec2;

/// Below this alpha in the atlas, the faint rim that mips spread round a tuft begins to show.
const FAINTEST: f32 = 0.04;
/// Compressed mips are a little off, so a little less alpha than the test asks for is kept too.
const TO_SPARE: f32 = 0.9;

/// A triangle strip for each level and tile, all of the same length.
pub struct Strips {
    /// Makes one from the points that it must hold.
    cut: fn(&[Vec2]) -> Vec<Vec2>,
    /// The least alpha that they were cut to hold.
    faintest: Option<f32>,
    /// Their corners, level by level.
    pub corners: Vec<Vec2>,
    /// How many each has.
    pub length: usize,
}

impl Strips {
    /// None yet.
    pub fn new(cut: fn(&[Vec2]) -> Vec<Vec2>) -> Self {
        Self { cut, faintest: None, corners: Vec::new(), length: cut(&[]).len() }
    }

    /// Cuts them anew if the alpha test has changed.
    pub fn follow(&mut self, silhouettes: &Silhouettes, grass: &Grass) {
        let faintest = (TO_SPARE * grass.alpha_threshold / grass.alpha_multiplier).max(FAINTEST);
        if self.faintest.replace(faintest) != Some(faintest) {
            let rims = silhouettes.rims(faintest);
            self.corners = rims.iter().flat_map(|rim| (self.cut)(rim)).collect();
        }
    }

    /// One of them.
    pub fn of(&self, level: usize, tile: usize) -> &[Vec2] {
        &self.corners[(level * TILES + tile) * self.length..][..self.length]
    }
}

/// Whether the quads themselves are on show, and not only their blades. None may then be trimmed or left out.
pub fn quads_show(view: &View, grass: &Grass, is_laid_bare: bool) -> bool {
    let by_coverage = grass.alpha_to_coverage && view.target.samples > 0;
    is_laid_bare || (!by_coverage && grass.alpha_threshold <= FAINTEST * grass.alpha_multiplier)
}
