//! The scenes, heightmaps and other files that users bring.

mod assets;
mod safety;
mod scene_files;
mod terrain;
