//! Skies, in every form that people keep them, as the six faces of a cube map.

mod cube;
mod folder;
mod geometry;
mod panorama;
mod reader;
mod seams;
mod sheet;

pub use cube::CubeMap;
pub(super) use folder::faces_in;
pub(super) use reader::has_sky_proportions;
pub use reader::{read, read_unmirrored};
