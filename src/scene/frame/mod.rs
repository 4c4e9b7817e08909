//! The order of passes in a frame.

mod drawing;
pub mod host;
mod order;
pub mod passes;
pub mod renderer;
mod sight;
