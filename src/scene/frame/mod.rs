//! The order of passes in a frame.

mod order;
pub mod passes;
pub mod renderer;
mod world;
