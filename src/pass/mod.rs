//! A user's own technique: the `[[pass]]` tables of a scene file.
//!
//! A [`table`] becomes a [`user_pass`], of a [`program`], a [`shape`], [`calls`] and [`inputs`]. [`schedule`] gives it
//! its place in the frame.

mod calls;
mod inputs;
pub mod notices;
mod program;
pub mod schedule;
mod shape;
pub mod table;
pub mod user_pass;
pub mod user_passes;
mod values;
