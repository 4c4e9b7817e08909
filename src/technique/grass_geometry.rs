//! Grass as bare points, each made into three crossed quads by a geometry shader.
//!
//! The shader seeds its random numbers with the point's position, so a tuft is the same in every frame without any
//! stored state. After Michal Bubnar's Waving Grass tutorial.

use crate::{
    gl::{geometry::Geometry, state},
    land::{
        field::Land,
        random::Random,
        scatter::{self, Habitat},
    },
    setting::settings,
    speed::{
        culling::{self, Cells},
        cut_out::CutOut,
        outline::{self, Outline},
        stand::Stand,
    },
    stage::{
        grass::{Atlas, Grass},
        setup::Setup,
        view::View,
        wind::Wind,
    },
};
use anyhow::Result;
use glam::{Vec2, Vec3};
use glow::HasContext;
use std::f32::consts::TAU;

settings! {
    /// Grass from points and a geometry shader.
    pub struct Settings {
        /// The longest step between tufts, as a multiple of `grass.spacing`.
        Setup longest_step: f32 = 5.0 / 3.0, 1.0..=10.0;
        /// How far tops bend for each unit of wind strength.
        Live bend: f32 = 0.3, 0.0..=100.0;
        /// The distance between the wind's crests.
        Live wave_length: f32 = 133.286_5, 0.01..=100_000.0;
        /// How many of the atlas's tiles to pick from.
        Live tiles: u32 = 4, 1.0..=4.0;
        /// Seed the first quad like the others. Without this its seed is zero, and it is the same in every tuft.
        Live random_first_quad: bool = true;
        /// Turn each tuft and shift it sideways, which hides the straight columns.
        Setup scattered: bool = true;
        /// Stand roots on the interpolated ground rather than at the height of one sample.
        Setup interpolated_roots: bool = true;
    }
}

/// The most tufts on a map; beyond this they are spaced more widely.
const MOST_TUFTS: f32 = 1_000_000.0;
/// The width on screen above which quads are trimmed. Coarser mips blur a tuft over its whole tile.
const TRIM_PIXELS: f32 = 40.0;
/// Steps along a cell's side.
const CELL: f32 = 6.0;

/// The points, in cells.
pub struct GrassGeometry {
    programs: CutOut,
    atlas: Atlas,
    /// The corners of each tile's trimmed quad.
    trimmed: Vec<Vec2>,
    reach: f32,
    /// Each cell's points.
    points: Vec<(Geometry, Stand)>,
    /// Each cell's box.
    pub cells: Cells,
}

impl GrassGeometry {
    /// Places the tufts.
    pub fn new(setup: &mut Setup, grass: &Grass, settings: &Settings) -> Result<Self> {
        let land = setup.land;
        let mean_step = (1.0 + settings.longest_step) / 2.0;
        let spacing = grass
            .spacing
            .max((land.size.x * land.size.z / MOST_TUFTS).sqrt() / mean_step);
        if spacing > grass.spacing {
            setup
                .loader
                .store
                .notices
                .push(format!("grass.spacing: widened to {spacing:.2}, which makes a million tufts"));
        }
        let habitat = grass.habitat(setup);
        let cell_size = (CELL * spacing * mean_step).max(land.size.x.max(land.size.z) / 48.0);
        let upload = |roots: &Vec<Vec3>| -> Result<(Geometry, Stand)> {
            // Only the shader knows a tuft's height, so thinning takes them in a random order.
            let mut random = Random::new(0);
            let statures: Vec<(Vec3, f32)> = roots.iter().map(|&root| (root, random.unit())).collect();
            let (stand, orders) = Stand::new(land, &habitat, spacing * mean_step, &statures);
            Ok((Geometry::new(setup.gpu, "grass points", &[3], roots, &orders)?, stand))
        };
        let cells = culling::in_cells(roots(land, grass, settings, spacing, habitat), cell_size, |root| *root);
        let points: Vec<(Geometry, Stand)> = cells.iter().map(upload).collect::<Result<_>>()?;
        let atlas = Atlas::new(setup, grass)?;
        let stages = ["grass_geometry/root.vert", "grass_geometry/tuft.geom", "common/grass.frag"];
        Ok(Self {
            programs: CutOut::new(setup, &stages, grass.defines())?,
            trimmed: atlas.outlines().iter().flat_map(Outline::folded_strip).collect(),
            atlas,
            reach: grass.reach(setup.quality),
            cells: Cells::new(setup, points.iter().map(|(_, stand)| stand.roots).collect())?,
            points,
        })
    }

