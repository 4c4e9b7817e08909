//! When the empty parts of a grass quad may be cut off, and what is left.

use super::silhouettes::{Silhouettes, TILES};
use crate::common::{View, grass::Grass};
use glam::Vec2;

/// Below this alpha in the atlas, the faint rim that mips spread round a tuft begins to show.
pub const FAINTEST: f32 = 0.04;
/// Compressed mips are a little off, so a little less alpha than the test asks for is kept too.
const TO_SPARE: f32 = 0.9;

/// Makes a triangle strip, always of the same length, from the points that it must hold.
pub type Cut = fn(&[Vec2]) -> Vec<Vec2>;

/// A triangle strip for each size, level and tile. Size 0 is for large quads, and 1 for small ones.
pub struct Strips {
    cuts: [Cut; 2],
    /// The least alpha that they were cut to hold.
    faintest: Option<f32>,
    /// The corners of each size, level by level.
    pub corners: [Vec<Vec2>; 2],
    /// How many a strip of each size has.
    pub lengths: [usize; 2],
}

impl Strips {
    pub fn new(cuts: [Cut; 2]) -> Self {
        Self {
            cuts,
            faintest: None,
            corners: Default::default(),
            lengths: cuts.map(|cut| cut(&[]).len()),
        }
    }

    /// Cuts them anew if the alpha test has changed, and says whether it has.
    pub fn follow(&mut self, silhouettes: &Silhouettes, grass: &Grass) -> bool {
        let faintest = (TO_SPARE * grass.alpha_threshold / grass.alpha_multiplier).max(FAINTEST);
        let has_changed = self.faintest.replace(faintest) != Some(faintest);
        if has_changed {
            let rims = silhouettes.rims(faintest);
            self.corners = self.cuts.map(|cut| rims.iter().flat_map(|rim| cut(rim)).collect());
        }
        has_changed
    }

    pub fn of(&self, size: usize, level: usize, tile: usize) -> &[Vec2] {
        let length = self.lengths[size];
        &self.corners[size][(level * TILES + tile) * length..][..length]
    }
}

/// Whether the alpha test is so weak that the faint rims of the tufts show.
pub fn rims_show(view: &View, grass: &Grass) -> bool {
    let by_coverage = grass.alpha_to_coverage && view.target.samples > 0;
    !by_coverage && grass.alpha_threshold <= FAINTEST * grass.alpha_multiplier
}
