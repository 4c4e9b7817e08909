//! Water from tessellated patches lifted by a sum of sines, with foam at the coast and a cube map reflected in it.
//!
//! After José Ferreira and Jorge Mota's 3D Map Generation.

use crate::{
    gl::{
        program::Program,
        texture::{Sampling, Texture},
    },
    setting::{Colour, settings},
    stage::{
        bounds::Bounds,
        patches::{self, Detail, Patch, Patches},
        setup::{Filter, Setup},
        sky_picture::SkyPicture,
        view::View,
        water::Water,
    },
};
use anyhow::Result;
use glam::{Mat3, Vec2, Vec3, Vec4};
use std::rc::Rc;

settings! {
    /// Tessellated waves.
    pub struct Settings {
        /// The tessellation level.
        Live level: u32 = 30, 1.0..=64.0;
        /// Radians of the main wave across the map.
        Live frequency: f32 = 10.0, 0.0..=50.0;
        /// The main wave's height, as a fraction of `terrain.height`.
        Setup height: f32 = 0.01, 0.0..=1.0;
        /// The depth, as a fraction of `terrain.height`, at which foam ends.
        Live foam_cutoff: f32 = 0.05, 0.0..=1.0;
        /// How much of the sky it reflects.
        Live reflection: f32 = 0.4, 0.0..=1.0;
        /// Shade each pixel from the true slope, with ripples, shallows and a Fresnel term; otherwise each vertex.
        Setup per_pixel: bool = true;
        /// The colour of shallow water, with `per_pixel`.
        Live shallows: Colour = [0.16, 0.68, 0.68];
        /// How often the ripples repeat across the map, with `per_pixel`.
        Live ripple_tiling: f32 = 14.0, 0.0..=200.0;
        /// Reflect about the normal in view space, so that the reflection swims as the camera turns.
        Live view_space_normal: bool = false;
        /// Carry on beyond the map, as a sea.
        Setup boundless: bool = false;
    }
}

/// The patches and what they reflect.
pub struct WaterWaves {
    program: Rc<Program>,
    patches: Patches,
    sky: Rc<Texture>,
    ripples: Rc<Texture>,
}

impl WaterWaves {
    /// Lays 4×4 patches over the map, and for a sea ever larger ones round them. `key` is the section of `sky`.
    pub fn new(setup: &mut Setup, water: &Water, settings: &Settings, key: &str, sky: &SkyPicture) -> Result<Self> {
        const LINES: [f32; 11] = [-100.0, -5.0, -0.6, 0.0, 0.25, 0.5, 0.75, 1.0, 1.6, 6.0, 101.0];
        let quads = patches::lattice(if settings.boundless { &LINES } else { &LINES[3..8] });
        let land = setup.land;
        // The three waves together reach 1.3 times the main one's height.
        let trough = water.level - 1.3 * settings.height;
        let crest = water.level + 1.3 * settings.height;
        let bounds = |quad: &[Vec2; 4]| Bounds::around([land.position(quad[0], trough), land.position(quad[2], crest)]);
        let corners: Vec<Patch> = quads
            .iter()
            .map(|quad| quad.map(|place| Vec4::new(place.x, water.level, place.y, 1.0)))
            .collect();
        let stages = patches::stages(setup.gpu, "water_waves/water.tese", "water_waves/grid.vert");
        let defines: &[&str] = if settings.per_pixel { &["PER_PIXEL"] } else { &[] };
        Ok(Self {
            patches: Patches::new(setup, "water patches", corners, quads.iter().map(bounds).collect())?,
            program: setup.program(&[&stages[..], &["water_waves/water.frag"]].concat(), defines)?,
            sky: sky.load(setup, key, Filter::Bilinear)?,
            ripples: setup.texture("water.ripples", &water.ripples, Sampling::TILED)?,
        })
    }

    /// Draws the patches in view. `sky_turn` takes a direction in the world to the one to look up.
    pub fn draw(&mut self, view: &View, water: &Water, settings: &Settings, sky_turn: Mat3) -> Result<()> {
        let program = view.begin(&self.program);
        program
            .set("water_level", water.level)
            .set("water_colour", water.colour)
            .set("shallows", settings.shallows);
        program
            .set("wave_height", settings.height)
            .set("wave_frequency", settings.frequency);
        let slow = view.clock.phase(1.0);
        let quick = view.clock.phase(2.0);
        program.set("wave_phases", Vec3::new(slow, quick, quick + 200_f32.rem_euclid(std::f32::consts::TAU)));
        program
            .set("foam_cutoff", settings.foam_cutoff)
            .set("reflectivity", settings.reflection);
        program.set(
            "normal_turn",
            if settings.view_space_normal {
                Mat3::from_mat4(view.view)
            } else {
                Mat3::IDENTITY
            },
        );
        program
            .set("ripple_tiling", settings.ripple_tiling)
            .set("ripple_scroll", view.clock.scroll(Vec2::new(0.03, 0.02)));
        program
            .texture("sky", &self.sky)
            .set("sky_turn", sky_turn)
            .texture("ripples", &self.ripples);
        self.patches
            .draw(view, program, Detail { level: settings.level, segment_pixels: 0.0, one_per_draw: false })
    }
}