    /// Draws the tufts that may show.
    pub fn draw(&mut self, view: &View, grass: &Grass, settings: &Settings, wind: &Wind) {
        let gl = view.gpu;
        let bend = settings.bend * wind.strength;
        let spread = grass.width / 2.0 + 2.0 * bend;
        for (bounds, (_, stand)) in self.cells.bounds.iter_mut().zip(&self.points) {
            *bounds = stand.roots.grown(Vec3::new(spread, 0.0, spread));
            bounds.max.y += grass.height.max_element();
        }

        let program = view.begin(self.programs.program(view, grass.alpha_to_coverage));
        self.atlas.apply(program, grass, self.reach);
        let whole = [outline::WHOLE; 4];
        program
            .set("quad_width", grass.width)
            .set("quad_heights", grass.height)
            .set("tiles", settings.tiles as f32);
        program
            .set("first_seed", f32::from(settings.random_first_quad))
            .set("scattered", settings.scattered);
        program
            .set("bend", bend)
            .set("wave_frequency", TAU / settings.wave_length)
            .set("zero", 0_u32);
        program.set("wave_phase", view.clock.phase(1.2 + wind.strength / 20.0));
        program.set("twist", 0.1 * view.clock.phase(0.7).sin() * wind.force().min(1.0));

        state::switch(gl, glow::SAMPLE_ALPHA_TO_COVERAGE, grass.alpha_to_coverage);
        unsafe { gl.disable(glow::CULL_FACE) };
        self.cells.draw(view, program, self.reach, |cell| {
            let (geometry, stand) = &self.points[cell];
            let (count, offset) = stand.indices(view, grass, 1);
            let large = view.focal_length() * grass.width > TRIM_PIXELS * stand.roots.centre().distance(view.eye);
            let strips = if large && view.speed.trim_grass {
                &self.trimmed
            } else {
                whole.as_flattened()
            };
            let corners = strips.len() / 4;
            program.set("outlines", strips).set("corners", corners as i32);
            geometry.bind();
            unsafe { gl.draw_elements(glow::POINTS, count, glow::UNSIGNED_INT, offset) };
            gl.count_draw(3 * (corners - 2) * count as usize);
        });
        unsafe {
            gl.enable(glow::CULL_FACE);
            gl.disable(glow::SAMPLE_ALPHA_TO_COVERAGE);
        }
    }
}

fn roots(land: &Land, grass: &Grass, settings: &Settings, spacing: f32, habitat: Habitat) -> Vec<Vec3> {
    let mut random = Random::new(0);
    let mut shift = || -> f32 { if settings.scattered { random.between(-spacing, spacing) } else { 0.0 } };
    let stops = scatter::random_steps(land, spacing, spacing * settings.longest_step - spacing);
    let stops = stops.into_iter().map(|stop| stop + Vec2::X * shift());
    let ground = |stop: Vec2| match settings.interpolated_roots {
        true => Vec3::new(stop.x, land.height_at(stop), stop.y),
        false => scatter::snapped_to_sample(land, stop),
    };
    let on_map = |stop: Vec2| -> bool { (0.0..=1.0).contains(&land.place(stop).x) };
    stops
        .filter(|&stop| on_map(stop) && habitat.accepts(land, stop))
        .map(|stop| ground(stop) - Vec3::Y * grass.sink)
        .collect()
}
