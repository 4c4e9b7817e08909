//! The order in which the world is drawn.

use super::passes::{self, Outcome, Passes};
use crate::{
    common::{Bounds, Pass, View},
    scene::{build::parts::World, file::settings::Settings},
    speed::{culling::Culler, early_flush, sky_scissor},
};
use anyhow::Result;
use glam::{Mat4, Vec3, Vec3Swizzles};

/// The colour of a frozen frustum.
const FRUSTUM: Vec3 = Vec3::new(1.0, 0.2, 0.8);

/// One drawing of the world: for the frame, for a reflection or for a depth map.
pub struct Drawing<'a> {
    pub view: &'a View<'a>,
    pub culler: &'a Culler<'a>,
    pub all: &'a Settings,
    /// The frame's own drawing records each part here; the others only name them for debuggers.
    pub passes: Option<&'a mut Passes>,
}

impl Drawing<'_> {
    pub fn world(&mut self, world: &mut World) -> Result<()> {
        self.solids(world)?;
        self.late_sky(world)
    }

    /// Draws all but a sky that comes last.
    pub fn solids(&mut self, world: &mut World) -> Result<()> {
        let Self { view, culler, all, .. } = *self;
        let wires = all.debug.wireframe;

        // Terrain and models are in every depth map, trees only in the sun's, and grass in none.
        let for_the_eye = view.pass.is_seen();
        let mut grass = world.grass.as_mut().filter(|_| for_the_eye);
        let mut trees = world
            .trees
            .as_mut()
            .filter(|_| for_the_eye || view.pass == Pass::Shadow);

        if let Some(sky) = world.sky.as_ref().filter(|_| for_the_eye && !all.speed.sky_last) {
            self.part("sky", false, || sky.draw(view, all))?;
        }
        if let Some(models) = &world.models {
            world
                .visible_models
                .gather(view, culler, models.bounds.iter().copied());
            self.part("models", wires, || models.draw(view, world.visible_models.numbers()))?;
        }
        // With multisampling off, llvmpipe depth-tests one sample and colours all, so ground would paint over blades.
        let order_shows = all.frame.multisample_only_grass && view.gpu.capabilities().software;
        if let Some(grass) = grass.take_if(|_| all.speed.grass_first && !order_shows) {
            self.part("grass", wires, || grass.draw(view, culler, all))?;
        }
        if let Some(trees) = trees.take_if(|_| all.speed.grass_first) {
            self.part("trees", wires, || trees.draw(view, culler, all))?;
        }
        if let Some(terrain) = &mut world.terrain {
            self.part("terrain", wires || all.debug.levels, || terrain.draw(view, culler, all))?;
        }
        if let Some(block) = world.block.as_ref().filter(|_| view.pass == Pass::Main) {
            self.part("block", wires, || block.draw(view, &all.block))?;
        }
        if let Some(outskirts) = world
            .outskirts
            .as_mut()
            .filter(|_| for_the_eye || view.pass == Pass::Distance)
        {
            self.part("outskirts", wires || all.debug.levels, || outskirts.draw(view, culler, all))?;
        }
        if let Some(grass) = grass {
            self.part("grass", wires, || grass.draw(view, culler, all))?;
        }
        if let Some(trees) = trees {
            self.part("trees", wires, || trees.draw(view, culler, all))?;
        }
        if for_the_eye && (all.debug.boxes || all.debug.tangent_frames) {
            self.part("lines", false, || draw_lines(view, culler, all, world))?;
        }
        Ok(())
    }

    /// Draws the sky, if it comes last, and the clouds before it.
    pub fn late_sky(&mut self, world: &World) -> Result<()> {
        let Self { view, culler, all, .. } = *self;
        if !view.pass.is_seen() {
            return Ok(());
        }

        let open = sky_scissor::rect(view, culler);
        if let Some(sky) = world.sky.as_ref().filter(|_| all.speed.sky_last) {
            let rect = open.filter(|_| sky.is_behind_all(all));
            self.part("sky", false, || sky_scissor::within(view, rect, || sky.draw(view, all)))?;
        }
        if let Some(clouds) = &world.clouds {
            self.part("clouds", false, || sky_scissor::within(view, open, || clouds.draw(view)))?;
        }
        Ok(())
    }

    /// Draws the edges of what a matrix projects onto the screen.
    pub fn frustum(&mut self, world: &mut World, view_projection: Mat4) -> Result<()> {
        let view = self.view;
        let corners = Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE }.corners();
        self.part("frustum", false, || {
            world
                .lines
                .add_box(corners.map(|corner| view_projection.inverse().project_point3(corner)), FRUSTUM);
            world.lines.draw(view);
        })
    }

    /// Runs `draw` as a pass of its own, with triangles drawn as lines if `wires` says so.
    pub fn part<T: Outcome>(&mut self, name: &'static str, wires: bool, draw: impl FnOnce() -> T) -> Result<()> {
        let gpu = self.view.gpu;
        let wires = wires && self.view.pass.is_seen();
        if wires {
            gpu.set_wireframe(true);
        }
        match &mut self.passes {
            Some(passes) => passes.run(gpu, name, draw)?,
            None => passes::grouped(gpu, name, draw)?,
        }
        if wires {
            gpu.set_wireframe(false);
        }

        early_flush::flush(gpu, &self.all.speed);
        Ok(())
    }
}

fn draw_lines(view: &View, culler: &Culler, all: &Settings, world: &mut World) {
    for bounds in world.boxes.iter().filter(|&&bounds| culler.frames(bounds)) {
        world.lines.add_box(bounds.corners(), all.debug.box_colour.into());
    }
    if all.debug.tangent_frames {
        world
            .lines
            .add_tangent_frames(&world.land, view.lod_origin.xz(), all.debug.tangent_reach);
    }
    world.lines.draw(view);
}
