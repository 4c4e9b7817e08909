//! Readers and writers of heightmaps, pictures, cube maps and meshes. Nothing here knows OpenGL.
//!
//! Each public `read` or `write` puts the file's name in front of its error, so the code below it
//! gives only the cause.

mod archive;
#[cfg(feature = "window")]
pub mod complaints;
pub mod contents;
pub mod cubemap;
mod damage;
mod dds;
pub mod geo;
pub mod heightmap;
pub mod host;
mod jpeg_luma;
pub mod kind;
pub mod limits;
pub mod mesh;
mod name;
mod openexr;
pub mod output;
pub mod patches;
mod picture;
pub mod shader;
pub mod source;
pub mod text;
pub mod texture;
mod tiff;

#[cfg(test)]
mod tests;

pub use source::Source;
