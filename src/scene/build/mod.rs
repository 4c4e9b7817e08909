//! From a scene to the techniques that it names.

pub mod boxes;
pub mod fallbacks;
pub mod grass;
pub mod land;
pub mod lighting;
pub mod outskirts;
pub mod parts;
pub mod programs;
pub mod shared;
pub mod sky;
pub mod terrain;
pub mod trees;
pub mod water;
