//! Guessing a scene from a heightmap or a model that the user brings.

mod derived;
pub mod georeference;
mod heightmap;
mod landscape;
mod model;
pub mod sea;
