//! The scenes, heightmaps and other files that users bring.

mod assets;
mod passes;
mod safety;
mod scene_files;
mod terrain;
