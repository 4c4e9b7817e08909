//! A scene as data: its settings, and reading and saving them. Nothing here draws.

pub mod built_in;
pub mod camera;
pub mod fitting;
pub mod heights;
pub mod idle;
pub mod originals;
pub mod overlay;
pub mod own_land;
mod own_model;
pub mod parse;
pub mod request;
pub mod save;
pub mod scene;
mod sea;
pub mod settings;
mod staging;
pub mod survey;
pub mod terrain;
pub mod usage;
