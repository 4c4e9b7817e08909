//! Snow that settles where the sky can be seen.
//!
//! It is a shadow map cast by the snowfall: an orthographic depth map says what is nearest the sky, and a surface
//! that is about as near is exposed. Incline and 3D noise decide how much stays, and the vertex shader reads the same
//! map to pile the snow up. After Bryan Dudash's Snow Accumulation, itself after Per Ohlsson and Stefan Seipel.

use crate::{
    format::texture::{self, Volume},
    gl::{
        program::Program,
        target::Canvas,
        texture::{Format, Sampling, Texture},
    },
    land::{field::Land, noise},
    setting::{Colour, File, choice, settings},
    stage::{
        bounds::{Bounds, Frustum, Window},
        setup::Setup,
        store::stamp,
        sun::heading,
        view::{DrawWorld, Pass, View},
    },
};
use anyhow::{Context, Result};
use glam::{Mat3, Mat4, UVec2, Vec2, Vec3};
use glow::HasContext;
use std::{cell::Cell, rc::Rc};

choice! {
    /// How snow is shown.
    pub enum Mode {
        /// Not at all.
        Off = "off",
        /// By colour alone.
        Pixel = "pixel",
        /// By colour, and by pushing vertices out.
        Vertex = "vertex",
    }
}

choice! {
    /// How exposure and incline make a cover.
    pub enum Combine {
        /// Both are needed, as in the program.
        Product = "product",
        /// Each gives half, as in the paper.
        Sum = "sum",
    }
}

settings! {
    /// Snow on terrain, models and trees.
    pub struct Settings {
        /// Let it snow.
        Setup enabled: bool = false;
        /// How it is shown.
        Setup mode: Mode = Mode::Vertex;
        /// How far vertices are pushed out, as a fraction of each surface's `snow_depth`.
        Live pile: f32 = 0.2, 0.0..=1.0;
        /// Tilt normals to follow the piled snow.
        Setup corrected_normals: bool = true;
        /// The cover that even sheltered surfaces get.
        Live base: f32 = 0.0, 0.0..=1.0;
        /// How far behind the nearest surface a point may lie and be exposed, as a fraction of the map's depth.
        Live bias: f32 = 0.02, 0.0..=0.04;
        /// How exposure and incline make a cover.
        Live combine: Combine = Combine::Product;
        /// How sharply cover turns from bare to white; 0 leaves it a plain blend.
        Live sharpness: f32 = 0.7, 0.0..=1.0;
        /// Lookups in the depth map for each pixel; with 0 there is no map and nothing is sheltered.
        Setup taps: u32 = 5, 0.0..=21.0;
        /// The distance between taps, in texels.
        Live tap_distance: f32 = 1.5, 0.0..=3.0;
        /// Measure that distance in the frame's pixels instead.
        Live taps_follow_frame: bool = false;
        /// How far noise moves the taps, in texels, which frays the edge of a bare patch.
        Live tap_noise: f32 = 2.0, 0.0..=10.0;
        /// How far noise tilts the normal.
        Live normal_noise: f32 = 0.06, 0.0..=0.1;
        /// How far noise changes the incline.
        Live incline_noise: f32 = 0.2, 0.0..=1.0;
        /// Octaves of noise.
        Setup octaves: u32 = 3, 0.0..=4.0;
        /// Each octave's amplitude, as a fraction of the one before.
        Live octave_gain: f32 = 0.5, 0.0..=1.0;
        /// Centre the noise on 0. Without this its mean is well above, and adds snow.
        Live centred_noise: bool = true;
        /// How often the noise repeats across the map.
        Live noise_tiling: f32 = 8.0, 0.0..=500.0;
        /// A DDS volume to use in place of our 64³ Perlin noise.
        Setup noise: File = None;
        /// The snow's colour.
        Live colour: Colour = [0.9, 0.95, 1.0];
        /// The levels at which snow begins to lie and lies fully, as fractions of `terrain.height`.
        Live line: Vec2 = Vec2::splat(-1000.0), -1000.0..=10.0;
        /// How far from upright it falls, in degrees.
        Setup slant: f32 = 0.0, 0.0..=75.0;
        /// Where a slanted fall blows to, in degrees from +z towards +x.
        Setup slant_direction: f32 = 90.0, -360.0..=360.0;
        /// Texels along the depth map's side.
        Setup resolution: u32 = 512, 16.0..=4096.0;
        /// The middle of the box that the depth map covers.
        Setup box_centre: Vec3 = Vec3::ZERO, -1e6..=1e6;
        /// That box's size; 0, 0, 0 fits it to the scene.
        Setup box_size: Vec3 = Vec3::ZERO, 0.0..=1e6;
        /// Draw the map half a texel off, as Direct3D 9 does.
        Setup half_texel_shift: bool = false;
        /// Show the depth map in a corner of the frame.
        Live show_map: bool = false;
    }
}

