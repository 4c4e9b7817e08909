//! What the command line hands to a window.

use crate::{
    compare::region::Region,
    course::exercise::Exercise,
    gl::{capabilities::Version, glsl::Library},
    scene::{Request, Scene},
};
use image::RgbaImage;

pub struct Launch {
    /// How the scene was asked for.
    pub request: Request,
    /// The scene that the request gave.
    pub scene: Scene,
    pub shaders: Library,
    /// The newest OpenGL to use.
    pub ceiling: Option<Version>,
    /// Whether the scene's size must be kept on a dense screen too.
    pub exact_size: bool,
    /// A picture to compare the frame with.
    pub reference: Option<RgbaImage>,
    /// The parts of that picture to leave out.
    pub masks: Vec<Region>,
    /// The exercise that `shaders` answer.
    pub exercise: Option<Exercise>,
    /// What the user should know about their options.
    pub notices: Vec<String>,
    /// Passes a message on to the terminal.
    pub tell: fn(&str),
}
