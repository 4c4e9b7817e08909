//! The window, its input and its panels. Nothing else knows winit or imgui.
//!
//! From the bottom up: `window` talks to the system, `session` holds the running scene, `panel` and `dialog` change
//! it, `app` puts one frame of all that together, and `running` decides when.

mod action;
mod app;
mod comparison;
mod crop_editor;
mod desktop;
mod dialog;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod display_server;
mod dynamic_resolution;
mod editor;
mod exercise_view;
mod fitting;
mod flight;
pub mod hidden;
mod launch;
mod lesson_view;
mod live_erosion;
mod magnifier;
mod messages;
mod number_fields;
mod opening;
mod panel;
mod picture;
mod pointer;
mod projector;
mod recording;
mod reference;
mod running;
mod scene_framebuffer;
mod session;
mod statistics;
mod stepping;
mod text;
mod tracer;
mod watch;
mod widgets;
mod window;

pub use action::KEYS;
pub use desktop::Desktop;
pub use launch::Launch;
pub use reference::Reference;
pub use window::screen::UnusableDriver;
