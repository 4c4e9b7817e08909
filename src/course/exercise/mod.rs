//! Exercises. Each cuts a hole into a real shader, or into a frame's GL calls.

pub mod calls;
mod definition;
pub mod lines;
mod list;
pub mod views;

pub use definition::{Exercise, Hole};
pub use list::{all, file_of, find, of_lesson};
