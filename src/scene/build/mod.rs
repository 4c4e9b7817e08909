//! From a scene to the techniques that it names, each with its speed-ups and fallbacks.

mod boulders;
mod clouds;
mod debug_lines;
mod deep_bed;
pub mod defines;
mod distance;
pub mod fallbacks;
mod grass;
mod land;
mod land_maps;
mod lighting;
mod models;
mod outskirts;
pub mod part;
mod snow;
pub mod terrain;
mod trees;
mod water_capture;
mod water_mirror;
mod water_waves;
pub mod world;
