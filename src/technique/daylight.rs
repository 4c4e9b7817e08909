//! One sun that colours light, sky, aerial perspective and water together, and one map of its shadows.
//!
//! This is not a pass: it replaces the functions of `hook/lighting.glsl` in every shader, with linear light, height
//! fog, tone mapping and dithering.

pub mod sky;

use crate::common::{
    BuildContext, Channels, Draw, PLAIN_GROUND, PLAIN_TERRAIN, Recipe, Switch, Technique, View, sun::Sun,
};
use crate::gl::{Format, Gpu, Program, Sampling, Texture};
use crate::land::{Grid, Land, forest::Tree, grid::to_byte, shadow};
use crate::setting::{Colour, Tab, settings};
use anyhow::Result;
use glam::{Vec3, Vec3Swizzles};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "daylight",
    tab: Tab::Light,
    switch: Switch::Own(|all| all.get::<Settings>().enabled || all.draws(sky::TECHNIQUE.section)),
    programs: &[Recipe("daylight", &[PLAIN_TERRAIN, PLAIN_GROUND], &["DAYLIGHT", "QUALITY 2"])],
    defines: |_, _| vec!["DAYLIGHT".into()],
    textures: &[("shadows", Channels::Colour)],
    ..Technique::DEFAULT
};

settings! {
    /// Sunlight through an atmosphere, from dawn to dusk.
    pub struct Settings {
        /// Light the scene with it. The daylight sky always does.
        Setup enabled: bool = false;
        /// Let the land and the trees cast shadows.
        Live shadows: bool = true;
        /// Let them hide the sky from the ground.
        Live occlusion: bool = true;
        /// The most texels along the side of the map that holds both. The lower qualities take 1024 or fewer.
        Setup resolution: u32 = 2048, 16.0..=2048.0;
        /// How thick the air is: its optical depth across the map, at the water's level.
        Live haze: f32 = 0.4, 0.0..=20.0;
        /// The height over which the air thins to a third, as a fraction of the map's width.
        Live haze_height: f32 = 0.15, 0.001..=10.0;
        /// The part of the map's width over which its rim fades into the haze.
        Live rim_fade: f32 = 0.0, 0.0..=0.5;
        /// The colour of an air that is not Earth's.
        Live air: Colour = [1.0; 3];
        /// How far that colour takes the place of the sky's own.
        Live air_share: f32 = 0.0, 0.0..=1.0;
        /// Multiplies all light.
        Live exposure: f32 = 1.0, 0.0..=8.0;
        /// Roll highlights off rather than clip them.
        Live tone_mapping: bool = true;
        /// Add a level of noise, which hides banding.
        Live dither: bool = true;
    }
}

/// Linear colours at one elevation of the sun: its light, the zenith, the horizon behind us and the horizon under it.
type Palette = [[f32; 3]; 4];

/// The day, by the sun's elevation in degrees. A low sun shines through more air, which scatters its blue away.
const DAY: [(f32, Palette); 6] = [
    (-12.0, [[0.0, 0.0, 0.0], [0.012, 0.022, 0.06], [0.028, 0.036, 0.075], [0.06, 0.05, 0.09]]),
    (-3.0, [[0.0, 0.0, 0.0], [0.06, 0.1, 0.28], [0.22, 0.2, 0.36], [1.2, 0.4, 0.16]]),
    (2.0, [[6.0, 1.6, 0.4], [0.09, 0.19, 0.46], [0.6, 0.44, 0.52], [2.4, 0.85, 0.2]]),
    (8.0, [[5.6, 2.5, 0.8], [0.09, 0.23, 0.56], [0.68, 0.62, 0.68], [2.3, 1.25, 0.45]]),
    (20.0, [[3.3, 2.75, 2.0], [0.075, 0.26, 0.74], [0.62, 0.84, 1.12], [1.15, 1.25, 1.3]]),
    (50.0, [[2.5, 2.35, 2.05], [0.06, 0.24, 0.78], [0.58, 0.85, 1.22], [0.85, 1.08, 1.35]]),
];

fn palette(elevation: f32) -> [Vec3; 4] {
    let next = DAY.partition_point(|&(at, _)| at < elevation).clamp(1, DAY.len() - 1);
    let (from, before) = DAY[next - 1];
    let (to, after) = DAY[next];
    let share: f32 = ((elevation - from) / (to - from)).clamp(0.0, 1.0);
    std::array::from_fn(|part| Vec3::from(before[part]).lerp(Vec3::from(after[part]), share))
}

/// What does not change with the sun.
pub struct Occluders {
    land: Rc<Land>,
    trees: Rc<Vec<Tree>>,
    side: usize,
    openness: Vec<u8>,
    /// 255 in the open, less under trees.
    canopy: Vec<u8>,
}

