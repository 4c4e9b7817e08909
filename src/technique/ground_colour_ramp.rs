//! Ground with no textures: seven colours at seven heights, and straight blends between them.
//!
//! After José Ferreira and Jorge Mota's 3D Map Generation.

use crate::common::{Draw, PLAIN_TERRAIN, Recipe, Technique, View, water::Water};
use crate::gl::Program;
use crate::setting::{Colour, Tab, settings};
use glam::{Vec2, Vec3, Vec4};

pub const TECHNIQUE: Technique = Technique {
    section: "ground.colour_ramp",
    tab: Tab::Terrain,
    programs: &[Recipe("ground_colour_ramp", &[PLAIN_TERRAIN, "ground_colour_ramp/ground.frag"], &[])],
    build: Some(|_| Ok(Box::new(ColourRamp))),
    ..Technique::DEFAULT
};

settings! {
    /// Seven colours by height.
    pub struct Settings {
        /// Space the colours round `water.level`; otherwise they lie at 0.1, 0.2, 0.3, 0.5, 0.7, 0.9 and 1.
        Live follows_water: bool = true;
        /// The heights of the sand and of the lowland, as multiples of the water's.
        Live shore: Vec2 = Vec2::new(0.5, 1.0), 0.0..=2.0;
        /// Show the bed's colour. Without this, the blend from lowland to sand carries on downwards.
        Live with_bed: bool = true;
        /// How far steep slopes take the bed's colour.
        Live cliffs: f32 = 0.0, 0.0..=1.0;
        /// The lowest colour.
        Live bed: Colour = [0.582, 0.551, 0.52];
        /// The second colour.
        Live sand: Colour = [0.761, 0.698, 0.502];
        /// The third colour.
        Live lowland: Colour = [0.224, 0.259, 0.106];
        /// The fourth colour.
        Live forest: Colour = [0.239, 0.501, 0.403];
        /// The fifth colour.
        Live upland: Colour = [0.647, 0.745, 0.494];
        /// The sixth colour.
        Live mountain: Colour = [0.772, 0.847, 0.729];
        /// The highest colour.
        Live summit: Colour = [1.0; 3];
    }
}

pub struct ColourRamp;

impl Draw for ColourRamp {
    fn apply(&self, program: &Program, view: &View) {
        let settings: &Settings = view.settings.get();
        let Settings { bed, sand, lowland, forest, upland, mountain, summit, .. } = *settings;
        let mut colours = [bed, sand, lowland, forest, upland, mountain, summit].map(Vec3::from_array);
        if !settings.with_bed {
            colours[0] = 2.0 * colours[1] - colours[2];
        }
        let shore = settings.shore * view.settings.get::<Water>().level;
        let above = |quarters: f32| -> f32 { shore.y + (1.0 - shore.y) * quarters / 4.0 };
        let heights: [f32; 7] = match settings.follows_water {
            true => [0.0, shore.x, shore.y, above(1.0), above(2.0), above(3.0), 1.0],
            false => [0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1.0],
        };
        let stops: [Vec4; 7] = std::array::from_fn(|stop| colours[stop].extend(heights[stop]));
        program.set("stops", &stops[..]);
        program.set("cliffs", settings.cliffs);
    }
}
