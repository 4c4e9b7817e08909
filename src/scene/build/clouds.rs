//! The clouds, with fewer rays while the camera is under them.

use super::part::{DrawCulled, Part};
use crate::common::{BuildContext, Draw, Pass, Slot, View};
use crate::gl::{Program, Texture};
use crate::scene::file::settings::Settings;
use crate::speed::{culling::Culler, hidden_rays::HiddenRays};
use crate::technique::clouds::Clouds;
use anyhow::Result;

struct Marched {
    clouds: Clouds,
    hidden_rays: HiddenRays,
}

pub fn build(context: &mut BuildContext, all: &Settings) -> Result<Box<dyn Part>> {
    Ok(Box::new(Marched {
        clouds: Clouds::new(context, &all.clouds)?,
        hidden_rays: HiddenRays::new(context)?,
    }))
}

impl Marched {
    /// From under the layer its clouds show only where the sky does, and few stand before the ground.
    fn saves_rays(&self, view: &View, all: &Settings) -> bool {
        all.clouds.fewer_rays && view.eye.y < self.clouds.base(&all.clouds)
    }
}

impl Part for Marched {
    fn update(&mut self, view: &View, all: &Settings) -> Result<()> {
        self.clouds.in_front_scale = if self.saves_rays(view, all) { 0.5 } else { 1.0 };
        self.clouds.update(view)
    }

    fn prepass(&self, _: Slot, view: &View, culler: &Culler, all: &Settings, draw_world: DrawCulled) -> Result<()> {
        self.clouds.prepass(view, &mut |seen| {
            // What the horizon hides from the camera, it hides from its reflection too.
            let mirrored = Culler {
                horizon: culler.horizon,
                ..Culler::new(culler.speed, seen.projection * seen.view)
            };
            let (pass, culler) = if seen.view == view.view {
                (Pass::Main, culler)
            } else {
                (Pass::Mirror, &mirrored)
            };
            draw_world(seen, culler)?;

            if self.saves_rays(seen, all) {
                let seen = View { pass, ..*seen };
                self.hidden_rays.mark(&seen, self.clouds.buffers_for(&seen));
            }
            Ok(())
        })
    }

    fn draw(&self, view: &View, _: &Culler, _: &Settings) -> Result<()> {
        self.clouds.draw(view);
        Ok(())
    }

    fn apply(&self, program: &Program, view: &View, _: &Settings) {
        self.clouds.apply(program, view);
    }

    fn texture(&self, name: &str) -> Option<&Texture> {
        self.clouds.texture(name)
    }
}
