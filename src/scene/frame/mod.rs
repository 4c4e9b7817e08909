//! The order of passes in a frame.

mod drawing;
mod order;
pub mod passes;
pub mod renderer;
