//! Where trees stand over the ground. Daylight's light map holds this too, so it is only for scenes without that.

use super::build_context::BuildContext;
use crate::gl::{Sampling, Texture};
use crate::land::{forest::Tree, shadow};
use anyhow::Result;

const SIDE: usize = 1024;

/// The texture of `canopy_at` in `hook/lighting.glsl`: 1 in the open, less under trees.
pub fn map(context: &BuildContext, trees: &[Tree]) -> Result<Texture> {
    let canopy = shadow::canopy(context.land, trees, SIDE, SIDE);
    context.map("canopy", &canopy, Sampling::CLAMPED, |column, row| [canopy.at(column, row); 4])
}
