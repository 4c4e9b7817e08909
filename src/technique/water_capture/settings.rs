//! The settings of the capture water.

use crate::setting::{Colour, settings};
use glam::Vec4;

settings! {
    /// Water from a capture of the back buffer.
    pub struct Settings {
        /// The longest side of the capture; it is never larger than the frame.
        Live size: u32 = 1024, 16.0..=8192.0;
        /// How far ripples shift the reflection, as a fraction of the screen.
        Live distortion: f32 = 0.025, 0.0..=0.2;
        /// The distance beyond which ripples shift it less; 0 shifts it alike everywhere.
        Live calm_distance: f32 = 0.0, 0.0..=100_000.0;
        /// How often the ripples repeat along each side of the water.
        Live ripple_tiling: f32 = 8.0, 0.0..=200.0;
        /// How far the surface rises and falls.
        Setup tide: f32 = 0.0, 0.0..=100.0;
        /// Multiplies the reflection.
        Live tint: Colour = [1.0; 3];
        /// Let deep water hide the bed; otherwise only the view angle does.
        Live deepness: bool = true;
        /// The depth over which the water fades in at the shore; 0 gives a hard edge.
        Live soft_shore: f32 = 0.0, 0.0..=1000.0;
        /// The water's smallest x and z and largest x and z; all 0 fits it to the flooded ground.
        Setup area: Vec4 = Vec4::ZERO, -1e6..=1e6;
        /// How far above the water the mirror lies.
        Live mirror_offset: f32 = 0.0, -100.0..=100.0;
        /// How far above the water the reflected world is clipped.
        Live cut_offset: f32 = 0.0, -100.0..=100.0;
        /// Reflect only the cells that the camera itself sees.
        Live only_visible_cells: bool = false;
    }
}
