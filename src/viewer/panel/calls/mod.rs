//! The Frame tab's list of GL calls, and the card below the picture that tells of one call or one pixel.

mod arguments;
mod card;
mod geometry;
mod list;
mod pixel;
mod state;
mod view;

pub use view::{CallsView, show_experiments};
