//! The context, its capabilities, and GL objects that free themselves. Draw calls stay with the techniques.

pub mod bindings;
pub mod capabilities;
pub mod context;
pub mod declarations;
pub mod depth;
#[cfg(not(target_vendor = "apple"))]
pub mod device;
pub mod device_choice;
pub mod dialect;
pub mod driver_lock;
pub mod enums;
mod expansion;
pub mod flat;
mod format;
pub mod function;
pub mod functions;
pub mod geometry;
pub mod glsl;
mod gpu;
pub mod habits;
pub mod headless;
pub mod host;
mod messages;
pub mod object;
pub mod own_uniforms;
#[cfg(not(target_vendor = "apple"))]
mod pbuffer;
pub mod preprocessor;
pub mod program;
pub mod recording;
pub mod shader_file;
mod spelling;
pub mod standard;
pub mod state;
pub mod target;
mod tess_levels;
pub mod texture;
pub mod timer;
pub mod version;
mod version_line;
mod wireframe;

pub use capabilities::Capabilities;
pub use geometry::{Buffer, Geometry, VertexArray};
pub use gpu::{ContextLost, DrawStats, Gpu, SharedContext};
pub use program::Program;
pub use target::{RenderTexture, Resolver, Target};
pub use texture::{Format, Sampling, Texture};
