//! All that one frame of the window reads and changes.

mod actions;
mod drawing;
mod input;
mod state;

pub use state::App;
