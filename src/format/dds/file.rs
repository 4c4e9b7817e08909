//! Tells the two containers apart.

use super::{direct_draw, ktx, layers::Layers};
use crate::format::source::Source;
use anyhow::Result;

/// Reads the header of a DDS or KTX file, and checks that the file is as long as it says.
pub fn open(source: &Source) -> Result<Layers> {
    if source.head(8)?.starts_with(ktx::SIGNATURE) {
        ktx::open(source)
    } else {
        direct_draw::open(source)
    }
}
