//! Finding rough poses with no hint at all.

pub mod candidates;
mod miniature;
mod survey;
mod sweep;
mod thumbnail;