impl Settings {
    /// Whether any snow shows.
    pub fn is_on(&self) -> bool {
        self.enabled && self.mode != Mode::Off
    }

    /// What every shader of a snowy scene is compiled with.
    pub fn defines(&self) -> Vec<String> {
        let mut defines: Vec<String> =
            vec!["SNOW".into(), format!("SNOW_TAPS {}", self.taps), format!("SNOW_OCTAVES {}", self.octaves)];
        if self.mode == Mode::Vertex {
            defines.push("SNOW_VERTEX".into());
            defines.extend(self.corrected_normals.then(|| "SNOW_NORMALS".into()));
        }
        defines
    }
}

/// The depth map and the noise.
pub struct Snow {
    /// The depth of what is nearest the sky, in 0..1.
    pub map: Canvas,
    noise: Rc<Texture>,
    /// From the world to the map's u, v and depth.
    world_to_map: Mat4,
    /// Against the fall.
    skyward: Vec3,
    drawn: Cell<bool>,
}

impl Snow {
    /// Fits the map over `scene`.
    pub fn new(setup: &mut Setup, settings: &Settings, scene: Bounds) -> Result<Self> {
        let slant = settings.slant.to_radians();
        let fall = heading(settings.slant_direction) * slant.sin() - Vec3::Y * slant.cos();
        let across = Vec3::X.reject_from_normalized(fall).normalize();
        let turn = Mat3::from_cols(across, fall.cross(across), fall).transpose();
        let fitted = settings.box_size.min_element() <= 0.0;
        let covered = if fitted {
            scene
        } else {
            Bounds::around([settings.box_centre]).grown(settings.box_size / 2.0)
        };
        let mut turned = Bounds::around(covered.corners().map(|corner| turn * corner));
        if fitted {
            // A cube, so that the noise is not stretched and the bias does not shrink to nothing over flat ground.
            turned =
                Bounds::around([turned.centre()]).grown(Vec3::splat(0.51 * (turned.max - turned.min).max_element()));
        }
        let into_box = Mat4::from_scale((turned.max - turned.min).recip()) * Mat4::from_translation(-turned.min);

        let side: u32 = if settings.taps == 0 {
            1
        } else {
            settings.resolution.min(setup.gpu.capabilities().target_size)
        };
        let sampling = Sampling::new(glow::LINEAR_MIPMAP_LINEAR, glow::CLAMP_TO_EDGE);
        let noise = setup
            .loader
            .shared(("snow noise", settings.noise.as_ref().map(stamp)), |loader| {
                let volume = match &settings.noise {
                    Some(file) => texture::read_volume(file)?,
                    None => Volume { width: 64, height: 64, depth: 64, texels: noise::volume(64, 1) },
                };
                Texture::volume(
                    loader.gpu,
                    "snow noise",
                    [volume.width, volume.height, volume.depth],
                    paired(&volume).as_flattened(),
                    Sampling::TILED,
                )
            });
        Ok(Self {
            map: Canvas::new(setup.gpu, "snow depth", UVec2::splat(side), Format::R32F, sampling)?,
            noise: noise.context("snow.noise")?,
            world_to_map: into_box * Mat4::from_mat3(turn),
            skyward: -fall,
            drawn: Cell::new(false),
        })
    }

