//! A second geometry shader for the tufts that are large on screen, which leaves out the empty parts of their quads.

use super::{outline::Outline, trimming};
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

/// The triangles of one trimmed tuft.
pub const TRIANGLES: usize = 18;

/// The technique with another geometry stage.
pub struct TrimmedTufts {
    grass: GrassGeometry,
    /// The corners of each tile's trimmed quad.
    outlines: Vec<Vec2>,
}

impl TrimmedTufts {
    /// Builds it, unless somebody has edited the shader that it would stand in for. A GPU does without: it pays more
    /// for a geometry shader of 24 vertices than for the fragments saved.
    pub fn new(setup: &mut Setup, grass: &Grass, atlas: &Atlas) -> Result<Option<Self>> {
        let edited = [STAGES[1], "grass_geometry/tuft.glsl", STAGES[2]]
            .iter()
            .any(|file| setup.shaders.has_changed(file));
        if edited || !setup.gpu.capabilities().software {
            return Ok(None);
        }

        let shader = setup.shader(&[STAGES[0], "speed/trimmed_tuft.geom", STAGES[2]], grass.defines())?;
        let outlines = trimming::outlines(atlas)
            .iter()
            .flat_map(Outline::folded_strip)
            .collect();
        Ok(Some(Self { grass: GrassGeometry::new(setup, shader)?, outlines }))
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
