//! The scene in the window, and every way in which it changes.

mod camera;
mod editing;
mod exercising;
mod leaving;
mod reloading;
mod state;

pub use state::{Leaving, Session, short_name};
