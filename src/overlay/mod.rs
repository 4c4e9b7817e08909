//! Boxes, lines and previews, for looking inside a frame.

pub mod lines;
pub mod preview;
