//! What a technique needs to know to draw once: camera, target, time, and the scene's shared uniforms.

use super::{
    bounds::{Bounds, Frustum, Window, reaches},
    clock::Clock,
    quality::Quality,
    water::Area,
};
use crate::{
    gl::{Gpu, program::Program, target::Target},
    speed::{horizon::Horizon, switches::Speed},
};
use anyhow::Result;
use glam::{Mat4, Vec2, Vec3, Vec4};
use glow::HasContext;

/// Why the world is being drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// For the screen.
    Main,
    /// For a reflection.
    Mirror,
    /// For the snow's depth map.
    Depth,
}

/// A plane that keeps everything.
pub const NO_CLIP: Vec4 = Vec4::W;

/// Draws the world, or part of it, from a view that a technique has set up.
pub type DrawWorld<'a> = &'a mut dyn FnMut(&View) -> Result<()>;

/// One view of the world.
#[derive(Clone, Copy)]
pub struct View<'a> {
    /// The context.
    pub gpu: &'a Gpu,
    /// Why it is drawn.
    pub pass: Pass,
    /// Where it is drawn; its size is the viewport's.
    pub target: Target,
    /// World to view space.
    pub view: Mat4,
    /// View to clip space.
    pub projection: Mat4,
    /// Where the world is seen from: below the water, in a reflection.
    pub eye: Vec3,
    /// Where the camera really is. Levels of detail go by this, so that a reflection matches what it reflects.
    pub camera: Vec3,
    /// The vertical field of view, in radians.
    pub fov: f32,
    /// The screen's width over its height.
    pub aspect: f32,
    /// The near and far distances.
    pub depth_range: Vec2,
    /// The world plane below which nothing is drawn.
    pub clip_plane: Vec4,
    /// What culling keeps.
    pub frustum: Frustum,
    /// A second frustum that cells must lie in, or the only one when reflections are not trimmed.
    pub main_frustum: Option<Frustum>,
    /// The hills that hide things from the camera.
    pub horizon: Option<&'a Horizon>,
    /// The time.
    pub clock: Clock,
    /// Which speed-ups are on.
    pub speed: &'a Speed,
    /// How much detail to draw.
    pub quality: Quality,
    /// Whether the depth buffer cannot say what is hidden: surfaces are lines, or culling is held at another view.
    pub see_through: bool,
    /// Sets the uniforms of everything shared: sun, wind, land, ground, snow.
    pub shared: &'a dyn Fn(&Program),
}

impl View<'_> {
    /// Binds a program and gives it the camera and the shared uniforms.
    pub fn begin<'p>(&self, program: &'p Program) -> &'p Program {
        program
            .bind()
            .set("view_projection", self.projection * self.view)
            .set("clip_plane", self.clip_plane);
        program.set("eye", self.eye).set("camera", self.camera);
        (self.shared)(program);
        program
    }

    /// This view's projection with other near and far distances.
    pub fn perspective(&self, depth_range: Vec2) -> Mat4 {
        Mat4::perspective_rh_gl(self.fov, self.aspect, depth_range.x, depth_range.y)
    }

    /// The pixels that one radian covers in the middle of the target.
    pub fn focal_length(&self) -> f32 {
        0.5 * self.target.size.y as f32 / (0.5 * self.fov).tan()
    }

    /// Lets a software renderer start on what has been drawn. Left alone, it sets up the whole frame on one thread
    /// before the others fill a single pixel.
    pub fn hand_over(&self) {
        if self.speed.early_flush && self.gpu.capabilities().software {
            unsafe { self.gpu.flush() };
        }
    }

    /// False only if the box cannot show.
    pub fn may_see(&self, bounds: Bounds) -> bool {
        let framed = self.frustum.may_see(bounds)
            && reaches(bounds, self.clip_plane)
            && self.main_frustum.is_none_or(|main| main.may_see(bounds));
        (framed || !self.speed.frustum_culling) && !self.horizon.is_some_and(|horizon| horizon.hides(bounds))
    }

    /// The view of the world mirrored about `height`, keeping what lies above `lowest` and shows in `window`.
    pub fn mirrored(&self, target: Target, height: f32, lowest: f32, window: Window) -> Self {
        let mirror = Mat4::from_translation(Vec3::Y * 2.0 * height) * Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0));
        let view = self.view * mirror;
        Self {
            pass: Pass::Mirror,
            target,
            view,
            eye: mirror.transform_point3(self.eye),
            clip_plane: Vec4::new(0.0, 1.0, 0.0, -lowest),
            frustum: Frustum::new(self.projection * view, window),
            ..*self
        }
    }

    /// The part of the screen that water over `tiles` needs a reflection for, or `None` if it is out of sight.
    pub fn water_window(&self, tiles: &[Area], height: f32, ripple_reach: f32) -> Option<Window> {
        let view_projection = self.projection * self.view;
        let outline = |&(min, max): &Area| {
            [min, min.with_y(max.y), max, max.with_y(min.y)].map(|corner| Vec3::new(corner.x, height, corner.y))
        };
        let window = tiles
            .iter()
            .filter_map(|tile| Window::around(outline(tile), view_projection))
            .reduce(Window::joined)?;
        Some(if self.speed.trim_reflection {
            window.grown(2.0 * ripple_reach + 0.02)
        } else {
            Window::WHOLE
        })
    }

    /// Runs `draw` with everything outside `window` cut away.
    pub fn scissored(&self, window: Window, draw: impl FnOnce() -> Result<()>) -> Result<()> {
        let half = self.target.size.as_vec2() / 2.0;
        let from = ((window.min + 1.0) * half).floor().as_uvec2();
        let size = ((window.max + 1.0) * half).ceil().as_uvec2() - from;
        unsafe {
            self.gpu
                .scissor(from.x as i32, from.y as i32, size.x as i32, size.y as i32);
            self.gpu.enable(glow::SCISSOR_TEST);
        }
        draw()?;
        unsafe { self.gpu.disable(glow::SCISSOR_TEST) };
        Ok(())
    }
}
