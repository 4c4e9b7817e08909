//! Setting our frame against a picture, and finding the camera that took it. [`fit`] tells the whole story.

pub mod crop;
pub mod easel;
pub mod fit;
mod mask;
mod plate;
mod pose;
pub mod problem;
mod refine;
pub mod region;
mod screenshot;
mod search;
pub mod sheet;
mod solve;
pub mod studio;
#[cfg(test)]
mod tests;
mod verdict;
