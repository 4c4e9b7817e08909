//! The original's normal map, for a scene that names one.

use super::settings::Settings;
use crate::common::BuildContext;
use crate::gl::{Program, Sampling, Texture};
use anyhow::Result;
use std::rc::Rc;

pub struct NormalMap {
    texture: Rc<Texture>,
    top_row_first: bool,
}

impl NormalMap {
    /// Loads it. `top_row_first` says which way up the heightmap lies.
    pub fn new(context: &mut BuildContext, settings: &Settings, top_row_first: bool) -> Result<Self> {
        let wrap = if context.land.repeats { glow::REPEAT } else { glow::CLAMP_TO_EDGE };
        let sampling = Sampling::new(glow::LINEAR, wrap);
        let texture = context.texture("terrain.patches.normal_map", &settings.normal_map, sampling)?;
        Ok(Self { texture, top_row_first })
    }

    /// Sets the uniforms of `terrain_patches/normal.glsl`.
    pub fn apply(&self, program: &Program, settings: &Settings) {
        program.texture("authored_normal_map", &self.texture);
        program.set("top_row_first", self.top_row_first);
        program.set("raw_normals", settings.raw_normals);
    }
}
