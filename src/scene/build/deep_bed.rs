//! The floor that stands in for the mirror water's deep bed, while the camera sees that only through the water.

use super::part::Part;
use crate::common::water::{self, Area};
use crate::common::{BuildContext, NO_CLIP, View};
use crate::land::Land;
use crate::scene::file::settings::Settings;
use crate::speed::culling::Culler;
use crate::speed::deep_bed::{self, DeepBed};
use anyhow::Result;
use glam::Vec3Swizzles;
use std::rc::Rc;

struct Floor {
    floor: DeepBed,
    land: Rc<Land>,
    area: Area,
}

pub fn build(context: &mut BuildContext, all: &Settings) -> Result<Box<dyn Part>> {
    let area = water::area_round(&context.flooded_tiles(all.water.level), context.land);
    Ok(Box::new(Floor { floor: DeepBed::new(context)?, land: context.land.clone(), area }))
}

impl Floor {
    fn height(&self, all: &Settings) -> f32 {
        // At this depth the fog already hides 98% of the bed.
        self.land.world_height(all.water.level) - 0.75 * all.mirror.clarity
    }
}

impl Part for Floor {
    fn culler_above<'a>(&self, view: &View, culler: Culler<'a>, all: &Settings) -> Culler<'a> {
        let is_over = self.land.covers(view.eye.xz()) && view.eye.y > self.land.height_at(view.eye.xz());
        let is_dry = view.eye.y - view.near_corner() > self.land.world_height(all.water.level);
        if !(is_over && is_dry && all.mirror.depth_fade) || culler.see_through {
            return culler;
        }

        // A little is left under the floor, so that no crack opens between them.
        deep_bed::culler(view, culler, self.height(all) - 0.05 * all.mirror.clarity)
    }

    fn draw(&self, view: &View, culler: &Culler, all: &Settings) -> Result<()> {
        if culler.clip_plane != NO_CLIP {
            self.floor.draw(view, self.area, self.height(all));
        }
        Ok(())
    }
}
