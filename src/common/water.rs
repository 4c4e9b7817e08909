//! What the three kinds of water share.

use crate::land::Land;
use crate::setting::{Colour, File, Pick, assets::built_in, settings};
use glam::{Vec2, Vec3Swizzles};

settings! {
    /// A lake or a sea.
    pub struct Water {
        /// Draw it.
        Setup enabled: bool = false;
        /// How it is drawn.
        Setup technique: Pick = Pick::new("mirror");
        /// Its height as a fraction of `terrain.height`. Grounds and trees follow it even when it is not drawn.
        Setup level: f32 = 0.0, -5.0..=5.0;
        /// The colour of the deep, for mirror and waves.
        Live colour: Colour = [0.04, 0.22, 0.36];
        /// The normal map of its ripples, blue up.
        Setup ripples: File = built_in("textures/ripples.png");
    }
}

/// The smallest and largest x and z of a level rectangle.
pub type Area = (Vec2, Vec2);

/// The rectangle round some tiles, or else the whole map.
pub fn area_round(tiles: &[Area], land: &Land) -> Area {
    let whole = (land.origin.xz(), (land.origin + land.size).xz());
    tiles
        .iter()
        .copied()
        .reduce(|(low, high), (from, to)| (low.min(from), high.max(to)))
        .unwrap_or(whole)
}
