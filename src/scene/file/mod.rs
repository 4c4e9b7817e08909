//! A scene as data: its settings, and reading and saving them. Nothing here draws.

pub mod built_in;
pub mod camera;
pub mod heights;
mod in_use;
pub mod originals;
pub mod overlay;
pub mod parse;
pub mod passes;
pub mod request;
pub mod save;
pub mod scene;
pub mod sections;
pub mod settings;
pub mod terrain;
pub mod usage;
