//! DirectX `.x` models, text and binary.

mod blocks;
mod model;
mod tokens;

pub use model::read;
