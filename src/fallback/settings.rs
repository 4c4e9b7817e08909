//! The optional shader stages that a scene uses.

use crate::gl::Capabilities;
use crate::setting::settings;

settings! {
    /// The literal idioms are used wherever the driver has them. These ask for the fallbacks even there.
    pub struct OptionalStages {
        /// Use geometry shaders. Without them, a vertex shader makes the same quads, which is faster on Apple's GPUs
        /// and on old Intel ones.
        Setup geometry_shaders: bool = true;
        /// Use tessellation shaders. Without them, each patch is an instance of a grid.
        Setup tessellation: bool = true;
    }
}

impl OptionalStages {
    /// The idioms that are both wanted and there.
    pub fn on(&self, driver: &Capabilities) -> Self {
        Self {
            geometry_shaders: self.geometry_shaders && driver.geometry_shaders(),
            tessellation: self.tessellation && driver.tessellation(),
        }
    }
}
