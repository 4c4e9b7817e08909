//! Setting our frame against a picture or a video, and finding the camera that took it. [`fit`] tells the whole story.

pub mod crop;
mod dome;
pub mod film;
pub mod fit;
mod float_image;
pub mod frames;
mod mask;
pub mod original;
mod panels;
mod parameter;
mod pose;
pub mod problem;
mod refine;
pub mod region;
pub mod renderer;
pub mod report;
pub mod screenshot;
mod search;
pub mod sheet;
mod solve;
#[cfg(test)]
mod tests;
pub mod track;
mod verdict;
pub mod video;
mod window_grab;
