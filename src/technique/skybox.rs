//! A sky on the inside of a cube, looked up by direction with a `samplerCube`.
//!
//! `GL_TEXTURE_CUBE_MAP_SEAMLESS` filters across the faces' edges, and setting z to w puts the cube at the far plane.

use crate::{
    gl::{geometry::Geometry, program::Program, texture::Texture},
    setting::settings,
    stage::{
        bounds::Bounds,
        setup::{Filter, Setup},
        sky_picture::SkyPicture,
        view::View,
    },
};
use anyhow::Result;
use glam::{Mat3, Mat4, Vec3};
use glow::HasContext;
use std::rc::Rc;

settings! {
    /// How the cube map of `sky.picture` is shown.
    pub struct Settings {
        /// Fix the cube at the origin with this half size, so that it shifts as the eye moves; 0 keeps it round the eye.
        Live fixed_size: f32 = 0.0, 0.0..=1e6;
        /// A square field of view of its own, in degrees, stretched over the frame; 0 uses the camera's.
        Live own_fov: f32 = 0.0, 0.0..=170.0;
        /// Turn the sky about y, in degrees.
        Live turn: f32 = 0.0, -360.0..=360.0;
        /// Look the cube map up with z negated, as a left-handed program does.
        Live left_handed: bool = false;
        /// Let the sun light the cube's faces, which shows its edges.
        Setup lit: bool = false;
        /// How the cube map is read.
        Setup filter: Filter = Filter::Bilinear;
    }
}

impl Settings {
    /// From a direction in the world to the one to look up.
    pub fn lookup_turn(&self) -> Mat3 {
        let handedness = Mat3::from_diagonal(Vec3::new(1.0, 1.0, if self.left_handed { -1.0 } else { 1.0 }));
        handedness * Mat3::from_rotation_y(-self.turn.to_radians())
    }
}

/// The cube and its picture.
pub struct Skybox {
    program: Rc<Program>,
    cube: Geometry,
    sky: Rc<Texture>,
}

impl Skybox {
    /// Loads the cube map.
    pub fn new(setup: &mut Setup, settings: &Settings, picture: &SkyPicture) -> Result<Self> {
        let corners = Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE }.corners();
        let inward: Vec<u32> = Bounds::triangles().into_iter().rev().collect();
        Ok(Self {
            program: setup
                .program(&["skybox/sky.vert", "skybox/sky.frag"], if settings.lit { &["LIT_SKY"] } else { &[] })?,
            cube: Geometry::new(setup.gpu, "skybox", &[3], &corners, &inward)?,
            sky: picture.load(setup, "sky.picture", settings.filter)?,
        })
    }

    /// Draws the sky wherever nothing else has been drawn.
    pub fn draw(&self, view: &View, settings: &Settings) {
        let gl = view.gpu;
        let projection = match settings.own_fov {
            0.0 => view.perspective(view.depth_range),
            degrees => Mat4::perspective_rh_gl(degrees.to_radians(), 1.0, 0.1, 4000.0),
        };
        let cube_to_view = match settings.fixed_size {
            // Without the view's translation, the cube travels with the eye.
            0.0 => Mat4::from_mat3(Mat3::from_mat4(view.view)),
            half_size => view.view * Mat4::from_scale(Vec3::splat(half_size)),
        };
        let program = view.begin(&self.program).texture("sky", &self.sky);
        program.set("cube_to_clip", projection * cube_to_view);
        program.set("lookup_turn", settings.lookup_turn());
        self.cube.bind();
        unsafe { gl.draw_elements(glow::TRIANGLES, self.cube.count, glow::UNSIGNED_INT, 0) };
        gl.count_draw(12);
    }
}
