//! The order of passes in a frame.

pub mod inspection;
pub mod passes;
pub mod renderer;
pub mod world;
