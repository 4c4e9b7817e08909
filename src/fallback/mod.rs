//! The same pictures by other means, for drivers that lack an idiom.

pub mod cell_quads;
pub mod erosion;
pub mod es;
pub mod grass_quads;
pub mod patch_grid;
pub mod quads;
pub mod records;
pub mod settings;
pub mod trees;
