//! The land and what grows on it, as plain numbers. Nothing here knows OpenGL or files.

pub mod boulders;
pub mod coast;
pub mod erosion;
pub mod field;
pub mod flow;
pub mod forest;
pub mod generate;
pub mod grid;
pub mod noise;
pub mod order;
pub mod parallel;
pub mod random;
pub mod scatter;
pub mod shadow;
pub mod statistics;
pub mod tree;
pub mod viewpoint;
pub mod weathering;

pub use field::Land;
pub use grid::Grid;
