//! Marking: finding an answer among a student's files, and holding its pictures against the solution's.

mod answer;
pub mod class;
mod mark;
mod marker;
mod measure;
pub mod submission;
pub mod targets;
#[cfg(test)]
mod tests;
mod unpack;

pub use answer::Answer;
pub use mark::{Mark, Verdict};
pub use marker::Marker;
#[cfg(test)]
pub use measure::mean_error;
