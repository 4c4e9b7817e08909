//! Finding rough poses with no hint at all: by the clouds where they tell, and otherwise in a proxy of the scene.

pub mod by_clouds;
pub mod candidates;
mod capture;
mod correlation;
mod panorama;
mod proxy;
mod thumbnail;
