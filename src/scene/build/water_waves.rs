//! The waves, with their fallback, and with the ground under them culled.

use super::part::Part;
use crate::common::patches::{Detail, Patch};
use crate::common::{Bounds, BuildContext, Filter, Shader, View};
use crate::fallback::patch_grid::PatchGrid;
use crate::land::Land;
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, patch_queue::PatchQueue, underwater_culling};
use crate::technique::water_waves::{self, Sea, WaterWaves};
use crate::technique::{outskirts, skybox};
use anyhow::Result;
use glam::{Vec3Swizzles, Vec4Swizzles};
use std::cell::RefCell;

struct Waves {
    sea: Sea,
    queue: RefCell<PatchQueue>,
    subdivision: Subdivision,
}

enum Subdivision {
    Tessellator(WaterWaves),
    Grid(Shader, RefCell<PatchGrid>),
}

pub fn build(context: &mut BuildContext, all: &Settings) -> Result<Box<dyn Part>> {
    let (key, picture) = match all.waves_sky.is_given() {
        true => ("water.waves.sky", &all.waves_sky),
        false => ("sky.picture", &all.sky_picture),
    };
    let sky = picture.load(context, key, Filter::Bilinear, skybox::cube_map)?;

    let land = context.land;
    let [trough, crest] = [-1.0, 1.0].map(|side| all.water.level + side * all.waves.swing());
    let bounds = |patch: &Patch| {
        Bounds::around([land.map_to_world(patch[0].xz(), trough), land.map_to_world(patch[2].xz(), crest)])
    };
    let queue = PatchQueue::new(land, water_waves::layout(&all.water, &all.waves), bounds).into();

    let subdivision = if all.stages.on(context.gpu.capabilities()).tessellation {
        Subdivision::Tessellator(WaterWaves::new(context, &all.waves)?)
    } else {
        let shader = context.shader(&["fallback/waves_grid.vert", all.waves.fragment()], &[])?;
        Subdivision::Grid(shader, PatchGrid::new(context.gpu)?.into())
    };
    Ok(Box::new(Waves { sea: Sea::new(context, &all.water, sky)?, queue, subdivision }))
}

impl Part for Waves {
    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        let detail = Detail { level: all.waves.level, segments_per_radian: 0.0 };
        let mut queue = self.queue.borrow_mut();
        queue.gather(view, culler);
        queue.select(view, detail, 0.0..f32::INFINITY);

        let (Subdivision::Tessellator(WaterWaves { shader, .. }) | Subdivision::Grid(shader, _)) = &self.subdivision;
        let program = view.begin(shader);
        self.sea
            .apply(program, view, &all.water, &all.waves, all.skybox.sky_rotation());
        match &self.subdivision {
            Subdivision::Tessellator(waves) => {
                waves.draw(view, program, detail.level, queue.batches(view.gpu, culler.speed, false));
                Ok(())
            }
            Subdivision::Grid(_, grid) => {
                let mut grid = grid.borrow_mut();
                grid.draw(view.gpu, program, detail, (&queue.patches, &queue.levels), false)
            }
        }
    }

    fn surface_height(&self, view: &View, land: &Land, all: &Settings) -> Option<f32> {
        let lift = all.waves.lift_at(land.world_to_map(view.eye.xz()), view.clock);
        (all.waves.boundless || land.covers(view.eye.xz())).then(|| land.world_height(all.water.level + lift))
    }

    fn culler_above<'a>(&self, view: &View, culler: Culler<'a>, all: &Settings) -> Culler<'a> {
        // The outskirts of a narrow map may reach further than its sea.
        let covers_all = all.waves.boundless && !all.uses(&outskirts::TECHNIQUE);
        let is_inspected = culler.see_through || all.debug.stop_after > 0 || all.debug.shows_texture();
        if !all.speed.hide_deep_bed || !covers_all || is_inspected {
            return culler;
        }
        underwater_culling::culler(view, &culler, Bounds::joined(self.queue.borrow().bounds.iter().copied()))
    }
}
