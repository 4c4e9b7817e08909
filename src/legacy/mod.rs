//! All that is known of earlier releases' names and files, so that what users wrote for them keeps working.

pub mod folder;
pub mod release;
pub mod retired_keys;
