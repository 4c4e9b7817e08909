//! All that one frame of the window reads and changes.

mod acting;
mod drawing;
mod interacting;
mod state;

pub use state::Desk;
