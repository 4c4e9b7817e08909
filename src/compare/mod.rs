//! Setting our frame against a picture.

pub mod sheet;
