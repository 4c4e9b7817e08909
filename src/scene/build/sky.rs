//! The sky that a scene names.

use crate::{
    common::{BuildContext, View},
    gl::Texture,
    scene::file::settings::{Settings, SkyTechnique},
    technique::{daylight::sky::SkyDaylight, sky_dome::SkyDome, skybox::Skybox},
};
use anyhow::Result;
use std::rc::Rc;

pub enum Sky {
    Dome(SkyDome),
    Box(Skybox),
    Daylight(SkyDaylight),
}

impl Sky {
    pub fn new(context: &mut BuildContext, all: &Settings) -> Result<Self> {
        Ok(match all.sky.technique {
            SkyTechnique::Dome => Self::Dome(SkyDome::new(context, &all.dome)?),
            SkyTechnique::Box => Self::Box(Skybox::new(context, &all.skybox, &all.sky_picture)?),
            SkyTechnique::Daylight => Self::Daylight(SkyDaylight::new(context, &all.daylight_sky, !all.has_clouds())?),
        })
    }

    pub fn cube_map(&self) -> Option<Rc<Texture>> {
        match self {
            Self::Box(skybox) => Some(skybox.sky.clone()),
            Self::Dome(_) | Self::Daylight(_) => None,
        }
    }

    /// Whether it lies at the far plane, so that it never hides the ground.
    pub fn is_behind_all(&self, all: &Settings) -> bool {
        !matches!(self, Self::Dome(dome) if dome.has_own_depth(&all.dome))
    }

    pub fn draw(&self, view: &View, all: &Settings) {
        match self {
            Self::Dome(sky) => sky.draw(view, &all.dome),
            Self::Box(sky) => sky.draw(view, &all.skybox),
            Self::Daylight(sky) => sky.draw(view, &all.daylight_sky),
        }
    }
}
