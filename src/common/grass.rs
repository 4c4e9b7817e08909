//! What both kinds of grass share: the atlas, the alpha test, alpha-to-coverage, and where grass grows.

use super::build_context::{BuildContext, Filter};
use super::{asset_cache::required, quality::Quality};
use crate::format;
use crate::gl::{Program, Sampling, Texture};
use crate::land::scatter::Habitat;
use crate::setting::{Colour, File, Pick, assets::built_in, settings};
use anyhow::Result;
use glam::Vec2;
use std::rc::Rc;

settings! {
    /// Tufts of three crossed quads.
    pub struct Grass {
        /// Draw it.
        Setup enabled: bool = false;
        /// How it is drawn.
        Setup technique: Pick = Pick::new("tufts");
        /// The alpha test: fragments with less alpha are dropped.
        Live alpha_threshold: f32 = 0.25, 0.0..=1.0;
        /// Multiplies alpha, which keeps distant mips from thinning out.
        Live alpha_multiplier: f32 = 1.5, 0.0..=2.0;
        /// Turn alpha into covered samples (transparency antialiasing). It needs multisampling.
        Live alpha_to_coverage: bool = true;
        /// Multiplies its colour.
        Live tint: Colour = [1.0; 3];
        /// The distance between tufts; for geometry grass, the shortest step.
        Setup spacing: f32 = 1.5, 0.001..=1000.0;
        /// The width of a quad.
        Setup width: f32 = 5.0, 0.001..=1000.0;
        /// The least and greatest height of a quad.
        Setup height: Vec2 = Vec2::new(3.5, 5.5), 0.001..=1000.0;
        /// How far roots are sunk into the ground.
        Setup sink: f32 = 0.3, 0.0..=100.0;
        /// The lowest and highest ground it grows on, as fractions of `terrain.height`.
        Setup levels: Vec2 = Vec2::new(-1.0, 2.0), -10.0..=10.0;
        /// The steepest ground it grows on, in degrees.
        Setup steepest: f32 = 90.0, 0.0..=90.0;
        /// The part of the map's width over which it frays out towards the rim.
        Setup margin: f32 = 0.0, 0.0..=0.5;
        /// Keep it off the path and out of the water.
        Setup keeps_clear: bool = true;
        /// The distance at which it has sunk into the ground; 0 draws it as far as the camera sees.
        Setup distance: f32 = 0.0, 0.0..=100_000.0;
        /// Thin out tufts seen at a grazing angle once each has fewer pixels of ground than this.
        Live thin_below: f32 = 12.0, 0.0..=1000.0;
        /// Light it like the ground under it, darker at the root.
        Setup lit: bool = false;
        /// With `lit`, look the shadow map up once for a tuft, and not for each fragment.
        Setup shadow_by_tuft: bool = false;
        /// Four tufts side by side, roots at the bottom.
        Setup atlas: File = built_in("textures/tufts.png");
        /// How the atlas is read.
        Setup filter: Filter = Filter::Trilinear;
        /// Keep a trilinear filter at low quality; otherwise the nearest mip is read there.
        Setup mix_mips_on_low: bool = true;
        /// Repeat the atlas upwards, which leaves specks along the top of each quad.
        Setup repeat_upwards: bool = false;
    }
}

impl Grass {
    pub fn habitat(&self, context: &BuildContext) -> Habitat {
        let lowest = if self.keeps_clear && context.flooded {
            self.levels.x.max(context.water_level)
        } else {
            self.levels.x
        };
        Habitat {
            height_range: self.levels.with_x(lowest),
            steepest: self.steepest,
            avoids_path: self.keeps_clear,
            margin: self.margin,
        }
    }

    pub fn draw_distance(&self, quality: Quality) -> f32 {
        if self.distance > 0.0 {
            self.distance * quality.pick(0.45, 0.7, 1.0)
        } else {
            f32::MAX
        }
    }

    pub fn filter_at(&self, quality: Quality) -> Filter {
        match (self.filter, quality) {
            (Filter::Trilinear, Quality::Low) if !self.mix_mips_on_low => Filter::NearestMip,
            (filter, _) => filter,
        }
    }

    pub fn defines(&self) -> &'static [&'static str] {
        match (self.lit, self.shadow_by_tuft) {
            (true, true) => &["LIT_GRASS", "TUFT_SHADOWS"],
            (true, false) => &["LIT_GRASS"],
            (false, _) => &[],
        }
    }
}

pub struct Atlas {
    pub texture: Rc<Texture>,
    pub read: Rc<format::texture::Texture>,
}

impl Atlas {
    pub fn new(context: &mut BuildContext, grass: &Grass) -> Result<Self> {
        let wrap_v = if grass.repeat_upwards { glow::REPEAT } else { glow::CLAMP_TO_EDGE };
        let sampling = Sampling { wrap_v, ..grass.filter_at(context.quality).wrapping(glow::REPEAT) };
        Ok(Self {
            texture: context.texture("grass.atlas", &grass.atlas, sampling)?,
            read: context.loader.picture(required(&grass.atlas, "grass.atlas")?)?,
        })
    }
}

/// How grass looks in one frame, whichever way its quads are made.
pub struct GrassMaterial<'a> {
    pub grass: &'a Grass,
    pub atlas: &'a Texture,
    pub draw_distance: f32,
}

impl GrassMaterial<'_> {
    /// Sets the uniforms of `common/grass.glsl` and `common/grass.frag`.
    pub fn apply(&self, program: &Program) {
        program.texture("atlas", self.atlas);
        program.set("tint", self.grass.tint);
        program.set("alpha_threshold", self.grass.alpha_threshold);
        program.set("alpha_multiplier", self.grass.alpha_multiplier);
        program.set("draw_distance", self.draw_distance);
    }
}
