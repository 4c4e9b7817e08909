//! A sky on the inside of a cube.
//!
//! The sky is so far off that only the direction of a ray matters. A cube map is a texture that is looked up by
//! direction, so a cube round the eye, with each corner's position as its texture coordinate, shows it from any angle.

use crate::common::{
    Bounds, BuildContext, Draw, Filter, Recipe, Shader, Slot, Technique, View, sky_picture::SkyPicture,
};
use crate::gl::{Geometry, Gpu, Texture};
use crate::setting::{Tab, settings};
use anyhow::Result;
use glam::{Mat3, Mat4, Vec2, Vec3};
use image::RgbaImage;
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "sky.box",
    tab: Tab::Sky,
    passes: &[(Slot::Sky, "sky")],
    programs: &[Recipe("skybox", STAGES, &[]), Recipe("skybox_lit", LIT_STAGES, &[])],
    build: Some(|context| Ok(Box::new(Skybox::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

const STAGES: &[&str] = &["skybox/sky.vert", "skybox/sky.frag"];
const LIT_STAGES: &[&str] = &["skybox/sky.vert", "skybox/lit.frag"];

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

/// Uploads six square faces, in the order +x, -x, +y, -y, +z, -z.
pub fn cube_map(gl: &Gpu, faces: &[RgbaImage; 6], filter: Filter) -> Result<Texture> {
    // A repeating face would blend in its own far edge.
    let sampling = filter.wrapping(glow::CLAMP_TO_EDGE);
    let texture = Texture::create(gl, "sky", glow::TEXTURE_CUBE_MAP, faces[0].dimensions().into(), sampling)?;

    // Each face has a target of its own, and the six are numbered in a row.
    let side = faces[0].width() as i32;
    for (target, face) in (glow::TEXTURE_CUBE_MAP_POSITIVE_X..).zip(faces) {
        let format = glow::RGBA8 as i32;
        unsafe { gl.tex_image_2d(target, 0, format, side, side, 0, glow::RGBA, glow::UNSIGNED_BYTE, Some(face)) };
    }
    Ok(texture.finish(6 * faces[0].len()))
}

pub struct Skybox {
    shader: Shader,
    cube: Geometry,
    sky: Rc<Texture>,
}

impl Skybox {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        // The cube is seen from inside, so its triangles are turned over.
        let corners = Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE }.corners();
        let triangles: Vec<u32> = Bounds::triangles().into_iter().rev().collect();

        let picture: &SkyPicture = context.settings.get();
        Ok(Self {
            shader: context.shader(if settings.lit { LIT_STAGES } else { STAGES }, &[])?,
            cube: Geometry::new(context.gpu, "skybox", &[3], &corners, &triangles)?,
            sky: picture.load(context, "sky.picture", settings.filter, cube_map)?,
        })
    }
}

impl Draw for Skybox {
    fn draw(&self, view: &View) {
        let settings: &Settings = view.settings.get();
        let gl = view.gpu;

        // Without the view's translation, the cube travels with the eye and never comes nearer.
        let view_rotation = Mat4::from_mat3(Mat3::from_mat4(view.view));
        let cube_to_view = settings.fixed_cube(view).unwrap_or(view_rotation);
        let projection = settings
            .own_projection(view)
            .unwrap_or(view.perspective(view.depth_range));

        let program = view.begin(&self.shader);
        program.set("sky_view_projection", projection * cube_to_view);
        program.set("sky_rotation", settings.sky_rotation());
        program.texture("sky", &self.sky);

        // Filter across the faces' edges, or they show as seams. OpenGL ES always does.
        if gl.capabilities().seamless_switch {
            unsafe { gl.enable(glow::TEXTURE_CUBE_MAP_SEAMLESS) };
        }

        // sky.vert puts the cube at depth 1, just where the depth buffer was cleared to, so "equal" has to pass.
        unsafe { gl.depth_func(glow::LEQUAL) };

        self.cube.bind();
        unsafe { gl.draw_elements(glow::TRIANGLES, self.cube.count, glow::UNSIGNED_INT, 0) };
    }
}

/// The originals' quirks.
impl Settings {
    /// From a direction in the world to the one to look up.
    pub fn sky_rotation(&self) -> Mat3 {
        let handedness = Vec3::new(1.0, 1.0, if self.left_handed { -1.0 } else { 1.0 });
        Mat3::from_diagonal(handedness) * Mat3::from_rotation_y(-self.turn.to_radians())
    }

    fn fixed_cube(&self, view: &View) -> Option<Mat4> {
        (self.fixed_size > 0.0).then(|| view.view * Mat4::from_scale(Vec3::splat(self.fixed_size)))
    }

    fn own_projection(&self, view: &View) -> Option<Mat4> {
        let square = View { fov: self.own_fov.to_radians(), aspect: 1.0, ..*view };
        (self.own_fov > 0.0).then(|| square.perspective(Vec2::new(0.1, 4000.0)))
    }
}
