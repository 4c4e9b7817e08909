//! What a projector needs for the back row: large text and thick lines.

use crate::gl::Gpu;
use crate::scene::Settings;
use glam::{DVec2, UVec2};
use glow::HasContext;

/// The least room that the interface needs, in its own units.
const ROOM: DVec2 = DVec2::new(720.0, 480.0);

/// The largest scale at which the interface fits a window.
pub fn scale(window: UVec2) -> f64 {
    (window.as_dvec2() / ROOM).min_element().clamp(1.0, 6.0)
}

/// How a frame gets thick lines.
#[derive(Clone, Copy, PartialEq)]
pub struct Lines {
    /// For `glLineWidth`.
    width: f32,
    /// Where that is refused, the frame has this many times fewer pixels each way, and is enlarged.
    enlargement: u32,
}

impl Lines {
    pub const THIN: Self = Self { width: 1.0, enlargement: 1 };

    /// Lines as thick as the strokes of text in this `window`.
    pub fn thick(gpu: &Gpu, settings: &Settings, window: UVec2) -> Self {
        let width = (2.0 * scale(window)).round() as f32;
        let debug = &settings.debug;

        if widest_line(gpu) >= width {
            Self { width, ..Self::THIN }
        } else if debug.wireframe || debug.levels || debug.boxes || debug.tangent_frames {
            Self { enlargement: width as u32, ..Self::THIN }
        } else {
            Self::THIN
        }
    }

    pub fn frame_size(self, size: UVec2) -> UVec2 {
        (size / self.enlargement).max(UVec2::ONE)
    }

    pub fn apply(self, gpu: &Gpu) {
        unsafe { gpu.line_width(self.width) };
    }
}

/// A forward-compatible core profile, which is all that macOS has, refuses wide lines whatever range it gives.
fn widest_line(gpu: &Gpu) -> f32 {
    let flags = if gpu.capabilities().desktop() {
        unsafe { gpu.get_parameter_i32(glow::CONTEXT_FLAGS) }
    } else {
        0
    };
    if flags as u32 & glow::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT != 0 {
        return 1.0;
    }

    let mut range = [1.0; 2];
    unsafe { gpu.get_parameter_f32_slice(glow::ALIASED_LINE_WIDTH_RANGE, &mut range) };
    range[1]
}
