//! glTF 2.0, text and binary. The `gltf` crate parses it, but its indices and offsets are followed
//! here: the crate's own readers panic on a damaged file.

mod document;
mod json;
mod model;
mod nodes;

pub use model::read;
