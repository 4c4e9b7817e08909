//! Where a map lies and what its numbers measure: coordinate systems, and the ways files name them.

pub(super) mod geokeys;
mod measure;
mod placement;
mod projection;
mod system;
mod wkt;

pub use measure::{Measure, Unit};
pub use placement::Placement;
pub use system::System;
