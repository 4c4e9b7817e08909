//! The passes of one frame, in order.

use super::{passes::Passes, world::Drawing};
use crate::{
    common::View,
    gl::Program,
    scene::{
        build::{
            parts::World,
            water::{Water, Waters},
        },
        file::settings::{Settings, Shown},
    },
    speed::culling::Culler,
    technique::{clouds::Clouds, shadow_map::ShadowMap, snow::Snow},
};
use anyhow::Result;

/// What a frame is drawn from.
pub struct Frame<'a> {
    pub view: &'a View<'a>,
    pub culler: &'a Culler<'a>,
    pub all: &'a Settings,
    pub passes: &'a mut Passes,
}

impl Frame<'_> {
    /// Binds the target, and sets the colour that it is cleared to.
    pub fn begin(&mut self) {
        let Self { view, all, .. } = *self;
        self.passes.begin_frame(all.debug.stop_after);
        view.target.bind(view.gpu);

        let [red, green, blue] = all.frame.background;
        unsafe { view.gpu.clear_color(red, green, blue, 1.0) };
        if all.debug.stop_after > 0 || all.debug.show != Shown::Frame {
            self.clear();
        }
    }

    /// The snow's depth map. Nothing that shelters moves, so it is drawn only while `is_stale`.
    pub fn snow_depth(&mut self, snow: &Snow, is_stale: &mut bool, world: &mut World) -> Result<()> {
        let Self { view, all, .. } = *self;
        self.passes.run(view.gpu, "snow depth", || {
            if !std::mem::take(is_stale) {
                return Ok(());
            }
            snow.draw_map(view, &all.snow, &mut |view| draw_all_in_view(view, all, world))
        })
    }

    /// The cascades of the shadow map.
    pub fn shadow_map(&mut self, shadow_map: &ShadowMap, world: &mut World) -> Result<()> {
        let Self { view, all, .. } = *self;
        self.passes.run(view.gpu, "shadow map", || {
            shadow_map.draw(view, &all.shadow_map, &mut |view| draw_all_in_view(view, all, world))
        })
    }

    /// The clouds' shadows, and the rays through them: the camera's, and those of its reflection in `mirror`.
    pub fn march_clouds(&mut self, clouds: &Clouds, world: &mut World, mirror: Option<f32>) -> Result<()> {
        let Self { view, culler, all, .. } = *self;
        let gl = view.gpu;
        self.passes.run(gl, "cloud rays", || {
            clouds.cast_shadows(view, &all.clouds, all.sun.direction());
            clouds.march(view, &all.clouds, &mut |view| Drawing { view, culler, all, passes: None }.world(world))?;

            if let Some(height) = mirror {
                let mirrored = view.mirrored(view.target, height, height);
                unsafe { gl.front_face(glow::CW) };
                clouds.march(&mirrored, &all.clouds, &mut |view| draw_all_in_view(view, all, world))?;
                unsafe { gl.front_face(glow::CCW) };
            }
            view.target.bind(gl);
            Ok(())
        })
    }

    /// The world and its water, from above or below the surface, or from both where that cuts the near plane.
    pub fn world_and_water(&mut self, world: &mut World, waters: Option<&mut Waters>) -> Result<()> {
        let Self { view, culler, all, .. } = *self;
        let Some(Waters { surface, below }) = waters else {
            return self.above_water(world, None);
        };
        let height = surface.height_at_eye(view, &world.land, all);
        let diving = below
            .as_mut()
            .zip(height.filter(|height| view.eye.y - view.near_corner() < *height));
        let Some((below, height)) = diving else { return self.above_water(world, Some(surface)) };

        // The mirror water's own murk would fade the bed a second time.
        let clear = |program: &Program, seen: &View| {
            (view.shared)(program, seen);
            program.set("depth_fade", false);
        };
        let dry = &View { shared: &clear, ..*view };

        if view.eye.y >= height {
            self.above_water(world, Some(surface))?;
        } else if view.eye.y + view.near_corner() > height {
            Frame { view: dry, culler, all, passes: self.passes }.above_water(world, None)?;
        }
        self.passes.run(view.gpu, "dry world", || {
            below.draw_dry(dry, &mut |view| Drawing { view, culler, all, passes: None }.world(world))
        })?;
        self.passes
            .run(view.gpu, "underwater", || below.draw(view, &all.underwater, height))
    }

    /// The mirrored world, the world, and the water over it.
    fn above_water(&mut self, world: &mut World, water: Option<&mut Water>) -> Result<()> {
        let Self { view, culler, all, .. } = *self;
        let gpu = view.gpu;
        let again =
            |world: &mut World, view: &View, culler: &Culler| Drawing { view, culler, all, passes: None }.world(world);

        match water {
            None => {
                self.clear();
                self.drawing().world(world)
            }
            Some(Water::Capture(water)) => {
                self.passes.run(gpu, "capture", || {
                    water.capture(view, culler, all, &mut |view, culler| again(world, view, culler))
                })?;
                self.clear();
                self.drawing().world(world)?;
                self.passes.run(gpu, "water", || water.draw(view, all))
            }
            Some(Water::Mirror(water)) => {
                self.passes.run(gpu, "reflection", || {
                    water.reflect(view, culler, all, &mut |view, culler| again(world, view, culler))
                })?;
                self.clear();
                water.cover_the_deep(view, culler, all);
                self.drawing().world(world)?;
                self.passes.run(gpu, "refraction", || {
                    water.refract(view, culler, all, &mut |view, culler| again(world, view, culler))
                })?;
                self.passes.run(gpu, "water", || water.draw(view, all))
            }
            // Waves are opaque and need nothing that is behind them, so they can hide some of the sky.
            Some(Water::Waves(waves)) => {
                self.clear();
                let above = &waves.culler_above(view, culler, all);
                Drawing { view, culler: above, all, passes: Some(self.passes) }.solids(world)?;
                self.drawing()
                    .part("water", all.debug.wireframe, || waves.draw(view, culler, all))?;
                self.drawing().late_sky(world)
            }
        }
    }

    /// The frame's own drawing of the world.
    pub fn drawing(&mut self) -> Drawing<'_> {
        Drawing {
            view: self.view,
            culler: self.culler,
            all: self.all,
            passes: Some(self.passes),
        }
    }

    /// A frame that has been stopped keeps what its last pass left.
    fn clear(&self) {
        if !self.passes.stopped() {
            unsafe { self.view.gpu.clear(glow::COLOR_BUFFER_BIT | glow::DEPTH_BUFFER_BIT) };
        }
    }
}

/// Draws the world for a view that is not the camera's, and so is culled by nothing but its own frustum.
fn draw_all_in_view(view: &View, all: &Settings, world: &mut World) -> Result<()> {
    let culler = &Culler::new(&all.speed, view.projection * view.view);
    Drawing { view, culler, all, passes: None }.world(world)
}
