//! The builds of one set of shader files.

use crate::gl::Program;
use std::rc::Rc;

/// What a technique draws with. A view picks the build that suits it.
pub struct Shader {
    /// The files as they are written.
    pub plain: Rc<Program>,
    /// For what lies beyond the shadow map and the ground's detail, if leaving those out saves anything.
    pub distant: Option<Rc<Program>>,
    /// For the snow's exposure map, if this is a surface that keeps snow off.
    pub for_snow: Option<Rc<Program>>,
    /// For a depth-only pass, if this casts shadows or stands among clouds.
    pub depth_only: Option<Rc<Program>>,
}
