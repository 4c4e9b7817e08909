//! What techniques share: their inputs, and the helpers that keep speed-ups out of the lessons.

pub mod bounds;
pub mod clock;
pub mod culling;
pub mod cut_out;
pub mod grass;
pub mod horizon;
pub mod land_maps;
pub mod lines;
pub mod neighbourhood;
pub mod occlusion;
pub mod outline;
pub mod patches;
pub mod preview;
pub mod setup;
pub mod sky_picture;
pub mod speed;
pub mod stand;
pub mod sun;
pub mod view;
pub mod water;
pub mod wind;
