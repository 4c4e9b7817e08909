//! A computed sky: the daylight's own gradient, the sun, and a layer of cloud that the sun lights and the wind moves.
//!
//! It ends in the same haze as the land does, so the horizon has no seam.

use crate::{
    gl::{
        geometry::Geometry,
        program::Program,
        texture::{Sampling, Texture},
    },
    setting::{File, assets::built_in, settings},
    stage::{setup::Setup, view::View, wind::Wind},
};
use anyhow::Result;
use glam::{Mat3, Mat4, Vec2};
use glow::HasContext;
use std::rc::Rc;

settings! {
    /// The sky of `daylight`.
    pub struct Settings {
        /// How much of the sky is cloud.
        Live cover: f32 = 0.45, 0.0..=1.0;
        /// The size of the clouds.
        Live cloud_size: f32 = 1.0, 0.1..=10.0;
        /// Shifts the clouds, to pick another sky.
        Live shift: Vec2 = Vec2::ZERO, -1.0..=1.0;
        /// The clouds' density.
        Setup clouds: File = built_in("textures/clouds.png");
    }
}

/// One triangle over the screen.
pub struct SkyDaylight {
    program: Rc<Program>,
    nothing: Geometry,
    clouds: Rc<Texture>,
}

impl SkyDaylight {
    /// Loads the clouds.
    pub fn new(setup: &mut Setup, settings: &Settings) -> Result<Self> {
        let filter: u32 = setup
            .quality
            .pick(glow::LINEAR, glow::LINEAR_MIPMAP_LINEAR, glow::LINEAR_MIPMAP_LINEAR);
        Ok(Self {
            program: setup.program(&["sky_daylight/sky.vert", "sky_daylight/sky.frag"], &[])?,
            nothing: Geometry::empty(setup.gpu)?,
            clouds: setup.texture("sky.daylight.clouds", &settings.clouds, Sampling::new(filter, glow::REPEAT))?,
        })
    }

    /// Draws the sky wherever nothing else has been drawn.
    pub fn draw(&self, view: &View, settings: &Settings, wind: &Wind) {
        let turn = Mat4::from_mat3(Mat3::from_mat4(view.view));
        let drift = -0.0012 * wind.force() * wind.heading();
        let program = view.begin(&self.program).texture("clouds", &self.clouds);
        program.set("clip_to_direction", (view.perspective(Vec2::new(1.0, 2.0)) * turn).inverse());
        program
            .set("cover", settings.cover)
            .set("cloud_size", settings.cloud_size);
        program
            .set("broad_drift", view.clock.scroll(drift) + settings.shift)
            .set("fine_drift", view.clock.scroll(5.0 * drift));
        self.nothing.bind();
        unsafe {
            view.gpu.disable(glow::CULL_FACE);
            view.gpu.draw_arrays(glow::TRIANGLES, 0, 3);
            view.gpu.enable(glow::CULL_FACE);
        }
        view.gpu.count_draw(1);
    }
}
