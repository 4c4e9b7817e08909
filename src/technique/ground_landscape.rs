//! Ground for real land: fields, woods, turf, rock and snow, each at the altitude where it belongs.
//!
//! The shader works in metres and true slopes, so it suits a hillside or a country. A look is only a
//! set of colours and lines. In its place can go a map's tints and contours, or a picture.

use crate::common::{BuildContext, Draw, Loader, PLAIN_TERRAIN, Recipe, Technique, View};
use crate::gl::{Program, Sampling, Texture};
use crate::land::weathering::Weathering;
use crate::setting::{Colour, File, Tab, assets::built_in, choice, settings};
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "ground.landscape",
    tab: Tab::Terrain,
    programs: &[Recipe(
        "ground_landscape",
        &[PLAIN_TERRAIN, "ground_landscape/ground.frag"],
        &["DAYLIGHT", "QUALITY 2"],
    )],
    build: Some(|context| Ok(Box::new(Landscape::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

choice! {
    /// What covers the land.
    pub enum Look {
        /// Fields, woods, turf and snow.
        Temperate = "temperate",
        /// Sand, scrub and banded red rock.
        Arid = "arid",
        /// Snow down to the sea, and dark rock.
        Polar = "polar",
        /// Soil and rock alone.
        Bare = "bare",
        /// An atlas's colours by height, with contours.
        Map = "map",
    }
}

settings! {
    /// Ground by altitude in metres.
    pub struct Settings {
        /// What covers the land.
        Live look: Look = Look::Temperate;
        /// A picture to lay over the whole map in place of a look, with north at its top.
        Setup drape: File = None;
        /// The altitudes of the normalised heights 0 and 1, in metres.
        Live altitudes: Vec2 = Vec2::new(0.0, 3200.0), -1e6..=1e6;
        /// The map's width, in metres.
        Live metres_wide: f32 = 16_000.0, 1.0..=1e8;
        /// The altitude at which woods end.
        Live tree_line: f32 = 2100.0, -10_000.0..=30_000.0;
        /// The altitude at which snow begins.
        Live snow_line: f32 = 2900.0, -10_000.0..=30_000.0;
        /// The metres between contours. With 0, the map look picks a round number and the others have none.
        Live contours: f32 = 0.0, 0.0..=10_000.0;
        /// The colour of the bare look.
        Live soil: Colour = [0.6, 0.53, 0.44];
        /// How strongly made-up gullies and crags show in the shading. They never change a height.
        Setup detail: f32 = 1.0, 0.0..=2.0;
    }
}

/// The colours of a look, from the lowest ground up, and where they change.
struct Cover {
    /// Lowland, woods, upland, scree and rock.
    colours: [Colour; 5],
    /// The tree line and the snow line.
    lines: Vec2,
    /// How much of the land is wooded, and how plainly the rest is divided into fields.
    growth: Vec2,
    strata: f32,
}

impl Settings {
    fn cover(&self) -> Cover {
        let Vec2 { x: low, y: high } = self.altitudes;
        let soil = |shade: f32| self.soil.map(|channel| channel * shade);
        match self.look {
            Look::Temperate | Look::Map => Cover {
                colours: [
                    [0.36, 0.44, 0.21],
                    [0.2, 0.285, 0.155],
                    [0.45, 0.45, 0.24],
                    [0.48, 0.46, 0.41],
                    [0.38, 0.375, 0.36],
                ],
                lines: Vec2::new(self.tree_line, self.snow_line),
                growth: Vec2::new(0.5, 1.0),
                strata: 0.25,
            },
            Look::Arid => Cover {
                colours: [
                    [0.7, 0.57, 0.4],
                    [0.5, 0.44, 0.3],
                    [0.63, 0.48, 0.34],
                    [0.6, 0.46, 0.35],
                    [0.54, 0.36, 0.26],
                ],
                lines: Vec2::new(low + 0.5 * (high - low), self.snow_line + 2000.0),
                growth: Vec2::new(0.12, 0.0),
                strata: 1.0,
            },
            Look::Polar => Cover {
                colours: [[0.4, 0.4, 0.38], [0.3, 0.3, 0.3], [0.4, 0.4, 0.4], [0.36, 0.36, 0.38], [0.25, 0.25, 0.28]],
                lines: Vec2::new(low - 2000.0, low - 1000.0),
                growth: Vec2::ZERO,
                strata: 0.3,
            },
            Look::Bare => Cover {
                colours: [soil(1.05), soil(0.88), soil(0.97), soil(0.9), soil(0.68)],
                lines: Vec2::new(low + 0.6 * (high - low), 1e7),
                growth: Vec2::new(0.15, 0.0),
                strata: 0.55,
            },
        }
    }

    /// The metres between contours, or 0 for none.
    fn interval(&self) -> f32 {
        if self.contours > 0.0 || self.look != Look::Map {
            return self.contours;
        }
        let rough = (self.altitudes.y - self.altitudes.x).max(1e-3) / 30.0;
        let power = 10_f32.powf(rough.log10().floor());
        power
            * [1.0, 2.0, 5.0]
                .into_iter()
                .find(|step| step * power >= rough)
                .unwrap_or(10.0)
    }
}

pub struct Landscape {
    /// The weathered normal's x and z, the flow of rain, and the crests.
    weathering: Texture,
    crags: Rc<Texture>,
    noise: Rc<Texture>,
    drape: Option<Rc<Texture>>,
    /// The normalised height of the shore, or one far below the map.
    shore: f32,
}

impl Landscape {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let land = context.land;
        let weather = |_: &mut Loader| Ok(Weathering::of(&land.height_map, settings.detail));
        let marks = context.loader.cached((context.land_key, settings.detail), weather)?;

        let sampling = Sampling::new(glow::LINEAR_MIPMAP_LINEAR, glow::CLAMP_TO_EDGE);
        let tiled = Sampling::new(context.quality.mip_filter(), glow::REPEAT);
        let drape = settings
            .drape
            .is_some()
            .then(|| context.texture("ground.landscape.drape", &settings.drape, sampling));
        Ok(Self {
            weathering: upload(context, &marks, sampling)?,
            crags: context.texture("crags", &built_in("textures/rock_relief.png"), tiled)?,
            noise: context.texture("noise", &built_in("textures/clouds.png"), tiled)?,
            drape: drape.transpose()?,
            shore: if context.flooded { context.water_level } else { -10.0 },
        })
    }
}

impl Draw for Landscape {
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        program.texture("weathering_map", &self.weathering);
        program.texture("crag_map", &self.crags);
        program.texture("noise_map", &self.noise);
        program.texture("drape", self.drape.as_ref().unwrap_or(&self.noise));

        program.set("altitudes", settings.altitudes);
        program.set("metres_wide", settings.metres_wide);
        program.set("sea_level", self.shore);
        program.set("detail", settings.detail);
        program.set("contour_interval", settings.interval());
        program.set("is_draped", self.drape.is_some());
        program.set("is_hypsometric", settings.look == Look::Map);

        let Cover { colours, lines, growth, strata } = settings.cover();
        for (name, colour) in ["lowland", "woods", "upland", "scree", "rock"]
            .into_iter()
            .zip(colours)
        {
            program.set(name, colour);
        }
        program.set("tree_and_snow_line", lines);
        program.set("vegetation", growth);
        program.set("strata", strata);
    }
}

fn upload(context: &BuildContext, marks: &Weathering, sampling: Sampling) -> Result<Texture> {
    let Weathering { height_map, flow, crests } = marks;
    let size = context.land.size;
    let step = Vec2::new(size.x, size.z) / height_map.span();

    context.map("weathering", height_map, sampling, |column, row| {
        let height = |across: isize, down: isize| height_map.clamped(column as isize + across, row as isize + down);
        let gradient = Vec2::new(height(-1, 0) - height(1, 0), height(0, -1) - height(0, 1)) * size.y / (2.0 * step);
        let normal = Vec3::new(gradient.x, 1.0, gradient.y).normalize() * 0.5 + 0.5;
        [normal.x, normal.z, flow.at(column, row), crests.at(column, row)]
    })
}
