//! The system's side of the window: its context, and Dear ImGui on it. Nothing here knows the scene.

mod clipboard;
pub mod curtain;
mod dialect;
pub mod gui;
pub mod look;
mod painter;
pub mod places;
pub mod quad;
pub mod screen;
