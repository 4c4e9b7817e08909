//! Textures as GPUs store them, in DDS and KTX files: flat ones, cube maps and volumes. Only the
//! largest mip level is read.

mod direct_draw;
mod file;
mod ktx;
mod layers;
mod pixels;

pub use file::open;
pub use ktx::SIGNATURE as KTX_SIGNATURE;
pub use layers::{Layers, Shape};
pub use pixels::{Compression, Pixels};
