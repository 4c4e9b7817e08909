//! Everything that water reflects, and the order it is drawn in.

use super::passes::{self, Outcome, Passes};
use crate::{
    scene::{
        build::roles::{Grass, Sky, Terrain},
        file::settings::Settings,
    },
    stage::{
        models::Models,
        view::{Pass, View},
    },
    technique::trees::Trees,
};
use anyhow::Result;
use glow::HasContext;

/// The parts that a scene has.
pub struct World {
    /// The terrain.
    pub terrain: Option<Terrain>,
    /// The models.
    pub models: Option<Models>,
    /// The trees.
    pub trees: Option<Trees>,
    /// The grass.
    pub grass: Option<Grass>,
    /// The sky.
    pub sky: Option<Sky>,
}

impl World {
    /// Draws all of it. The main view's `passes` record each part; other views only name them for debuggers.
    pub fn draw(&mut self, view: &View, all: &Settings, mut passes: Option<&mut Passes>) -> Result<()> {
        self.draw_solids(view, all, passes.as_deref_mut())?;
        self.draw_late_sky(view, all, passes)
    }

    /// Draws all but a sky that comes last.
    pub fn draw_solids(&mut self, view: &View, all: &Settings, mut passes: Option<&mut Passes>) -> Result<()> {
        let visible = view.pass != Pass::Depth;
        let lines = all.debug.wireframe;
        if let Some(sky) = self.sky.as_ref().filter(|_| visible && !all.speed.sky_last) {
            part(view, passes.as_deref_mut(), "sky", false, || sky.draw(view, all))?;
        }
        if let Some(models) = &mut self.models {
            part(view, passes.as_deref_mut(), "models", lines, || models.draw(view))?;
        }
        let mut grass = self.grass.as_mut().filter(|_| visible);
        if let Some(grass) = grass.take_if(|_| all.speed.grass_first) {
            part(view, passes.as_deref_mut(), "grass", lines, || grass.draw(view, all))?;
        }
        if let Some(terrain) = &mut self.terrain {
            part(view, passes.as_deref_mut(), "terrain", lines || all.debug.levels, || terrain.draw(view, all))?;
        }
        if let Some(grass) = grass {
            part(view, passes.as_deref_mut(), "grass", lines, || grass.draw(view, all))?;
        }
        if let Some(trees) = self.trees.as_mut().filter(|_| visible) {
            part(view, passes, "trees", lines, || trees.draw(view, &all.trees))?;
        }
        Ok(())
    }

    /// Draws the sky, if it comes last.
    pub fn draw_late_sky(&self, view: &View, all: &Settings, passes: Option<&mut Passes>) -> Result<()> {
        let sky = self
            .sky
            .as_ref()
            .filter(|_| view.pass != Pass::Depth && all.speed.sky_last);
        sky.map_or(Ok(()), |sky| part(view, passes, "sky", false, || sky.draw(view, all)))
    }
}

/// Runs `draw` as a pass of its own, with triangles drawn as lines if `lines` says so.
pub fn part<T: Outcome>(
    view: &View,
    passes: Option<&mut Passes>,
    name: &'static str,
    lines: bool,
    draw: impl FnOnce() -> T,
) -> Result<()> {
    let gpu = view.gpu;
    let lines = lines && view.pass != Pass::Depth;
    let outlined = || -> T {
        if !lines {
            return draw();
        }
        unsafe { gpu.polygon_mode(glow::FRONT_AND_BACK, glow::LINE) };
        let outcome = draw();
        unsafe { gpu.polygon_mode(glow::FRONT_AND_BACK, glow::FILL) };
        outcome
    };
    match passes {
        Some(passes) => passes.run(gpu, name, outlined)?,
        None => passes::grouped(gpu, name, outlined)?,
    }
    view.hand_over();
    Ok(())
}
