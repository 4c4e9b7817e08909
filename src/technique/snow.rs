//! Snow that settles where the sky can be seen.
//!
//! It is a shadow map cast by the snowfall: an orthographic depth map, the exposure map, says what is nearest the sky, and a surface
//! that is about as near is exposed. Incline and 3D noise decide how much stays, and the vertex shader reads the same
//! map to pile the snow up. After Bryan Dudash's Snow Accumulation, itself after Per Ohlsson and Stefan Seipel.

pub mod settings;

pub use settings::Settings;

use crate::common::{Bounds, Channels, DrawWorld, Pass, Recipe, Slot, Switch, Technique, View, sun::heading};
use crate::format::texture::{self, Volume};
use crate::gl::{Format, Gpu, Program, RenderTexture, Sampling, Texture};
use crate::land::{Land, noise};
use crate::setting::Tab;
use anyhow::{Context, Result};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3};
use settings::Combine;
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "snow",
    tab: Tab::Snow,
    switch: Switch::Own(|all| all.get::<Settings>().is_on()),
    passes: &[(Slot::Displacement, "snow depth")],
    programs: &[
        Recipe(
            "snow",
            &["models/model.vert", "models/model.frag"],
            &["SNOW", "SNOW_TAPS 5", "SNOW_OCTAVES 3", "SNOW_PILES", "SNOW_NORMALS true"],
        ),
        Recipe("snow_depth", &["models/model.vert", "snow/depth.frag"], &[]),
    ],
    defines: |all, _| all.get::<Settings>().defines(),
    textures: &[("snow_depth", Channels::Depth)],
    ..Technique::DEFAULT
};

/// The noise that the settings name, or else our own.
pub fn noise_volume(settings: &Settings) -> Result<Volume> {
    match &settings.noise {
        Some(file) => texture::read_volume(file).context("snow.noise"),
        None => Ok(Volume { width: 64, height: 64, depth: 64, texels: noise::volume(64, 1) }),
    }
}

pub struct Snow {
    /// The depth of what is nearest the sky, in 0..1.
    pub map: RenderTexture,
    noise: Rc<Texture>,
    /// From the world to the map's u, v and depth.
    world_to_map: Mat4,
    /// Against the fall.
    skyward: Vec3,
}

impl Snow {
    /// Fits the map over `scene`. The map is a colour texture of `format`, so that it can have mips.
    pub fn new(gl: &Gpu, settings: &Settings, scene: Bounds, format: Format, noise: Rc<Texture>) -> Result<Self> {
        let slant = settings.slant.to_radians();
        let fall = heading(settings.slant_direction) * slant.sin() - Vec3::Y * slant.cos();

        let side = if settings.taps == 0 {
            1
        } else {
            settings.resolution.min(gl.capabilities().target_size)
        };
        let filter = if settings.mips { glow::LINEAR_MIPMAP_LINEAR } else { glow::LINEAR };
        let sampling = Sampling::new(filter, glow::CLAMP_TO_EDGE);
        Ok(Self {
            map: RenderTexture::new(gl, "snow depth", UVec2::splat(side), format, sampling)?,
            noise,
            world_to_map: looking_along(fall, settings, scene),
            skyward: -fall,
        })
    }

    /// Draws the exposure map: the world as the snow sees it.
    pub fn draw_map(&self, view: &View, settings: &Settings, draw_occluders: DrawWorld) -> Result<()> {
        let gl = view.gpu;

        // From the map's 0..1 to clip space. The shift is a quirk.
        let shift = if settings.half_texel_shift {
            1.0 / self.map.target.size.x as f32
        } else {
            0.0
        };
        let corner = Vec3::new(shift - 1.0, shift - 1.0, -1.0);
        let projection = Mat4::from_translation(corner) * Mat4::from_scale(Vec3::splat(2.0));
        let from_the_sky = View {
            pass: Pass::Snow,
            target: self.map.target,
            view: self.world_to_map,
            projection,
            ..*view
        };

        // Where nothing is drawn, the sky reaches all the way down.
        self.map.target.bind(gl);
        unsafe {
            gl.clear_buffer_f32_slice(glow::COLOR, 0, &[1.0; 4]);
            gl.clear(glow::DEPTH_BUFFER_BIT);
        }

        // The depth test keeps what is nearest the sky.
        unsafe { gl.enable(glow::DEPTH_TEST) };

        // With v along +z, the map is the mirror image of a view from above.
        unsafe { gl.front_face(glow::CW) };
        draw_occluders(&from_the_sky)?;
        unsafe { gl.front_face(glow::CCW) };

        view.target.bind(gl);
        self.map.texture.update_mips();
        Ok(())
    }

    /// Sets the uniforms of `glsl/snow/`. `frame` is the frame's size.
    pub fn apply(&self, program: &Program, settings: &Settings, land: &Land, frame: UVec2) {
        // Exposure.
        let texels = if settings.taps_follow_frame { frame } else { self.map.target.size };
        program.texture("exposure_map", &self.map.texture);
        program.set("world_to_snow", self.world_to_map);
        program.set("tap_step", settings.tap_distance / texels.as_vec2());
        program.set("snow_bias", settings.bias);
        program.set("open_beyond_map", settings.box_size.min_element() == 0.0);

        // Cover.
        let line_depth = (settings.line.y - settings.line.x).max(1e-6) * land.size.y;
        program.set("snow_line", Vec2::new(land.world_height(settings.line.x), line_depth.recip()));
        program.set("skyward", self.skyward);
        program.set("snow_sum", settings.combine == Combine::Sum);
        program.set("snow_sharpness", settings.sharpness);
        program.set("snow_base", settings.base);
        program.set("snow_colour", settings.colour);
        program.set("snow_pile", settings.pile);

        // Noise.
        let amplitudes: f32 = (0..settings.octaves as i32)
            .map(|octave| settings.octave_gain.powi(octave))
            .sum();
        program.texture("snow_noise", &self.noise);
        program.set("noise_tiling", settings.noise_tiling);
        program.set("octave_gain", settings.octave_gain);
        program.set("noise_middle", if settings.centred_noise { amplitudes } else { amplitudes.min(1.0) });
        program.set("tap_noise", settings.tap_noise / self.map.target.size.x as f32);
        program.set("normal_noise", settings.normal_noise);
        program.set("incline_noise", settings.incline_noise);
    }
}

/// The matrix that looks along `fall`, and squeezes the covered box into 0..1.
fn looking_along(fall: Vec3, settings: &Settings, scene: Bounds) -> Mat4 {
    let across = Vec3::X.reject_from_normalized(fall).normalize();
    let turn = Mat3::from_cols(across, fall.cross(across), fall).transpose();
    let turned = |bounds: Bounds| Bounds::around(bounds.corners().map(|corner| turn * corner));

    let covered = if settings.box_size.min_element() > 0.0 {
        turned(Bounds::around([settings.box_centre]).grown(settings.box_size / 2.0))
    } else {
        // A cube, so that the noise is not stretched and the bias does not shrink to nothing over flat ground.
        let tight = turned(scene);
        Bounds::around([tight.centre()]).grown(Vec3::splat(0.51 * tight.size().max_element()))
    };
    Mat4::from_scale(covered.size().recip()) * Mat4::from_translation(-covered.min) * Mat4::from_mat3(turn)
}
