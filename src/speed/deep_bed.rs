//! Leaves out the ground that lies deeper than the mirror water is clear. Its fog would give all of that ground one
//! colour, so a level floor of that colour stands in for it.

use super::culling::Culler;
use crate::common::{BuildContext, Pass, Recipe, Shader, Slot, Technique, View, water::Area};
use crate::gl::Geometry;
use crate::technique::water_mirror;
use anyhow::Result;
use glam::Vec4;

/// It has no section: `water.mirror.flat_deep_bed` asks for it.
pub const TECHNIQUE: Technique = Technique {
    passes: &[(Slot::Opaque, "deep bed")],
    views: &[Pass::Main],
    programs: &[Recipe("deep_bed", STAGES, &["DAYLIGHT"])],
    ..Technique::DEFAULT
};

const STAGES: &[&str] = &["speed/deep_bed.vert", "speed/deep_bed.frag"];
const CORNERS: [[f32; 3]; 4] = [[0., 0., 0.], [0., 0., 1.], [1., 0., 1.], [1., 0., 0.]];

pub struct DeepBed {
    shader: Shader,
    square: Geometry,
}

impl DeepBed {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        let plain = context.distant_program(STAGES, &[])?;
        Ok(Self {
            shader: Shader { plain, distant: None, for_snow: None, depth_only: None },
            square: Geometry::new(context.gpu, "deep bed", &[3], &CORNERS, &[0, 1, 2, 0, 2, 3])?,
        })
    }

    /// Draws the floor, which closes the holes in the ground.
    pub fn draw(&self, view: &View, (min, max): Area, height: f32) {
        let program = view.begin(&self.shader);
        program.set("floor_min", min);
        program.set("floor_max", max);
        program.set("floor_height", height);

        self.square.bind();
        unsafe {
            view.gpu
                .draw_elements(glow::TRIANGLES, self.square.count, glow::UNSIGNED_INT, 0)
        };
    }
}

/// Keeps what lies above `height`.
pub fn culler<'a>(view: &View, culler: Culler<'a>, height: f32) -> Culler<'a> {
    Culler {
        clip_plane: Vec4::new(0.0, 1.0, 0.0, -height),
        clips_triangles: view.gpu.capabilities().desktop(),
        ..culler
    }
}

/// Runs `draw`, with its triangles clipped if the culler asks for that.
pub fn clipped(view: &View, culler: &Culler, mut draw: impl FnMut(&View) -> Result<()>) -> Result<()> {
    match culler.clips_triangles {
        true => water_mirror::clipped(&View { clip_plane: culler.clip_plane, ..*view }, &mut draw),
        false => draw(view),
    }
}
