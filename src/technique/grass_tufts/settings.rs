//! The settings of the vertex-buffer grass.

use crate::setting::{File, settings};

settings! {
    /// Grass from a vertex buffer.
    pub struct Settings {
        /// How far the most pliant tips move in a breeze.
        Live sway: f32 = 1.0, 0.0..=1000.0;
        /// The share of the tufts that carry on as tussocks, on ground up to half as steep or as high again as
        /// `grass.steepest` and `grass.levels` allow. With any, the meadow frays out into them.
        Setup tussocks: f32 = 0.0, 0.0..=1.0;
        /// A picture whose blue, green and red shift each tuft in x and z and set its height; otherwise random.
        Setup jitter_map: File = None;
        /// A picture whose red picks each tuft's tile, rotation and sway weight; otherwise random.
        Setup variety_map: File = None;
    }
}
