//! Terrain from a few flat patches, cut up by the tessellator and lifted by the height texture.
//!
//! The control shader picks a level for each edge, and the evaluation shader places each new point. The GL calls,
//! which the waves share, are in `common/patches.rs`. After José Ferreira and Jorge Mota's 3D Map Generation, with
//! the crack-free levels by distance that their report leaves as future work.

use crate::{
    format,
    gl::texture::{Sampling, Texture},
    land::field::{Land, folded},
    setting::{File, settings},
    stage::{
        bounds::Bounds,
        patches::{self, Detail, Patch, Patches},
        quality::Quality,
        setup::{Setup, Surface},
        view::{Pass, View},
    },
};
use anyhow::{Context, Result};
use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;
use std::{ops::RangeInclusive, rc::Rc};

settings! {
    /// Terrain from tessellated patches.
    pub struct Settings {
        /// The tessellation level of every edge; with `segment_pixels`, the highest level.
        Live level: u32 = 30, 1.0..=64.0;
        /// Cut each edge into segments this long on screen; 0 gives all edges the same level.
        Setup segment_pixels: f32 = 0.0, 0.0..=200.0;
        /// Patches along each side.
        Setup count: u32 = 4, 1.0..=64.0;
        /// A Nau `.patch` file to take the patches from instead.
        Setup file: File = None;
        /// A z-up normal map. Without one, normals are derived from the heightmap.
        Setup normal_map: File = None;
        /// Use the normal map's colours as they are, without decoding them or turning them y-up.
        Live raw_normals: bool = false;
        /// Give each patch a draw call of its own.
        Live one_per_draw: bool = false;
    }
}

impl Settings {
    /// `segment_pixels` at a quality.
    pub fn segment_pixels(&self, quality: Quality) -> f32 {
        self.segment_pixels * quality.pick(1.6, 1.25, 1.0)
    }
}

/// The patches and their programs.
pub struct TerrainPatches {
    surface: Surface,
    normal_map: Option<Rc<Texture>>,
    /// The patches and their boxes.
    pub patches: Patches,
}

impl TerrainPatches {
    /// Builds the terrain, to be coloured by the fragment shader `ground`. `headroom` is how far snow may raise it,
    /// and `surround` rings it with eight mirror images of itself.
    pub fn new(setup: &mut Setup, settings: &Settings, ground: &str, headroom: f32, surround: bool) -> Result<Self> {
        let count = settings.count as i32;
        let lines: RangeInclusive<i32> = if surround { -count..=2 * count } else { 0..=count };
        let quads: Vec<[Vec2; 4]> = match &settings.file {
            Some(file) => format::patches::read(file)
                .context("terrain.patches.file")?
                .into_iter()
                .map(upward)
                .collect(),
            None => patches::lattice(&lines.map(|line| line as f32 / count as f32).collect::<Vec<f32>>()),
        };
        let land: &Land = setup.land;
        let corner =
            |place: Vec2| Vec4::new(place.x, mirrored_level(land, place), place.y, roughness(land, place, count));
        let corners: Vec<Patch> = quads.par_iter().map(|quad| quad.map(corner)).collect();
        let bounds = |quad: &[Vec2; 4]| -> Bounds {
            let (from, to) = quad
                .iter()
                .fold((quad[0], quad[0]), |(low, high), &q| (low.min(q), high.max(q)));
            Bounds::of_land(land, from, to).grown(Vec3::splat(headroom))
        };
        let patches = Patches::new(setup, "terrain patches", corners, quads.iter().map(bounds).collect())?;

        let wrap = if land.repeats { glow::REPEAT } else { glow::CLAMP_TO_EDGE };
        let normal_map = match settings.normal_map {
            Some(_) => Some(setup.texture(
                "terrain.patches.normal_map",
                &settings.normal_map,
                Sampling::new(glow::LINEAR, wrap),
            )?),
            None => None,
        };
        let switches = [(settings.segment_pixels > 0.0, "BY_DISTANCE"), (normal_map.is_some(), "NORMAL_MAP")];
        let defines: Vec<&str> = switches.iter().filter(|(on, _)| *on).map(|&(_, name)| name).collect();
        let stages = patches::stages(setup.gpu, "terrain_patches/terrain.tese", "terrain_patches/grid.vert");
        Ok(Self {
            surface: setup.surface(&stages, ground, &defines)?,
            normal_map,
            patches,
        })
    }

    /// Draws the patches in view. `top_row_first` says which way up the heightmap, and so the normal map, lies.
    pub fn draw(&mut self, view: &View, settings: &Settings, top_row_first: bool) -> Result<()> {
        let program = view.begin(self.surface.program(view.pass));
        if let Some(normal_map) = &self.normal_map {
            program
                .texture("normal_map", normal_map)
                .set("raw_normals", settings.raw_normals);
            program.set("top_row_first", top_row_first);
        }
        let mut detail = Detail {
            level: settings.level,
            segment_pixels: settings.segment_pixels(view.quality),
            one_per_draw: settings.one_per_draw,
        };
        // The snow's map outlives the frame, so it must not depend on where the camera is.
        if view.pass == Pass::Depth && detail.segment_pixels > 0.0 {
            detail = Detail { level: settings.level.min(32), segment_pixels: 0.0, ..detail };
        }
        self.patches.draw(view, program, detail)
    }
}

fn mirrored_level(land: &Land, place: Vec2) -> f32 {
    land.levels.sample(folded(place).max(Vec2::ZERO))
}

/// How much of its full level the ground round a corner deserves: 1 on crags, a third on a plain.
fn roughness(land: &Land, corner: Vec2, patches_per_side: i32) -> f32 {
    let step = 0.25 / patches_per_side as f32;
    let bend = |n: i32| -> f32 {
        let place = corner + Vec2::new((n % 5 - 2) as f32, (n / 5 - 2) as f32) * step;
        let level = |offset: Vec2| mirrored_level(land, place + offset * step / 2.0);
        Vec2::AXES
            .map(|axis| (level(axis) + level(-axis) - 2.0 * level(Vec2::ZERO)).abs())
            .iter()
            .sum()
    };
    let mean_turn: f32 = (0..25).map(bend).sum::<f32>() / 25.0 * land.size.y / (step / 2.0 * land.size.x);
    (1.6 * mean_turn).sqrt().clamp(1.0 / 3.0, 1.0)
}

/// The quad with its corners in the order that makes it face up.
fn upward([a, b, c, d]: [Vec2; 4]) -> [Vec2; 4] {
    if (b - a).perp_dot(d - a) <= 0.0 { [a, b, c, d] } else { [a, d, c, b] }
}
