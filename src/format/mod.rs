//! Readers and writers of heightmaps, pictures, cube maps and meshes. Nothing here knows OpenGL.
//!
//! Each public `read` or `write` puts the file's name in front of its error, so the code below it gives only the cause.

pub mod cubemap;
mod dds;
pub mod heightmap;
pub mod kind;
mod limits;
pub mod mesh;
mod openexr;
pub mod output;
pub mod patches;
mod picture;
pub mod source;
pub mod text;
pub mod texture;
mod tiff_file;

#[cfg(test)]
mod tests;

use std::path::Path;

pub use source::Source;

/// A path's extension in lower case, or nothing.
fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a path ends in one of some lower-case extensions, in any case.
fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    extensions.contains(&extension(path).as_str())
}
