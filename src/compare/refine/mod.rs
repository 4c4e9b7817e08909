//! From a rough pose to the exact one.

pub mod align;
mod flow;
mod patches;
mod polish;
pub mod settle;
pub mod shake;
mod time;
