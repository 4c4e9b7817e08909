//! Ways round what OpenGL ES 3.0 lacks. Wireframes are in `gl/wireframe.rs`, and filtered heights in a GLSL hook.

use crate::common::{DrawWorld, View};
use crate::gl::{Capabilities, Format};
use crate::technique::water_capture::oblique;
use anyhow::Result;

/// `water_mirror::clipped` without clip distances: the near plane does the cutting, as it does for the capture.
pub fn clipped_by_near_plane(mirrored: &View, draw_world: DrawWorld) -> Result<()> {
    draw_world(&View { projection: oblique::clipping_projection(mirrored), ..*mirrored })
}

/// The finest format for the snow's depth map that can be both drawn into and filtered.
pub fn snow_map_format(driver: &Capabilities) -> Format {
    match (driver.float_filtering(), driver.half_float_targets) {
        (true, _) => Format::R32F,
        (false, true) => Format::R16F,
        (false, false) => Format::R8,
    }
}
