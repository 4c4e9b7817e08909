//! Mountain ground: turf, scree and cliffs, placed by slope and by where the rain runs.
//!
//! Normals come from a map for each pixel, and cliffs get their crags from two upright projections, so nothing stretches.

pub mod boulders;

use crate::common::asset_cache::required;
use crate::common::{BuildContext, Draw, PLAIN_TERRAIN, Quality, Recipe, Technique, View};
use crate::gl::{Program, Sampling, Texture};
use crate::setting::{Colour, File, Tab, assets::built_in, settings};
use anyhow::Result;
use glam::{Vec2, Vec3};
use std::rc::Rc;

pub const TECHNIQUE: Technique = Technique {
    section: "ground.highland",
    tab: Tab::Terrain,
    programs: &[Recipe(
        "ground_highland",
        &[PLAIN_TERRAIN, "ground_highland/ground.frag"],
        &["DAYLIGHT", "QUALITY 2"],
    )],
    defines: |all, _| Vec::from_iter(all.get::<Settings>().has_detail().then(|| "GROUND_DETAIL".into())),
    build: Some(|context| Ok(Box::new(Highland::new(context, context.settings.get())?))),
    ..Technique::DEFAULT
};

settings! {
    /// Turf, scree and cliffs.
    pub struct Settings {
        /// The slopes, in degrees, at which cliffs begin and have taken over.
        Live cliff_slopes: Vec2 = Vec2::new(36.0, 46.0), 0.0..=90.0;
        /// The normalised heights at which turf begins to thin and is gone.
        Live turf_levels: Vec2 = Vec2::new(0.3, 0.6), -2.0..=2.0;
        /// The height of the shingle above the water, in world units.
        Live shingle: f32 = 0.8, 0.0..=1000.0;
        /// The size of one repeat of the turf, in world units.
        Live turf_size: f32 = 4.0, 0.001..=10_000.0;
        /// The size of one repeat of the crags, in world units.
        Live crag_size: f32 = 260.0, 0.001..=10_000.0;
        /// How strongly crags tilt the normal.
        Live crag_depth: f32 = 1.0, 0.0..=4.0;
        /// The colour of cliffs.
        Live rock_colour: Colour = [0.5, 0.48, 0.46];
        /// The distance within which rock has cracks, scree has stones and woods have litter; with 0, none do.
        Setup detail_distance: f32 = 0.0, 0.0..=100_000.0;
        /// How thickly stones and boulders lie near the camera; with 0, there are none.
        Setup boulders: f32 = 0.0, 0.0..=1.0;
        /// The radius of a large one, in world units.
        Setup boulder_size: f32 = 1.3, 0.001..=10_000.0;
        /// The turf.
        Setup turf: File = built_in("textures/lawn.jpg");
        /// The stones of the shore and the lake bed.
        Setup stones: File = built_in("textures/lakebed.jpg");
        /// The crags: a normal's x and y in red and green, and their tone in blue.
        Setup crags: File = built_in("textures/rock_relief.png");
        /// Near rock, and the boulders.
        Setup near_rock: File = built_in("textures/rock.jpg");
        /// Near scree.
        Setup near_scree: File = built_in("textures/scree.jpg");
        /// The near ground under trees.
        Setup litter: File = built_in("textures/litter.jpg");
    }
}

impl Settings {
    pub fn has_detail(&self) -> bool {
        self.detail_distance > 0.0
    }

    pub fn detail_distance(&self, quality: Quality) -> f32 {
        self.detail_distance * quality.pick(0.5, 0.75, 1.0)
    }
}

/// A texture of `hook/ground_detail.glsl`, with the colour that it has from afar.
struct Layer {
    texture: Rc<Texture>,
    mean: Vec3,
}

impl Layer {
    fn new(context: &mut BuildContext, key: &str, file: &File) -> Result<Self> {
        let texture = tiled(context, key, file)?;
        let read = context.loader.picture(required(file, key)?)?;
        let texels = read.picture.pixels().step_by(7);
        let count = texels.len() as f32;
        let sum: Vec3 = texels
            .map(|texel| Vec3::new(texel[0].into(), texel[1].into(), texel[2].into()))
            .sum();
        Ok(Self { texture, mean: (sum / count / 255.0).max(Vec3::splat(0.01)) })
    }
}

fn tiled(context: &mut BuildContext, key: &str, file: &File) -> Result<Rc<Texture>> {
    context.texture(key, file, Sampling::new(context.quality.mip_filter(), glow::REPEAT))
}

/// The textures that only the near ground has.
struct NearLayers {
    rock: Layer,
    scree: Layer,
    litter: Rc<Texture>,
}

pub struct Highland {
    turf: Layer,
    stones: Layer,
    crags: Rc<Texture>,
    near: Option<NearLayers>,
    water_height: f32,
}

impl Highland {
    pub fn new(context: &mut BuildContext, settings: &Settings) -> Result<Self> {
        let near = match settings.has_detail() || settings.boulders > 0.0 {
            true => Some(NearLayers {
                rock: Layer::new(context, "ground.highland.near_rock", &settings.near_rock)?,
                scree: Layer::new(context, "ground.highland.near_scree", &settings.near_scree)?,
                litter: tiled(context, "ground.highland.litter", &settings.litter)?,
            }),
            false => None,
        };
        Ok(Self {
            turf: Layer::new(context, "ground.highland.turf", &settings.turf)?,
            stones: Layer::new(context, "ground.highland.stones", &settings.stones)?,
            crags: tiled(context, "ground.highland.crags", &settings.crags)?,
            near,
            water_height: context.land.world_height(context.water_level),
        })
    }
}

impl Draw for Highland {
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        let Self { turf, stones, crags, .. } = self;
        program.texture("turf_layer", &turf.texture);
        program.texture("stone_layer", &stones.texture);
        program.texture("crag_map", crags);
        program.set("cliff_steepness", settings.cliff_slopes.map(|degrees| 1.0 - degrees.to_radians().cos()));
        program.set("turf_heights", settings.turf_levels);
        program.set("turf_size", settings.turf_size);
        program.set("shore_height", self.water_height);
        program.set("shingle", settings.shingle);
        program.set("crag_size", settings.crag_size);
        program.set("crag_depth", settings.crag_depth);
        program.set("rock_colour", settings.rock_colour);

        if let Some(NearLayers { rock, scree, litter }) = &self.near {
            program.set("detail_distance", settings.detail_distance(view.quality));
            program.texture("rock_layer", &rock.texture);
            program.texture("scree_layer", &scree.texture);
            program.texture("litter_layer", litter);
            program.set("turf_mean", turf.mean);
            program.set("stone_mean", stones.mean);
            program.set("rock_mean", rock.mean);
            program.set("scree_mean", scree.mean);
        }
    }
}
