//! The context, its capabilities, and GL objects that free themselves. Draw calls stay with the techniques.

pub mod capabilities;
pub mod conditional;
pub mod context;
pub mod geometry;
pub mod glsl;
mod gpu;
pub mod headless;
pub mod object;
pub mod program;
pub mod state;
pub mod target;
pub mod texture;
pub mod turn;

pub use gpu::{Gpu, Tally};
