//! What the command line hands to a window.

use super::reference::Reference;
use crate::course::{Course, exercise::Exercise};
use crate::gl::{capabilities::Version, glsl::Library};
use crate::scene::{Request, Scene};
use crate::trace::experiment::Experiment;
use std::path::PathBuf;

pub struct Launch {
    pub request: Request,
    pub scene: Scene,
    pub shaders: Library,
    /// The newest OpenGL to use.
    pub ceiling: Option<Version>,
    /// Whether the scene's size must be kept on a dense screen too.
    pub exact_size: bool,
    pub reference: Option<Reference>,
    /// Where its lessons and exercises come from.
    pub course: Course,
    /// The exercise that `shaders` answer.
    pub exercise: Option<Exercise>,
    /// The folder for the answers to exercises that are started in the window, if not the usual one.
    pub work: Option<PathBuf>,
    /// Whether it opens in projector mode.
    pub projector: bool,
    /// Changes to each frame's GL calls.
    pub experiments: Vec<Experiment>,
    pub notices: Vec<String>,
    /// Passes a message on to the terminal.
    pub tell: fn(&str),
}
