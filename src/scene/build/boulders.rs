//! The highland's boulders, found round the camera and culled one by one.

use super::part::Part;
use crate::common::{Bounds, BuildContext, View};
use crate::land::Land;
use crate::land::boulders::{Boulder, Rubble};
use crate::scene::file::settings::Settings;
use crate::speed::culling::Culler;
use crate::technique::ground_highland::boulders::Boulders;
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::{cell::RefCell, rc::Rc};

struct NearBoulders {
    technique: RefCell<Boulders>,
    land: Rc<Land>,
    near: Vec<Boulder>,
    /// The camera and the turf's levels that they were found for.
    found_for: Option<(Vec3, Vec2)>,
}

pub fn build(context: &mut BuildContext) -> Result<Box<dyn Part>> {
    let technique = Boulders::new(context)?.into();
    Ok(Box::new(NearBoulders {
        technique,
        land: context.land.clone(),
        near: Vec::new(),
        found_for: None,
    }))
}

impl Part for NearBoulders {
    fn update(&mut self, view: &View, all: &Settings) -> Result<()> {
        let wanted = Some((view.lod_origin, all.highland.turf_levels));
        if self.found_for == wanted {
            return Ok(());
        }

        let rubble = Rubble {
            size: all.highland.boulder_size,
            cover: all.highland.boulders,
            stony_heights: all.highland.turf_levels,
            shore: self.land.world_height(all.water.level),
        };
        self.near.clear();
        self.near
            .extend(rubble.around(&self.land, view.lod_origin, view.quality.pick(80.0, 120.0, 160.0)));
        self.found_for = wanted;
        Ok(())
    }

    fn draw(&self, view: &View, culler: &Culler, _: &Settings) -> Result<()> {
        let may_show = |boulder: &&Boulder| {
            culler.may_see(Bounds::around([boulder.centre]).grown(Vec3::splat(1.4 * boulder.radius)))
        };
        self.technique
            .borrow_mut()
            .draw(view, self.near.iter().filter(may_show));
        Ok(())
    }
}
