//! Leaves out the ground that lies deeper than the mirror water is clear. Its fog would give all of that ground one
//! colour, so a level floor of that colour stands in for it.

use super::culling::Culler;
use crate::common::{BuildContext, Pass, Recipe, Shader, Slot, Switch, Technique, View, patches, water::Area};
use crate::gl::Geometry;
use crate::land::Land;
use crate::technique::water_mirror;
use anyhow::Result;
use glam::{Vec2, Vec4};

pub const TECHNIQUE: Technique = Technique {
    section: "water.mirror.flat_deep_bed",
    switch: Switch::Own(|all| all.draws("water.mirror") && all.get::<water_mirror::Settings>().flat_deep_bed),
    needs: Some("terrain"),
    passes: &[(Slot::Opaque, "deep bed")],
    views: &[Pass::Main],
    programs: &[Recipe("deep_bed", STAGES, &["DAYLIGHT"])],
    ..Technique::DEFAULT
};

const STAGES: &[&str] = &["speed/deep_bed.vert", "speed/deep_bed.frag"];
/// The floor's squares along each side.
const SQUARES: u32 = 16;

pub struct DeepBed {
    shader: Shader,
    grid: Geometry,
}

impl DeepBed {
    pub fn new(context: &mut BuildContext) -> Result<Self> {
        let lines: Vec<f32> = (0..=SQUARES).map(|line| line as f32 / SQUARES as f32).collect();
        let corners: Vec<Vec2> = patches::lattice(&lines).into_flattened();
        let two_triangles = |square: u32| [0, 1, 2, 0, 2, 3].map(|corner| 4 * square + corner);
        let indices: Vec<u32> = (0..SQUARES * SQUARES).flat_map(two_triangles).collect();

        let plain = context.distant_program(STAGES, &[])?;
        Ok(Self {
            shader: Shader { plain, distant: None, for_snow: None, depth_only: None },
            grid: Geometry::new(context.gpu, "deep bed", &[2], &corners, &indices)?,
        })
    }

    /// Draws the floor, which closes the holes in the ground.
    pub fn draw(&self, view: &View, (min, max): Area, height: f32) {
        let program = view.begin(&self.shader);
        program.set("floor_min", min);
        program.set("floor_max", max);
        program.set("floor_height", height);

        self.grid.bind();
        unsafe {
            view.gpu
                .draw_elements(glow::TRIANGLES, self.grid.count, glow::UNSIGNED_INT, 0)
        };
    }
}

/// Whether the water ends well within the map, so that every ray into it meets the ground or the floor.
pub fn is_enclosed((min, max): Area, land: &Land) -> bool {
    land.world_to_map(min).min_element() > 0.01 && land.world_to_map(max).max_element() < 0.99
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
