//! What a technique needs to know to draw once: camera, target, time, wind, and the scene's shared uniforms.

use super::{clock::Clock, quality::Quality, sections::Sections, shader::Shader, wind::Wind};
use crate::gl::{Gpu, Program, Target};
use anyhow::Result;
use glam::{Mat3, Mat4, Vec2, Vec3, Vec4};

/// Why the world is being drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// For the screen.
    Main,
    /// For a reflection.
    Mirror,
    /// For the snow's depth map.
    Snow,
    /// For the sun's shadow map.
    Shadow,
    /// For the depth at which the rays through the clouds end.
    Distance,
}

impl Pass {
    pub const SEEN: &[Self] = &[Self::Main, Self::Mirror];
    pub const ALL: &[Self] = &[Self::Main, Self::Mirror, Self::Snow, Self::Shadow, Self::Distance];

    /// Whether its colours are looked at, and not only its depths.
    pub fn is_seen(self) -> bool {
        Self::SEEN.contains(&self)
    }
}

/// The mouse, in fractions of the picture from its lower left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Mouse {
    pub position: Vec2,
    /// Where it last was with the button down.
    pub dragged_to: Vec2,
    /// Where the button last went down.
    pub pressed_at: Vec2,
    pub is_down: bool,
}

/// A plane that keeps everything.
pub const NO_CLIP: Vec4 = Vec4::W;

/// Draws the world from a view that a technique has set up.
pub type DrawWorld<'a> = &'a mut dyn FnMut(&View) -> Result<()>;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub gpu: &'a Gpu,
    pub pass: Pass,
    /// Where it is drawn; its size is the viewport's.
    pub target: Target,
    /// World to view space.
    pub view: Mat4,
    /// View to clip space.
    pub projection: Mat4,
    /// Where the world is seen from: below the water, in a reflection.
    pub eye: Vec3,
    /// Where the camera really is. Levels of detail (LOD) go by this, so that a reflection matches what it reflects.
    pub lod_origin: Vec3,
    /// The vertical field of view, in radians.
    pub fov: f32,
    /// The screen's width over its height.
    pub aspect: f32,
    /// How far the picture is shifted, in normalised device coordinates (NDC).
    pub ndc_shift: Vec2,
    /// The near and far distances.
    pub depth_range: Vec2,
    pub clip_plane: Vec4,
    /// Whether all that is being drawn lies beyond the shadow map and the ground's detail.
    pub is_distant: bool,
    pub clock: Clock,
    pub mouse: Mouse,
    pub wind: &'a Wind,
    pub quality: Quality,
    pub settings: &'a dyn Sections,
    /// The height that water mirrors the world about, if its reflection is in sight.
    pub mirror_height: Option<f32>,
    /// The height of the water's surface, if some of the near plane lies under it.
    pub diving_under: Option<f32>,
    /// Whether the target holds a host's picture, so that no technique may use it as scratch space.
    pub shares_target: bool,
    /// Whether a user's passes or a host draw in this frame too, and so need its depths.
    pub has_user_draws: bool,
    /// Whether they draw in its reflection.
    pub reflects_user_draws: bool,
    /// Sets the uniforms of everything shared: sun, wind, land, ground, snow.
    pub shared: &'a dyn Fn(&Program, &View),
}

impl View<'_> {
    /// Binds a shader's program, and gives it the camera and the shared uniforms.
    pub fn begin<'s>(&self, shader: &'s Shader) -> &'s Program {
        let special = match self.pass {
            Pass::Snow => &shader.for_snow,
            Pass::Shadow | Pass::Distance => &shader.depth_only,
            Pass::Main | Pass::Mirror if self.is_distant => &shader.distant,
            Pass::Main | Pass::Mirror => &None,
        };
        let program = special.as_ref().unwrap_or(&shader.plain);

        self.bind(program);
        program
    }

    /// Binds a program, and sets what glscape's shader files declare of the camera and the scene.
    pub fn bind(&self, program: &Program) {
        program.bind();
        program.set("view_projection", self.projection * self.view);
        program.set("clip_plane", self.clip_plane);
        program.set("view_position", self.eye);
        program.set("lod_origin", self.lod_origin);
        program.set("viewport_origin", self.target.origin.as_vec2());
        (self.shared)(program, self);
    }

    pub fn perspective(&self, depth_range: Vec2) -> Mat4 {
        let shift = Mat4::from_translation(self.ndc_shift.extend(0.0));
        shift * Mat4::perspective_rh_gl(self.fov, self.aspect, depth_range.x, depth_range.y)
    }

    /// Only a host's camera can be.
    pub fn is_orthographic(&self) -> bool {
        self.projection.w_axis.w != 0.0
    }

    /// From a point of the screen, in -1..1 and at z = 1, to the direction of its ray.
    pub fn clip_to_direction(&self) -> Mat4 {
        let view_rotation = Mat4::from_mat3(Mat3::from_mat4(self.view));
        (self.perspective(Vec2::new(1.0, 2.0)) * view_rotation).inverse()
    }

    /// The distance from the eye to a corner of the near plane.
    pub fn near_corner(&self) -> f32 {
        let half_height = (0.5 * self.fov).tan();
        self.depth_range.x * Vec3::new(half_height * self.aspect, half_height, 1.0).length()
    }

    /// The pixels that one radian covers in the middle of the target.
    pub fn focal_length(&self) -> f32 {
        0.5 * self.target.size.y as f32 / (0.5 * self.fov).tan()
    }

    /// The same camera's view of the world turned over about `height`, keeping what lay above `lowest`.
    pub fn mirrored(&self, target: Target, height: f32, lowest: f32) -> Self {
        let mirror = Mat4::from_translation(Vec3::Y * 2.0 * height) * Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0));
        Self {
            pass: Pass::Mirror,
            target,
            view: self.view * mirror,
            eye: mirror.transform_point3(self.eye),
            clip_plane: Vec4::new(0.0, 1.0, 0.0, -lowest),
            ..*self
        }
    }
}
