//! Where trees stand over the ground. Daylight's light map holds this too, so it is only for scenes without that.

use super::setup::Setup;
use crate::{
    gl::texture::{Sampling, Texture},
    land::{forest::Tree, shadow},
};
use anyhow::Result;

const SIDE: usize = 1024;

/// The texture of `canopy_at` in `hook/light.glsl`: 1 in the open, less under trees.
pub fn map(setup: &Setup, trees: &[Tree]) -> Result<Texture> {
    let canopy = shadow::canopy(setup.land, trees, SIDE, SIDE);
    setup.map("canopy", &canopy, Sampling::CLAMPED, |column, row| [canopy.at(column, row); 4])
}
