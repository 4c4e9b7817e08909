//! A second geometry shader for the tufts, which leaves out the empty parts of their quads.

use super::{
    outline::{self, Outline},
    trimming,
};
use crate::{
    gl::program::Program,
    stage::{
        grass::{Atlas, Blades, Grass},
        setup::Setup,
        view::View,
    },
    technique::grass_geometry::{GrassGeometry, STAGES, Settings},
};
use anyhow::Result;
use glam::{Vec2, Vec3};

/// Room round a small tuft for the blur of its mip, as a fraction of its tile.
const BLUR: f32 = 0.05;

/// The technique with another geometry stage.
pub struct TrimmedTufts {
    grass: GrassGeometry,
    /// The corners of each tile's trimmed quad.
    outlines: Vec<Vec2>,
}

impl TrimmedTufts {
    /// One that cuts closely, for tufts that are large on screen, and one with no more vertices than the plain
    /// shader, for small ones. There are none if somebody has edited that shader. A GPU does without: it rejects hidden
    /// fragments cheaply, and pays dearly for a geometry shader's work.
    pub fn pair(setup: &mut Setup, grass: &Grass, atlas: &Atlas) -> Result<Option<[Self; 2]>> {
        let files = [STAGES[1], "grass_geometry/tuft.glsl", STAGES[2]];
        if files.iter().any(|file| setup.shaders.has_changed(file)) || !setup.gpu.capabilities().software {
            return Ok(None);
        }

        let close = trimming::outlines(atlas)
            .iter()
            .flat_map(Outline::folded_strip)
            .collect();
        let loose = (0..4)
            .flat_map(|tile| outline::kite(&atlas.read.picture, tile, BLUR))
            .collect();
        Ok(Some([Self::new(setup, grass, close)?, Self::new(setup, grass, loose)?]))
    }

    fn new(setup: &mut Setup, grass: &Grass, outlines: Vec<Vec2>) -> Result<Self> {
        let vertices = format!("VERTICES {}", 3 * outlines.len() / 4);
        let defines = [grass.defines(), &[&vertices]].concat();
        let shader = setup.shader(&[STAGES[0], "speed/trimmed_tuft.geom", STAGES[2]], &defines)?;
        Ok(Self { grass: GrassGeometry::new(setup, shader)?, outlines })
    }

    /// The triangles of one tuft.
    pub fn triangles(&self) -> usize {
        3 * (self.outlines.len() / 4 - 2)
    }

    /// Draws a tuft at each root of each batch.
    pub fn draw<'a>(
        &self,
        view: &View,
        blades: &Blades,
        settings: &Settings,
        batches: impl Iterator<Item = &'a [Vec3]>,
    ) {
        let with_outlines = |program: &Program, seen: &View| {
            (view.shared)(program, seen);
            program.set("outlines", &self.outlines[..]);
        };
        self.grass
            .draw(&View { shared: &with_outlines, ..*view }, blades, settings, batches);
    }
}
