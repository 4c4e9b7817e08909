//! The land and what grows on it, as plain numbers. Nothing here knows OpenGL or files.

pub mod grid;
pub mod random;
pub mod tree;
