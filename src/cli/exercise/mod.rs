//! `glscape exercise`: a shader or a frame with a hole in it, and the marking of answers.

mod class;
mod command;
mod record;
mod runner;

pub use command::Exercise;