/// The columns and rows of a map of the land whose longer side has `side` texels.
fn map_size(land: &Land, side: usize) -> [usize; 2] {
    let size = land.size.xz() / land.size.xz().max_element() * side as f32;
    size.to_array().map(|texels| (texels as usize).max(2))
}

/// The land's heights on such a map, in world units.
fn heights(land: &Land, side: usize) -> Grid {
    let [columns, rows] = map_size(land, side);
    let mut heights = land.height_map.resized(columns, rows);
    heights.change_each(|normalised| normalised * land.size.y);
    heights
}

impl Occluders {
    /// Works out the ambient occlusion on a map whose longer side has `side` texels.
    pub fn new(land: &Rc<Land>, trees: &Rc<Vec<Tree>>, side: usize) -> Self {
        let [columns, rows] = map_size(land, side);
        let coarse = heights(land, side / 2);
        let openness = shadow::openness(&coarse, land.size.xz() / coarse.span())
            .resized(columns, rows)
            .to_bytes();
        let canopy = shadow::canopy(land, trees, columns, rows).to_bytes();
        Self { land: land.clone(), trees: trees.clone(), side, openness, canopy }
    }

    /// Sunshine on the ground in red, open sky in green, sunshine at the treetops in blue, and the canopy in alpha.
    pub fn light_map(&self, gpu: &Gpu, to_sun: Vec3) -> Result<Texture> {
        let treetops: f32 = 0.8 * self.trees.iter().map(|tree| tree.height).fold(0.0, f32::max);
        let heights = heights(&self.land, self.side);
        let [mut ground, lifted] = shadow::sunshine(&heights, self.land.size.xz() / heights.span(), to_sun, treetops);
        shadow::cast_crowns(&mut ground, &self.land, &self.trees, to_sun, 0.24, 0.85);

        let texel = |n: usize| [to_byte(ground.values[n]), self.openness[n], to_byte(lifted.values[n]), self.canopy[n]];
        let texels: Vec<[u8; 4]> = (0..ground.values.len()).map(texel).collect();
        let size = ground.span().as_uvec2() + 1;
        Texture::new(gpu, "light map", size, Format::RGBA8, Some(texels.as_flattened()), Sampling::CLAMPED)
    }
}

/// The light map, and the sun that it was baked for.
pub struct Daylight {
    occluders: Rc<Occluders>,
    pub light_map: Rc<Texture>,
    baked_for: Vec3,
    water_height: f32,
}

impl Daylight {
    /// Begins with a light map that was baked for this sun.
    pub fn new(context: &BuildContext, occluders: Rc<Occluders>, light_map: Rc<Texture>, sun: &Sun) -> Self {
        Self {
            occluders,
            light_map,
            baked_for: sun.direction(),
            water_height: context.land.world_height(context.water_level.max(0.0)),
        }
    }
}

impl Draw for Daylight {
    /// Bakes the light map again if the sun has moved.
    fn update(&mut self, view: &View) -> Result<()> {
        let sun: &Sun = view.settings.get();
        if self.baked_for != sun.direction() {
            self.light_map = Rc::new(self.occluders.light_map(view.gpu, sun.direction())?);
            self.baked_for = sun.direction();
        }
        Ok(())
    }

    /// Sets the uniforms of `daylight/light.glsl`, in place of the plain sun's.
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        let sun: &Sun = view.settings.get();
        let [sunlight, sky @ ..] = palette(sun.elevation);
        let in_air = |colour: Vec3| colour.lerp(colour.y * Vec3::from(settings.air), settings.air_share);
        let [zenith, horizon, glow] = sky.map(in_air);
        let width = self.occluders.land.size.x;
        program.set("to_sun", sun.direction());
        program.set("sun_colour", sunlight * sun.strength);
        program.set("zenith", zenith);
        program.set("horizon", horizon);
        program.set("sunward_horizon", glow);
        program.texture("light_map", &self.light_map);
        program.set("with_shadows", settings.shadows);
        program.set("with_occlusion", settings.occlusion);
        program.set("fog_density", settings.haze / width);
        program.set("fog_scale_height", settings.haze_height * width);
        program.set("fog_floor", self.water_height);
        program.set("rim_fade", settings.rim_fade);
        program.set("far_distance", view.depth_range.y);
        program.set("exposure", settings.exposure);
        program.set("tone_mapping", settings.tone_mapping);
        program.set("dither", settings.dither);
    }

    fn texture(&self, _: &str) -> Option<&Texture> {
        Some(&self.light_map)
    }
}
