//! The context, its capabilities, and GL objects that free themselves. Draw calls stay with the techniques.

pub mod capabilities;
pub mod context;
pub mod depth;
#[cfg(not(target_vendor = "apple"))]
pub mod device;
pub mod dialect;
pub mod extras;
pub mod flat;
mod format;
pub mod geometry;
pub mod glsl;
mod gpu;
pub mod headless;
pub mod host;
pub mod object;
#[cfg(not(target_vendor = "apple"))]
mod pbuffer;
pub mod program;
pub mod reason;
pub mod state;
pub mod target;
pub mod texture;
pub mod timer;
pub mod turn;
pub mod version;
mod wireframe;

pub use gpu::{ContextLost, Gpu, Tally};
