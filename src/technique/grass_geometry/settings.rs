//! The settings of the geometry-shader grass.

use crate::setting::settings;

settings! {
    /// Grass from points and a geometry shader.
    pub struct Settings {
        /// The longest step between tufts, as a multiple of `grass.spacing`.
        Setup longest_step: f32 = 5.0 / 3.0, 1.0..=10.0;
        /// How far tops bend for each unit of wind strength.
        Live bend: f32 = 0.3, 0.0..=100.0;
        /// The distance between the wind's crests.
        Live wave_length: f32 = 133.286_5, 0.01..=100_000.0;
        /// How many of the atlas's tiles to pick from.
        Live tiles: u32 = 4, 1.0..=4.0;
        /// Seed the first quad like the others. Without this its seed is zero, and it is the same in every tuft.
        Live random_first_quad: bool = true;
        /// The fraction of the greatest `grass.height` below which the meadow is taken to hide the tufts behind it.
        Setup opaque_height: f32 = 0.0, 0.0..=1.0;
        /// Turn each tuft and shift it sideways, which hides the straight columns.
        Setup scattered: bool = true;
        /// Stand roots on the interpolated ground rather than at the height of one sample.
        Setup interpolated_roots: bool = true;
    }
}
