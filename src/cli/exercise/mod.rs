//! `glscape exercise`: a shader or a frame with a hole in it, and the marking of answers.

mod class;
mod command;
mod examiner;
mod record;

pub use command::Exercise;
