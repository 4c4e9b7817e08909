//! Tests that draw on the real GL driver, through the public API or the binary. They are one binary, to link once.
//!
//! Most draw a tiny scene of their own, so they hold however the built-in scenes are tuned. Reading a picture back
//! fails if any GL call has, so every one of them also ends with no GL error.

mod animation;
mod clouds;
mod command_line;
mod compare;
mod daylight;
mod docs;
mod drivers;
mod exercises;
mod fit;
mod flat;
mod frame;
mod golden;
mod grass;
mod ground;
mod heightmaps;
mod host;
mod lessons;
mod outskirts;
mod own_data;
mod own_files;
mod own_land;
mod promises;
mod scene_files;
mod shadows;
mod sky;
mod snow;
mod support;
mod terrain;
mod toggles;
mod trees;
mod underwater;
mod water;
mod waves;
