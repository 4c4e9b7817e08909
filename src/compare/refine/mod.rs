//! From a rough pose to the exact one.

pub mod align;
pub mod coarse_to_fine;
pub mod controls;
mod flow;
mod patches;
mod phases;
pub mod restarts;
pub mod subpixel;
mod time;