    /// Has the map drawn again, because the terrain's shape has changed.
    pub fn forget_map(&self) {
        self.drawn.set(false);
    }

    /// Draws the depth map with `draw_shelters`, unless it is there already.
    pub fn draw_map(&self, view: &View, settings: &Settings, draw_shelters: DrawWorld) -> Result<()> {
        if self.drawn.get() {
            return Ok(());
        }
        let gl = view.gpu;
        let shift: f32 = if settings.half_texel_shift {
            1.0 / self.map.target.size.x as f32
        } else {
            0.0
        };
        let projection =
            Mat4::from_translation(Vec3::new(shift - 1.0, shift - 1.0, -1.0)) * Mat4::from_scale(Vec3::splat(2.0));
        let frustum = Frustum::new(projection * self.world_to_map, Window::WHOLE);
        self.map.target.bind(gl);
        unsafe {
            gl.clear_buffer_f32_slice(glow::COLOR, 0, &[1.0; 4]);
            gl.clear(glow::DEPTH_BUFFER_BIT);
            // With v along +z, the map is the mirror image of a view from above.
            gl.front_face(glow::CW);
        }
        draw_shelters(&View {
            pass: Pass::Depth,
            target: self.map.target,
            view: self.world_to_map,
            projection,
            frustum,
            horizon: None,
            ..*view
        })?;
        unsafe { gl.front_face(glow::CCW) };
        view.target.bind(gl);
        self.map.texture.update_mips();
        self.drawn.set(true);
        Ok(())
    }

    /// Sets the uniforms of `snow/snow.glsl`. `frame` is the frame's size.
    pub fn apply(&self, program: &Program, settings: &Settings, land: &Land, frame: UVec2) {
        let line_depth: f32 = (settings.line.y - settings.line.x).max(1e-6) * land.size.y;
        program.set("snow_line", Vec2::new(land.height_of(settings.line.x), line_depth.recip()));
        let texels = if settings.taps_follow_frame { frame } else { self.map.target.size };
        program
            .texture("snow_map", &self.map.texture)
            .texture("snow_noise", &self.noise);
        program
            .set("world_to_snow", self.world_to_map)
            .set("skyward", self.skyward);
        program
            .set("tap_step", settings.tap_distance / texels.as_vec2())
            .set("snow_bias", settings.bias);
        program.set("tap_noise", settings.tap_noise / self.map.target.size.x as f32);
        program
            .set("snow_pile", settings.pile)
            .set("snow_base", settings.base)
            .set("snow_colour", settings.colour);
        program
            .set("snow_sum", settings.combine == Combine::Sum)
            .set("snow_sharpness", settings.sharpness);
        program
            .set("normal_noise", settings.normal_noise)
            .set("incline_noise", settings.incline_noise);
        program
            .set("octave_gain", settings.octave_gain)
            .set("noise_tiling", settings.noise_tiling);
        let amplitudes: f32 = (0..settings.octaves as i32)
            .map(|octave| settings.octave_gain.powi(octave))
            .sum();
        program.set("noise_middle", if settings.centred_noise { amplitudes } else { amplitudes.min(1.0) });
    }
}

/// Each texel with the one that its coordinates, shifted round by one, name: two unrelated noises for one fetch.
fn paired(volume: &Volume) -> Vec<[u8; 2]> {
    let [width, height, depth] = [volume.width, volume.height, volume.depth].map(|side| side as usize);
    let texel =
        |x: usize, y: usize, z: usize| -> u8 { volume.texels[(z % depth * height + y % height) * width + x % width] };
    let places = (0..volume.texels.len()).map(|index| (index % width, index / width % height, index / width / height));
    places.map(|(x, y, z)| [texel(x, y, z), texel(y, z, x)]).collect()
}
