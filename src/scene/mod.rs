//! Scenes: the [`mod@file`] that describes one, a [`guess`] where there is none, its [`build`] on the GPU, and its [`frame`].

pub mod build;
pub mod file;
pub mod frame;
pub mod guess;
pub mod list;
#[cfg(test)]
mod tests;

pub use file::camera::Camera;
pub use file::request::Request;
pub use file::scene::Scene;
pub use file::settings::Settings;
pub use frame::renderer::Renderer;
