//! What every technique is given: the view, the clock, sun and wind, the land, the water level, and loading.

pub mod asset_cache;
pub mod bounds;
pub mod build_context;
pub mod canopy;
pub mod clock;
pub mod full_screen;
pub mod grass;
pub mod land_maps;
pub mod models;
pub mod patches;
pub mod quality;
pub mod sections;
pub mod shader;
pub mod sky_picture;
pub mod standard_uniforms;
pub mod sun;
pub mod technique;
pub mod tiles;
pub mod view;
pub mod water;
pub mod wind;

pub use asset_cache::Loader;
pub use bounds::Bounds;
pub use build_context::{BuildContext, Filter};
pub use clock::Clock;
pub use quality::Quality;
pub use sections::Sections;
pub use shader::Shader;
pub use technique::{Channels, Draw, PLAIN_GROUND, PLAIN_TERRAIN, Recipe, Slot, Switch, Technique};
pub use view::{DrawWorld, NO_CLIP, Pass, View};
