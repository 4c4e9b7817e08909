//! The window, its input and its panels. Nothing else knows winit or imgui.
//!
//! From the bottom up: `window` talks to the system, `session` holds the running scene, `panel` and `dialog` change
//! it, `desk` puts one frame of all that together, and `running` decides when.

mod action;
mod backstage;
mod comparison;
mod desk;
mod desktop;
mod dialog;
mod fitting;
mod flight;
pub mod hidden;
mod launch;
mod magnifier;
mod messages;
mod opening;
mod pace;
mod panel;
mod picture;
mod pointer;
mod practice;
mod recording;
mod running;
mod session;
mod statistics;
mod stepping;
mod watch;
mod weathering;
mod widgets;
mod window;

pub use action::KEYS;
pub use desktop::Desktop;
pub use launch::Launch;
