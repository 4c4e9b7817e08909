//! A frame as its GL calls.
//!
//! A [`listing`] is the record of one ordinary frame. Everything else comes from a [`replay`] of that record: an
//! [`experiment`] changes calls on the way, and [`state`], [`history`] and [`feedback`] look on between them. No
//! technique runs during a replay, so none can be upset by one.

pub mod call;
pub mod close_up;
pub mod experiment;
pub mod feedback;
mod guard;
pub mod history;
pub mod likely_cause;
pub mod listing;
pub mod mesh;
mod program;
pub mod reader;
pub mod replay;
pub mod samples;
pub mod state;
#[cfg(test)]
mod tests;
mod textures;
pub mod tracked_state;
pub mod uniforms;
mod varyings;
mod vertices;
