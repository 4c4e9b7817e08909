//! What each technique draws. Most tests draw a tiny scene of their own, so they hold however the built-in ones are tuned.

mod clouds;
mod daylight;
mod debug_views;
mod frame;
mod grass;
mod ground;
mod outskirts;
mod passes;
mod shadows;
mod sky;
mod snow;
mod terrain;
mod trees;
mod underwater;
mod water;
mod waves;
