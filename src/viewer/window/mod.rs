//! The system's side of the window: its context, and Dear ImGui on it. Nothing here knows the scene.

pub mod back_buffer;
mod clipboard;
mod dialect;
pub mod fonts;
pub mod gui;
pub mod loading_screen;
pub mod physical_keys;
pub mod quad;
pub mod screen;
mod system_fonts;
pub mod theme;
mod ui_renderer;
