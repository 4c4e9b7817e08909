//! Speed-ups. They choose what a technique draws, in which order and where; no technique knows of them.

pub mod culling;
pub mod cut_out;
pub mod horizon;
pub mod neighbourhood;
pub mod occlusion;
pub mod outline;
pub mod stand;
pub mod switches;
