//! A computed sky: the daylight's own gradient, the sun, and a layer of cloud that the sun lights and the wind moves.
//!
//! It ends in the same haze as the land does, so the horizon has no seam.

use crate::common::full_screen::{self, FullScreenTriangle};
use crate::common::{BuildContext, Draw, Recipe, Shader, Slot, Technique, View};
use crate::gl::{Sampling, Texture};
use crate::setting::{File, Tab, assets::built_in, settings};
use anyhow::Result;
use glam::Vec2;
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "sky.daylight",
    tab: Tab::Sky,
    passes: &[(Slot::Sky, "sky")],
    programs: &[Recipe(
        "daylight_sky",
        &[full_screen::STAGE, "daylight/sky.frag"],
        &["DAYLIGHT", "QUALITY 2", "FLAT_LAYER"],
    )],
    build: Some(|context| Ok(Box::new(SkyDaylight::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// The sky of `daylight`.
    pub struct Settings {
        /// How much of the sky is cloud. Below 0, the last wisps go too.
        Live cover: f32 = 0.45, -0.3..=1.0;
        /// The size of the clouds.
        Live cloud_size: f32 = 1.0, 0.1..=10.0;
        /// Shifts the clouds, to pick another sky.
        Live shift: Vec2 = Vec2::ZERO, -1.0..=1.0;
        /// The clouds' density.
        Setup clouds: File = built_in("textures/clouds.png");
    }
}

pub struct SkyDaylight {
    shader: Shader,
    screen: FullScreenTriangle,
    clouds: Rc<Texture>,
}

impl SkyDaylight {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        // Ray-marched clouds take the place of the flat layer.
        let with_layer = !context.settings.draws("clouds");
        let filter: u32 = context
            .quality
            .pick(glow::LINEAR, glow::LINEAR_MIPMAP_LINEAR, glow::LINEAR_MIPMAP_LINEAR);
        Ok(Self {
            shader: context
                .shader(&[full_screen::STAGE, "daylight/sky.frag"], if with_layer { &["FLAT_LAYER"] } else { &[] })?,
            screen: FullScreenTriangle::new(context.gpu)?,
            clouds: context.texture("sky.daylight.clouds", &settings.clouds, Sampling::new(filter, glow::REPEAT))?,
        })
    }
}

impl Draw for SkyDaylight {
    fn draw(&self, view: &View) {
        let settings: &Settings = view.settings.get();
        let program = view.begin(&self.shader);
        let drift = -0.0012 * view.wind.force() * view.wind.heading();
        program.texture("clouds", &self.clouds);
        program.set("cover", settings.cover);
        program.set("cloud_size", settings.cloud_size);
        program.set("broad_drift", view.clock.scroll(drift) + settings.shift);
        program.set("fine_drift", view.clock.scroll(5.0 * drift));

        // The triangle lies at depth 1, where the depth buffer was cleared to, so "equal" has to pass.
        unsafe { view.gpu.depth_func(glow::LEQUAL) };
        self.screen.draw(view, program);
    }
}
