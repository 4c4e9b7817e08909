//! Scenes, in three rooms: the [`mod@file`] that describes one, its [`build`] on the GPU, and its [`frame`].

pub mod build;
pub mod file;
pub mod frame;
#[cfg(test)]
mod tests;

pub use file::scene::Scene;
